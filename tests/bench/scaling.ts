import { Folder } from "../support/folder.ts";
import { program, project, repeated } from "./generate.ts";
import { fresh, race, report } from "./measure.ts";

/** Each input, and the smaller of its two sizes. */
const INPUTS = {
  "lines": [(n) => ({ "a.hin": program("hin", n) }), 4500],
  "line length": [(n) => ({ "a.hin": `f\n  ${"word ".repeat(n)}\n` }), 100_000],
  "depth": [(n) => ({ "a.hin": repeated(n, (level) => "\t".repeat(level) + "f\n") }), 1000],
  "chunks": [
    (n) => ({
      "a.hin": `f\n${repeated(n, (i) => `  <<${i}>>\n`)}${
        repeated(n, (i) => `<<${i}>>=\ng\n  ${i}\n`)
      }`,
    }),
    10_000,
  ],
  "documents": [project, 300],
};

export function scaling() {
  for (const args of ["tangle", "weave --html"]) {
    for (const [name, [files, size]] of Object.entries(INPUTS)) {
      const [once, tenTimes] = [size, size * 10].map((count) => {
        using folder = new Folder(files(count));
        return race(folder, 3, [fresh(folder, args)])[0];
      });
      report(`${args}, ten times the ${name}`, tenTimes, "once", once, 12);
    }
  }
}
