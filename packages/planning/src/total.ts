import { BallastError } from "@ballast-rl/core";
import { Chain } from "./chain.js";
import { greedy } from "./greedy.js";
import { type IdleComponents, idleComponents } from "./idle-components.js";
import { nominalPairs } from "./pair-backups.js";
import { type Change, largestSize, type Run, stallWatch } from "./run.js";
import type { Solution } from "./settings.js";
import { trappedStates } from "./trapped.js";

const LOOPING = "The process can go on for very long at no cost. A discount below 1 always gives a tight bound.";

/** The limits of the quick attempt. Each round takes cheap passes until the changes have shrunk by `shrink`. */
const QUICK = { rounds: 40, shrink: 0.02, passes: 500, proofSweeps: 200 };

function unbounded(problem: string): BallastError {
  return new BallastError(
    "unsupported",
    problem,
    "Give a discount below 1 or a horizon, or ask for the average reward.",
  );
}

/**
 * Total reward until absorption. No contraction bounds the error here, so the answer is enclosed instead. Values
 * that every backup strictly lowers lie above the optimum, and values that a policy's backup strictly raises lie
 * below that policy's worth. Both are found by solving again with a small bonus, or toll, on every step. The toll
 * also breaks ties towards actions that end the process.
 */
class TotalReward {
  private readonly run: Run;
  private readonly idle: IdleComponents;
  private readonly next: Float64Array;
  private readonly neverNegative: boolean;
  /** 1 for each state whose value is known exactly. */
  private readonly known: Uint8Array;

  constructor(run: Run, keepsSupport: boolean) {
    const { mdp } = run;
    this.run = run;
    this.idle = keepsSupport
      ? idleComponents(mdp, run.fixed ? run.policy : undefined)
      : { components: [], inner: new Uint8Array(mdp.pairActions.length) };
    this.next = run.startingValues();
    this.neverNegative = mdp.rewards.every((reward) => reward >= 0) && this.next.every((worth) => worth >= 0);
    this.known = Uint8Array.from(mdp.states, (_, state) => Number(run.isTerminal(state)));
    if (keepsSupport && this.idle.components.length === 0 && !this.known.includes(1)) {
      throw unbounded("The process never reaches a terminal or absorbing state, so it has no total reward.");
    }
  }

  /**
   * Writes the backup of `values`, plus `bonus`, to `next`. Idling is worth 0. If `merged`, an idle component counts
   * as one state that has all of its ways out.
   */
  private sweep(values: Float64Array, bonus: number, merged: boolean): Change {
    const { run, next, idle, known } = this;
    run.backup.prepare?.(values);
    for (let state = 0; state < values.length; state++) {
      next[state] = known[state]
        ? values[state]
        : run.backup.improve(state, values, run.policy, merged ? idle.inner : undefined) + bonus;
    }
    this.raiseIdlers(next, merged);
    return run.finishSweep(values, next);
  }

  private raiseIdlers(values: Float64Array, merged: boolean): void {
    for (const states of this.idle.components) {
      const floor = merged ? states.reduce((best, state) => Math.max(best, values[state]), 0) : 0;
      for (const state of states) values[state] = Math.max(values[state], floor);
    }
  }

  /** How far each state that never reaches an end has moved since `earlier`, if there is such a state. */
  private endlessDrift(values: Float64Array, earlier: Float64Array): Float64Array | undefined {
    const { components } = this.idle;
    const resting = components.flat().filter((state) => values[state] === 0 && earlier[state] === 0);
    const ends = [...resting, ...[...values.keys()].filter((state) => this.known[state])];
    const trapped = trappedStates(this.run, values, ends, this.neverNegative ? [] : components);
    return trapped.includes(1) ? values.map((value, state) => trapped[state] * (value - earlier[state])) : undefined;
  }

  /** Iterates `values` in place until no state moves by more than `change`. */
  private converge(values: Float64Array, change: number): void {
    // Changes that have not shrunk over such a window come from a loop, or from a long way to the end.
    const window = 2 * values.length + 256;
    let mark = { values: values.slice(), change: Infinity };
    let leap = 1;
    for (let sweeps = 1; ; sweeps++) {
      // Rising from 0 finds the least fixed point, which is the right one even if an adversary bars the ways out.
      const { least, most } = this.sweep(values, 0, !this.neverNegative);
      values.set(this.next);
      const moved = Math.max(most, -least);
      if (moved <= Math.max(change, this.run.rounding(values))) return;
      if (sweeps % window > 0) continue;
      const drift = moved >= mark.change * (1 - 1e-9) ? this.endlessDrift(values, mark.values) : undefined;
      if (drift) {
        const fastest = drift.map(Math.abs).indexOf(largestSize(drift));
        // Falling values may only be on their way to a costly exit, so leap ahead before giving up.
        leap *= 32;
        if (drift[fastest] >= 0 || leap > 2 ** 25) {
          const state = JSON.stringify(this.run.mdp.states[fastest]);
          throw unbounded(
            `The total reward from state ${state} has no limit: the process goes on for ever, with rewards.`,
          );
        }
        for (const state of values.keys()) values[state] += leap * Math.min(0, drift[state]);
      }
      mark = { values: values.slice(), change: moved };
    }
  }

