import type { Label, Space, Value } from "@ballast-rl/runtime";
import type { Rng } from "./rng.js";
import type { TabularMdp } from "./tabular-mdp.js";

/** What one action led to. */
export interface Step {
  readonly observation: Value;
  readonly reward: number;
  /** Nothing can follow. */
  readonly terminated: boolean;
  /** The episode stops here, as at a time limit, though the system could go on. */
  readonly truncated: boolean;
}

/** A system that can be tried out, one episode at a time. */
export interface Env {
  readonly observation: Space;
  /** Continuous action columns have `low` and `high`. */
  readonly action: Space;
  /** Starts an episode and gives its first observation. All of the episode's randomness comes from `rng`. */
  reset(rng: Rng): Value;
  step(action: Value): Step;
  /** For discrete actions, those that the current state has. Without it, every state has all of them. */
  allowedActions?(): readonly Label[];
  /** The finite model that the environment draws from, if it has one. It lets a method try any state and action. */
  readonly mdp?: TabularMdp;
  /** Frees what the environment holds, such as a child process. */
  close?(): void;
}

/** A view of `env` in which `changes` replaces some of the members that it has. Everything else is passed on. */
export function wrapEnv<E extends Env>(env: E, changes: Partial<Env> & Readonly<Record<string, unknown>>): E {
  // Spreading `env` would lose the methods of a class instance. The target is empty because `env` may be frozen.
  return new Proxy({} as E, {
    has: (_, key) => key in env,
    get(_, key): unknown {
      const member: unknown = Reflect.get(env, key);
      if (member !== undefined && Object.hasOwn(changes, key)) return Reflect.get(changes, key);
      return typeof member === "function" ? member.bind(env) : member;
    },
  });
}
