import { endTree } from "./process_tree.ts";

/** How long to wait for more output once a child is gone; what it left running may hold the pipe. */
const LINGER_MILLISECONDS = 250;

/** Takes a stream's text as it comes. */
export type Sink = (text: string) => void;

export interface ChildOptions {
  env?: Record<string, string>;
  stdin: "inherit" | "piped" | "null";
  /** Without a sink, the stream is ours. */
  stdout?: Sink;
  stderr?: Sink;
  /**
   * Ends the whole process tree. A child with a signal leaves our process group, so Ctrl-C
   * reaches it through the signal alone.
   */
  signal?: AbortSignal;
}

/** A running process. */
export class Child {
  /** Its exit code, once its output has been passed on. Death by signal N gives 128 + N. */
  readonly done: Promise<number>;
  readonly #process: Deno.ChildProcess;
  readonly #input?: WritableStreamDefaultWriter<Uint8Array<ArrayBuffer>>;
  #ending?: Promise<void>;

  constructor([command, ...args]: readonly string[], options: ChildOptions) {
    const { env, stdin, stdout, stderr, signal } = options;
    this.#process = new Deno.Command(command, {
      args,
      env,
      stdin,
      stdout: stdout ? "piped" : "inherit",
      stderr: stderr ? "piped" : "inherit",
      detached: signal !== undefined && Deno.build.os !== "windows",
    }).spawn();
    this.#input = stdin === "piped" ? this.#process.stdin.getWriter() : undefined;
    this.done = this.#finish(options);
  }

  async #finish({ stdout, stderr, signal }: ChildOptions): Promise<number> {
    const { status } = this.#process;
    const end = (): void => void this.end();
    signal?.addEventListener("abort", end);
    if (signal?.aborted) end();
    await Promise.all([
      stdout && pump(this.#process.stdout, stdout, status),
      stderr && pump(this.#process.stderr, stderr, status),
    ]);
    const { code } = await status;
    signal?.removeEventListener("abort", end);
    await this.#ending;
    await this.closeInput();
    return code;
  }

  /** A program need not read its input, so a closed pipe is no error. */
  async write(text: string): Promise<void> {
    await this.#input?.write(new TextEncoder().encode(text)).catch(() => {});
  }

  async closeInput(): Promise<void> {
    await this.#input?.close().catch(() => {});
  }

  end(): Promise<void> {
    return this.#ending ??= endTree(this.#process);
  }
}

async function pump(
  stream: ReadableStream<Uint8Array>,
  sink: Sink,
  exit: Promise<unknown>,
): Promise<void> {
  const reader = stream.getReader();
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let timer: ReturnType<typeof setInterval> | undefined;
  let silentTicks = 0;
  let isDone = false;
  exit.then(() => {
    // Two ticks, because the first may fire before a read that was ready all along.
    if (!isDone) {
      timer = setInterval(() => ++silentTicks > 1 && reader.cancel(), LINGER_MILLISECONDS);
    }
  });
  for (let part; !(part = await reader.read()).done; silentTicks = 0) {
    sink(decoder.decode(part.value, { stream: true }));
  }
  isDone = true;
  clearInterval(timer);
}
