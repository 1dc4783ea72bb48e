"""What a NAME_bench.py script uses to measure things and to hand them to run.py."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

REPETITIONS = 3


@dataclass(frozen=True)
class Measurement:
    name: str
    value: float
    unit: str


@dataclass(frozen=True)
class Row:
    """One line of the report: `work` divided by `baseline`, both the names of measurements."""

    label: str
    work: str
    baseline: str = ""
    at_most: float | None = None


def report(*items: Measurement | Row) -> None:
    for item in items:
        print(json.dumps({type(item).__name__: asdict(item)}), flush=True)


def sidehush_command() -> str:
    """The command in the build folder that run.py was given."""
    return str(Path(sys.argv[1]) / "bin" / "sidehush")


def best_seconds(
    work: Callable[[], object], clock: Callable[[], float] = time.process_time
) -> float:
    """The shortest of a few calls, in this process's CPU time unless told otherwise."""
    times = []
    for _ in range(REPETITIONS):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


@dataclass(frozen=True)
class Usage:
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float


def run_once(command: Sequence[str | Path], statuses: Sequence[int] = (0,)) -> Usage:
    """Runs a program, drops its output, and fails unless it exits with one of `statuses`."""
    # A child of this process would inherit its peak memory, so GNU time starts the program.
    with tempfile.NamedTemporaryFile("r") as record:
        start = time.perf_counter()
        timed = ["time", "--quiet", "--format=%U %S %M", f"--output={record.name}", *command]
        done = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
        wall_seconds = time.perf_counter() - start
        if done.returncode not in statuses:
            message = done.stderr.decode(errors="replace")
            raise RuntimeError(f"{command[0]} exited with {done.returncode}: {message}")
        user, system, kibibytes = map(float, record.read().split())
    return Usage(wall_seconds, user + system, kibibytes * 1024 / 1e6)


def best_run(command: Sequence[str | Path], statuses: Sequence[int] = (0,)) -> Usage:
    """The least times and the most memory over a few runs."""
    runs = [run_once(command, statuses) for _ in range(REPETITIONS)]
    return Usage(
        min(run.wall_seconds for run in runs),
        min(run.cpu_seconds for run in runs),
        max(run.peak_megabytes for run in runs),
    )
