import { escapeHtml } from "../weave/escape.ts";
import type { Process } from "./plan.ts";

/** The graph in Graphviz's language. An arrow leads from a process to those that wait for it. */
export function dotOf(name: string, processes: readonly Process[]): string {
  const quoted = (text: string): string =>
    `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  const ids = new Map(processes.map((process, index) => [process, `p${index + 1}`]));
  const lines = [
    "node [shape=box, style=rounded];",
    ...processes.map((process) => `${ids.get(process)} [label=${quoted(process.label)}];`),
    ...processes.flatMap((to) =>
      [...to.needs].map((from) => `${ids.get(from)} -> ${ids.get(to)};`)
    ),
  ];
  return `digraph ${quoted(name || "workflow")} {\n${
    lines.map((line) => `  ${line}\n`).join("")
  }}\n`;
}

const CHARACTER = 7.9, PADDING = 12, HEIGHT = 30, ROW = 44, GAP = 48, MARGIN = 12;

interface Box {
  x: number;
  y: number;
  width: number;
}

/** The graph as a picture, in columns from left to right. `order` must be topological. */
export function svgOf(name: string, order: readonly Process[]): string {
  const { boxes, width, height } = layOut(order);
  const edges = order.flatMap((process) =>
    [...process.needs].map((need) => {
      const [from, to] = [boxes.get(need)!, boxes.get(process)!];
      const [x1, y1, x2, y2] = [from.x + from.width, from.y + HEIGHT / 2, to.x, to.y + HEIGHT / 2];
      return `<path d="M${x1} ${y1}C${x1 + GAP / 2} ${y1} ${x2 - GAP / 2} ${y2} ${x2 - 7} ${y2}" ` +
        `fill="none" stroke="#6b7280"/><path d="M${x2} ${y2}l-8 -4v8z" fill="#6b7280"/>`;
    })
  );
  const nodes = [...boxes].map(([{ label }, { x, y, width }]) =>
    `<rect x="${x}" y="${y}" width="${width}" height="${HEIGHT}" rx="6" fill="#eef2fb" ` +
    `stroke="#4a63a8"/><text x="${x + width / 2}" y="${y + 19.5}">${escapeHtml(label)}</text>`
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, Consolas, monospace" ` +
    `font-size="13" text-anchor="middle" fill="#1f2430">` +
    `<title>The processes of the workflow ${escapeHtml(name)}</title>` +
    `<rect width="100%" height="100%" fill="#fff"/>${edges.join("")}${nodes.join("")}</svg>`;
}

function layOut(
  order: readonly Process[],
): { boxes: Map<Process, Box>; width: number; height: number } {
  const ranks = new Map<Process, number>();
  const columns: Process[][] = [];
  for (const process of order) {
    const rank = [...process.needs].reduce((most, need) => Math.max(most, ranks.get(need)! + 1), 0);
    ranks.set(process, rank);
    (columns[rank] ??= []).push(process);
  }

  const rows = columns.reduce((most, column) => Math.max(most, column.length), 0);
  const boxes = new Map<Process, Box>();
  // Standing level with what it waits for keeps most of a process's arrows from crossing.
  const pull = ({ needs }: Process): number =>
    [...needs].reduce((sum, need) => sum + boxes.get(need)!.y / needs.size, 0);
  let x = MARGIN;
  for (const column of columns) {
    const longest = column.reduce((most, { label }) => Math.max(most, label.length), 0);
    const width = Math.ceil(longest * CHARACTER) + 2 * PADDING;
    const top = MARGIN + (rows - column.length) * ROW / 2;
    column.sort((a, b) => pull(a) - pull(b));
    column.forEach((process, row) => boxes.set(process, { x, y: top + row * ROW, width }));
    x += width + GAP;
  }
  return { boxes, width: x - GAP + MARGIN, height: rows * ROW - (ROW - HEIGHT) + 2 * MARGIN };
}
