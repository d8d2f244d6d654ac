// The worst mean within an L1 ball, for rows that it also writes for the peer.
import { writeFileSync } from "node:fs";
import { createRng } from "@ballast-rl/core";
import { l1, setKernel } from "@ballast-rl/robust-sets";
import { secondsEach, serve, settings } from "./serve.js";

const { count, case: file } = settings<{ count: number; case: string }>();
const [rng, radius, worst] = [createRng(0), 0.2, new Float64Array(count)];
// So many rows that the processor cannot learn their branches by heart.
const rows = Array.from({ length: 10_000 }, () => {
  const [values, weights] = [0, 1].map(() => new Float64Array(count).map(() => 1 - rng.uniform()));
  const total = weights.reduce((sum, own) => sum + own);
  return {
    count,
    values,
    probabilities: weights.map((own) => own / total),
    radius,
    offset: 0,
    ids: new Uint32Array(count),
  };
});
const plain = rows.map(({ values, probabilities }) => ({ values: [...values], probabilities: [...probabilities] }));
writeFileSync(file, JSON.stringify({ radius, rows: plain }));
const kernel = setKernel(l1(radius));
const solveAll = (): number[] => rows.map((row) => kernel(row, worst));
await serve(() => secondsEach(solveAll, rows.length), solveAll());
