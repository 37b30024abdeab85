import { fromFileUrl } from "@std/path/from-file-url";

/** The checkout. */
export const ROOT: string = fromFileUrl(new URL("../..", import.meta.url));

/** Runs a command, and shows its output only if it fails. */
export async function runOrExit([command, ...args]: string[], cwd: string = ROOT): Promise<void> {
  const { success, stdout, stderr } = await new Deno.Command(command, { args, cwd }).output();
  if (success) return;
  const decoder = new TextDecoder();
  console.error(`${decoder.decode(stdout)}${decoder.decode(stderr)}${command} ${args[0]} failed`);
  Deno.exit(1);
}
