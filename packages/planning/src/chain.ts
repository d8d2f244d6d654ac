import type { Moves } from "./backup.js";
import { bicgstab } from "./bicgstab.js";
import { changeBetween, type Run, stallWatch } from "./run.js";

/** Above this many states, a dense matrix takes too much memory. */
const MOST_DENSE_STATES = 2000;

/** Elimination is cheap up to this many states, and goes on where rounding has stopped the passes. */
const FEW_STATES = 200;

/** A chain that mixes quickly settles within this many plain passes. */
const PASSES_BEFORE_LEAPING = 32;

/** A policy's backup with the adversary held still: V ← rewards + γ P V, packed for quick passes. */
export class Chain implements Moves {
  private readonly run: Run;
  private readonly offsets: Uint32Array;
  private readonly rewards: Float64Array;
  private successors = new Uint32Array(1024);
  private weights = new Float64Array(1024);
  private length = 0;

  constructor(run: Run) {
    this.run = run;
    this.offsets = new Uint32Array(run.mdp.states.length + 1);
    this.rewards = new Float64Array(run.mdp.states.length);
  }

  add(successor: number, probability: number): void {
    if (probability === 0) return;
    if (this.length === this.weights.length) this.grow();
    this.successors[this.length] = successor;
    this.weights[this.length++] = this.run.discount * probability;
  }

  private grow(): void {
    const { successors, weights } = this;
    this.successors = new Uint32Array(2 * this.length);
    this.weights = new Float64Array(2 * this.length);
    this.successors.set(successors);
    this.weights.set(weights);
  }

  private onward(state: number, values: Float64Array): number {
    const { successors, weights } = this;
    const end = this.offsets[state + 1];
    let sum = 0;
    for (let t = this.offsets[state]; t < end; t++) sum += weights[t] * values[successors[t]];
    return sum;
  }

  /** Writes the policy's backup of `values` to `next`, and becomes the chain that agrees with it there. */
  freeze(values: Float64Array, next: Float64Array): void {
    const { run } = this;
    run.countSweep();
    run.backup.prepare?.(values);
    this.length = 0;
    for (let state = 0; state < values.length; state++) {
      if (run.isTerminal(state)) {
        next[state] = run.terminalBackup(state, values);
        this.add(state, 1);
      } else next[state] = run.backup.evaluate(state, values, run.policy, this);
      this.offsets[state + 1] = this.length;
      this.rewards[state] = next[state] - this.onward(state, values);
    }
  }

  private pass(values: Float64Array, next: Float64Array): void {
    this.run.countSweep();
    for (let state = 0; state < values.length; state++) next[state] = this.rewards[state] + this.onward(state, values);
  }

  /** Takes at most `most` plain passes in place, until no state moves by more than `change`. It needs no discount. */
  relax(values: Float64Array, spare: Float64Array, change: number, most: number): void {
    for (let passes = 0; passes < most; passes += 2) {
      this.pass(values, spare);
      this.pass(spare, values);
      const moved = changeBetween(spare, values);
      if (Math.max(moved.most, -moved.least) <= change) return;
    }
  }

  /** Iterates `values` in place until the changes of a pass lie within `span` of each other. */
  settle(values: Float64Array, spare: Float64Array, span: number): void {
    const size = values.length;
    // Once the passes have cost as much as elimination would, the chain mixes too slowly for them.
    const patience = size <= MOST_DENSE_STATES ? size ** 3 / (6 * this.length) : Infinity;
    const stalled = stallWatch(4);
    const first = this.run.sweeps;
    let leap = PASSES_BEFORE_LEAPING;
    for (let passes = 2; this.run.sweeps - first < patience; passes += 2) {
      this.pass(values, spare);
      this.pass(spare, values);
      const { least, most } = changeBetween(spare, values);
      if (most - least <= span) return;
      const stuck = stalled(most - least);
      if (stuck && size <= FEW_STATES) break;
      if (!stuck && passes < leap) continue;
      // Each leap may take twice as long as the last, so failed ones cost at most a few times the plain passes.
      this.leap(values, spare, 2 * leap, span, most - least);
      if (stuck) return;
      leap *= 2;
    }
    this.eliminate(values);
  }

  /** Corrects `values` by a Krylov method, which slow mixing hinders far less. Keeps them if that does not help. */
  private leap(values: Float64Array, spare: Float64Array, rounds: number, span: number, before: number): void {
    const multiply = (vector: Float64Array, product: Float64Array): void => {
      this.run.countSweep();
      for (let state = 0; state < vector.length; state++) product[state] = vector[state] - this.onward(state, vector);
    };
    const spanOf = (numbers: Float64Array): number => {
      let [least, most] = [Infinity, -Infinity];
      for (let i = 0; i < numbers.length; i++) {
        least = Math.min(least, numbers[i]);
        most = Math.max(most, numbers[i]);
      }
      return most - least;
    };
    const residualOf = (guess: Float64Array): Float64Array => {
      this.pass(guess, spare);
      return spare.map((value, state) => value - guess[state]);
    };
    const correction = bicgstab(multiply, residualOf(values), rounds, (residual) => spanOf(residual) <= span / 2);
    const corrected = correction.map((change, state) => values[state] + change);
    if (spanOf(residualOf(corrected)) < before) values.set(corrected);
  }

  /** Solves (I - γ P) V = rewards. The matrix is diagonally dominant, so Gaussian elimination needs no pivoting. */
  private eliminate(values: Float64Array): void {
    const size = values.length;
    const rows = Array.from(values, (_, state) => {
      const row = new Float64Array(size + 1);
      for (let t = this.offsets[state]; t < this.offsets[state + 1]; t++) row[this.successors[t]] -= this.weights[t];
      row[state] += 1;
      row[size] = this.rewards[state];
      return row;
    });
    for (const [k, pivot] of rows.entries()) {
      for (let i = k + 1; i < size; i++) {
        const row = rows[i];
        const factor = row[k] / pivot[k];
        if (factor !== 0) for (let j = k + 1; j <= size; j++) row[j] -= factor * pivot[j];
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      let sum = rows[k][size];
      for (let j = k + 1; j < size; j++) sum -= rows[k][j] * values[j];
      values[k] = sum / rows[k][k];
    }
  }
}
