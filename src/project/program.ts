import { HinError } from "../document/problem.ts";
import { lastPart, withExtension } from "../document/paths.ts";
import type { Program } from "../lisp/stage.ts";
import type { Tangled, TangledFile } from "../tangle/tangle.ts";
import type { Workspace } from "./workspace.ts";

const LOADS_FILES =
  /(?:^|[\s(/:])(?:load[\w-]*|require|use|use-modules?|import|include[\w-]*|resource)[\s)]/m;

/** A program, and the documents that it seems to load. */
export interface LinkedProgram extends Program {
  /** The files that its code names, directly or through one another. */
  readonly named: ReadonlySet<TangledFile>;
  /** The documents that it names, but that have errors. */
  readonly faulty: readonly Tangled[];
}

/** A document's files, after those of the project's other documents if it loads anything. */
export function programOf(
  workspace: Workspace,
  tangled: Tangled,
  loadsAnything = false,
): LinkedProgram {
  const { document, files } = tangled;
  const path = workspace.pathOf(document.source);
  const name = withExtension(document.name, document.extension);
  const others = loadsAnything || files.some((file) => LOADS_FILES.test(file.text))
    ? workspace.members.filter((member) => member !== path).flatMap((member) => {
      const other = workspace.read(member);
      return other instanceof HinError ? [] : [workspace.tangle(other)];
    })
    : [];

  const named = new Set(files);
  const faulty = new Set<Tangled>();
  for (const file of named) {
    const words = new Set(file.text.replaceAll("_", "-").match(/[^\s()[\]"'./:]+/g));
    const isNamed = (name: string): boolean =>
      words.has(withExtension(lastPart(name), "").replaceAll("_", "-"));
    for (const other of others) {
      for (const it of other.files) if (isNamed(it.name)) named.add(it);
      const names = [other.document.name, ...other.document.chunks.keys()];
      if (other.isFaulty && names.some((it) => isNamed(it.replace(/^file: /, "")))) {
        faulty.add(other);
      }
    }
  }
  const all = [...others.flatMap((other) => other.files), ...files];
  return { title: document.source.path, name, files: all, named, faulty: [...faulty] };
}
