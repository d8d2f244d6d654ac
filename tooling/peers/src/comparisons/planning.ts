import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { orThrow, type TabularMdp } from "@ballast-rl/core";
import { solve } from "@ballast-rl/planning";
import { discountOf, modelOf, type Shape, STRIDE, sampleOf } from "../planning-models.js";
import { type Bench, race } from "../race.js";
import { gapOf, printRace } from "../results.js";

const TOLERANCE = 1e-6;

const exactValues = (mdp: TabularMdp, shape: Shape): number[] =>
  sampleOf(orThrow(solve(mdp, { discount: discountOf(shape), tolerance: 1e-9 })).values, shape);

export async function nominal(bench: Bench): Promise<void> {
  for (const layout of ["random", "ring"] as const) {
    const shape = { states: 100_000, actions: 10, successors: 10, layout };
    const mdp = modelOf(shape);
    for (const part of ["successors", "probabilities", "rewards"] as const)
      writeFileSync(join(bench.folder, part), mdp[part]);
    const exact = exactValues(mdp, shape);
    const given = { ...shape, tolerance: TOLERANCE, folder: bench.folder, stride: STRIDE };
    const standings = await race({ ...bench, rounds: Math.min(bench.rounds, layout === "ring" ? 2 : 5) }, [
      { name: "Ballast", program: "plan", given },
      ...(layout === "ring" ? [30] : [2, 5]).map((partial) => ({
        ...{ name: "mdpsolver", setting: `${partial} passes a policy`, program: "plan_mdpsolver.py" },
        given: { ...given, partial, parallel: true },
      })),
      { name: "Ballast, with l1:0.2", program: "plan", given: { ...given, radius: 0.2 } },
    ]);
    printRace(`Nominal, ${layout}`, standings, [
      "Largest error",
      (own) => (own.name.includes("l1") ? "" : gapOf(own, exact, TOLERANCE)),
    ]);
  }
}

/** Storm's own explicit format. The last two states are the goal and the trap. */
function writeDrn(file: string, { states, stateOffsets, pairOffsets, successors, intervals }: TabularMdp): void {
  const counts = `@nr_states\n${states.length}\n@nr_choices\n${pairOffsets.length + 1}`;
  writeFileSync(file, `@type: MDP\n@parameters\n\n@reward_models\n\n${counts}\n@model\n`);
  for (const state of states.keys()) {
    const lines = [`state ${state}${state === 0 ? " init" : state === states.length - 2 ? " goal" : ""}`];
    for (let pair = stateOffsets[state]; pair < stateOffsets[state + 1]; pair++) {
      lines.push(`\taction ${pair - stateOffsets[state]}`);
      for (let at = pairOffsets[pair]; at < pairOffsets[pair + 1]; at++)
        lines.push(`\t\t${successors[at]} : [${intervals?.low[at]}, ${intervals?.high[at]}]`);
    }
    if (lines.length === 1) lines.push("\taction 0", `\t\t${state} : [1, 1]`);
    appendFileSync(file, `${lines.join("\n")}\n`);
  }
}

export async function intervals(bench: Bench): Promise<void> {
  const shape = { states: 100_000, actions: 4, successors: 10, layout: "intervals" } as const;
  const [mdp, file] = [modelOf(shape), join(bench.folder, "model.drn")];
  writeDrn(file, mdp);
  const exact = exactValues(mdp, shape);
  const standings = await race({ ...bench, rounds: Math.min(bench.rounds, 3) }, [
    { name: "Ballast", program: "plan", given: { ...shape, tolerance: TOLERANCE } },
    { name: "Storm", program: "plan_storm.py", given: { file, exact, stride: STRIDE, tolerance: TOLERANCE } },
  ]);
  printRace("Intervals", standings, ["Largest error", (own) => gapOf(own, exact, TOLERANCE)]);
}

export async function l1(bench: Bench): Promise<void> {
  for (const count of [10, 100]) {
    const given = { count, case: join(bench.folder, "rows.json") };
    const standings = await race(bench, [
      { name: "Ballast", program: "l1", given },
      { name: "HiGHS", program: "l1_highs.py", given },
    ]);
    printRace(`L1 backup, ${count} successors`, standings, ["Gap", (own) => gapOf(own, standings[0].check, 1e-6)]);
  }
}