  /** Without negative rewards, marks the states from which no reward can be forced. They are worth exactly 0. */
  private markWorthless(values: Float64Array): void {
    const { run } = this;
    const worth = values.map((value) => Number(value > 0));
    for (let changed = true; changed; ) {
      const before = worth.slice();
      run.countSweep();
      run.backup.prepare?.(before);
      changed = false;
      for (const state of values.keys()) {
        if (before[state] > 0 || this.known[state] || run.backup.improve(state, before, run.policy) <= 0) continue;
        worth[state] = 1;
        changed = true;
      }
    }
    for (const state of values.keys()) if (worth[state] === 0) this.known[state] = 1;
    // Keep only what is not known, so that merging never lifts a worthless state.
    for (const states of this.idle.components) {
      states.splice(0, Infinity, ...states.filter((state) => !this.known[state]));
    }
  }

  /** A proved upper bound on the optimum for a positive `bonus`, and a lower bound on the policy for a negative one. */
  private enclose(values: Float64Array, bonus: number, sweeps: number): Float64Array | undefined {
    const bound = values.slice();
    this.raiseIdlers(bound, bonus > 0);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const { least, most } = this.sweep(bound, bonus, bonus > 0);
      const stops = this.idle.components.flat().filter((state) => bonus < 0 && this.next[state] === 0);
      if ((bonus > 0 ? most : -least) <= Math.abs(bonus) / 2 && stops.every((state) => bound[state] === 0)) {
        if (!this.run.fixed) for (const state of stops) this.idleAt(state);
        return bound;
      }
      bound.set(this.next);
    }
    return undefined;
  }

  private idleAt(state: number): void {
    const { policy, mdp } = this.run;
    policy.fill(0, mdp.stateOffsets[state], mdp.stateOffsets[state + 1]);
    policy[this.idle.inner.indexOf(1, mdp.stateOffsets[state])] = 1;
  }

  /**
   * An adversary can hold the process in loops that the model's own graph does not show. Any one model of its set
   * bounds the optimum from above, and in the worst one those loops are plain idle components.
   */
  private encloseAbove(
    values: Float64Array,
    below: Float64Array,
    bonus: number,
    sweeps: number,
  ): Float64Array | undefined {
    const { run } = this;
    // At values just short of the optimum, the adversary would leave its loops ajar.
    const probabilities = run.backup.worstModel?.(values.map((value, state) => 2 * value - below[state]));
    if (!probabilities) return this.enclose(values, bonus, sweeps);
    const mdp = { ...run.mdp, probabilities };
    const held = new TotalReward(run.inModel(mdp, greedy(mdp, 1, nominalPairs(mdp, 1))), true);
    return held.enclose(values, bonus, sweeps);
  }

  /**
   * Tries modified policy iteration, whose passes with the policy and the adversary held still cost a small part of
   * a backup. Without a discount it may settle on the wrong values or on none, so only a proved answer is given.
   */
  solveQuickly(): Solution | undefined {
    const { run, next } = this;
    const [values, chain, stalled] = [run.startingValues(), new Chain(run), stallWatch(4)];
    let bonus = run.tolerance / 128;
    for (let round = 0; round < QUICK.rounds; round++) {
      const { least, most } = this.sweep(values, 0, false);
      values.set(next);
      const moved = Math.max(most, -least);
      if (stalled(moved) || bonus < 8 * run.rounding(values)) return undefined;
      if (moved > bonus / 4) {
        chain.freeze(values, next);
        chain.relax(values, next, Math.max(moved * QUICK.shrink, bonus / 16), QUICK.passes);
        continue;
      }
      const bound = this.boundOn(values, bonus, QUICK.proofSweeps);
      if (bound === undefined) return undefined;
      if (bound <= run.tolerance) return run.solution(values, bound);
      bonus *= run.tolerance / bound / 4;
    }
    return undefined;
  }

  /** The distance of `values` from bounds that are proved for the optimum, and for the policy that this leaves. */
  private boundOn(values: Float64Array, bonus: number, patience: number): number | undefined {
    const { run } = this;
    const below = this.enclose(values, -bonus, patience);
    // The lower bound is proved for this policy, so it is the one to keep.
    const policy = run.policy.slice();
    const above = below && this.encloseAbove(values, below, bonus, patience);
    run.policy.set(policy);
    return above && largestSize(values.map((value, state) => Math.max(above[state] - value, value - below[state])));
  }

  solve(): Solution {
    const { run } = this;
    const values = run.startingValues();
    let step = run.tolerance / 128;
    let earlier = Infinity;
    for (;;) {
      this.converge(values, step / 4);
      if (this.neverNegative && earlier === Infinity) this.markWorthless(values);
      const finest = 8 * run.rounding(values) + Number.MIN_VALUE;
      const bonus = Math.max(step, finest);
      const patience = 4 * run.sweeps + Math.min(1e5, 1e8 / run.mdp.successors.length);
      const bound = this.boundOn(values, bonus, patience);
      if (bound === undefined) return run.solution(values, null, LOOPING);
      if (bound <= run.tolerance || step <= finest) return run.solution(values, bound);
      if (bound > 0.9 * earlier) return run.solution(values, bound, LOOPING);
      earlier = bound;
      step *= Math.max(run.tolerance / bound / 4, 1e-3);
    }
  }
}

export function solveTotal(run: Run, keepsSupport: boolean): Solution {
  const total = new TotalReward(run, keepsSupport);
  return (run.backup.reportsMoves && total.solveQuickly()) || total.solve();
}
