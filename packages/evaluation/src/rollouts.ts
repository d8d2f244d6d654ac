import { average, episodeReturns, keep, type Rng, repeat, type TrainingContext } from "@ballast-rl/core";
import type { Actor } from "./actor.js";
import { episodeCount } from "./episodes.js";
import type { Estimate } from "./estimate.js";
import { forecastErrors } from "./forecast.js";
import { limitAt, type Setting } from "./setting.js";
import { LANES, MEMBERS, type Simulator } from "./simulator.js";
import { deviation, meanErrors, studentDraw } from "./statistics.js";

const DRAWS = 4000;
/** About this many steps are simulated for a policy, within the limits on rounds. */
const STEP_BUDGET = 150_000;
const MOST_ROUNDS = 30;
/** An error that all members share cannot show in their spread. It is allowed for as this share of the change in return. */
const SHARED_ERROR = 0.04;
/** Normal quantiles, one for each member, by which the members differ in how readily episodes terminate. */
const TERMINATION_SHIFTS = [-1.47, -0.79, -0.37, 0, 0.37, 0.79, 1.47];

/** One simulated episode. It goes on with a falling `weight`, as parts of it terminate or are lost outside the log. */
interface Path {
  readonly limit: number;
  weight: number;
  reward: number;
  lost: number;
  /** Steps that were left, summed over the lost weight. */
  lostSteps: number;
  steps: number;
  outsideSteps: number;
  /** The latest step's reward, times the weight that went on from it. */
  lastReward: number;
  /** One draw of the episode as it might really go: its return so far, and how it stopped. */
  drawn: { reward: number; stopped: boolean; lostWith: number };
}

function lose(path: Path, share: number, stepsLeft: number, rng: Rng): void {
  path.lost += path.weight * share;
  path.lostSteps += path.weight * share * stepsLeft;
  path.weight *= 1 - share;
  if (!path.drawn.stopped && rng.uniform() < share) path.drawn = { ...path.drawn, stopped: true, lostWith: stepsLeft };
}

/** Runs each of `LANES` starts in every member. Gives paths in the order `[member, lane]`. */
function runRound(
  simulator: Simulator,
  actor: Actor,
  starts: readonly { row: number; limit: number }[],
  rng: Rng,
): Path[] {
  const { step, scaled, log } = simulator;
  const { observation, action, reward } = scaled.scaling;
  const endings = log.episodeEnds.filter((end) => end === "terminated").length;
  // A rate measured from n events is unsure by a factor of about exp(1 / √n).
  const odds = TERMINATION_SHIFTS.map((shift) => Math.exp(shift / Math.sqrt(Math.max(endings, 1))));
  const paths = Array.from({ length: MEMBERS * LANES }, (_, index): Path => {
    const { row, limit } = starts[index % LANES];
    step.inputs.observations.set(
      scaled.observations.subarray(row * observation.width, (row + 1) * observation.width),
      index * observation.width,
    );
    return {
      limit,
      weight: 1,
      reward: 0,
      lost: 0,
      lostSteps: 0,
      steps: 0,
      outsideSteps: 0,
      lastReward: 0,
      drawn: { reward: 0, stopped: false, lostWith: 0 },
    };
  });
  for (let time = 0; ; time++) {
    const live = [...paths.keys()].filter((index) => time < paths[index].limit && paths[index].weight > 1e-4);
    if (live.length === 0) return paths;
    const unanswered = new Set<number>();
    for (const index of live) {
      const chosen = actor(observation.decode(step.inputs.observations, index), 0);
      if (chosen) step.inputs.actions.set(action.encode(chosen), index * action.width);
      else unanswered.add(index);
    }
    const { next, rewards, noisyRewards, terminals, remoteness } = step.run();
    step.inputs.observations.set(next);
    for (const index of live) {
      const path = paths[index];
      const excess = unanswered.has(index) ? Infinity : remoteness[index] - 1;
      path.steps += path.weight;
      if (excess > 0) {
        path.outsideSteps += path.weight;
        // Just outside the log a model is still good; at three times the radius it is worth nothing.
        lose(path, Math.min((excess / 2) ** 3, 1), path.limit - time, rng);
      }
      const raised = terminals[index] * odds[Math.floor(index / LANES)];
      const ending = raised / (raised + 1 - terminals[index]);
      const earned = rewards[index] * reward.scale + reward.shift;
      path.reward += path.weight * earned;
      path.weight *= 1 - ending;
      path.lastReward = path.weight * earned;
      if (!path.drawn.stopped) {
        path.drawn.reward += noisyRewards[index] * reward.scale + reward.shift;
        path.drawn.stopped = rng.uniform() < ending;
      }
      observation.snap(step.inputs.observations, index);
    }
  }
}

