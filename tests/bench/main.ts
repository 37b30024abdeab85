// `deno task bench [NAME...]` prints the rows of the table in docs/performance.md.
import { make } from "./make.ts";
import { scaling } from "./scaling.ts";
import { large, small, unchanged, wisp } from "./tangle.ts";
import { memory, watch } from "./watch.ts";
import { weave } from "./weave.ts";

const BENCHMARKS = { large, small, wisp, unchanged, weave, watch, memory, make, scaling };

const names = Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS);
if (!names.every((name) => name in BENCHMARKS)) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(" ")}`);
  Deno.exit(2);
}
console.log("| Work | hin | Peer | Ratio | Target: at most |\n| - | - | - | - | - |");
for (const name of names) await BENCHMARKS[name]();
