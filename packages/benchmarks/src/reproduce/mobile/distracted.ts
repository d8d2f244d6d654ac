import { columnsOf, createRng, type Value } from "@ballast-rl/core";
import { pendulum, type Simulation } from "@ballast-rl/environments";

/** The pendulum with a fourth column that has no bearing on anything: noise, which grows with the rod's speed. */
export function distractedPendulum(): Simulation {
  const inner = pendulum();
  let noise = createRng(0);
  const distract = (seen: Value): number[] => {
    const [cos, sin, spin] = seen as number[];
    return [cos, sin, spin, (0.2 + Math.abs(spin)) * noise.normal()];
  };
  return {
    observation: { kind: "continuous", columns: [...columnsOf(inner.observation), { name: "vibration" }] },
    action: inner.action,
    getState: inner.getState,
    setState: (state) => distract(inner.setState(state)),
    reset(rng) {
      noise = rng.split("vibration");
      return distract(inner.reset(rng));
    },
    step(action) {
      const step = inner.step(action);
      return { ...step, observation: distract(step.observation) };
    },
  };
}
