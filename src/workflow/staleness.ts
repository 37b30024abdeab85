import { resolve } from "@std/path/resolve";
import { checksumOf } from "../system/checksum.ts";
import { nameFrom, pathBelow, statOrNothing } from "../system/files.ts";
import { bytesOf, hashOf } from "../system/hash.ts";
import { Journal } from "../system/journal.ts";
import { stateFolder } from "../system/state.ts";
import type { Process } from "./plan.ts";
import type { Script } from "./script.ts";

/** All that decides a process's outputs. */
export interface Fingerprint {
  script: string;
  values: string;
  packages: string;
  /** Pairs of an input's name and the hash of its content. */
  inputs: [string, string][];
}

const BLOCK_BYTES = 16 * 1024 * 1024;

/** Remembers what each process last finished with, and tells whether and why it must run again. */
export class Staleness {
  readonly #journal: Journal<Fingerprint>;
  readonly #hashes = new Map<string, Promise<string>>();
  readonly #cwd = Deno.cwd();

  constructor(private readonly out: string) {
    this.#journal = new Journal(
      pathBelow(stateFolder(out), "processes.jsonl"),
      ({ inputs }) => Array.isArray(inputs) && inputs.every(Array.isArray),
    );
    this.#journal.refresh();
  }

  /** To be taken once the inputs are made and before the process runs. */
  async fingerprint(process: Process, script: Script | undefined): Promise<Fingerprint> {
    const { procedure, values, packages } = process;
    const inputs: [string, string][] = [];
    for (const input of process.outputs.length > 0 ? process.inputs : []) {
      if (!this.#hashes.has(input)) this.#hashes.set(input, hashOfPath(input));
      inputs.push([input, await this.#hashes.get(input)!]);
    }
    const language = procedure?.kind === "snippet" ? procedure.interpreter : "scheme";
    return {
      script: checksumOf(bytesOf(`${language}\n${script?.text}`)),
      values: JSON.stringify(values),
      packages: JSON.stringify(packages),
      inputs,
    };
  }

  /** Undefined when the process is up to date. */
  reasonToRun(process: Process, now: Fingerprint): string | undefined {
    if (process.outputs.length === 0) return "it has no outputs";
    const missing = process.outputs.find((output) => !statOrNothing(output));
    if (missing !== undefined) return `output ${missing} is missing`;
    const before = this.#journal.entries.get(this.#keyOf(process));
    if (!before) return "it has not run to its end before";
    if (before.values !== now.values) return "its values changed";
    if (before.packages !== now.packages) return "its packages changed";
    const hashes = new Map(before.inputs);
    const changed = now.inputs.find(([name, hash]) => hashes.get(name) !== hash);
    if (changed) return `input ${changed[0]} changed`;
    if (before.inputs.length !== now.inputs.length) return "its inputs changed";
    if (before.script !== now.script) return "its script changed";
  }

  /** From here until `finished`, whatever stands at the process's outputs counts for nothing. */
  started(process: Process): void {
    const key = this.#keyOf(process);
    if (this.#journal.entries.has(key)) this.#journal.write([[key, null]]);
  }

  finished(process: Process, fingerprint: Fingerprint): void {
    if (process.outputs.length > 0) this.#journal.write([[this.#keyOf(process), fingerprint]]);
  }

  /** A process is known by its first output: names repeat, and change without harm. */
  #keyOf({ outputs: [first = ""] }: Process): string {
    return nameFrom(this.out, resolve(this.#cwd, first));
  }
}

/** Of a file of any size, or of a folder with all that is in it. */
async function hashOfPath(path: string, followsLinks = true): Promise<string> {
  const info = statOrNothing(path, followsLinks);
  const hashes: string[] = [];
  if (info?.isDirectory) {
    for (const name of [...Deno.readDirSync(path)].map((entry) => entry.name).sort()) {
      const inner = pathBelow(path, name);
      // Links to folders are not followed, since they can loop.
      hashes.push(name, await hashOfPath(inner, !statOrNothing(inner)?.isDirectory));
    }
  } else if (info?.isFile) {
    if (info.size <= BLOCK_BYTES) return await hashOf(Deno.readFileSync(path));
    using file = Deno.openSync(path);
    const block = new Uint8Array(BLOCK_BYTES);
    for (let count; (count = file.readSync(block));) {
      hashes.push(await hashOf(block.subarray(0, count)));
    }
  }
  return await hashOf(hashes.join("/"));
}
