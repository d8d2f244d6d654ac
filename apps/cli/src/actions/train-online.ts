import { join, parse } from "node:path";
import { createRng, type Env, orThrow, type Start, type Trained, type TrainingEvent, train } from "@ballast-rl/core";
import { createRecorder, readPolicy } from "@ballast-rl/environments";
import { freeFolder, startRun } from "@ballast-rl/runs";
import { loadPolicy } from "@ballast-rl/runtime";
import type { TrainFlags } from "../commands/train.js";
import { type EnvironmentFlags, withEnvironment } from "../environments.js";
import { answer, remark, table } from "../output.js";
import { describeScore, scorePolicy } from "../score.js";
import { finishRun, requestedTraining, watchRun } from "../training.js";

/** Fresh episodes that score the finished policy. */
const EPISODES = 20;

type Flags = TrainFlags & EnvironmentFlags;

async function openStart(
  paths: readonly string[],
  flags: Flags,
  onEvent: (event: TrainingEvent) => void,
): Promise<Start> {
  const policy = flags.policy === undefined ? undefined : orThrow(readPolicy(flags.policy));
  if (paths.length === 0) return { policy };
  const { announceLog, openLog } = await import("../open-log.js");
  const log = await openLog(paths, flags);
  announceLog(log, onEvent);
  return { log: log.dataset, policy };
}

/** Steps may have been costly, so they are saved even if training then fails. */
async function recorded<A>(env: Env, { saveLog, force }: Flags, learn: (env: Env) => Promise<A>): Promise<A> {
  if (saveLog === undefined) return learn(env);
  const { writeLog } = await import("@ballast-rl/data");
  const recorder = createRecorder(env);
  try {
    return await learn(recorder.env);
  } finally {
    const dataset = recorder.dataset();
    const written = dataset.rewards.length > 0 && (await writeLog(saveLog, dataset, { overwrite: force })());
    if (written && "left" in written) {
      // Throwing here would lose the policy as well.
      remark(`The steps could not be saved. ${written.left.message}`);
      process.exitCode = 2;
    } else if (written) remark(`Saved ${dataset.rewards.length} steps to ${saveLog}.`);
  }
}

export async function trainOnline(paths: readonly string[], flags: Flags): Promise<void> {
  const { env, envSet, timeLimit, actuatorNoise, seed, backend, threads, preset, saveLog, force } = flags;
  const { algorithm, given } = await requestedTraining(flags, "env");
  if (saveLog !== undefined) await (await import("../new-log.js")).checkLogOutput(saveLog, { force }, paths);
  const usual = join("runs", parse(env).name.replaceAll(":", "-"));
  const run = orThrow(startRun(flags.out ?? freeFolder(usual), { replace: force }));
  try {
    const started = performance.now();
    const onEvent = watchRun(run);
    const start = await openStart(paths, flags, onEvent);
    const settings = { options: given, preset, start, seed, backend, threads, onEvent };
    const learn = async (own: Env): Promise<Trained<object>> => orThrow(await train(algorithm, own, settings)());
    const { trained, score } = await withEnvironment(flags, async (opened) => {
      const trained = await recorded(opened, flags, learn);
      const episodes = flags.episodes ?? EPISODES;
      const choices = createRng(seed).split("choices");
      const policy = loadPolicy(trained.policy, { random: () => choices.uniform() });
      return { trained, score: episodes > 0 ? scorePolicy(opened, policy, { ...flags, episodes }) : null };
    });
    const { options, details, warnings } = trained;
    const seconds = Math.round((performance.now() - started) / 100) / 10;
    const settled = { env, algorithm: algorithm.name, options, seed };
    const report = { ...settled, score, details, warnings, seconds };
    const requested = { algorithm: algorithm.name, preset, options: given, log: paths, policy: flags.policy };
    const config = { ...settled, envOptions: { envSet, timeLimit, actuatorNoise }, requested };
    const folder = finishRun(run, trained, { config, report });
    if (flags.json) remark(`Wrote ${folder}.`);
    answer(flags, report, () =>
      table([
        ["Method", algorithm.name],
        ...(details?.environmentSteps === undefined ? [] : [["Steps taken", `${details.environmentSteps}`]]),
        ...(score ? describeScore(score) : []),
        ["Took", `${seconds} s`],
        ["Policy", join(folder, "policy.json")],
      ]),
    );
  } finally {
    run.abandon();
  }
}
