import { startShares, type TabularMdp, type TrainingContext } from "@ballast-rl/core";

/** The model in which the end of an episode starts the next. It has the same pairs, and no terminal states. */
export function restarting(mdp: TabularMdp, { emit }: TrainingContext): TabularMdp {
  const { stateOffsets, pairOffsets } = mdp;
  const kept = [...mdp.states.keys()].filter((state) => stateOffsets[state] < stateOffsets[state + 1]);
  const places = new Map(kept.map((state, place) => [state, place]));
  const shares = startShares(mdp);
  const total = kept.reduce((sum, state) => sum + shares[state], 0);
  const starts = kept.map((state, place) => [place, shares[state] / total]).filter(([, share]) => share > 0);
  const [offsets, successors, probabilities, rewards]: number[][] = [[0], [], [], []];
  for (const pair of mdp.pairActions.keys()) {
    for (let t = pairOffsets[pair]; t < pairOffsets[pair + 1]; t++) {
      const place = places.get(mdp.successors[t]);
      for (const [to, share] of place === undefined ? starts : [[place, 1]]) {
        successors.push(to);
        probabilities.push(share * mdp.probabilities[t]);
        rewards.push(mdp.rewards[t] + (mdp.terminalValues?.[mdp.successors[t]] ?? 0));
      }
    }
    offsets.push(successors.length);
  }
  if (mdp.successors.some((state) => !places.has(state))) {
    const text =
      "Episodes end here, so rhi maximises the reward per step over one episode after another. That need not maximise an episode's return.";
    emit({ kind: "warning", text });
  }
  return {
    states: kept.map((state) => mdp.states[state]),
    actions: mdp.actions,
    stateOffsets: Uint32Array.from([0, ...kept.map((state) => stateOffsets[state + 1])]),
    pairActions: mdp.pairActions,
    pairOffsets: new Uint32Array(offsets),
    successors: new Uint32Array(successors),
    probabilities: new Float64Array(probabilities),
    rewards: new Float64Array(rewards),
  };
}
