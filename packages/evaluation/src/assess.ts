import {
  attemptTask,
  BallastError,
  checkedNumber,
  createContext,
  type Dataset,
  episodeReturns,
  type PolicyFile,
  type Result,
  type RunSettings,
  type TrainingContext,
} from "@ballast-rl/core";
import { withAllowances } from "./allowances.js";
import type { Assessment, Interval } from "./assessment.js";
import { drawEpisodes, episodeCount, FEWEST_EPISODES, inStretches, isTabular, mostEvidence } from "./episodes.js";
import { intervalOf } from "./estimate.js";
import { estimatorFor } from "./estimators.js";
import { settingOf } from "./setting.js";
import { describeReturns, meanErrors } from "./statistics.js";
import { judge } from "./verdict.js";

/** How to judge a policy. Everything is optional. */
export interface AssessSettings extends RunSettings {
  /** The episodes that the policy did not learn from, as `holdOut` gives them. Defaults to the whole log. */
  readonly heldOut?: Dataset;
  /** Set this if the policy learned from the episodes that judge it. The verdict is then always `unclear`. */
  readonly seenInTraining?: boolean;
  /** The step at which episodes are cut short. Defaults to what the log shows, and at most its longest episode. */
  readonly timeLimit?: number;
}

/** At most as many episodes of `log` as an estimate can use. */
function evidenceFrom(log: Dataset, context: TrainingContext): Dataset {
  const mostRows = Math.max(1.1 * mostEvidence(log), (FEWEST_EPISODES * log.rewards.length) / episodeCount(log));
  return log.rewards.length <= mostRows ? log : drawEpisodes(log, 1, mostRows, context.rng.split("evidence"))[0];
}

/** Names the phases of an estimate apart from those of training, whose notes would only confuse here. */
function within(context: TrainingContext, name: string): TrainingContext {
  const emit: TrainingContext["emit"] = (event) => {
    if (event.kind !== "note")
      context.emit(event.kind === "progress" ? { ...event, phase: `${name}, ${event.phase}` } : event);
  };
  return { ...context, rng: context.rng.split(name), emit };
}

/** Whether the log says enough about what follows an action for any estimate to be made from it. */
export function canEstimate(log: Dataset): boolean {
  return (
    isTabular(log) || log.hasNext.reduce((count, has) => count + has, 0) >= 10 || !log.episodeEnds.includes("truncated")
  );
}

/**
 * Says, from a log alone, whether a policy earns more than the logged behaviour did. It assumes that the observation
 * holds everything that matters for what happens next, and everything that the logged operator acted on.
 *
 * @example
 * ```ts
 * const { training, heldOut } = orThrow(holdOut(log));
 * const { policy } = orThrow(await train(auto, training)());
 * const { verdict, summary } = orThrow(await assess(policy, log, { heldOut, seenInTraining: !heldOut })());
 * ```
 */
export function assess(
  policy: PolicyFile,
  log: Dataset,
  settings: AssessSettings = {},
): () => Promise<Result<Assessment>> {
  return attemptTask(async () => {
    const { seenInTraining = false, timeLimit } = settings;
    if (timeLimit !== undefined) checkedNumber("The time limit", timeLimit, { min: 1, max: 1e6 });
    const context = within(createContext(settings), "verdict");
    const pieces = inStretches(log);
    const evidence = evidenceFrom(settings.heldOut ?? pieces, context);
    if (!canEstimate(evidence)) {
      throw new BallastError(
        "data",
        "Too few rows of the log say what happened next to estimate any return.",
        "Add next_state columns or longer episodes.",
      );
    }
    const setting = settingOf(pieces, pieces === log && timeLimit !== undefined ? Math.floor(timeLimit) : undefined);
    const { main, checks } = (await estimatorFor(evidence, setting, context))(policy);

    // Returns of stretches are scaled up to the log's own episodes.
    const scale = episodeCount(pieces) / episodeCount(log);
    const scaled = (values: Float64Array): Float64Array => values.map((value) => value * scale);
    const pieceReturns = episodeReturns(pieces);
    const [loggedReturns, mean] = [scaled(pieceReturns), main.mean * scale];
    const circumstances = {
      setting,
      loggedReturns: pieceReturns,
      episodes: episodeCount(evidence),
      seenInTraining,
    };
    const draws = scaled(withAllowances(main, circumstances, context.rng));
    const logged = describeReturns(loggedReturns);
    const loggedError = meanErrors(loggedReturns);
    const interval = intervalOf({ mean, draws });
    const returns = describeReturns(scaled(main.returns));
    const assessment = judge({
      logged: { ...logged, episodes: episodeCount(log), transitions: log.rewards.length },
      estimate: { ...returns, ...interval, cvar: Math.min(returns.cvar, mean) },
      gain: intervalOf({
        mean: mean - logged.mean,
        draws: draws.map((draw) => draw - logged.mean - loggedError(context.rng)),
      }),
      horizon: setting.horizon,
      evidence: { episodes: episodeCount(evidence), transitions: evidence.rewards.length, seenInTraining },
      estimators: [
        { name: main.name, ...interval, role: "main" },
        ...checks().map(({ mean, low, high, ...rest }) => ({
          ...rest,
          mean: mean * scale,
          ...(low !== undefined && high !== undefined && { low: low * scale, high: high * scale }),
        })),
      ],
      coverage: main.coverage,
      forecastErrors: main.forecastErrors,
    });
    const notes = [
      pieces !== log &&
        `The log's long runs were cut into ${episodeCount(pieces)} stretches that count as episodes. Their returns are scaled up to a whole run, so the worst tenth describes bad stretches.`,
      setting.isOpenEnded &&
        main.unfinished.share > 0.05 &&
        `The estimate stops at step ${setting.horizon}, the longest logged episode, when ${Math.round(100 * main.unfinished.share)}% of the policy's episodes are still going. The interval allows for longer ones; give the real limit with --time-limit.`,
    ];
    return { ...assessment, reasons: [...assessment.reasons, ...notes.filter((note) => note !== false)] };
  });
}

/**
 * Estimates several policies in one model of a log, for choosing among them. The intervals are no verdict: the
 * policies may have learned from this log, and choosing the best estimate flatters it.
 */
export async function compareCandidates(
  policies: readonly PolicyFile[],
  log: Dataset,
  context: TrainingContext,
): Promise<Interval[]> {
  const own = within(context, "choosing");
  const pieces = inStretches(log);
  const estimate = await estimatorFor(evidenceFrom(pieces, own), settingOf(pieces), own);
  const scale = episodeCount(pieces) / episodeCount(log);
  return policies.map((policy) => {
    const { mean, draws } = estimate(policy).main;
    return intervalOf({ mean: mean * scale, draws: draws.map((draw) => draw * scale) });
  });
}
