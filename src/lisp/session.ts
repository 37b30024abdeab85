import { errorAt, HinError } from "../document/problem.ts";
import { siblingName } from "../document/paths.ts";
import type { Child, Sink } from "../system/child.ts";
import type { Lisp } from "./choose.ts";
import type { Answer } from "./protocol.ts";
import type { Unit } from "./sources.ts";
import { type Program, Stage } from "./stage.ts";

/** A first start may have to download an embedded Lisp. */
const START_SECONDS = 300;

export interface Request {
  /** Take what the form prints. */
  stdout: Sink;
  stderr: Sink;
  /** In seconds. */
  timeout?: number;
}

/** An answer, and if the Lisp did not survive the form, its exit code. */
export interface Reply extends Answer {
  exitCode?: number;
}

/** The name under which a session's form number `index` stands beside the program. */
export function formName(programName: string, index: number): string {
  return siblingName(programName, `hin-form-${index}`);
}

/** One running Lisp that evaluates a form at a time. */
export class Session implements AsyncDisposable {
  readonly stage: Stage;
  readonly #child: Child;
  #request: Request | undefined;
  #onRecord: (answer: Answer) => void = () => {};
  #onExit: (code: number) => void = () => {};
  #exitCode: number | undefined;
  #count = 0;

  private constructor(lisp: Lisp, private readonly program: Program, signal?: AbortSignal) {
    this.stage = new Stage(program);
    const [stdout, stderr] = (["stdout", "stderr"] as const).map((stream) =>
      this.stage.reader((text) => this.#request?.[stream](text), (answer) => this.#onRecord(answer))
    );
    this.#child = this.stage.start(lisp, undefined, {
      stdin: "piped",
      stdout: stdout.push,
      stderr: stderr.push,
      signal,
    });
    this.#child.done.then((code) => {
      stdout.flush();
      stderr.flush();
      this.#onExit(this.#exitCode = code);
    });
  }

  /** Starts a Lisp and waits until it is ready, so that its start counts against no form. */
  static async open(lisp: Lisp, program: Program, signal?: AbortSignal): Promise<Session> {
    const refuse = (message: string, hint?: string): HinError =>
      new HinError([errorAt(program.title, "no-session", message, hint)]);
    if (!lisp.driver) {
      const message = `${lisp.name} is a command from hin.json, which can only run whole programs`;
      throw refuse(message, "choose a built-in Lisp with --lisp");
    }
    const session = new Session(lisp, program, signal);
    let noise = "";
    const hear: Sink = (text) => noise += text;
    const request = { stdout: hear, stderr: hear, timeout: START_SECONDS };
    if ((await session.evaluateText("", request)).exitCode === undefined) return session;
    await session[Symbol.asyncDispose]();
    signal?.throwIfAborted();
    throw refuse(`${lisp.name} did not start\n${noise}`.trimEnd());
  }

  get hasEnded(): boolean {
    return this.#exitCode !== undefined;
  }

  evaluate(unit: Unit, request: Request): Promise<Reply> {
    return this.#send(this.stage.add(unit), request);
  }

  /** Evaluates code of our own. */
  evaluateText(text: string, request: Request): Promise<Reply> {
    const name = siblingName(this.program.name, `hin-${this.#count++}.own`);
    return this.#send(this.stage.write(name, text), request);
  }

  async #send(path: string, request: Request): Promise<Reply> {
    if (this.#exitCode !== undefined) return { exitCode: this.#exitCode };
    const { promise, resolve } = Promise.withResolvers<Reply>();
    const records: Answer[] = [];
    let timedOut = false;
    this.#request = request;
    // One record ends each of the two streams.
    this.#onRecord = (answer) => {
      if (records.push(answer) < 2 || timedOut) return;
      resolve(records.find((it) => it.failure || it.value) ?? {});
    };
    this.#onExit = (exitCode) => {
      const message = timedOut
        ? `timed out after ${request.timeout} s`
        : `the Lisp ended with exit code ${exitCode}`;
      resolve({ exitCode, failure: timedOut || exitCode ? { message, frames: [] } : undefined });
    };
    const timer = request.timeout === undefined ? undefined : setTimeout(() => {
      timedOut = true;
      this.#child.end();
    }, request.timeout * 1000);
    await this.#child.write(path + "\n");
    return await promise.finally(() => clearTimeout(timer));
  }

  /** Ends the Lisp and whatever it started. */
  async interrupt(): Promise<void> {
    await this.#child.end();
    await this.#child.done;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    // At the end of its input a driver exits, which flushes the files that the program left open.
    await this.#child.closeInput();
    const timer = setTimeout(() => this.#child.end(), 1000);
    await this.#child.done;
    clearTimeout(timer);
    this.stage[Symbol.dispose]();
  }
}
