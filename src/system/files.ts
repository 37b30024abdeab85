import { relative } from "@std/path/relative";

export const SEPARATOR: string = Deno.build.os === "windows" ? "\\" : "/";

/** What is at `path`, or undefined when nothing can be reached there. */
export function statOrNothing(path: string, followLinks = true): Deno.FileInfo | undefined {
  try {
    return followLinks ? Deno.statSync(path) : Deno.lstatSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return undefined;
  }
}

/** The path without links, or undefined when it leads nowhere. */
export function realPathOrNothing(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

/** Whether the absolute `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  return path.startsWith(folder) &&
    (path.length === folder.length || path[folder.length] === SEPARATOR ||
      folder.endsWith(SEPARATOR));
}

/** The way from `folder` to `path`, with "/" on every system. */
export function nameFrom(folder: string, path: string): string {
  const isBelow = path[folder.length] === SEPARATOR && path.startsWith(folder);
  const name = isBelow ? path.slice(folder.length + 1) : relative(folder, path);
  return SEPARATOR === "/" ? name : name.replaceAll(SEPARATOR, "/");
}

/** The path of a normalized name below `folder`. */
export function pathBelow(folder: string, name: string): string {
  return (folder.endsWith(SEPARATOR) ? folder : folder + SEPARATOR) +
    name.replaceAll("/", SEPARATOR);
}

/** How messages name an absolute path: from the current folder, unless that is far away. */
export function shownPath(path: string, cwd: string = Deno.cwd()): string {
  const name = nameFrom(cwd, path) || ".";
  return name.startsWith("../") && name.length > path.length ? path : name;
}

/** The cause of a failed system call, without the call's own details. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = error.message.replace(/ \(os error \d+\).*/s, "");
  return cause.charAt(0).toLowerCase() + cause.slice(1);
}

/** Whether an error came from the operating system rather than from a fault of ours. */
export function isSystemError(error: unknown): error is Error {
  return error instanceof Error &&
    (/\(os error \d+\)/.test(error.message) || error instanceof Deno.errors.NotCapable);
}
