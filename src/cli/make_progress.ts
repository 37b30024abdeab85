import { counted } from "../document/format.ts";
import type { Problem } from "../document/problem.ts";
import type { Process } from "../workflow/plan.ts";
import type { Observer } from "../workflow/runner.ts";
import { isQuiet, paint, printProblems, say, writeError, writeOut } from "./terminal.ts";

const LOG_LINES = 30;
const ERASE_LINE = "\r\x1b[K";

/** Reports a workflow's run. On a terminal, a last line shows what is running. */
export class Progress implements Observer {
  readonly #running = new Set<Process>();
  readonly #counts = { ran: 0, upToDate: 0, failed: 0 };
  readonly #isLive: boolean;

  constructor(private readonly total: number, private readonly isDry: boolean) {
    this.#isLive = !isDry && !isQuiet() && Deno.stderr.isTerminal();
  }

  upToDate(): void {
    this.#counts.upToDate++;
  }

  started(process: Process, reason: string): void {
    this.#running.add(process);
    if (this.isDry) writeOut(`would run ${process.label}: ${reason}\n`);
    else this.#above(() => say(`run ${process.label}${paint("dim", `: ${reason}`)}`));
  }

  readonly stdout = (text: string): void => this.#above(() => writeOut(text));
  readonly stderr = (text: string): void => this.#above(() => writeError(text));

  succeeded(process: Process): void {
    this.#counts.ran++;
    this.#running.delete(process);
    this.#above(() => {});
  }

  failed(process: Process, problem: Problem, log: string): void {
    this.#counts.failed++;
    this.#running.delete(process);
    const lines = log.trimEnd().split("\n").slice(-LOG_LINES);
    this.#above(() => {
      printProblems([problem]);
      if (log.trim()) writeError(`  log:\n${lines.map((line) => `    ${line}\n`).join("")}`);
    });
  }

  /** Sums up, and says whether everything is done. */
  finish(unreached: number): boolean {
    const { ran, upToDate, failed } = this.#counts;
    const interrupted = this.#running.size;
    if (this.#isLive) writeError(ERASE_LINE);
    const parts = Object.entries({
      [this.isDry ? "would run" : "ran"]: ran,
      "up to date": upToDate,
      failed,
      interrupted,
      "not started": unreached,
    }).filter(([, count]) => count > 0).map(([what, count]) => `${count} ${what}`);
    const all = counted(this.total, "process", "processes");
    say(
      upToDate === this.total ? `nothing to do: ${all} up to date` : `${all}: ${parts.join(", ")}`,
    );
    return ran + upToDate === this.total;
  }

  #above(print: () => void): void {
    if (!this.#isLive) return print();
    writeError(ERASE_LINE);
    print();
    const { ran, upToDate, failed } = this.#counts;
    const names = [...this.#running].map((process) => process.label).join(", ");
    const line = `[${ran + upToDate + failed}/${this.total}] ${names}`.replace(/\s/g, " ");
    writeError(paint("dim", line.slice(0, (Deno.consoleSize().columns || 80) - 1)));
  }
}
