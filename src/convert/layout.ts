import { atomText, isDatum, leafText, type List, type Node } from "../notation/node.ts";
import { isBindings, isSimpleList, type Style, type Word } from "./style.ts";
import { flatText, type Original, verbatimText } from "./verbatim.ts";

const WIDTH = 80;
/** A form this short goes on one line even if its author spread it out. */
const SHORT = 32;
/** Deeper than this, code stays in brackets: indentation would only push it off the page. */
const DEEPEST = 40;
const QUOTES = /^#?(['`,]|,@)$/;

/** How many arguments share the head's line, where the source does not say. */
function argumentsWithHead(head: string): number {
  if (/^(defn-?|defun|defmacro|defmethod)$/.test(head)) return 2;
  return /^(def|let|if|when|unless|case$|do[a-z]|for|fn$|lambda|λ|loop|set|with-|ns$)/.test(head)
    ? 1
    : 0;
}

/** Writes forms as indented lines. It follows the author's line breaks where they fit. */
export class Layout {
  readonly lines: string[] = [];
  /** Whether a comment may still be put at the end of the last line. */
  #isOpenLine = false;

  constructor(private readonly original: Original, private readonly style: Style) {}

  /** Adds a line as it is. */
  addText(text: string): void {
    this.lines.push(text);
    this.#isOpenLine = false;
  }

  addBlankLine(): void {
    if (this.lines.at(-1)) this.addText("");
  }

  addComment(text: string, level: number, followsCode: boolean): void {
    if (followsCode && this.#isOpenLine && text.startsWith(";")) {
      this.addText(`${this.lines.pop()} ${text}`);
    } else this.addText("  ".repeat(level) + this.original.respell(text));
  }

  /** Adds a datum on lines of its own. */
  addNode(node: Node, level: number, bindings = false): void {
    const { style, original } = this;
    const flat = this.#inline(node, level);
    if (flat !== undefined && isSimpleList(node)) {
      return this.#addCode(style.listLine(node, flat, original), level);
    }
    if (flat === undefined && level < DEEPEST && this.#addIndented(node, level, bindings)) return;
    this.#addElements([{ node, text: flat ?? this.#verbatim(node, level, 0) }], level);
  }

  #addCode(text: string, level: number): void {
    this.lines.push("  ".repeat(level) + text);
    this.#isOpenLine = true;
  }

