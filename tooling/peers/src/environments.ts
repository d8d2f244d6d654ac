// Checks the built-in tasks against outside evidence.
//   environments.js --python PATH [--cases N] [--length N]   against Gymnasium, in a Python that has it and mujoco
//   environments.js --experts FOLDER [--python PATH]         Berkeley CS285's experts, on our tasks or Gymnasium's
//   environments.js --speed                                  steps a second under random actions
//   environments.js --memory                                 memory over 1,000,000 steps
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { average, createRng, type Env, orThrow, type Value } from "@ballast-rl/core";
import { cartpole, gymnasiumEnv, pendulum, randomPolicy, runEpisodes, type Simulation } from "@ballast-rl/environments";
import { MUJOCO_TASKS, type MujocoTaskName, mujocoTask } from "@ballast-rl/environments-mujoco";
import { expertReturns } from "./cs285-experts.js";

const PEER = fileURLToPath(new URL("../python/gymnasium_steps.py", import.meta.url));

interface Case {
  readonly state: number[];
  readonly actions: Value[];
  readonly rewards: number[];
  readonly observation: number[];
  readonly terminated: boolean;
}

async function open(name: string): Promise<Simulation> {
  if (name === "pendulum" || name === "cartpole") return { pendulum, cartpole }[name]();
  return orThrow(await mujocoTask(name as MujocoTaskName)());
}

/** The largest difference: absolute below 1, and relative above. */
function gap(ours: readonly number[], theirs: readonly number[]): number {
  if (ours.length !== theirs.length) return Infinity;
  return Math.max(...ours.map((value, i) => Math.abs(value - theirs[i]) / Math.max(1, Math.abs(theirs[i]))));
}

async function compare(python: string, count: string, length: string): Promise<void> {
  const output = execFileSync(python, [PEER, count, length], { encoding: "utf8", maxBuffer: 2 ** 28 });
  for (const [name, { cases }] of Object.entries<{ cases: Case[] }>(JSON.parse(output))) {
    const env = await open(name);
    const gaps = cases.map(({ state, actions, rewards, observation, terminated }) => {
      env.setState(state);
      const steps = actions.map((action) => env.step(action));
      return {
        observation: gap(steps[steps.length - 1].observation as number[], observation),
        reward: gap(
          steps.map((step) => step.reward),
          rewards,
        ),
        endsDiffer: steps.findIndex((step) => step.terminated) !== (terminated ? steps.length - 1 : -1),
      };
    });
    const [observation, reward] = (["observation", "reward"] as const).map((part) => {
      const sorted = Float64Array.from(gaps, (entry) => entry[part]).sort();
      return `${part} median ${sorted[sorted.length >> 1].toExponential(0)}, worst ${sorted[sorted.length - 1].toExponential(0)}`;
    });
    const ends = `${cases.filter((entry) => entry.terminated).length} terminate, ${gaps.filter((entry) => entry.endsDiffer).length} differ`;
    console.log(`${name}: ${observation}; ${reward}; ${ends}`);
    env.close?.();
  }
}

async function runExperts(folder: string, python: string | undefined): Promise<void> {
  for (const name of ["Hopper", "HalfCheetah", "Walker2d"]) {
    const env = python ? orThrow(await gymnasiumEnv(`${name}-v5`, { python })()) : await open(name.toLowerCase());
    const returns = expertReturns(folder, name, env, 50);
    const [mean, median, low, high] = [average(returns), average(returns.slice(24, 26)), returns[0], returns[49]].map(
      Math.round,
    );
    console.log(`${name}: mean ${mean}, median ${median}, from ${low} to ${high}`);
  }
}

function playRandomly(env: Env, steps: number): void {
  orThrow(runEpisodes(env, randomPolicy(env, createRng(0)), { steps, rng: createRng(1) }));
}

async function timeTasks(): Promise<void> {
  for (const name of MUJOCO_TASKS) {
    const env = await open(name);
    playRandomly(env, 500);
    const start = performance.now();
    playRandomly(env, 3000);
    console.log(`${name}: ${Math.round(3e6 / (performance.now() - start))} steps a second`);
    env.close?.();
  }
}

async function watchMemory(): Promise<void> {
  const env = await open("inverted-pendulum");
  for (let round = 1; round <= 5; round++) {
    playRandomly(env, 200_000);
    console.log(`${round * 200_000} steps: ${Math.round(process.memoryUsage.rss() / 2 ** 20)} MB resident`);
  }
}

const { values } = parseArgs({
  options: {
    python: { type: "string" },
    cases: { type: "string", default: "1000" },
    length: { type: "string", default: "1" },
    experts: { type: "string" },
    speed: { type: "boolean" },
    memory: { type: "boolean" },
  },
});
if (values.experts) await runExperts(values.experts, values.python);
else if (values.python) await compare(values.python, values.cases, values.length);
if (values.speed) await timeTasks();
if (values.memory) await watchMemory();
