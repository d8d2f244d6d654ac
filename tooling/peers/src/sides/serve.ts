// Ballast's half of the exchange that race.ts describes.
import { createInterface } from "node:readline";
import { MARK } from "../race.js";

export const settings = <T>(): T => JSON.parse(process.argv[2]);

export async function serve(measure: () => number | Promise<number>, check: readonly number[] = []): Promise<void> {
  console.log(MARK + JSON.stringify({ check, version: "" }));
  for await (const _ of createInterface({ input: process.stdin })) {
    console.log(MARK + JSON.stringify({ seconds: await measure(), peakBytes: process.resourceUsage().maxRSS * 1024 }));
  }
}

/** Repeats `work`, which does `count` of something, for at least `least` seconds. */
export function secondsEach(work: () => unknown, count = 1, least = 1): number {
  const start = performance.now();
  let done = 0;
  for (; done === 0 || performance.now() - start < 1000 * least; done += count) work();
  return (performance.now() - start) / 1000 / done;
}
