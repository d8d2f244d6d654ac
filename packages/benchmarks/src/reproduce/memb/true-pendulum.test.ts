import { createRng } from "@ballast-rl/core";
import { pendulum, randomPolicy } from "@ballast-rl/environments";
import { openEngine } from "@ballast-rl/nn";
import { it } from "vitest";
import { evaluate, expectClose } from "../../../../nn/test/engines.js";
import { logOf } from "../runs.js";
import { truePendulum } from "./true-pendulum.js";

it("steps as the pendulum does", async () => {
  const log = logOf(pendulum(), randomPolicy(pendulum(), createRng(0)), 3, 0);
  const inputs = { seen: [[600, 3], log.observations], taken: [[600, 1], log.actions] };
  const own = evaluate(await openEngine({ threads: 1 }), inputs, ({ seen, taken }) => truePendulum(seen, taken));
  expectClose([...own.nextObservations, ...own.rewards], [...log.nextObservations, ...log.rewards], 1e-3);
});
