import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { ballast, scratch } from "./run.js";

const path = scratch();

it("drvi-linear turns a log with a price and a day into a policy file that acts", () => {
  const log = path("put.csv");
  expect(
    ballast(["collect", "--env", "american-put", "--env-set", "rise=0.4", "--episodes", "400", "--out", log]).status,
  ).toBe(0);
  const args = [
    "train",
    log,
    "--algo",
    "drvi-linear",
    "--set",
    "horizon=3",
    "--no-verdict",
    "--out",
    path("put"),
    "--json",
  ];
  expect(ballast(args).json().details.startValue).toBeGreaterThan(0);
  expect(ballast(["act", path("put", "policy.json")], { input: "[104, 0]\n" }).stdout).toBe('"hold"\n');
});

it("drq solves a model file from its draws, and gives no answer if they are too few", () => {
  const model = path("coin.csv");
  writeFileSync(model, "idstatefrom,idaction,idstateto,probability,reward\n0,0,1,0.5,0\n0,0,2,0.5,10000\n");
  const solve = (steps) =>
    ballast([
      "solve",
      model,
      "--algo",
      "drq",
      "--discount",
      "0.5",
      "--ambiguity",
      "chi2:0.25",
      "--set",
      `steps=${steps}`,
      "--json",
    ]);
  const { values, errorBound } = solve(200_000).json();
  expect(Math.abs(values[0] - 2500)).toBeLessThanOrEqual(errorBound);
  expect(errorBound).toBeLessThan(100);
  expect(solve(2)).toMatchObject({ status: 1, stderr: expect.stringContaining("did not converge") });
});
