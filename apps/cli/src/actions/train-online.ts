import { join, parse } from "node:path";
import { orThrow, train } from "@ballast-rl/core";
import { freeFolder, startRun } from "@ballast-rl/runs";
import { loadPolicy } from "@ballast-rl/runtime";
import type { TrainFlags } from "../commands/train.js";
import { type EnvironmentFlags, withEnvironment } from "../environments.js";
import { answer, remark, table } from "../output.js";
import { describeScore, scorePolicy } from "../score.js";
import { finishRun, requestedTraining, watchRun } from "../training.js";

/** Fresh episodes that score the finished policy. */
const EPISODES = 20;

export async function trainOnline(flags: TrainFlags & EnvironmentFlags): Promise<void> {
  const { env, envSet, timeLimit, actuatorNoise, seed, backend, threads, preset } = flags;
  const { algorithm, given } = await requestedTraining(flags, "env");
  const usual = join("runs", parse(env).name.replaceAll(":", "-"));
  const run = orThrow(startRun(flags.out ?? freeFolder(usual), { replace: flags.force }));
  try {
    const started = performance.now();
    const { trained, score } = await withEnvironment(flags, async (opened) => {
      const settings = { options: given, preset, seed, backend, threads, onEvent: watchRun(run) };
      const trained = orThrow(await train(algorithm, opened, settings)());
      return { trained, score: scorePolicy(opened, loadPolicy(trained.policy), { ...flags, episodes: EPISODES }) };
    });
    const { options, details, warnings } = trained;
    const seconds = Math.round((performance.now() - started) / 100) / 10;
    const settled = { env, algorithm: algorithm.name, options, seed };
    const report = { ...settled, score, details, warnings, seconds };
    const requested = { algorithm: algorithm.name, preset, options: given };
    const config = { ...settled, envOptions: { envSet, timeLimit, actuatorNoise }, requested };
    const folder = finishRun(run, trained, { config, report });
    if (flags.json) remark(`Wrote ${folder}.`);
    answer(flags, report, () =>
      table([
        ["Method", algorithm.name],
        ...describeScore(score),
        ["Took", `${seconds} s`],
        ["Policy", join(folder, "policy.json")],
      ]),
    );
  } finally {
    run.abandon();
  }
}
