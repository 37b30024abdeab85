import { closerOf } from "../document/lexer.ts";
import { leafText, type Node, walk } from "./node.ts";
import type { Reading } from "./reading.ts";
import { printSnippet } from "./snippet.ts";

const NOTATION_DIRECTIVE = /^#!(curly-infix|sweet|no-sweet)/;

/** Prints a tree as ordinary Lisp. */
export function printNode(reading: Reading, root: Node): void {
  if ("items" in root) walk(root, (node, leaving) => printPart(reading, node, leaving));
  else printPart(reading, root, false);
}

function printPart(reading: Reading, node: Node, leaving: boolean): void {
  const { text, printer } = reading;
  switch (node.kind) {
    case "atom":
      if (node.text === undefined) printer.copy(node.start, node.end);
      else printer.write(node.text, node.start);
      return;
    case "list":
      if (node.open === "") return;
      return leaving ? printer.close(closerOf(node.open)) : printer.open(node.open, node.start);
    case "prefixed":
      if (leaving) return;
      printer.write(node.mark, node.start);
      // A tag such as `#inst` would run into what follows it.
      if (!/^#[a-z]/i.test(node.mark)) printer.glue();
      return;
    case "comment":
      return printer.comment(
        leafText(text, node).replace(NOTATION_DIRECTIVE, "; $&"),
        node.start,
      );
    case "newline":
      return printer.newline();
    case "comma":
      printer.glue();
      return printer.write(",", node.start);
    case "snippet":
      return printSnippet(reading, node.start, node.end);
  }
}
