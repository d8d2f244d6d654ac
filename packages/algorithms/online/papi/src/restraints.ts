import { keep } from "@ballast-rl/core";
import { type PolicyLearner, ppoEpoch, type Update } from "@ballast-rl/on-policy";
import type { BoundedHead } from "./bounded-heads.js";
import type { PapiOptions } from "./options.js";

const LATE_EPOCHS = 4;
const SLOWING = 0.7;

/** PPO that goes back to its last epoch within the KL bound, and slows down if that was not one of the last four. */
export function conservativePpo(learner: PolicyLearner, options: PapiOptions): Update {
  const { epochs, klBound } = options;
  const epoch = ppoEpoch(learner, options);
  const state = keep(learner.engine, { rateShare: 1 });
  return (progress) => {
    let [kept, keptEpochs] = [learner.save(), 0];
    for (let done = 1; done <= epochs; done++) {
      epoch(state.rateShare * (1 - progress));
      if (learner.measure().kl <= klBound) [kept, keptEpochs] = [learner.save(), done];
    }
    learner.load(kept);
    if (keptEpochs <= Math.max(0, epochs - LATE_EPOCHS)) state.rateShare *= SLOWING;
    return { keptEpochs };
  };
}

/** The part of the KL bound that moving the entropy bound may use up. */
const ENTROPY_ALLOWANCE = 0.25;
/** Stands for no bound, where a float32 must be finite. */
const LOWEST = -1e9;

/**
 * Gives a function that moves the head's bound to a target and projects the policy onto it. That is itself a change
 * of policy, so a move that would leave the update too little of its KL bound is cut short.
 */
export function boundMover(learner: PolicyLearner, head: BoundedHead, klBound: number): (target: number) => void {
  const levelOf = learner.compile("entropy level", () => ({ level: head.level(learner.outputs()) }));
  return (target) => {
    const [start, level] = [learner.save(), levelOf().level[0]];
    for (let move = Math.max(target, LOWEST) - level; ; move *= 0.8) {
      head.bound.values[0] = level + move;
      learner.settle();
      if (learner.measure().kl <= ENTROPY_ALLOWANCE * klBound) return;
      learner.load(start);
      if (!(Math.abs(move) > 1e-6)) return;
    }
  };
}

const BISECTIONS = 10;

/** If the policy is beyond the KL bound, moves it straight towards a saved one that is within, until it is too. */
export function retreat(learner: PolicyLearner, within: Float64Array, klBound: number): void {
  if (learner.measure().kl <= klBound) return;
  const beyond = learner.save();
  let [best, share] = [within, 0];
  for (let round = 1; round <= BISECTIONS; round++) {
    const tried = share + 2 ** -round;
    learner.load(within.map((value, at) => value + tried * (beyond[at] - value)));
    learner.settle();
    if (learner.measure().kl <= klBound) [best, share] = [learner.save(), tried];
  }
  learner.load(best);
}
