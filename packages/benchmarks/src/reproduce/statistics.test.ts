import { expect, it } from "vitest";
import { meanInterval } from "./statistics.js";

it.each([
  [2, 6.3138],
  [4, 2.3534],
  [30, 1.6991],
])("gives %d values an interval of %d standard errors, as tables of Student's t do", (count, quantile) => {
  const values = Array.from({ length: count }, (_, at) => 5 + (-1) ** at * Math.sqrt(count - 1));
  expect(meanInterval(values)).toEqual([5 - quantile, 5 + quantile].map((end) => expect.closeTo(end, 3)));
});
