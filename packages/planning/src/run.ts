import { BallastError, checkedNumber, type TabularMdp } from "@ballast-rl/core";
import type { Backup } from "./backup.js";
import { longestRun } from "./pair-backups.js";
import type { PlanSettings, Solution } from "./settings.js";

/** The least and the greatest change of any state's value in one pass. */
export interface Change {
  readonly least: number;
  readonly most: number;
}

export function changeBetween(before: Float64Array, after: Float64Array): Change {
  let least = Infinity;
  let most = -Infinity;
  for (let state = 0; state < before.length; state++) {
    const change = after[state] - before[state];
    least = Math.min(least, change);
    most = Math.max(most, change);
  }
  if (Number.isFinite(most - least)) return { least, most };
  throw new BallastError("numerical", "The values are no longer finite.", "Give the rewards in larger units.");
}

export function largestSize(numbers: Float64Array): number {
  let size = 0;
  for (let i = 0; i < numbers.length; i++)
    if (!(Math.abs(numbers[i]) <= size)) size = Math.max(size, Math.abs(numbers[i]));
  return size;
}

/** What the solvers of every criterion share: the problem, the policy so far and the count of passes. */
export class Run {
  readonly mdp: TabularMdp;
  readonly backup: Backup;
  readonly discount: number;
  readonly tolerance: number;
  readonly policy: Float64Array;
  /** Whether the policy is only evaluated. */
  readonly fixed: boolean;
  sweeps = 0;
  private readonly maxSweeps: number;
  private readonly onSweep: PlanSettings["onSweep"];
  private readonly largestReward: number;
  private readonly unitsPerBackup: number;

  constructor(mdp: TabularMdp, backup: Backup, discount: number, settings: PlanSettings, policy?: Float64Array) {
    this.mdp = mdp;
    this.backup = backup;
    this.discount = discount;
    this.tolerance = checkedNumber("The tolerance", settings.tolerance ?? 1e-6, { above: 0 });
    this.maxSweeps = checkedNumber("The most sweeps", settings.maxSweeps ?? 5e6, { min: 1 });
    this.onSweep = settings.onSweep;
    this.policy = policy?.slice() ?? new Float64Array(mdp.pairActions.length);
    this.fixed = policy !== undefined;
    this.largestReward = largestSize(mdp.rewards);
    const terms = settings.support === "all" ? mdp.states.length : longestRun(mdp.pairOffsets);
    this.unitsPerBackup = terms + longestRun(mdp.stateOffsets) + 8;
  }

  /** A run with the same limits in another model of the same shape. */
  inModel(mdp: TabularMdp, backup: Backup): Run {
    return new Run(mdp, backup, this.discount, { tolerance: this.tolerance, maxSweeps: this.maxSweeps });
  }

  /** Terminal states at their worth, and the rest at 0. */
  startingValues(): Float64Array {
    return this.mdp.terminalValues?.slice() ?? new Float64Array(this.mdp.states.length);
  }

  isTerminal(state: number): boolean {
    return this.mdp.stateOffsets[state] === this.mdp.stateOffsets[state + 1];
  }

  /** A terminal state acts as a loop whose fixed point is its worth, so that it shifts like any other state. */
  terminalBackup(state: number, values: Float64Array): number {
    const worth = this.mdp.terminalValues?.[state] ?? 0;
    return worth + this.discount * (values[state] - worth);
  }

  /** An allowance for the rounding in one backup of `values`: a unit in the last place for each term summed. */
  rounding(values: Float64Array): number {
    return ((this.unitsPerBackup * Number.EPSILON) / 2) * (this.largestReward + largestSize(values));
  }

  countSweep(): void {
    if (++this.sweeps <= this.maxSweeps) return;
    throw new BallastError(
      "numerical",
      `The values did not converge in ${this.maxSweeps} sweeps.`,
      "Allow more sweeps, loosen the tolerance or lower the discount.",
    );
  }

  /** Ends a full pass. */
  finishSweep(values: Float64Array, next: Float64Array): Change {
    this.countSweep();
    const change = changeBetween(values, next);
    this.onSweep?.(this.sweeps, Math.max(change.most, -change.least));
    return change;
  }

  /** Writes the backup of `values` to `next`, and the policy that attains it to `policy`. */
  improve(values: Float64Array, next: Float64Array): Change {
    const { backup, policy } = this;
    backup.prepare?.(values);
    for (let state = 0; state < values.length; state++) {
      next[state] = this.isTerminal(state) ? this.terminalBackup(state, values) : backup.improve(state, values, policy);
    }
    return this.finishSweep(values, next);
  }

  /** `trouble` says why the bound is missing or above the tolerance, if it is. */
  solution(
    values: Float64Array,
    errorBound: number | null,
    trouble = "Values of this size carry too few digits for more.",
  ): Solution {
    const shortfall =
      errorBound === null
        ? "No error bound could be proved."
        : `The error bound is ${errorBound.toPrecision(2)}, above the tolerance of ${this.tolerance}.`;
    const warnings = errorBound === null || errorBound > this.tolerance ? [`${shortfall} ${trouble}`] : [];
    return { values, policy: this.policy, errorBound, sweeps: this.sweeps, warnings };
  }
}

/** Notices when a figure that falls in exact arithmetic has stopped falling, which leaves rounding as its cause. */
export function stallWatch(patience: number): (figure: number) => boolean {
  let lowest = Infinity;
  let waited = 0;
  return (figure) => {
    waited = figure < lowest ? 0 : waited + 1;
    lowest = Math.min(lowest, figure);
    return waited >= patience;
  };
}
