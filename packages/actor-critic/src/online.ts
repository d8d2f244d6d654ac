import {
  columnMoments,
  type Env,
  type OptionValues,
  option,
  orThrow,
  type PolicyFile,
  type Rng,
  spaceSize,
  type TrainingContext,
  type Value,
  valueEncoder,
} from "@ballast-rl/core";
import { randomPolicy, recordEpisodes } from "@ballast-rl/environments";
import {
  type Engine,
  metricsOf,
  networkPolicy,
  type ScaledLog,
  type Scaling,
  scaleLog,
  type Transitions,
} from "@ballast-rl/nn";
import { type Learner, type LearnerOptions, suggestLearner } from "./learner.js";
import { ReplayBuffer } from "./replay.js";

/** The options of {@link learnOnline}, for an algorithm to include among its own. */
export const onlineOptions = {
  warmupSteps: option.integer(
    5000,
    "Random steps taken before learning, which also set the scales. More suits rarer rewards.",
    { min: 2, max: 10_000_000 },
  ),
  replaySize: option.integer(1_000_000, "The latest steps that are learned from. Fewer forgets sooner.", {
    min: 1,
    max: 100_000_000,
  }),
};

/** Values for {@link onlineOptions}. */
export type OnlineOptions = OptionValues<typeof onlineOptions>;

/** Sizes, lengths and step sizes that suit an environment. */
export function suggestOnline(env: Env): Partial<LearnerOptions & OnlineOptions> {
  const isSmall = spaceSize(env.observation) + spaceSize(env.action) <= 8;
  return { ...suggestLearner(env), ...(isSmall && { warmupSteps: 1000 }) };
}

/** A learner, and the places where a method can change the online loop. */
export interface OnlineAgent {
  readonly learner: Learner;
  /** Updates for each step in the environment, at least 1. Defaults to 1. */
  readonly updatesPerStep?: number;
  /** Runs once a step, given as one row, is in the replay buffer. `taken` counts those since the warm-up, from 1. */
  afterStep?(step: Transitions, taken: number): void;
  /** Fills the learner's batch before each update. Defaults to an even draw from the replay buffer. */
  fillBatch?(rng: Rng): void;
}

/** What {@link learnOnline} works on. */
export interface OnlineProblem {
  readonly engine: Engine;
  readonly env: Env;
  /** Called after the warm-up, whose steps have set the scales and are already in `replay`. */
  createAgent(warmup: ScaledLog, replay: ReplayBuffer): OnlineAgent;
  /** Called after each update, with a way to copy the policy as it then stands. */
  afterUpdate?(done: number, snapshot: () => PolicyFile): void;
}

const REPORT_EVERY = 250;

function warmUp(env: Env, steps: number, rng: Rng): ScaledLog {
  const played = orThrow(
    recordEpisodes(env, randomPolicy(env, rng.split("actions")), { steps, rng: rng.split("starts") }),
  );
  // Random play may never reach an ending that exists, so rewards are not shifted: that would reward or punish ending.
  const { means, deviations } = columnMoments(played.rewards, 1);
  const scale = Math.hypot(means[0], deviations[0]) || 1;
  const log = scaleLog(played);
  const rewards = new Float32Array(played.rewards.map((reward) => reward / scale));
  return { ...log, rewards, scaling: { ...log.scaling, reward: { shift: 0, scale } } };
}

/** In the environment's units. Rounding, or a column whose bounds are equal, could otherwise leave the bounds. */
function actionOf({ action, actionSpace }: Scaling, features: Float32Array): Value {
  const stored = action.decode(features);
  if (actionSpace.kind === "discrete") return actionSpace.labels[stored[0]];
  return actionSpace.columns.map(({ low = -1, high = 1 }, i) => Math.min(high, Math.max(low, stored[i])));
}

/** Gives a function that takes one exploring step and hands it to `keep`. It returns an episode's return when one ends. */
function explorer(
  { engine, env }: OnlineProblem,
  scaling: Scaling,
  learner: Learner,
  keep: (step: Transitions) => void,
  rng: Rng,
): () => number | undefined {
  const choose = engine.compile({
    name: "exploration step",
    inputs: { observations: [1, scaling.observation.width] },
    rng: rng.split("noise"),
    body: ({ observations }) => ({ actions: learner.explore(observations) }),
  });
  const store = valueEncoder(env.observation);
  const features = (observation: Value): Float32Array => scaling.observation.encode(store(observation));
  let current: Float32Array | undefined;
  let [episodes, total] = [0, 0];
  return () => {
    if (!current) total = 0;
    const observations = current ?? features(env.reset(rng.split(episodes++)));
    choose.inputs.observations.set(observations);
    const { actions } = choose.run();
    const { observation, reward, terminated, truncated } = env.step(actionOf(scaling, actions));
    const nextObservations = features(observation);
    const rewards = Float32Array.of(reward / scaling.reward.scale);
    // A time limit is no terminal: the value of what would have followed still counts.
    keep({ observations, actions, rewards, nextObservations, terminals: Float32Array.of(Number(terminated)) });
    total += reward;
    current = terminated || truncated ? undefined : nextObservations;
    return current ? undefined : total;
  };
}

/** Plays at random for a while, then alternates steps in the environment with updates. `steps` counts the updates. */
export function learnOnline(
  problem: OnlineProblem,
  { steps, warmupSteps, replaySize }: OnlineOptions & Pick<LearnerOptions, "steps">,
  context: TrainingContext,
): PolicyFile {
  const log = warmUp(problem.env, warmupSteps, context.rng.split("warm-up"));
  const replay = new ReplayBuffer(log.scaling, Math.min(replaySize, warmupSteps + steps));
  for (let row = 0; row < warmupSteps; row++) replay.add(log, row);
  const agent = problem.createAgent(log, replay);
  const { learner, updatesPerStep = 1 } = agent;
  let taken = 0;
  const keep = (step: Transitions): void => {
    replay.add(step, 0);
    taken++;
    agent.afterStep?.(step, taken);
  };
  const explore = explorer(problem, log.scaling, learner, keep, context.rng.split("exploration"));
  const snapshot = (): PolicyFile => networkPolicy(log.scaling, learner.layers());
  const batches = context.rng.split("batches");
  let lastReturn: number | undefined;

  context.emit({ kind: "progress", phase: "policy", done: 0, total: steps });
  for (let done = 1; done <= steps; done++) {
    if (taken * updatesPerStep < done) lastReturn = explore() ?? lastReturn;
    if (agent.fillBatch) agent.fillBatch(batches);
    else replay.sample(batches, learner.batch);
    const outputs = learner.update((done - 1) / steps);
    problem.afterUpdate?.(done, snapshot);
    if (done % REPORT_EVERY !== 0 && done < steps) continue;
    const metrics = { ...(lastReturn !== undefined && { lastReturn }), ...metricsOf(outputs) };
    context.emit({ kind: "progress", phase: "policy", done, total: steps, metrics });
  }
  return snapshot();
}
