import { Child } from "../system/child.ts";
import { causeOf } from "../system/files.ts";
import { type Engine, failureOfExit, type JobFiles } from "./engine.ts";

/** Runs each script as a child process. */
export function localEngine(files: JobFiles): Engine {
  return {
    async run({ script, stdout, stderr }, signal) {
      const { command, env } = files.commandLine(script);
      let child: Child;
      try {
        child = new Child(command, { env, stdin: "null", stdout, stderr, signal });
      } catch (error) {
        const commandNotFound = error instanceof Deno.errors.NotFound;
        const cause = commandNotFound ? "command not found" : causeOf(error);
        return { what: `could not start ${command[0]}: ${cause}`, commandNotFound };
      }
      return failureOfExit(await child.done);
    },
  };
}
