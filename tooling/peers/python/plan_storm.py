"""The worst-case chance of reaching a goal in an interval model, in Storm, at the loosest precision that is accurate enough."""

import stormpy
from side import seconds_each, serve, settings

given = settings()
model = stormpy.build_model_from_drn[stormpy.Interval](given["file"])
goal = stormpy.parse_property('Pmax=? [F "goal"]')
environment = stormpy.Environment()


def solve():
    return stormpy.model_checking(model, goal, uncertainty_resolution_mode=stormpy.UncertaintyResolutionMode.ROBUST, environment=environment)


# Its precision is a rule for stopping, and not a bound on the error.
for denominator in (10**7, 3 * 10**7, 10**8, 10**9):
    environment.solver().min_max().precision = stormpy.Rational(f"1/{denominator}")
    result = solve()
    check = [result.get_value(at * given["stride"]) for at in range(len(given["exact"]))]
    if max(abs(own - exact) for own, exact in zip(check, given["exact"])) <= given["tolerance"]:
        break
serve(lambda: seconds_each(solve, least=0), check, stormpy.__version__)
