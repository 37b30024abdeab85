import { dependantsOf } from "./connect.ts";
import type { Process } from "./plan.ts";

/**
 * Calls `attempt` for each process once all that it needs succeeded, up to `jobs` at a time.
 * Returns the processes that were never attempted.
 */
export async function schedule(
  processes: readonly Process[],
  attempt: (process: Process) => Promise<boolean>,
  { jobs, signal }: { jobs: number; signal: AbortSignal },
): Promise<Process[]> {
  const dependants = dependantsOf(processes);
  const waiting = new Map(processes.map((process) => [process, process.needs.size]));
  const ready = processes.filter((process) => process.needs.size === 0);
  const { promise, resolve } = Promise.withResolvers<void>();
  const errors: unknown[] = [];
  let started = 0;
  let running = 0;

  const finish = (process: Process, succeeded: boolean): void => {
    for (const next of succeeded ? dependants.get(process)! : []) {
      waiting.set(next, waiting.get(next)! - 1);
      if (waiting.get(next) === 0) ready.push(next);
    }
  };
  const fill = (): void => {
    while (running < jobs && started < ready.length && !signal.aborted && errors.length === 0) {
      const process = ready[started++];
      running++;
      attempt(process)
        .then((succeeded) => finish(process, succeeded), (error) => errors.push(error))
        .then(() => {
          running--;
          fill();
        });
    }
    if (running === 0) resolve();
  };
  fill();
  await promise;
  if (errors.length > 0) throw errors[0];
  const attempted = new Set(ready.slice(0, started));
  return processes.filter((process) => !attempted.has(process));
}
