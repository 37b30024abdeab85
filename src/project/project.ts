import { resolve } from "@std/path/resolve";
import { parentOf, pathBelow, shownPath, statOrNothing } from "../system/files.ts";
import { type Config, parseConfig } from "./config.ts";
import { readSource } from "./read.ts";

export const CONFIG_FILE = "hin.json";

/** A folder of documents. All paths are absolute. */
export interface Project {
  readonly root: string;
  readonly out: string;
  readonly config: Config;
}

/**
 * The project that all of `paths` belong to, or else that of the current folder.
 * `out` overrides the output folder. Throws a `HinError` for a faulty `hin.json`.
 */
export function openProject(paths: readonly string[] = [], out?: string): Project {
  const known = new Map<string, string | undefined>();
  const roots = new Set(paths.map((path) => nearestRoot(resolve(path), known)));
  const [shared] = roots.size === 1 ? roots : [];
  const found = shared ?? nearestRoot(Deno.cwd(), known);
  const root = found ?? Deno.cwd();
  const file = pathBelow(root, CONFIG_FILE);
  const config = found ? parseConfig(readSource(file, shownPath(file)).source) : {};
  return { root, config, out: out ? resolve(out) : resolve(root, config.out ?? "build") };
}

function nearestRoot(path: string, known: Map<string, string | undefined>): string | undefined {
  if (!known.has(path)) {
    const above = parentOf(path);
    const isRoot = statOrNothing(pathBelow(path, CONFIG_FILE))?.isFile;
    known.set(path, isRoot ? path : above === path ? undefined : nearestRoot(above, known));
  }
  return known.get(path);
}
