import { BallastError } from "@ballast-rl/core";

/** The opponent's chance of taking each rank, worst first: all of it lies on `rank`, which counts from 1. */
export function opponentWeights(candidates: number, rank: number): number[] {
  if (Number.isSafeInteger(candidates) && Number.isInteger(rank) && rank >= 1 && rank <= candidates)
    return Array.from({ length: candidates }, (_, at) => Number(at + 1 === rank));
  const problem = `The opponent cannot take rank ${rank} of ${candidates} candidates.`;
  throw new BallastError("option", problem, 'Give whole numbers, with "rank" from 1 to "candidates".');
}
