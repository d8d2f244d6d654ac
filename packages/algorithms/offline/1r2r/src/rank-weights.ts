import { rankDistortion } from "@ballast-rl/actor-critic";
import { attempt, BallastError, checkedNumber, type Option, orThrow } from "@ballast-rl/core";
import { assessRisk, distortion, parseRisk, type RiskMeasure } from "@ballast-rl/risk";

const DISTORTIONS = "a distortion such as mean, cvar:0.5, wang:0.75, mean-cvar:0.1:0.5, var:0.2 or worst";

/**
 * The chance of taking each of `candidates` equally likely outcomes, worst first. For the distortion g, rank i of m
 * gets g(i / m) - g((i - 1) / m), which is the worst reweighting that the measure allows (Eq. 10 to 12).
 *
 * @throws `BallastError` for `evar` and `entropic`, whose weights depend on more than rank.
 */
export function rankWeights(risk: RiskMeasure, candidates: number): number[] {
  if (risk.kind === "evar" || risk.kind === "entropic") {
    throw new BallastError("option", `${risk.kind} does not weigh outcomes by rank alone.`, `Use ${DISTORTIONS}.`);
  }
  const length = checkedNumber("The number of candidates", candidates, { min: 1 });
  return [
    ...assessRisk(
      risk,
      Array.from({ length }, (_, rank) => rank),
    ).weights,
  ];
}

/**
 * The measure that 1R2R's critics really apply at each step. It is milder than `risk`: a few candidates miss the far
 * tail, and logged rows are not reweighted at all. It tends to `risk` with many candidates and no logged rows.
 */
export function sampledRisk(risk: RiskMeasure, candidates: number, realShare = 0): RiskMeasure {
  const logged = checkedNumber("The real share", realShare, { min: 0, max: 1 });
  const imagined = rankDistortion(rankWeights(risk, candidates));
  return distortion((share) => logged * share + (1 - logged) * imagined(share));
}

export function measureOf(given: string | RiskMeasure): RiskMeasure {
  return typeof given === "string" ? orThrow(parseRisk(given)) : given;
}

export const distortionOption: Option<string | RiskMeasure> = {
  description:
    "How each step's outcomes are weighed. A lower cvar or higher wang gives up return to avoid bad luck and gaps in the log; mean avoids neither.",
  default: "cvar:0.7",
  expects: DISTORTIONS,
  parse(given) {
    const risk = given && typeof given === "object" ? (given as RiskMeasure) : String(given);
    return "right" in attempt(() => rankWeights(measureOf(risk), 2)) ? risk : undefined;
  },
};
