import { againstReplies, type BackupFactory, type Reply } from "@ballast-rl/planning";
import { type ModelSet, range } from "./model-set.js";

/** A curved set has no last corner for the game at a state to end on, so that is solved only this closely. */
const GAME_ACCURACY = 1e-9;

/** For each state, the rows that its transitions use, by the radius that they share. */
function rowsByState({ mdp, offsets, parameters, groups }: ModelSet): number[][][] {
  const rowOf = new Uint32Array(offsets[offsets.length - 1]);
  const groupOf = new Uint32Array(offsets.length - 1);
  for (const [group, rows] of groups.entries()) {
    for (const row of rows) {
      groupOf[row] = group;
      rowOf.fill(row, offsets[row], offsets[row + 1]);
    }
  }
  return mdp.states.map((_, state) => {
    const pairs = range(mdp.stateOffsets[state], mdp.stateOffsets[state + 1]);
    const lists = new Map<number, number[]>();
    for (const row of new Set(pairs.map((pair) => rowOf[parameters[mdp.pairOffsets[pair]]]))) {
      lists.set(groupOf[row], [...(lists.get(groupOf[row]) ?? []), row]);
    }
    return [...lists.values()];
  });
}

/**
 * The backup of the smallest rectangular set that holds `set`: each state, or with `sa` each pair, meets the model
 * that is worst for it alone. No model in the set makes a policy's values lower than these.
 */
export function hullBackup(set: ModelSet, rectangular: "s" | "sa"): BackupFactory {
  const { offsets, parameters, shares, region } = set;
  const rowsOf = rowsByState(set);
  const direction = new Float64Array(set.centre.length);
  const point = new Float64Array(set.centre.length);
  return (mdp, discount) => {
    const { stateOffsets, pairOffsets, successors, rewards } = mdp;
    const together =
      (state: number, values: Float64Array): Reply =>
      (mix, worth, moves) => {
        const eachMove = (visit: (action: number, t: number, outcome: number) => void): void => {
          for (let action = 0, pair = stateOffsets[state]; action < mix.length; action++, pair++) {
            for (let t = pairOffsets[pair]; t < pairOffsets[pair + 1]; t++)
              visit(action, t, rewards[t] + discount * values[successors[t]] - values[state]);
          }
        };
        for (const row of rowsOf[state].flat()) direction.fill(0, offsets[row], offsets[row + 1]);
        eachMove((action, t, outcome) => {
          direction[parameters[t]] += mix[action] * shares[t] * outcome;
        });
        for (const rows of rowsOf[state]) region.lowest(direction, rows, point);
        worth.fill(0);
        eachMove((action, t, outcome) => {
          worth[action] += shares[t] * point[parameters[t]] * outcome;
          moves?.add(successors[t], mix[action] * shares[t] * point[parameters[t]]);
        });
        for (let action = 0; action < mix.length; action++) worth[action] += values[state];
      };
    const apart = (state: number, values: Float64Array): Reply => {
      const reply = together(state, values);
      const known: number[] = [];
      return (mix, worth, moves) => {
        for (const [action, share] of mix.entries()) {
          if (share === 0 || (known[action] !== undefined && !moves)) continue;
          const alone = mix.map((_, other) => Number(other === action));
          reply(alone, worth, moves && { add: (to, probability) => moves.add(to, share * probability) });
          known[action] = worth[action];
        }
        for (const action of mix.keys()) worth[action] = known[action] ?? 0;
      };
    };
    return againstReplies(mdp, rectangular === "s" ? together : apart, GAME_ACCURACY);
  };
}
