"""The worst mean within an L1 ball as a linear programme, in HiGHS. One model is kept, so each solve starts warm."""

import json
from pathlib import Path

import highspy
import numpy as np
from side import seconds_each, serve, settings

case = json.loads(Path(settings()["case"]).read_text())
count = len(case["rows"][0]["values"])
columns, zeros, ones = np.arange(2 * count, dtype=np.int32), np.zeros(2 * count), np.ones(count)
highs = highspy.Highs()
for name, value in {"output_flag": False, "presolve": "off", "threads": 1}.items():
    highs.setOptionValue(name, value)
# The variables are the probability added to each outcome, then that taken from it.
highs.addVars(2 * count, zeros, zeros)
highs.addRow(0, 0, 2 * count, columns, np.concatenate([ones, -ones]))
highs.addRow(0, case["radius"], 2 * count, columns, np.concatenate([ones, ones]))
rows = [(np.array(row["values"]), np.array(row["probabilities"])) for row in case["rows"]]
problems = [(np.concatenate([v, -v]), np.concatenate([ones, p]), float(v @ p)) for v, p in rows]


def solve_all() -> list[float]:
    answers = []
    for costs, uppers, nominal in problems:
        highs.changeColsCost(2 * count, columns, costs)
        highs.changeColsBounds(2 * count, columns, zeros, uppers)
        highs.run()
        answers.append(nominal + highs.getObjectiveValue())
    return answers


serve(lambda: seconds_each(solve_all, len(rows)), solve_all(), highs.version())
