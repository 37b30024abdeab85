import { resolve } from "@std/path/resolve";
import { errorAt, type Problem } from "../document/problem.ts";
import { quote } from "../notation/strings.ts";
import { statOrNothing } from "../system/files.ts";
import type { Process } from "./plan.ts";

export interface Connected {
  /** Every process comes after those that it needs. Empty when there is a cycle. */
  readonly order: readonly Process[];
  /** By the absolute paths of the outputs. */
  readonly producers: ReadonlyMap<string, Process>;
  readonly problems: readonly Problem[];
}

/** Makes each process wait for the producers of its inputs, and finds an order to run them in. */
export function connect(processes: readonly Process[]): Connected {
  const cwd = Deno.cwd();
  const problems: Problem[] = [];
  const producers = new Map<string, Process>();
  for (const process of processes) {
    for (const output of process.outputs) {
      const path = resolve(cwd, output);
      const other = producers.get(path) ?? process;
      producers.set(path, other);
      if (other === process) continue;
      const message = `two processes produce ${output}: ${other.label} and ${process.label}`;
      problems.push(errorAt(process.place, "two-producers", message, "give each its own output"));
    }
  }
  for (const process of processes) {
    for (const input of process.inputs) {
      const producer = producers.get(resolve(cwd, input));
      if (producer) process.needs.add(producer);
    }
  }

  const order = sorted(processes);
  if (order.length === processes.length) return { order, producers, problems };
  return { order: [], producers, problems: [...problems, cycleAmong(processes, new Set(order))] };
}

/** For each process, those that need it. */
export function dependantsOf(processes: readonly Process[]): Map<Process, Process[]> {
  const dependants = new Map(processes.map((process) => [process, [] as Process[]]));
  for (const process of processes) {
    for (const need of process.needs) dependants.get(need)!.push(process);
  }
  return dependants;
}

function sorted(processes: readonly Process[]): Process[] {
  const dependants = dependantsOf(processes);
  const waiting = new Map(processes.map((process) => [process, process.needs.size]));
  const order = processes.filter((process) => process.needs.size === 0);
  for (const process of order) {
    for (const next of dependants.get(process)!) {
      waiting.set(next, waiting.get(next)! - 1);
      if (waiting.get(next) === 0) order.push(next);
    }
  }
  return order;
}

function cycleAmong(processes: readonly Process[], sortable: ReadonlySet<Process>): Problem {
  const trail = new Set<Process>();
  let process = processes.find((it) => !sortable.has(it))!;
  while (!trail.has(process)) {
    trail.add(process);
    process = [...process.needs].find((need) => !sortable.has(need))!;
  }
  const cycle = [...[...trail].slice([...trail].indexOf(process)), process];
  const message = `processes wait for each other in a cycle: ${
    cycle.map((it) => it.label).join(" -> ")
  }`;
  return errorAt(process.place, "cycle", message, "remove one of these dependencies");
}

export function missingInputs({ order, producers }: Connected): Problem[] {
  const cwd = Deno.cwd();
  return order.flatMap(({ inputs, label, place }) =>
    inputs.filter((input) => !producers.has(resolve(cwd, input)) && !statOrNothing(input)).map(
      (input) => {
        const message = `missing input: ${label} needs ${input}, which no process produces`;
        return errorAt(place, "missing-input", message, `create it, or use --input ${input}=FILE`);
      },
    )
  );
}

/** The inputs that no process produces, as they are written. */
export function freeInputs(processes: readonly Process[]): string[] {
  const outputs = new Set(processes.flatMap((process) => process.outputs));
  return [...new Set(processes.flatMap((it) => it.inputs))].filter((input) => !outputs.has(input));
}

/** Lets `file` stand in for the input `name`, also where a procedure has that name as a value. */
export function replaceInput(processes: readonly Process[], name: string, file: string): void {
  const replace = (words: readonly string[]): string[] =>
    words.map((it) => it === name ? file : it);
  for (const process of processes.filter((it) => it.inputs.includes(name))) {
    const { procedure } = process;
    process.inputs = replace(process.inputs);
    if (procedure?.kind === "snippet") {
      procedure.parts = procedure.parts.map((part) =>
        typeof part === "string" ? part : replace(part)
      );
    } else if (procedure) {
      procedure.code = procedure.code.replaceAll(quote(name), () => quote(file));
    }
  }
}
