import type { Policy } from "@ballast-rl/core";
import { currencyExchange } from "@ballast-rl/environments";

const DEADLINE = 20;
const RATES = Array.from({ length: 501 }, (_, at) => at / 100);

/** The mean of `values`, one for each of `RATES`, under a Gaussian whose tails count as the nearest rate. */
function expected(values: readonly number[], mean: number, deviation: number): number {
  let [sum, total] = [0, 0];
  for (let at = Math.round(100 * (mean - 6 * deviation)); at <= 100 * (mean + 6 * deviation); at++) {
    const weight = Math.exp(-0.5 * ((at / 100 - mean) / deviation) ** 2);
    sum += weight * values[Math.max(0, Math.min(values.length - 1, at))];
    total += weight;
  }
  return sum / total;
}

/**
 * The best policy for `currencyExchange` and its mean return, by dynamic programming. Returns are linear in the holding,
 * so it sells everything once the rate is above what waiting is worth.
 */
export function bestSeller(): { readonly policy: Policy; readonly meanReturn: number } {
  const thresholds: number[] = [];
  let worth = RATES.map(() => 0);
  for (let time = DEADLINE - 1; time >= 0; time--) {
    const waiting = RATES.map((rate) => expected(worth, rate + 0.05 * (1.5 - rate), 0.2));
    thresholds[time] = RATES[RATES.findIndex((rate, at) => rate >= waiting[at])];
    worth = RATES.map((rate, at) => Math.max(rate, waiting[at]));
  }
  const { observation, action } = currencyExchange();
  const act = (seen: unknown): number[] => {
    const [time, , rate] = seen as number[];
    return [rate >= thresholds[time] ? 1 : -1];
  };
  return { policy: { observation, action, act }, meanReturn: 100 * expected(worth, 1, 0.05) };
}
