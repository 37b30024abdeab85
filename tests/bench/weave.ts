import { Folder } from "../support/folder.ts";
import { program } from "./generate.ts";
import { fresh, race, report } from "./measure.ts";

export function weave() {
  using folder = new Folder({ "a.hin": program("hin", 4500), "a.md": program("md", 4500) });
  const pandoc = { command: ["pandoc", "--quiet", "-s", "a.md", "-o", "a.html"] };
  const [ours, peer] = race(folder, 3, [fresh(folder, "weave --html a.hin"), pandoc]);
  report("weave 99,000 lines to HTML", ours, "pandoc -s", peer, 0.05);
}
