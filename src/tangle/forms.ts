import type { Family } from "../document/families.ts";
import { Report } from "../document/problem.ts";
import { lineIndex, type Place } from "../document/source.ts";
import { readNodes } from "../notation/data.ts";
import { atomText, isDatum, type Node } from "../notation/node.ts";
import { originOf, type TangledFile } from "./tangle.ts";

/** A top-level form of a tangled file. */
export interface Form {
  readonly node: Node;
  readonly text: string;
  /** Its first and last line in the file, from 0. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** Where its first line was written. */
  readonly place: Place;
  /** The symbol that it calls. */
  readonly head?: string;
}

/** Every top-level node of Lisp text that is known to be well formed. */
export function nodesOf(text: string, family: Family): Generator<Node> {
  const report = new Report((offset) => ({ source: { path: "", text }, offset }));
  return readNodes({ text, family, report }, "none");
}

export function formsOf(file: TangledFile): Form[] {
  const forms: Form[] = [];
  if (!file.family) return forms;
  for (const node of nodesOf(file.text, file.family)) {
    if (!isDatum(node)) continue;
    const firstLine = lineIndex(file, node.start);
    forms.push({
      node,
      text: file.text.slice(node.start, node.end),
      firstLine,
      lastLine: lineIndex(file, node.end - 1),
      place: originOf(file, firstLine),
      head: node.kind === "list" ? atomText(file.text, node.items.find(isDatum)) : undefined,
    });
  }
  return forms;
}

const DEFINERS = /^(def(?!method|ault)|(process|workflow):?$)/;

/** The name that a form defines: the `f` of `(defn ^:private f ...)` or `(define (f x) ...)`. */
export function definedName(file: TangledFile, form: Form): Node | undefined {
  if (form.node.kind !== "list" || !DEFINERS.test(form.head ?? "")) return undefined;
  if (form.head === "define-module" || form.head === "define-library") return undefined;
  let name: Node | undefined = form.node.items.filter(isDatum)[1];
  while (name && "items" in name) {
    name = name.kind === "list" ? name.items.find(isDatum) : name.items.findLast(isDatum);
  }
  return /^[^"#:\d]/.test(atomText(file.text, name) ?? "") ? name : undefined;
}
