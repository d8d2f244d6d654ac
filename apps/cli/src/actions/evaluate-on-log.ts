import { basename, dirname, join } from "node:path";
import { createRng, orThrow } from "@ballast-rl/core";
import { policyPath } from "@ballast-rl/environments";
import { assess } from "@ballast-rl/evaluation";
import type { EvaluateFlags } from "../commands/evaluate.js";
import { checkFree, writeWhole } from "../new-file.js";
import { announceLog, openLog } from "../open-log.js";
import { openPolicy } from "../open-policy.js";
import { answer, remark } from "../output.js";
import { progressDisplay } from "../progress.js";
import { reportPage } from "../report-page.js";
import { describeAssessment, unseenPart } from "../verdict.js";

export async function evaluateOnLog(path: string, logs: readonly string[], flags: EvaluateFlags): Promise<void> {
  const { seed, backend, threads } = flags;
  const policy = openPolicy(path, createRng(seed)).file;
  const out = flags.out && (/\.html?$/i.test(flags.out) ? flags.out : join(flags.out, "report.html"));
  if (out) checkFree(out, flags.force, [path, ...logs]);
  const log = await openLog(logs, flags);
  const { dataset } = log;
  const { timeLimit } = log.options;
  const onEvent = progressDisplay();
  const warnings = announceLog(log, onEvent);
  const unseen = unseenPart(join(dirname(policyPath(path)), "config.json"), dataset);
  const caveats = unseen
    ? []
    : ["Taking it that the policy did not learn from this log. If it did, the verdict may flatter it."];
  if (!unseen) remark(caveats[0]);
  else if (unseen.heldOut) remark("The policy was trained on this log, so only the episodes held out then are used.");
  const assessment = orThrow(
    await assess(policy, dataset, { seed, backend, threads, timeLimit, onEvent, ...unseen })(),
  );
  if (out) {
    const settings = { policy: basename(path), seed, logOptions: log.options };
    writeWhole(out, reportPage(logs, { assessment, policy, log, warnings: caveats, settings }));
    remark(`Wrote ${out}.`);
  }
  const { mean, cvar } = assessment.estimate;
  answer(flags, { mean, cvar, ...assessment, seed, warnings }, () => describeAssessment(assessment));
}
