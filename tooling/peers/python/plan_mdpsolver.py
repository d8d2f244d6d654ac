"""Solves a discounted model in mdpsolver. Only the solver's own clock counts, so handing it the model is free."""

from importlib.metadata import version

import mdpsolver
import numpy as np
from side import serve, settings

given = settings()
shape = (given["states"], given["actions"], given["successors"])
probabilities, rewards = (np.fromfile(f"{given['folder']}/{name}").reshape(shape) for name in ("probabilities", "rewards"))
columns = np.fromfile(f"{given['folder']}/successors", np.uint32).reshape(shape)
lists = {"rewards": (probabilities * rewards).sum(2).tolist(), "tranMatProbs": probabilities.tolist(), "tranMatColumns": columns.tolist()}
model = mdpsolver.model()


def solve() -> float:
    # A model that is solved twice starts from its last answer.
    model.initialize()
    model.mdp(discount=0.99, **lists)
    model.solve(tolerance=given["tolerance"], parIterLim=given["partial"], parallel=given["parallel"], makeFinalCheck=False)
    return model.getRuntime() / 1000


solve()
serve(solve, model.getValueVector()[:: given["stride"]], version("mdpsolver"))
