import { basename } from "@std/path/basename";
import type { CustomLisp, Document } from "../document/document.ts";
import { FAMILIES, isFamily } from "../document/families.ts";
import { errorAt, HinError } from "../document/problem.ts";
import { findExecutable, outputOf } from "../system/executables.ts";
import { type Implementation, IMPLEMENTATIONS } from "./table.ts";

/** A Lisp that can be started. */
export interface Lisp {
  readonly name: string;
  /** With `{driver}`, or for a Lisp from `hin.json` with `{file}`. */
  readonly command: readonly string[];
  readonly driver?: Implementation["driver"];
  /** Set when an embedded Lisp stands in for one that is not installed. */
  readonly notice?: string;
}

/** The Lisp that runs a document. Throws a `HinError` that says what to install. */
export async function chooseLisp(
  document: Document,
  customLisps?: ReadonlyMap<string, CustomLisp>,
  candidates: readonly string[] = candidatesFor(document),
): Promise<Lisp> {
  const missing = (what: string, hint?: string): HinError =>
    new HinError([errorAt(document.source.path, "missing-lisp", `${what} is not installed`, hint)]);

  const custom = customLisps?.get(document.lisp);
  if (custom) {
    const { command } = custom;
    if (!findExecutable(command[0])) throw missing(command[0], 'check "lisps" in hin.json');
    const hasPlace = command.some((word) => word.includes("{file}"));
    return { name: document.lisp, command: hasPlace ? command : [...command, "{file}"] };
  }

  const preferred = IMPLEMENTATIONS[candidates[0]];
  for (const name of candidates) {
    const lisp = await findLisp(name);
    if (!lisp) continue;
    const { title, commands } = IMPLEMENTATIONS[name];
    if (commands || candidates.length === 1) return lisp;
    return { ...lisp, notice: `${preferred.title} is not installed; using the embedded ${title}` };
  }
  throw missing(preferred.title, `install it with ${installCommand(preferred)}`);
}

function candidatesFor({ lisp, syntax }: Document): readonly string[] {
  if (!isFamily(lisp)) return [lisp];
  const { implementations } = FAMILIES[lisp];
  return lisp === "scheme" && syntax === "wisp" ? ["guile", ...implementations] : implementations;
}

export async function findLisp(name: string): Promise<Lisp | undefined> {
  const { commands, args, driver } = IMPLEMENTATIONS[name];
  if (!commands) return { name, driver, command: [Deno.execPath(), ...args] };
  for (const command of commands) {
    const path = findExecutable(command);
    if (!path || (command === "scheme" && !await isChez(path))) continue;
    const mode = basename(path).startsWith("clojure") && isOfficialClojure(path) ? ["-M"] : [];
    return { name, driver, command: [path, ...mode, ...args] };
  }
}

/** `scheme` may also be MIT Scheme. Chez answers with a bare version, or with its name. */
async function isChez(path: string): Promise<boolean> {
  const { stdout, stderr } = await outputOf(path, ["--version"]);
  return /^\d+\.\d+|Chez/.test(stdout + stderr);
}

/** Debian's launcher starts `clojure.main` itself, and would take `-M` for a file. */
function isOfficialClojure(path: string): boolean {
  const script = Deno.readTextFileSync(path);
  return !script.includes("clojure.main") || script.includes("deps.edn");
}

export function installCommand({ packages }: Implementation): string {
  const { apt, brew } = packages!;
  return apt && Deno.build.os !== "darwin" ? `"apt install ${apt}"` : `"brew install ${brew}"`;
}
