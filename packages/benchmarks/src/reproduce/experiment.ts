import type { Rule } from "./rules.js";

/** A statement from a paper, and the test that decides it. `Trial` is what one seed measured. */
export interface Claim<Trial> {
  readonly claim: string;
  /** What the paper reports, in a few words. */
  readonly paper: string;
  measured(trial: Trial): number;
  /** What `measured` is compared with, if anything. */
  baseline?(trial: Trial): number;
  readonly rule: Rule;
  /** The cause that was found when this claim failed. It is shown only if the claim fails. */
  readonly ifFails?: string;
}

/** Lines by name, each through the same x values in every trial. */
export type Curves = Readonly<Record<string, readonly (readonly [x: number, y: number])[]>>;

/** A plot of every seed: lines, or one row of dots for each named value. */
export type Figure<Trial> =
  | { readonly title: string; readonly xTitle: string; lines(trial: Trial): Curves }
  | { readonly title: string; values(trial: Trial): Readonly<Record<string, number>> };

/** One of a paper's experiments, at a size that suits a CPU. */
export interface Experiment<Trial = unknown> {
  /** One word or a few with hyphens, for `--only`. */
  readonly name: string;
  /** What is run, and how that is smaller than the paper's or differs from it. */
  readonly setting: string;
  /** Measures one seed, on one thread. It runs in a process of its own, so it must give plain data. */
  trial(seed: number): Trial | Promise<Trial>;
  readonly claims: readonly Claim<Trial>[];
  readonly figures: readonly Figure<Trial>[];
}

/** Lets the type of a trial be inferred. */
export const experiment = <Trial>(definition: Experiment<Trial>): Experiment => definition;

/** What a file in `methods` exports. The slowest experiment goes first, so that all cores finish together. */
export interface Reproduction {
  readonly paper: string | undefined;
  readonly experiments: readonly Experiment[];
}