/** Runs whole episodes of the policy from the log's first observations, in each member of the model. */
export function rolloutEstimate(
  simulator: Simulator,
  actor: Actor,
  setting: Setting,
  { rng, emit }: TrainingContext,
): Estimate {
  const { log, engine } = simulator;
  const rounds = Math.max(
    1,
    Math.min(MOST_ROUNDS, Math.round(engine.affordable(STEP_BUDGET) / (MEMBERS * LANES * setting.remaining[0]))),
  );
  const firstRows = log.episodeOffsets.slice(0, -1);
  const limits = Array.from({ length: rounds * LANES }, (_, index) =>
    limitAt(setting, (index + 0.5) / (rounds * LANES)),
  );
  rng.shuffle(firstRows);
  rng.shuffle(limits);
  const starts = limits.map((limit, index) => ({ row: firstRows[index % firstRows.length], limit }));
  emit({ kind: "progress", phase: "rollouts", done: 0, total: rounds });
  const state = keep(engine, { paths: [] as Path[] });
  repeat(engine, rounds, (round) => {
    state.paths.push(...runRound(simulator, actor, starts.slice(round * LANES, (round + 1) * LANES), rng));
    emit({ kind: "progress", phase: "rollouts", done: round + 1, total: rounds });
  });
  const { paths } = state;

  const meanOf = (field: Exclude<keyof Path, "drawn">): number => average(paths.map((path) => path[field]));
  const lost = meanOf("lost");
  const unknown = (luck: number): number => (lost > 0 ? lost * setting.unknownReturn(meanLostSteps, luck, lost) : 0);
  const meanLostSteps = meanOf("lostSteps") / lost;
  const [byMember, byStart] = [new Float64Array(MEMBERS), new Float64Array(starts.length)];
  for (const [index, path] of paths.entries()) {
    const value =
      path.reward + (path.lost > 0 ? path.lost * setting.unknownReturn(path.lostSteps / path.lost, 0.5, lost) : 0);
    byMember[Math.floor(index / LANES) % MEMBERS] += value / starts.length;
    byStart[Math.floor(index / (LANES * MEMBERS)) * LANES + (index % LANES)] += value / MEMBERS;
  }
  const [known, mean] = [meanOf("reward"), average(byMember)];
  const memberSpread = deviation(byMember);
  const startError = meanErrors(byStart, Math.min(starts.length, episodeCount(log)));
  const sharedError = SHARED_ERROR * Math.abs(mean - average(episodeReturns(log)));
  return {
    name: "model rollouts",
    mean,
    draws: new Float64Array(DRAWS).map(
      () =>
        known +
        unknown(rng.uniform()) +
        memberSpread * studentDraw(MEMBERS - 1, rng) +
        startError(rng) +
        sharedError * rng.normal(),
    ),
    returns: Float64Array.from(
      paths,
      ({ drawn }) =>
        drawn.reward + (drawn.lostWith > 0 ? setting.unknownReturn(drawn.lostWith, rng.uniform(), lost) : 0),
    ),
    unfinished: { share: meanOf("weight"), reward: meanOf("lastReward") },
    coverage: { outsideSteps: meanOf("outsideSteps") / meanOf("steps"), lostEpisodes: Math.min(lost, 1) },
    forecastErrors: forecastErrors(simulator, rng),
  };
}
