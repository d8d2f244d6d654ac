"""Compares `ballast solve` with Storm on the chance of reaching a label in a PRISM interval model.

Usage: python interval_storm.py MODEL.tra LABEL. Prints the largest gap over all states, for each case, as JSON.
"""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import stormpy

BALLAST = Path(__file__).resolve().parents[3] / "apps/cli/bin/ballast.js"


def as_drn(transitions: Path) -> str:
    """The model in Storm's own explicit format."""
    header, *marks = transitions.with_suffix(".lab").read_text().splitlines()
    names = dict(entry.replace('"', "").split("=") for entry in header.split())
    labels = {state: [names[i] for i in own.split()] for state, own in (mark.split(":") for mark in marks)}
    sizes, *rows = transitions.read_text().splitlines()
    states, choices, _ = sizes.split()
    moves: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for state, choice, successor, interval, *_ in map(str.split, rows):
        moves[state][choice].append(f"\t\t{successor} : {interval.replace(',', ', ')}")
    lines = ["@type: MDP", "@parameters", "", "@reward_models", "", "@nr_states", states, "@nr_choices", choices, "@model"]
    for state in map(str, range(int(states))):
        lines.append(" ".join(["state", state, *labels.get(state, [])]))
        for choice, targets in moves[state].items():
            lines += [f"\taction {choice}", *targets]
    return "\n".join(lines) + "\n"


def main(transitions: str, label: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.drn")
        path.write_text(as_drn(Path(transitions)))
        model = stormpy.build_model_from_drn[stormpy.Interval](path)
    environment = stormpy.Environment()
    environment.solver().min_max().precision = stormpy.Rational("1/1000000000000")
    modes = stormpy.UncertaintyResolutionMode
    for case, mode, flags in [("worst", modes.ROBUST, []), ("best", modes.COOPERATIVE, ["--optimistic"])]:
        goal = stormpy.parse_property(f'Pmax=? [F "{label}"]')
        result = stormpy.model_checking(model, goal, uncertainty_resolution_mode=mode, environment=environment)
        command = ["node", str(BALLAST), "solve", transitions, "--goal", label, "--json", *flags]
        ours = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        gap = max(abs(result.get_value(state) - value) for state, value in zip(ours["states"], ours["values"]))
        figures = {"storm": result.get_value(0), "ballast": ours["values"][0], "errorBound": ours["errorBound"]}
        print(json.dumps({"case": case, **figures, "largestGap": gap}))


if __name__ == "__main__":
    main(*sys.argv[1:])
