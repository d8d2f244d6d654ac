"""The peers' half of the exchange that src/race.ts describes."""

import json
import resource
import sys
import time
from collections.abc import Callable

# Libraries print too, so answers are marked.
MARK = "@answer "


def settings() -> dict:
    return json.loads(sys.argv[1])


def serve(measure: Callable[[], float], check: list[float], version: str, who: int = resource.RUSAGE_SELF) -> None:
    print(f"\n{MARK}{json.dumps({'check': check, 'version': version})}", flush=True)
    for _ in sys.stdin:
        answer = {"seconds": measure(), "peakBytes": resource.getrusage(who).ru_maxrss * 1024}
        print(f"\n{MARK}{json.dumps(answer)}", flush=True)


def seconds_each(work: Callable[[], object], count: int = 1, least: float = 1.0) -> float:
    """Repeats `work`, which does `count` of something, for at least `least` seconds."""
    done, start = 0, time.perf_counter()
    while done == 0 or time.perf_counter() - start < least:
        work()
        done += count
    return (time.perf_counter() - start) / done
