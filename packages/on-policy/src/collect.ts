import { actionOf } from "@ballast-rl/actor-critic";
import { type Env, keep, type Rng, type Value, valueEncoder } from "@ballast-rl/core";
import type { Scaling, Transitions } from "@ballast-rl/nn";
import type { PolicyLearner } from "./learner.js";

/** Consecutive steps in scaled units. Actions are as they were drawn, before any clipping. */
export interface Steps extends Transitions {
  /** 1 where an episode stopped, for either reason. */
  readonly ends: Uint8Array;
  /** Those of the episodes that stopped, in the environment's units. */
  readonly returns: readonly number[];
}

/** Gives a function that fills the learner's batch by acting. An episode runs on from one call into the next. */
export function collector(env: Env, scaling: Scaling, learner: PolicyLearner, rng: Rng): () => Steps {
  const { engine, network, head, rows, batch } = learner;
  const { width } = scaling.observation;
  const choose = engine.compile({
    name: "exploration step",
    inputs: { seen: [1, width] },
    rng: rng.split("noise"),
    body: ({ seen }) => ({ drawn: head.sample(head.choices(network.apply(seen))) }),
  });
  const store = valueEncoder(env.observation);
  const encode = (observation: Value): Float32Array => scaling.observation.encode(store(observation));
  const steps = {
    observations: batch.observations.values,
    actions: batch.actions.values,
    nextObservations: new Float32Array(rows * width),
    rewards: new Float32Array(rows),
    terminals: new Float32Array(rows),
    ends: new Uint8Array(rows),
  };
  const state = keep(engine, { running: undefined as { seen: Float32Array; earned: number } | undefined, episodes: 0 });
  return () => {
    const returns: number[] = [];
    for (let row = 0; row < rows; row++) {
      state.running ??= { seen: encode(env.reset(rng.split(state.episodes++))), earned: 0 };
      const { running } = state;
      steps.observations.set(running.seen, row * width);
      choose.inputs.seen.set(running.seen);
      const { drawn } = choose.run();
      steps.actions.set(drawn, row * drawn.length);
      const { observation, reward, terminated, truncated } = env.step(actionOf(scaling, drawn));
      running.seen = encode(observation);
      running.earned += reward;
      steps.nextObservations.set(running.seen, row * width);
      steps.rewards[row] = reward / scaling.reward.scale;
      steps.terminals[row] = Number(terminated);
      steps.ends[row] = Number(terminated || truncated);
      if (!steps.ends[row]) continue;
      returns.push(running.earned);
      state.running = undefined;
    }
    return { ...steps, returns };
  };
}
