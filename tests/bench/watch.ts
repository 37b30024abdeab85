import { eventually, Folder, sleep } from "../support/folder.ts";
import { project } from "./generate.ts";
import { median, report } from "./measure.ts";

/** Saves one document again and again under `watch --serve`, and times each until it is tangled. */
async function save(documents, saves, pause) {
  using folder = new Folder(project(documents));
  await using watch = folder.start("watch --serve --port 0");
  await eventually(
    () => folder.list().filter((name) => /\d\.html$/.test(name)).length === documents,
    300,
  );
  await sleep(1500);
  const text = folder.read("part-0/0.hin");
  const [times, memory] = [[], []];
  for (let count = 1; count <= saves; count++) {
    const start = performance.now();
    folder.write("part-0/0.hin", `${text}; save ${count}\n`);
    while (!folder.read("build/part-0/0.clj").endsWith(`; save ${count}\n`)) await sleep(0);
    times.push((performance.now() - start) / 1000);
    await sleep(pause);
    if (count % 250 > 0) continue;
    const { stdout } = await folder.spawn(["ps", "-o", "rss=", "-p", String(watch.process.pid)])
      .done;
    memory.push(Math.round(stdout / 1024));
  }
  return { seconds: median(times), memory };
}

export async function watch() {
  const one = await save(1, 100, 100);
  report("a save among 1,000 documents", await save(1000, 100, 100), "among one", one, 1.5);
}

export async function memory() {
  const { memory } = await save(1000, 1000, 50);
  console.log(`| watch after each 250 of 1,000 saves | ${memory.join(", ")} MB | | | |`);
}
