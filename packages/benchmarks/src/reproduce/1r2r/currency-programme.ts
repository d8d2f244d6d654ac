import { oneRiskTabular } from "@ballast-rl/1r2r";
import { mdpBuilder, orThrow, type TabularMdp, train } from "@ballast-rl/core";
import { returnDistribution } from "@ballast-rl/planning";
import { cvar, mean, type RiskMeasure, riskValue } from "@ballast-rl/risk";

const SPACING = 0.025;
const TOP = Math.round(5 / SPACING);
const SOLD = -1;

/** How a policy's returns are summed up. */
export interface Summary {
  readonly mean: number;
  readonly worstTenth: number;
}

export function summaryOf(returns: ArrayLike<number>, weights?: ArrayLike<number>): Summary {
  return { mean: riskValue(mean(), returns, weights), worstTenth: riskValue(cvar(0.1), returns, weights) };
}

/** A normal rate as grid points and their probabilities. */
function onGrid(middle: number, deviation: number): [point: number, probability: number][] {
  const reach = Math.ceil((4.5 * deviation) / SPACING);
  const points = Array.from({ length: 2 * reach + 1 }, (_, at) => Math.round(middle / SPACING) - reach + at);
  const densities = points.map((point) => Math.exp(-0.5 * ((point * SPACING - middle) / deviation) ** 2));
  const total = densities.reduce((sum, density) => sum + density);
  return points.map((point, at) => [Math.min(TOP, Math.max(0, point)), densities[at] / total]);
}

/** Under any distortion a holding's value is proportional to its size, so it is best to sell all of it or none. */
function stoppingProblem(): TabularMdp {
  const builder = mdpBuilder<number, string>();
  for (let from = 0; from <= TOP; from++) {
    const rate = from * SPACING;
    builder.add({ from, action: "sell", to: SOLD, reward: 100 * rate });
    for (const [to, probability] of onGrid(rate + 0.05 * (1.5 - rate), 0.2))
      builder.add({ from, action: "hold", to, probability });
  }
  for (const [point, probability] of onGrid(1, 0.05)) builder.start(point, probability);
  return orThrow(builder.build()).mdp;
}

/** The undiscounted returns of the policy that is best on currency exchange under `risk`, at a discount of 0.99. */
export async function currencyOptimum(risk: RiskMeasure): Promise<Summary> {
  const mdp = stoppingProblem();
  const problem = { models: [mdp], discount: 0.99, horizon: 20 };
  const { plan } = orThrow(await train(oneRiskTabular, problem, { options: { risk } })());
  const { values, probabilities } = orThrow(returnDistribution(mdp, plan?.schedule ?? [], { horizon: 20, atoms: 500 }));
  return summaryOf(values, probabilities);
}
