"""Times commands from their start to their end, one after the other or all at once."""

import resource
import subprocess

from side import seconds_each, serve, settings

given = settings()


def run() -> None:
    processes = []
    for command in given["commands"]:
        processes.append(subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
        if not given.get("together"):
            processes[-1].wait()
    failed = [own.args for own in processes if own.wait() != 0]
    if failed:
        raise SystemExit(f"This failed: {failed[0]}")


serve(lambda: seconds_each(run), [], "", resource.RUSAGE_CHILDREN)
