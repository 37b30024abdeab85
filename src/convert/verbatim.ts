import type { Family } from "../document/families.ts";
import { Lexer, type TokenKind } from "../document/lexer.ts";
import type { Node } from "../notation/node.ts";

/** Lisp text, and what a notation has to change in the parts of it that stay in brackets. */
export interface Original {
  readonly text: string;
  readonly family: Family;
  respell(token: string): string;
  /** What must stand before a line of ordinary Lisp, for it not to be read as something else. */
  guard(line: string): string;
}

interface Token {
  kind: TokenKind;
  text: string;
  /** The blanks and line breaks before it. */
  gap: string;
  /** How many brackets are open before it. */
  depth: number;
}

/** Longer stretches cannot fit a line, even with their indentation taken out. */
const LONGEST_FLAT = 2000;

/** A node on one line, or undefined if a comment or a string keeps it from that. */
export function flatText(original: Original, node: Node): string | undefined {
  if (node.kind !== "atom" && node.end - node.start > LONGEST_FLAT) return undefined;
  let text = "";
  let previous: Token | undefined;
  for (const token of tokensOf(original, node)) {
    if (token.kind === "comment" || token.text.includes("\n")) return undefined;
    const hugs = previous?.kind === "open" || token.kind === "close";
    text += spacing(previous, token, token.gap && !hugs ? " " : "") + token.text;
    previous = token;
  }
  return text;
}

/**
 * A node with the line breaks that it has inside brackets, moved to start at `column`. Its later
 * lines start at `least` or further in. Comments outside its brackets are returned apart.
 */
export function verbatimText(
  original: Original,
  node: Node,
  column: number,
  least: number,
): { text: string; comments: string[] } {
  const comments: string[] = [];
  const lines = [""];
  let shift: number | undefined;
  let previous: Token | undefined;
  for (const token of tokensOf(original, node)) {
    const { kind, gap, depth } = token;
    if (depth === 0 && kind === "comment") {
      comments.push(token.text);
      continue;
    }
    if (depth > 0 && gap.includes("\n")) {
      shift ??= column - (node.start - original.text.lastIndexOf("\n", node.start - 1) - 1);
      const breaks = gap.split("\n");
      const width = breaks[breaks.length - 1].replaceAll("\t", " ".repeat(8)).length;
      lines.push(...breaks.length > 2 ? [""] : [], " ".repeat(Math.max(least, width + shift)));
    } else lines[lines.length - 1] += spacing(previous, token, depth === 0 && gap ? " " : gap);
    lines[lines.length - 1] += token.text;
    previous = token;
  }
  const guarded = lines.slice(1).map((line) =>
    line.replace(/\S[^]*/, (code) => original.guard(code) + code)
  );
  return { text: [lines[0], ...guarded].join("\n"), comments };
}

/** A prefix touches its datum and a bracket does not touch the datum before it, in every notation. */
function spacing(previous: Token | undefined, token: Token, wanted: string): string {
  if (!previous) return "";
  if (previous.kind === "prefix") {
    const wouldFuse = /^#[a-z]/i.test(previous.text) || token.text.startsWith("@");
    return wouldFuse ? wanted : "";
  }
  return token.kind === "open" && previous.kind !== "open" ? wanted || " " : wanted;
}

function* tokensOf({ text, family, respell }: Original, node: Node): Generator<Token> {
  const source = text.slice(node.start, node.end);
  const lexer = new Lexer(source, family);
  for (let end = 0, depth = 0; lexer.next() !== "end";) {
    const { kind } = lexer;
    if (kind === "newline") continue;
    yield { kind, text: respell(lexer.token), gap: source.slice(end, lexer.start), depth };
    depth += Number(kind === "open") - Number(kind === "close");
    end = lexer.end;
  }
}
