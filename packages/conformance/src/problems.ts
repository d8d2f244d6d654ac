// One small system, a tank with a valve, in every form that an algorithm can accept.
import {
  type Algorithm,
  createRng,
  type Dataset,
  type Env,
  mdpBuilder,
  mdpEnv,
  orThrow,
  type Rng,
  type Sources,
  type Space,
  type TabularMdp,
  type Value,
} from "@ballast-rl/core";
import { randomPolicy, recordEpisodes } from "@ballast-rl/environments";

type Kind = Space["kind"];

const LEVELS = ["low", "right", "high"];
const VALVES = ["shut", "half", "open"];
const LENGTH = 12;

function tankModel(leak: number): TabularMdp {
  const builder = mdpBuilder().start("low");
  for (const [level, from] of LEVELS.entries()) {
    for (const [valve, action] of VALVES.entries()) {
      const to = LEVELS[Math.max(0, Math.min(2, level + valve - 1))];
      builder.add({ from, action, to, probability: 1 - leak, reward: to === "right" ? 300 : -20 });
      builder.add({ from, action, to: "low", probability: leak, reward: -50 });
    }
  }
  return orThrow(builder.build()).mdp;
}

/** Its units are far from 1, its bounds are not centred on 0, and its episodes end both ways. */
function tank(observations: Kind, actions: Kind): Env {
  if (observations === "discrete" && actions === "discrete") return mdpEnv(tankModel(0.1), { timeLimit: LENGTH });
  let [level, steps, noise]: [number, number, Rng?] = [0, 0];
  const seen = (): Value =>
    observations === "discrete" ? LEVELS[Number(level > 4900) + Number(level > 5100)] : [level, steps / 1000];
  return {
    observation:
      observations === "discrete"
        ? { kind: "discrete", name: "level", labels: LEVELS }
        : { kind: "continuous", columns: [{ name: "level" }, { name: "age" }] },
    action:
      actions === "discrete"
        ? { kind: "discrete", name: "valve", labels: VALVES }
        : { kind: "continuous", columns: [{ name: "valve", low: 10, high: 30 }] },
    reset(rng) {
      [level, steps, noise] = [4800 + 400 * rng.uniform(), 0, rng];
      return seen();
    },
    step(action) {
      const flow = Array.isArray(action) ? action[0] : 10 + 10 * VALVES.indexOf(action as string);
      level += 8 * (flow - 20) + 5 * (noise as Rng).normal();
      const terminated = Math.abs(level - 5000) > 300;
      return {
        observation: seen(),
        reward: 300 - Math.abs(level - 5000),
        terminated,
        truncated: !terminated && ++steps === LENGTH,
      };
    },
  };
}

function logOf(env: Env, steps: number): Dataset {
  const rng = createRng(0);
  return orThrow(recordEpisodes(env, randomPolicy(env, rng.split("actions")), { steps, rng }));
}

export type Accepts = Algorithm<unknown, keyof Sources>["accepts"];

/** A fresh problem of an algorithm's source. A model's states and actions are always discrete. */
export function problemOf({ source, criteria }: Accepts, observations: Kind, actions: Kind): Sources[keyof Sources] {
  if (source === "env") return tank(observations, actions);
  if (source === "log") return logOf(tank(observations, actions), 300);
  const criterion = {
    discounted: { discount: 0.9 },
    average: { average: true },
    horizon: { horizon: 5 },
    total: { discount: 1 },
  };
  return { models: [0.1, 0.3].map(tankModel), ...criterion[criteria?.[0] ?? "discounted"] };
}

/** Logs that leave little or nothing to learn, by what is wrong with them. */
export function poorLogs(observations: Kind, actions: Kind): Record<string, Dataset> {
  const log = logOf(tank(observations, actions), 40);
  return {
    "one row": logOf(tank(observations, actions), 1),
    "no rewards": { ...log, rewards: log.rewards.map(() => 0) },
    "no next observations": {
      ...log,
      nextObservations: log.observations,
      hasNext: log.hasNext.map(() => 0),
      episodeOffsets: Uint32Array.from({ length: 41 }, (_, row) => row),
      episodeEnds: new Array(40).fill("truncated"),
    },
  };
}
