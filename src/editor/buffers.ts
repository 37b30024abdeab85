import { fromFileUrl } from "@std/path/from-file-url";
import { toFileUrl } from "@std/path/to-file-url";
import { sourceFromText } from "../document/decode.ts";
import type { Document } from "../document/document.ts";
import { HinError, type Problem, warningAt } from "../document/problem.ts";
import type { Settings } from "../document/settings.ts";
import type { Source } from "../document/source.ts";
import { openProject, type Project } from "../project/project.ts";
import { Workspace } from "../project/workspace.ts";
import { pathBelow } from "../system/files.ts";

export interface View {
  workspace: Workspace;
  document: Document;
  /** What is wrong with the project's `hin.json`. */
  problems: Problem[];
}

/** The editor's open documents, which stand in for the files on the disk. */
export class Buffers {
  readonly #texts = new Map<string, string>();

  constructor(private readonly flags: Settings) {}

  get uris(): string[] {
    return [...this.#texts.keys()];
  }

  set(uri: string, text: string): void {
    this.#texts.set(uri, text);
  }

  close(uri: string): void {
    this.#texts.delete(uri);
  }

  /** A document in its project as both are now. Nothing is kept, so nothing can be out of date. */
  view(uri: string): View {
    const path = pathOfUri(uri);
    const { project, problems } = projectOf(path);
    const workspace = new Workspace(project, this.flags);
    workspace.expect([path]);
    for (const [other, text] of this.#texts) {
      workspace.add(pathOfUri(other), { source: sourceFromText(other, text), problems: [] });
    }
    return { workspace, document: workspace.load(path), problems };
  }

  uriOf(workspace: Workspace, source: Source): string {
    return this.#texts.has(source.path) ? source.path : toFileUrl(workspace.pathOf(source)).href;
  }
}

/** A buffer without a file counts as one in the current folder. */
function pathOfUri(uri: string): string {
  return uri.startsWith("file:")
    ? fromFileUrl(uri)
    : pathBelow(Deno.cwd(), encodeURIComponent(uri));
}

function projectOf(path: string): { project: Project; problems: Problem[] } {
  try {
    return { project: openProject([path]), problems: [] };
  } catch (error) {
    if (!(error instanceof HinError)) throw error;
    const root = Deno.cwd();
    const problem = warningAt(path, "bad-config", `hin.json is not used: ${error.message}`);
    return { project: { root, out: pathBelow(root, "build"), config: {} }, problems: [problem] };
  }
}
