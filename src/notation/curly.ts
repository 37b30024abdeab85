import { readNodes } from "./data.ts";
import { printNode } from "./print_node.ts";
import type { Reading } from "./reading.ts";

/** Ordinary Scheme with SRFI 105. */
export function readCurly(reading: Reading): void {
  for (const node of readNodes(reading, "curly")) printNode(reading, node);
}
