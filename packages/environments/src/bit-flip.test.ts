import { createRng } from "@ballast-rl/core";
import { expect, it } from "vitest";
import { bitFlip } from "./index.js";

it("has a best return of 92 on four bits, which sweeping upwards earns", () => {
  const env = bitFlip({ bits: 4 });
  const bitsOf = (number) => [0, 1, 2, 3].map((bit) => (number >> bit) & 1);
  let values = new Array(16).fill(0);
  for (let left = 32; left > 0; left--) {
    values = values.map((_, number) => {
      const worth = (bit) => env.setState(bitsOf(number)) && env.step(bit).reward + values[number ^ (1 << bit)];
      return Math.max(...[0, 1, 2, 3].map(worth));
    });
  }
  expect(values[0]).toBe(92);
  env.reset(createRng(0));
  const steps = Array.from({ length: 32 }, (_, at) => env.step(at % 4));
  expect(steps.reduce((sum, { reward }) => sum + reward, 0)).toBe(92);
  expect(steps.findIndex(({ truncated }) => truncated)).toBe(31);
  expect(steps[2].observation).toEqual([1, 1, 1, 0]);
});

it("refuses a bit that it lacks", () => {
  expect(() => bitFlip({ bits: 4 }).step(4)).toThrow("declared labels");
  expect(() => bitFlip({ bits: 31 })).toThrow("at most 30");
});
