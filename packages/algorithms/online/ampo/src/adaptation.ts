import type { DynaRound } from "@ballast-rl/actor-critic";

/** Readies the next fit, in so many updates. It may change the ensemble, or give `[rows, members]` weights. */
export type Adaptation = (
  last: NonNullable<DynaRound["last"]>,
  updates: number,
) => { readonly metrics: Readonly<Record<string, number>>; readonly weights?: Float32Array };
