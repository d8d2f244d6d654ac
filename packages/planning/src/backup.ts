import type { TabularMdp } from "@ballast-rl/core";

/**
 * One step of planning, a state at a time. A policy holds a probability for each of the model's state-action pairs.
 * The solvers never ask about a terminal state.
 *
 * Their error bounds need two things of a backup: raising `values` never lowers its answer, and adding c to all of
 * them adds discount · c. For total reward it must also keep to the successors that the model lists.
 */
export interface Backup {
  /** Called once before each pass over the states, with the values of that pass. */
  prepare?(values: Float64Array): void;
  /**
   * Gives the state's best value, and writes the probabilities that attain it to the state's part of `policy`.
   * Pairs marked in `barred` are not to be taken; with none left, the value is `-Infinity`.
   */
  improve(state: number, values: Float64Array, policy: Float64Array, barred?: Uint8Array): number;
  /** Gives the state's value under `policy`. If `moves` is given, reports the successors' weights to it. */
  evaluate(state: number, values: Float64Array, policy: Float64Array, moves?: Moves): number;
  /**
   * True if `evaluate` reports its moves and is concave or convex in `values`. Policy evaluation can then hold the
   * moves fixed for many cheap passes.
   */
  readonly reportsMoves?: boolean;
  /** True if the moves that `evaluate` reports do not depend on `values`, so that they need reporting only once. */
  readonly isLinear?: boolean;
  /** For a backup that is a minimum over models: each transition's probability in the worst model at `values`. */
  worstModel?(values: Float64Array): Float64Array;
}

/** Receives the probabilities with which a backup leads to successors, the adversary's changes included. */
export interface Moves {
  add(successor: number, probability: number): void;
}

/** Makes a {@link Backup} for a model and a discount. */
export type BackupFactory = (mdp: TabularMdp, discount: number) => Backup;

/** A backup that values each state-action pair on its own. */
export interface PairBackup extends Pick<Backup, "prepare" | "reportsMoves" | "isLinear" | "worstModel"> {
  /** With `moves`, reports the successors' weights times `share`. */
  value(pair: number, values: Float64Array, moves?: Moves, share?: number): number;
  /** Never below `value`, and quicker to work out. */
  ceiling?(pair: number, values: Float64Array): number;
}

/** The backup that follows whatever policy it is handed, so that solving with it evaluates that policy. */
export function following(mdp: TabularMdp, backup: Backup): Backup {
  const improve: Backup["improve"] = (state, values, policy, barred) => {
    for (let pair = mdp.stateOffsets[state]; barred && pair < mdp.stateOffsets[state + 1]; pair++) {
      if (barred[pair] && policy[pair] > 0) return -Infinity;
    }
    return backup.evaluate(state, values, policy);
  };
  return {
    prepare: (values) => backup.prepare?.(values),
    improve,
    evaluate: (state, values, policy, moves) => backup.evaluate(state, values, policy, moves),
    reportsMoves: backup.reportsMoves,
    isLinear: backup.isLinear,
  };
}
