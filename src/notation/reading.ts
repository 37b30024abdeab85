import type { Family } from "../document/families.ts";
import type { Pieces } from "../document/lexer.ts";
import { LIMITS } from "../document/limits.ts";
import type { Report } from "../document/problem.ts";
import type { Printer } from "./printer.ts";

/** What a notation reads from and writes to. */
export interface Reading extends Pieces {
  readonly text: string;
  readonly family: Family;
  /** Spaces per level, for Hindent. */
  readonly indent: number;
  readonly report: Report;
  readonly printer: Printer;
}

/** Thrown to give up on a text whose error is already in the report. */
export class Abandoned extends Error {}

export function checkNesting(depth: number, offset: number, report: Report): void {
  if (depth <= LIMITS.nesting) return;
  report.error(offset, "too-deep", `code is nested more than ${LIMITS.nesting} levels deep`);
  throw new Abandoned();
}

export function reportIndentedStart(offset: number, report: Report): void {
  report.error(
    offset,
    "indented-start",
    "the first line of code is indented, but nothing stands above it",
    "start it at the margin",
  );
}

/** Holds a file to one kind of indentation: the kind that its first indented line has. */
export class IndentationKind {
  /** 32 for spaces, 9 for tabs, 0 while no line was indented. */
  character = 0;

  constructor(private readonly text: string, private readonly report: Report) {}

  check(start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const char = this.text.charCodeAt(at);
      if (char === this.character || (char !== 32 && char !== 9)) continue;
      if (this.character === 0) this.character = char;
      else {
        return this.report.error(
          at,
          "mixed-indentation",
          "tabs and spaces are mixed in the indentation",
          `indent with ${this.character === 9 ? "tabs" : "spaces"}, as the lines above do`,
        );
      }
    }
  }
}
