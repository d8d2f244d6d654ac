/** How far ahead each slope is taken, and its weight. */
const STAGES = { reaches: [0, 0.5, 0.5, 1], weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6] };

/** Gives a function that advances a state of `size` numbers in place, by one step of the classical Runge-Kutta method. */
export function rungeKutta(
  size: number,
  writeRates: (state: Float64Array, rates: Float64Array) => void,
): (state: Float64Array, duration: number) => void {
  const [next, probe, rates] = [0, 1, 2].map(() => new Float64Array(size));
  return (state, duration) => {
    next.set(state);
    rates.fill(0);
    for (let stage = 0; stage < 4; stage++) {
      for (let i = 0; i < size; i++) probe[i] = state[i] + STAGES.reaches[stage] * duration * rates[i];
      writeRates(probe, rates);
      for (let i = 0; i < size; i++) next[i] += STAGES.weights[stage] * duration * rates[i];
    }
    state.set(next);
  };
}