  #addElements(words: readonly Word[], level: number): void {
    for (const line of this.style.elementLines(words, this.original)) this.#addCode(line, level);
  }

  #verbatim(node: Node, level: number, offset: number): string {
    const { text, comments } = verbatimText(this.original, node, level * 2 + offset, level * 2 + 2);
    for (const comment of comments) this.addComment(comment, level, false);
    return text;
  }

  /** A node's text if it belongs on one line. */
  #inline(node: Node, level: number): string | undefined {
    const flat = flatText(this.original, node);
    if (flat === undefined || node.kind === "atom") return flat;
    if (this.#isOneLine(node.start, node.end)) {
      return flat.length <= Math.max(SHORT, WIDTH - level * 2) ? flat : undefined;
    }
    const hasBody = /^\((def|let|lambda|fn |cond|if |when)|^\(\(/.test(flat);
    return flat.length <= SHORT && !hasBody ? flat : undefined;
  }

  #isOneLine(start: number, end: number): boolean {
    return !this.original.text.slice(start, end).includes("\n");
  }

  /** Writes a list by indentation, if it is one that can be. */
  #addIndented(node: Node, level: number, bindings: boolean): boolean {
    const { style, original } = this;
    const isQuoted = node.kind === "prefixed" && style.quotesLines && QUOTES.test(node.mark) &&
      node.items.length === 1;
    const [quote, list] = isQuoted ? [node.mark, node.items[0]] : ["", node];
    if (list.kind !== "list" || list.open !== "(" || !list.items.some(isDatum)) return false;

    const words = bindings && list.items.find(isDatum)!.kind === "list"
      ? []
      : this.#headWords(list, level);
    const line = words.length > 0
      ? (quote && quote + " ") + style.headLine(words, original)
      : style.groupLine(quote);
    const isLoneHead = words.length === 0 && list.items.filter(isDatum).length === 1 &&
      list.items.find(isDatum)!.kind === "atom";
    // A period at the margin would be a switch to prose.
    if (isLoneHead || (line === "." && level === 0)) return false;
    this.#addCode(line, level);
    const rest = words.length === 0 ? 0 : list.items.indexOf(words[words.length - 1].node) + 1;
    this.#addItems(list, rest, level + 1);
    return true;
  }

  /** The data that share a list's first line. At least one is left for the lines below. */
  #headWords(list: List, level: number): Word[] {
    const { text } = this.original;
    const data = list.items.filter(isDatum);
    const firstBreak = list.items.findIndex((item) => item.kind === "newline");
    const head = atomText(text, data[0]) ?? "";
    // Clauses belong under one another, also where the author had the first beside the head.
    const isAuthors = firstBreak > 1 && head !== "cond";
    const wanted = 1 + argumentsWithHead(head) + Number(head === "let" && data[1]?.kind === "atom");
    const words: Word[] = [];
    let width = 0;
    for (const node of list.items) {
      if (node.kind === "newline" && !isAuthors) continue;
      const isTail = words.length > 0 && atomText(text, node) === ".";
      if (!isDatum(node) || isTail || words.length === (isAuthors ? Infinity : wanted)) break;
      if (words.length === data.length - 1) break;
      const flat = this.#inline(node, level);
      if (flat === undefined) {
        // A vector of bindings or parameters stays beside its head, over several lines too.
        if (node.kind === "list" && node.open === "[" && words.length > 0) {
          words.push({ node, text: this.#verbatim(node, level, width) });
        }
        break;
      }
      const isDocstring = !isAuthors && words.length > 1 && flat.startsWith('"');
      if (words.length > 0 && (isDocstring || level * 2 + width + flat.length > WIDTH)) break;
      words.push({ node, text: flat, isBindings: isBindings(text, data, words.length) });
      width += flat.length + 1;
    }
    return words;
  }

  #addItems(list: List, from: number, level: number): void {
    const { text } = this.original;
    const { items } = list;
    const data = items.filter(isDatum);
    const bindings = data.slice(0, 3).find((_, index) => isBindings(text, data, index));
    const isDotted = this.original.family !== "clojure" && atomText(text, data.at(-2)) === ".";
    const [dot, tail] = isDotted && data.length > 2 ? data.slice(-2) : [];
    let run: Word[] = [];
    let [breaks, width] = [0, 0];
    const flush = (): void => {
      if (run.length === 1) this.addNode(run[0].node, level, run[0].node === bindings);
      else if (run.length > 1) this.#addElements(run, level);
      [run, width] = [[], 0];
    };

    for (const node of items.slice(from)) {
      if (node.kind === "newline") breaks++;
      if (node.kind === "newline" || node === dot) continue;
      if (breaks > 0) flush();
      if (breaks > 1 && this.style.allowsBlankLines) this.addBlankLine();
      const flat = isDatum(node) && node !== tail ? this.#inline(node, level) : undefined;
      if (node.kind === "comma") this.#addComma(run, level);
      else if (flat !== undefined) {
        if (level * 2 + width + flat.length > WIDTH) flush();
        run.push({ node, text: flat });
        width += flat.length + 1;
      } else {
        flush();
        if (node === tail) {
          const word = { node, text: this.#verbatim(node, level, ". . ".length) };
          this.#addElements([{ node: dot, text: "." }, word], level);
        } else if (node.kind === "comment") {
          this.addComment(leafText(text, node), level, breaks === 0);
        } else this.addNode(node, level, node === bindings);
      }
      breaks = 0;
    }
    flush();
  }

  #addComma(run: Word[], level: number): void {
    const last = run.pop();
    if (!last) return this.#addCode(",", level);
    this.#addElements([...run.splice(0), { ...last, text: last.text + "," }], level);
  }
}
