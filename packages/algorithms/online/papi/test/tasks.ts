/** One decision in large units: two doses should match a level and its opposite. */
export function twoDoses() {
  let level = 0;
  return {
    observation: { kind: "continuous", columns: [{ name: "level" }] },
    action: { kind: "continuous", columns: ["first", "second"].map((name) => ({ name, low: 10, high: 30 })) },
    reset(rng) {
      level = 15 + 10 * rng.uniform();
      return [1000 * level];
    },
    step([first, second]) {
      const reward = -1e4 * Math.hypot(first - level, second - (40 - level));
      return { observation: [1000 * level], reward, terminated: true, truncated: false };
    },
  };
}

/** One decision: name the colour that is shown. */
export function naming() {
  const labels = ["red", "green", "blue"];
  let shown = labels[0];
  return {
    observation: { kind: "discrete", name: "shown", labels },
    action: { kind: "discrete", name: "named", labels },
    reset(rng) {
      shown = labels[rng.integer(3)];
      return shown;
    },
    step: (named) => ({ observation: shown, reward: Number(named === shown), terminated: true, truncated: false }),
  };
}
