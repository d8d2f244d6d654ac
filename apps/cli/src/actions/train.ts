import { join, parse } from "node:path";
import {
  average,
  BallastError,
  type Dataset,
  episodeReturns,
  orThrow,
  type PolicyFile,
  settleOptions,
  train,
} from "@ballast-rl/core";
import { fingerprintOf } from "@ballast-rl/dynamics";
import { type Assessment, type AssessSettings, assess, holdOut } from "@ballast-rl/evaluation";
import { cvar, riskValue } from "@ballast-rl/risk";
import { digestOf } from "@ballast-rl/runs";
import type { TrainFlags } from "../commands/train.js";
import { announceLog, openLog } from "../open-log.js";
import { answer, formatNumber, remark, table } from "../output.js";
import { reportPage } from "../report-page.js";
import { type Host, requestedTraining } from "../training.js";
import { withRun } from "../training-run.js";
import { describeAssessment, type SplitRecord } from "../verdict.js";

/** A policy that was trained is kept even if it cannot be judged; the error then says why. */
async function tryToAssess(
  policy: PolicyFile,
  log: Dataset,
  settings: AssessSettings,
): Promise<Assessment | BallastError> {
  const result = await assess(policy, log, settings)();
  // A checkpoint that could not be saved says nothing about the verdict, which a resumed run can still give.
  if ("left" in result && result.left.tag === "file") throw result.left;
  return "right" in result ? result.right : result.left;
}

export async function trainOnLog(paths: readonly string[], flags: TrainFlags, host: Host): Promise<void> {
  const { seed, preset } = flags;
  const { algorithm, given } = await requestedTraining(flags, "log");
  await withRun(parse(paths[0]).name, flags, host, async (run) => {
    const log = host.log ?? (await openLog(paths, flags));
    const { dataset, warnings: audit } = log;
    const { timeLimit } = log.options;
    const returns = episodeReturns(dataset);
    const logged = { episodes: returns.length, transitions: dataset.rewards.length, mean: average(returns) };
    remark(
      `Read ${logged.transitions} decisions in ${logged.episodes} episodes, with mean return ${formatNumber(logged.mean)}.`,
    );
    const { metrics, onEvent, folder } = run;
    const warnings = announceLog(log, onEvent);

    const split: SplitRecord = {
      fingerprint: fingerprintOf(dataset),
      share: flags.holdout ?? (flags.verdict ? undefined : 0),
      seed,
    };
    const { training, heldOut } = orThrow(holdOut(dataset, split));
    const facts = { log: digestOf(dataset), holdout: split.share, verdict: flags.verdict, "time limit": timeLimit };
    if (!run.begin(algorithm, settleOptions(algorithm, training, given, preset), facts)) return;
    if (heldOut) remark(`Holding out ${heldOut.rewards.length} decisions for the verdict.`);
    const settings = run.settings("training");
    const trained = orThrow(await train(algorithm, training, { ...settings, options: given, preset })());
    warnings.push(...trained.warnings);
    const outcome = flags.verdict
      ? await tryToAssess(trained.policy, dataset, {
          ...run.settings("verdict"),
          heldOut,
          seenInTraining: !heldOut,
          timeLimit,
        })
      : undefined;
    const assessment = outcome instanceof BallastError ? undefined : outcome;
    if (outcome instanceof BallastError) {
      warnings.push(`There is no verdict. ${outcome.problem} ${outcome.remedy}`);
      onEvent({ kind: "warning", text: warnings[warnings.length - 1] });
    }

    const { name, reason, options } = trained.chosen ?? { name: algorithm.name, options: trained.options };
    const { seconds } = run;
    const report = {
      ...(assessment ?? {
        verdict: "unclear",
        logged: { ...logged, cvar: riskValue(cvar(0.1), returns) },
        estimate: null,
      }),
      algorithm: name,
      reason,
      options,
      seed,
      details: trained.details,
      warnings,
      seconds,
    };
    const requested = { algorithm: algorithm.name, preset, options: given };
    const config = { log: paths, logOptions: log.options, split, requested, algorithm: name, options, seed };
    const { policy } = trained;
    const page = reportPage(paths, {
      ...{ assessment, policy, log, metrics, warnings: warnings.slice(audit.length) },
      settings: { algorithm: name, reason, seed, seconds, options, logOptions: config.logOptions },
    });
    run.finish(trained, { config, report, page });
    answer(flags, report, () => [
      ...(assessment ? [...describeAssessment(assessment), ""] : []),
      ...table([
        ["Method", name],
        ["Took", `${seconds} s`],
        ["Policy", join(folder, "policy.json")],
        ["Report", join(folder, "report.html")],
      ]),
    ]);
  });
}
