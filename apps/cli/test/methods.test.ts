import { readFileSync, writeFileSync } from "node:fs";
import { parseOptions } from "@ballast-rl/core";
import { describe, expect, it } from "vitest";
import { allMethods } from "../src/algorithms.js";
import { ballast, scratch } from "./run.js";

const at = scratch();

it("every preset of every method is a valid setting", async () => {
  const forms = (await allMethods()).flatMap(({ forms }) => forms);
  expect(forms.filter(({ presets }) => presets?.paper).map(({ name }) => name)).toContain("mobile");
  for (const { name, options, presets = {} } of forms) {
    for (const preset of Object.values(presets)) expect(parseOptions(name, options, preset)).toEqual(preset);
  }
});

describe("a run's model", () => {
  const brief = ["--no-verdict", "--steps", "2", "--threads", "1", "--set", "rolloutStarts=10", "--json"];
  const train = (algo, ...flags) =>
    ballast(["train", at("log.csv"), "--algo", algo, "--out", at(algo), ...brief, ...flags]);

  it("serves another method, under a preset that the user's settings overrule", () => {
    ballast(["collect", "--env", "pendulum", "--episodes", "2", "--out", at("log.csv")]);
    const first = train("mopo", "--set", "modelSteps=20").json();
    const second = train("mobile", "--preset", "paper:walker2d-medium-replay", "--set", `dynamics=${at("mopo")}`);
    expect(second.stderr).not.toMatch(/^model:/m);
    expect(second.json()).toMatchObject({ details: { model: first.details.model }, options: { horizon: 1, steps: 2 } });
    expect(readFileSync(at("mobile", "dynamics.json"), "utf8")).toBe(readFileSync(at("mopo", "dynamics.json"), "utf8"));
  });

  it("is an environment", () => {
    const score = (...flags) =>
      ballast([
        "evaluate",
        at("mobile"),
        "--env",
        at("mopo", "dynamics.json"),
        "--episodes",
        "2",
        "--json",
        ...flags,
      ]).json();
    const [plain, penalised] = [score(), score("--env-set", "penalty=1")];
    expect([plain.meanLength, penalised.mean < plain.mean]).toEqual([200, true]);
  });

  it("is not fitted for a preset that does not exist", () => {
    const { status, stderr } = train("emo", "--preset", "papers");
    expect([status, stderr]).toEqual([2, `emo has no preset "papers".\nUse one of paper.\n`]);
  });
});

describe("reproduce", () => {
  const args = ["reproduce", "mobile", "--only", "tabular", "--out", at("claims"), "--json"];

  it("prints each claim, writes a plot, and does not overwrite it", () => {
    const { claims, seeds } = ballast(args).json();
    expect(seeds).toEqual([0, 1, 2]);
    expect(claims[0]).toMatchObject({ claim: expect.any(String), paper: expect.any(String), holds: true });
    expect([claims[0].measured < claims[0].baseline, new Set(claims[0].bySeed.measured).size]).toEqual([true, 3]);
    expect(readFileSync(at("claims", "claims.html"), "utf8")).toMatch(/2 of 2 claims hold[\s\S]*<polyline/);
    writeFileSync(at("claims", "claims.json"), "mine");
    expect([ballast(args).status, readFileSync(at("claims", "claims.json"), "utf8")]).toEqual([2, "mine"]);
  });

  it.each([
    [["../trial"], /no experiments for "..\/trial".\nUse one of .*mobile/],
    [["mobile", "--only", "tables"], /no experiment "tables".\nUse one of .*tabular/],
  ])("refuses %j", (own, message) => {
    const { status, stderr } = ballast(["reproduce", ...own]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
