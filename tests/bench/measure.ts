import { findExecutable } from "../../src/system/executables.ts";
import { HIN } from "../support/folder.ts";

export const hin = (args) => [...HIN, ...args.split(" ")];

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * Runs whole processes in turn, round after round, so that all meet the same noise. Each
 * contender is `{ command, before? }`. Gives each one's median seconds and peak megabytes, or
 * nothing for one that is not installed. GNU time measures the memory, in a first round apart.
 */
export function race(folder, rounds, contenders) {
  const run = ({ command, before }, wrapper = []) => {
    before?.();
    const [program, ...args] = [...wrapper, ...command];
    const start = performance.now();
    const { success, stderr } = new Deno.Command(program, {
      args,
      cwd: folder.path,
      stdout: "null",
    }).outputSync();
    if (!success) throw new Error(`${command.join(" ")}: ${new TextDecoder().decode(stderr)}`);
    return (performance.now() - start) / 1000;
  };
  const present = contenders.filter(({ command, needs }) => findExecutable(needs ?? command[0]));
  const results = new Map(present.map((contender) => {
    run(contender, ["time", "-f", "%M", "-o", "memory"]);
    return [contender, { megabytes: Number(folder.read("memory")) / 1024, times: [] }];
  }));
  for (let round = 0; round < rounds; round++) {
    for (const contender of present) results.get(contender).times.push(run(contender));
  }
  return contenders.map((contender) => {
    const { megabytes, times } = results.get(contender) ?? {};
    return times && { megabytes, seconds: median(times) };
  });
}

/** Makes hin build from nothing in every round. */
export function fresh(folder, args) {
  return { command: hin(args), before: () => folder.has("build") && folder.remove("build") };
}

export function emptyScript(folder) {
  folder.write("empty.ts", "");
  return { command: [Deno.execPath(), "run", "-A", "empty.ts"] };
}

/** Prints a row: our time, the peer's, and their ratio against the most that it should be. */
export function report(work, ours, peerName, peer, most) {
  if (!peer) return console.log(`| ${work} | | ${peerName} is not installed | | |`);
  const shown = ({ seconds, megabytes }) =>
    `${seconds.toPrecision(3)} s${megabytes ? `, ${megabytes.toFixed(0)} MB` : ""}`;
  const ratio = ours.seconds / peer.seconds;
  const target = most ? `${most}${ratio > most ? ", missed" : ""}` : "";
  console.log(
    `| ${work} | ${shown(ours)} | ${peerName}: ${shown(peer)} | ${
      ratio.toPrecision(3)
    } | ${target} |`,
  );
}
