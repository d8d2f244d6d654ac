import type { Env } from "@ballast-rl/core";
import type { Simulation } from "./simulation.js";

/** A view of `env` in which `changes` replaces some of the members that it has. Everything else is passed on. */
export function wrap<E extends Env>(env: E, changes: Partial<Simulation>): E {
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
