import type { Backend, TrainingContext, TrainingEvent } from "./algorithm.js";
import { type CheckpointStore, Ledger } from "./checkpoints.js";
import { watchedRng } from "./rng.js";

/** What any long computation can be given. Everything is optional. */
export interface RunSettings {
  /** Defaults to 0. */
  readonly seed?: number;
  /** Defaults to the fastest one installed. */
  readonly backend?: Backend;
  /** Defaults to one per core, up to four. Results do not depend on it. */
  readonly threads?: number;
  /** Where progress is saved, and resumed from. Give each call a store of its own. */
  readonly checkpoints?: CheckpointStore;
  /** Receives progress, notes and warnings. */
  readonly onEvent?: (event: TrainingEvent) => void;
}

/** The context that {@link train} gives an algorithm, for other work that needs one. */
export function createContext({ seed = 0, backend, threads, checkpoints, onEvent }: RunSettings = {}): TrainingContext {
  const report = (event: TrainingEvent): void => onEvent?.(event);
  const ledger = checkpoints && new Ledger(checkpoints, report);
  return {
    rng: watchedRng(seed, ledger && ((state) => ledger.keep({ state }))),
    backend,
    threads,
    checkpoints: ledger,
    emit: ledger ? (event) => ledger.emit(event) : report,
  };
}
