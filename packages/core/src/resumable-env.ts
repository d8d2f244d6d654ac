import type { Value } from "@ballast-rl/runtime";
import type { TrainingContext } from "./algorithm.js";
import { keep } from "./checkpoints.js";
import { type Env, wrapEnv } from "./env.js";
import { type FrozenRng, freezeRng, thawRng } from "./rng.js";

interface Episode {
  readonly rng: FrozenRng | undefined;
  readonly actions: Value[];
  /** The latest observation. */
  seen: Value;
}

const copyOf = (value: Value): Value => (Array.isArray(value) ? value.slice() : value);

/**
 * An environment's state cannot be saved, so a checkpoint holds how the current episode came about. A resumed run
 * plays that much again before its next step.
 */
export function resumableEnv(env: Env, context: TrainingContext): Env {
  const state = keep(context, { episode: undefined as Episode | undefined });
  let live: Episode | undefined;

  function catchUp({ rng, actions, seen }: Episode): void {
    const begin = (): Value => env.reset(rng ? thawRng(rng) : context.rng.split("resumed episode"));
    let observation = begin();
    let isOver = false;
    for (let at = 0; at < actions.length && !isOver; at++) {
      const step = env.step(actions[at]);
      [observation, isOver] = [step.observation, step.terminated || step.truncated];
    }
    if (isOver) begin();
    if (!isOver && String(observation) === String(seen)) return;
    const text =
      "The environment did not repeat the episode that was cut off, so one step is learned from the wrong observation. A run repeats exactly only if all randomness comes from the generator given to reset.";
    context.emit({ kind: "warning", text });
  }

  return wrapEnv(env, {
    reset(rng) {
      const frozen = freezeRng(rng);
      const observation = env.reset(rng);
      live = { rng: frozen, actions: [], seen: copyOf(observation) };
      state.episode = live;
      return observation;
    },
    step(action) {
      if (state.episode && state.episode !== live) catchUp(state.episode);
      live = state.episode;
      live?.actions.push(copyOf(action));
      const step = env.step(action);
      if (live) live.seen = copyOf(step.observation);
      return step;
    },
  });
}
