import { dirname } from "@std/path/dirname";
import { positionOf } from "../document/source.ts";
import { quote } from "../notation/strings.ts";
import { Child, type ChildOptions, type Sink } from "../system/child.ts";
import { nameFrom, pathBelow, statOrNothing } from "../system/files.ts";
import type { TangledFile } from "../tangle/tangle.ts";
import type { Lisp } from "./choose.ts";
import { type Answer, overlap, parseRecord, RecordSplitter } from "./protocol.ts";
import { Sources, type Unit } from "./sources.ts";

/** What a Lisp is started for. */
export interface Program {
  /** The document's path as shown, and its tangled file's name. */
  readonly title: string;
  readonly name: string;
  /** Everything that it might load. Later files replace earlier ones of the same name. */
  readonly files: readonly TangledFile[];
}

/** A private temporary folder that holds a program's files while it runs. */
export class Stage implements Disposable {
  readonly sources: Sources = new Sources();
  readonly #folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "hin-" }));
  readonly #root = pathBelow(this.#folder, "lisp");
  readonly #secret = crypto.randomUUID();
  readonly #names: string[] = [];

  constructor(private readonly program: Program) {
    try {
      Deno.mkdirSync(dirname(pathBelow(this.#root, program.name)), { recursive: true });
      for (const file of program.files) this.add({ name: file.name, file });
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.#folder, { recursive: true });
  }

  /** Writes a unit, and returns its path. */
  add(unit: Unit): string {
    this.sources.add(unit);
    this.#names.push(unit.name);
    return this.write(unit.name, unit.form ? unit.form.text + "\n" : unit.file.text);
  }

  /** Writes a file that no document is the source of. */
  write(name: string, text: string): string {
    const path = pathBelow(this.#root, name);
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(path, text, { mode: text.startsWith("#!") ? 0o700 : 0o600 });
    return path;
  }

  /** Starts the program with `args`, or without them a session. */
  start(
    lisp: Lisp,
    args: readonly string[] | undefined,
    options: Omit<ChildOptions, "env">,
  ): Child {
    const file = pathBelow(this.#root, this.program.name);
    const driver = pathBelow(this.#folder, lisp.driver?.name ?? "");
    if (lisp.driver) Deno.writeTextFileSync(driver, lisp.driver.text);
    const command = lisp.command.map((word) =>
      word.replace(/\{(driver|file)\}/g, (_, which) => which === "file" ? file : driver)
    );
    const env = {
      ...utf8Locale(),
      HIN_MARK: this.#secret,
      HIN_PROGRAM: args ? file : "-",
      HIN_NAME: this.program.title,
      HIN_PATH: `(${this.#loadPath(file).map(quote).join(" ")})`,
      HIN_ROOT: this.#root,
    };
    return new Child([...command, ...args ?? []], { ...options, env });
  }

  /** The program's folder, those above it, and `src`, where Clojure projects keep their code. */
  #loadPath(file: string): string[] {
    const folders = [dirname(file)];
    while (folders.at(-1) !== this.#root) folders.push(dirname(folders.at(-1)!));
    const source = pathBelow(this.#root, "src");
    return statOrNothing(source) ? [...folders, source] : folders;
  }

  /** Reads one of the Lisp's streams. Text and answers come out with the documents' own paths. */
  reader(onText: Sink, onAnswer: (answer: Answer) => void): { push: Sink; flush(): void } {
    let held = "";
    const release = (length: number): void => {
      if (length > 0) onText(this.#withOwnPaths(held.slice(0, length)));
      held = held.slice(length);
    };
    const splitter = new RecordSplitter(this.#secret, (text) => {
      held += text;
      // A path is rewritten together with the line number after it, so wait for its line to end.
      const unfinished = held.indexOf(this.#folder, held.lastIndexOf("\n") + 1);
      release(unfinished >= 0 ? unfinished : held.length - overlap(held, this.#folder));
    }, (record) => {
      release(held.length);
      onAnswer(record ? this.#translated(parseRecord(record)) : {});
    });
    const flush = (): void => {
      splitter.flush();
      release(held.length);
    };
    return { push: (text) => splitter.push(text), flush };
  }

  /** A frame's path as the name of a unit, if it is one of ours. */
  #nameOf(path: string): string {
    return path.startsWith(this.#root) ? nameFrom(this.#root, path) : path;
  }

  #translated({ value, failure }: Answer): Answer {
    if (!failure) return { value: value && this.#withOwnPaths(value) };
    const frames = failure.frames.map((frame) => ({ ...frame, path: this.#nameOf(frame.path) }));
    return { failure: { frames, message: this.#withOwnPaths(failure.message) } };
  }

  #withOwnPaths(text: string): string {
    if (!text.includes(this.#folder)) return text;
    const names = this.#names.toSorted((a, b) => b.length - a.length).map(RegExp.escape).join("|");
    const path = `${RegExp.escape(this.#folder)}(?:[\\\\/]lisp(?:[\\\\/](${names})?)?)?`;
    // Chez has the line before the path; the others have it after.
    const pattern = new RegExp(`(?:line (\\d+), char \\d+ of )?${path}(?::(\\d+)(?::\\d+)?)?`, "g");
    return text.replace(pattern, (whole, before?: string, name?: string, after?: string) => {
      const line = before ?? after;
      const place = name && this.sources.placeOfLine(name, Number(line ?? 1));
      if (!place) return /[\\/]$/.test(whole) ? "" : ".";
      return line ? `${place.source.path}:${positionOf(place).line}` : place.source.path;
    });
  }
}

/** In the plain C locale, the JVM and Guile garble text and paths beyond ASCII. */
export function utf8Locale(): Record<string, string> {
  const name = ["LC_ALL", "LC_CTYPE", "LANG"].find((name) => Deno.env.get(name));
  const isPlain = !name || /^(C|POSIX)$/.test(Deno.env.get(name)!);
  if (!isPlain || Deno.build.os !== "linux") return {};
  return { [name === "LC_ALL" ? name : "LC_CTYPE"]: "C.UTF-8" };
}
