import { createSac, createTd3Bc, type Learner, type SacOptions, type Td3BcOptions } from "@ballast-rl/actor-critic";
import { type Option, option, type Rng } from "@ballast-rl/core";
import type { Engine, Scaling } from "@ballast-rl/nn";
import type { Stage } from "./stage.js";

/** Makes a learner of your own, for the options `learner` and `explorerLearner` of {@link orpo}. */
export type LearnerFactory = (
  engine: Engine,
  scaling: Scaling,
  options: SacOptions & Td3BcOptions,
  rng: Rng,
) => Learner;

const LEARNERS = { sac: createSac, td3bc: createTd3Bc } as const satisfies Record<string, LearnerFactory>;

/** An option that takes a name or, from code, a factory. */
export function learnerOption<const Name extends string>(
  fallback: NoInfer<Name>,
  description: string,
  names: readonly Name[],
): Option<Name | LearnerFactory> {
  const named = option.choice(fallback, description, names);
  return { ...named, parse: (given) => (typeof given === "function" ? (given as LearnerFactory) : named.parse(given)) };
}

export function createLearner(
  kind: "sac" | "td3bc" | LearnerFactory,
  { engine, log, options }: Stage,
  rng: Rng,
): Learner {
  const create: LearnerFactory = typeof kind === "function" ? kind : LEARNERS[kind];
  return create(engine, log.scaling, options, rng);
}
