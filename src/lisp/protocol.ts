// A driver is a small program in each Lisp. Its environment has:
//
//   HIN_MARK     a secret; "@@" + secret + "@@" stands before and after each record
//   HIN_PROGRAM  a file to run, or "-": then each line of input names a file to evaluate.
//   HIN_NAME     the name that the program sees as its own
//   HIN_ROOT     the folder of all tangled files
//   HIN_PATH     the folders in it that go on the load path, as a Lisp list of strings
//
// It answers on stderr, after all of the program's output, with one of two records:
//
//   value \n TEXT                 the last form's value as printed, or nothing
//   error \n FRAME... \n MESSAGE  a frame is "line N PATH \n" or "form N PATH \n" (N from 0)
//
// In a session it first writes an empty record to stdout, to show where that output ends.

import type { Sink } from "../system/child.ts";

/** A line, or a whole top-level form, that was running. */
export interface Frame {
  kind: "line" | "form";
  number: number;
  path: string;
}

export interface Failure {
  message: string;
  /** Innermost first. */
  frames: Frame[];
}

export interface Answer {
  value?: string;
  failure?: Failure;
}

export function parseRecord(record: string): Answer {
  if (record.startsWith("value\n")) return { value: record.slice(6).trimEnd() || undefined };
  const end = record.indexOf("\n\n");
  const frames = parseFrames(record.slice(0, end));
  return { failure: { frames, message: record.slice(end).trim().replace(/^Error: /, "") } };
}

/** The frames that `text` gives, one to a line. */
export function parseFrames(text: string): Frame[] {
  return [...text.matchAll(/^(line|form) (\d+) (.+)$/gm)].map((match) => ({
    kind: match[1] as Frame["kind"],
    number: Number(match[2]),
    path: match[3],
  }));
}

/** How much of the end of `text` could be the start of `word`. */
export function overlap(text: string, word: string): number {
  let length = Math.min(text.length, word.length - 1);
  while (length > 0 && !text.endsWith(word.slice(0, length))) length--;
  return length;
}

/** Parts a stream into the program's text and the driver's records. */
export class RecordSplitter {
  readonly #mark: string;
  #held = "";
  #record: string[] | undefined;

  constructor(secret: string, private readonly onText: Sink, private readonly onRecord: Sink) {
    this.#mark = `@@${secret}@@`;
  }

  push(text: string): void {
    const parts = (this.#held + text).split(this.#mark);
    const last = parts.pop()!;
    for (const part of parts) {
      this.#pass(part);
      if (this.#record) this.onRecord(this.#record.join(""));
      this.#record = this.#record ? undefined : [];
    }
    const certain = last.length - overlap(last, this.#mark);
    this.#pass(last.slice(0, certain));
    this.#held = last.slice(certain);
  }

  flush(): void {
    this.#pass(this.#held);
    this.#held = "";
  }

  #pass(text: string): void {
    if (this.#record) this.#record.push(text);
    else if (text) this.onText(text);
  }
}
