import { pathBelow, statOrNothing } from "./files.ts";

const IS_WINDOWS = Deno.build.os === "windows";

/** The file that a command name stands for on the `PATH`. */
export function findExecutable(name: string): string | undefined {
  const endings = IS_WINDOWS ? (Deno.env.get("PATHEXT") ?? ".EXE").split(";").concat("") : [""];
  const folders = (Deno.env.get("PATH") ?? "").split(IS_WINDOWS ? ";" : ":").filter(Boolean);
  const paths = /[\\/]/.test(name) ? [name] : folders.map((folder) => pathBelow(folder, name));
  return paths.flatMap((path) => endings.map((ending) => path + ending)).find((path) => {
    const info = statOrNothing(path);
    return info?.isFile && (IS_WINDOWS || info.mode! & 0o111);
  });
}

/** Runs a short command to its end, and returns what it printed. */
export async function outputOf(
  command: string,
  args: readonly string[],
): Promise<{ success: boolean; stdout: string; stderr: string }> {
  const { success, stdout, stderr } = await new Deno.Command(command, {
    args: [...args],
    stdin: "null",
  }).output();
  const decoder = new TextDecoder();
  return { success, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}
