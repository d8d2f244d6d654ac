import { BallastError, type Learned, orThrow, parseOptions, presetOptions, type TrainingEvent } from "@ballast-rl/core";
import type { MetricsLine } from "@ballast-rl/report";
import type { Run } from "@ballast-rl/runs";
import { type AnyAlgorithm, findAlgorithm } from "./algorithms.js";
import type { TrainFlags } from "./commands/train.js";
import { progressDisplay } from "./progress.js";
import { readPairs } from "./settings.js";

const USUAL = { log: "auto", env: "sac" } as const;

/** The checked options from `--set`, and from the flags that set the option of their own name. */
export function requestedOptions<Flags extends Pick<TrainFlags, "set" | "preset">>(
  algorithm: AnyAlgorithm,
  flags: Flags,
  passedOn: readonly (keyof Flags & string)[],
): Record<string, unknown> {
  presetOptions(algorithm, flags.preset);
  const given: Record<string, unknown> = Object.fromEntries(readPairs("--set", flags.set));
  for (const name of passedOn.filter((flag) => flags[flag] !== undefined)) {
    if (!Object.hasOwn(algorithm.options, name)) {
      const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
      const remedy = `Leave it out. Its options, for --set, are: ${Object.keys(algorithm.options).join(", ")}.`;
      throw new BallastError(
        "option",
        `${algorithm.name} has no option "${name}", so it cannot honour ${flag}.`,
        remedy,
      );
    }
    given[name] = flags[name];
  }
  parseOptions(algorithm.name, algorithm.options, given);
  return given;
}

/** The algorithm and options that the flags ask for. A slip in them shows here, before a large log is read. */
export async function requestedTraining(
  flags: TrainFlags,
  source: keyof typeof USUAL,
): Promise<{ algorithm: AnyAlgorithm; given: Record<string, unknown> }> {
  const algorithm = await findAlgorithm(flags.algo ?? USUAL[source], source);
  return { algorithm, given: requestedOptions(algorithm, flags, ["steps", "risk", "ambiguity"]) };
}

/** Shows each event, and keeps its metrics in the run and in `kept`. */
export function watchRun(run: Run, kept: MetricsLine[] = []): (event: TrainingEvent) => void {
  const show = progressDisplay();
  return (event) => {
    show(event);
    if (event.kind !== "progress" || !event.metrics) return;
    const line = { phase: event.phase, step: event.done, ...event.metrics };
    run.record(line);
    kept.push(line);
  };
}

/** Writes a run's files, and gives their folder. */
export function finishRun(
  run: Run,
  { policy, dynamics }: Learned,
  { config, report, page }: { config: object; report: object; page?: string },
): string {
  const pretty = (document: object): string => `${JSON.stringify(document, null, 2)}\n`;
  return orThrow(
    run.finish({
      "config.json": pretty(config),
      "report.json": pretty(report),
      ...(page && { "report.html": page }),
      ...(dynamics && { "dynamics.json": `${JSON.stringify(dynamics)}\n` }),
      "policy.json": `${JSON.stringify(policy)}\n`,
    }),
  );
}
