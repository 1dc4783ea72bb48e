"""Runs the benchmarks and prints each row's ratio to its baseline, beside its target.

Exit status: 0 if every target is met, 1 if one is missed, 2 if a benchmark could not run.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from harness import REPETITIONS, Measurement, Row

FOLDER = Path(__file__).resolve().parent
NANOSECONDS = {"ns": 1.0, "us": 1e3, "ms": 1e6, "s": 1e9}
# What Google Benchmark appends to a name to say how it was run.
RUN_SUFFIX = re.compile(r"/(iterations:\d+|repeats:\d+|min_time:[\d.]+|\w+_time)(?=/|$)")
HEADER = ["Row", "Work", "Baseline", "Ratio", "Target", "Result"]
MISSED = "MISSED"


class BenchmarkError(Exception):
    pass


@dataclass
class Results:
    measurements: dict[str, Measurement] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)

    def add(self, new: Measurement) -> None:
        """Keeps the least of a measurement's repetitions, with every time in nanoseconds."""
        if new.unit in NANOSECONDS:
            new = Measurement(new.name, new.value * NANOSECONDS[new.unit], "ns")
        old = self.measurements.get(new.name, new)
        self.measurements[new.name] = min(old, new, key=lambda each: each.value)

    def find(self, name: str) -> Measurement:
        if name not in self.measurements:
            raise BenchmarkError(f"a row names '{name}', which nothing measured")
        return self.measurements[name]


def output_of(command: list[str | Path]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        words = " ".join(map(str, command))
        raise BenchmarkError(f"{words} exited with {done.returncode}\n{done.stderr}")
    return done.stdout


def add_google_run(run: dict[str, Any], results: Results) -> None:
    name = RUN_SUFFIX.sub("", run["run_name"])
    if run.get("error_occurred"):
        raise BenchmarkError(f"{name}: {run['error_message']}")
    if "items_per_second" in run:
        results.add(Measurement(name, 1 / run["items_per_second"], "s"))
    else:
        by_wall_clock = re.search("/(real|manual)_time", run["run_name"])
        time = run["real_time" if by_wall_clock else "cpu_time"]
        results.add(Measurement(name, time, run["time_unit"]))
    for counter, value in run.items():
        if isinstance(value, float):
            unit = "MB" if counter.endswith("_mb") else ""
            results.add(Measurement(f"{name}:{counter}", value, unit))


def run_program(program: Path, results: Results) -> None:
    if not program.exists():
        raise BenchmarkError(f"{program} is not built: run ./dev bench")
    with tempfile.NamedTemporaryFile("r") as record:
        flags = [f"out={record.name}", f"repetitions={REPETITIONS}", "min_time=0.15"]
        flags.append("enable_random_interleaving=true")
        output_of([program, *(f"--benchmark_{flag}" for flag in flags)])
        document = json.load(record)
    for key, text in document["context"].items():
        if key.startswith("row "):
            label, work, baseline, target = text.split("|")
            results.rows.append(Row(label, work, baseline, float(target) if target else None))
    for run in document["benchmarks"]:
        if run["run_type"] == "iteration":
            add_google_run(run, results)


def run_script(script: Path, build: Path, results: Results) -> None:
    for line in output_of([sys.executable, script, build]).splitlines():
        item = json.loads(line)
        if "Row" in item:
            results.rows.append(Row(**item["Row"]))
        else:
            results.add(Measurement(**item["Measurement"]))


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def quantity(value: float, unit: str) -> str:
    if unit == "ns":
        unit = next((each for each in ("s", "ms", "us") if value >= NANOSECONDS[each]), "ns")
        value /= NANOSECONDS[unit]
    return f"{figure(value)} {unit}".strip()


def ratio_text(ratio: float, unit: str) -> str:
    return f"{figure(1 / ratio)}× faster" if unit == "ns" and 0 < ratio < 1 else f"{figure(ratio)}×"


def cells(row: Row, results: Results) -> list[str]:
    work = results.find(row.work)
    if row.baseline:
        baseline = results.find(row.baseline)
        if baseline.unit != work.unit or baseline.value <= 0:
            raise BenchmarkError(f"'{row.work}' cannot be divided by '{row.baseline}'")
        score = work.value / baseline.value
        middle = [quantity(baseline.value, work.unit), ratio_text(score, work.unit)]
        target = ratio_text(row.at_most or 0, work.unit)
    else:
        # A limit on a time is given in seconds.
        per_unit = NANOSECONDS["s"] if work.unit == "ns" else 1
        score = work.value / per_unit
        middle = ["", ""]
        target = quantity((row.at_most or 0) * per_unit, work.unit)
    verdict = ["", ""]
    if row.at_most is not None:
        target = target if target.endswith("faster") else f"at most {target}"
        verdict = [target, "met" if score <= row.at_most else MISSED]
    return [row.label, quantity(work.value, work.unit), *middle, *verdict]


def print_table(lines: list[list[str]]) -> None:
    """In Markdown, so that it can go into the docs as it is."""
    widths = [max(map(len, column)) for column in zip(HEADER, *lines, strict=True)]
    for line in [HEADER, ["-" * width for width in widths], *lines]:
        print("|", " | ".join(map(str.ljust, line, widths)), "|")


def run_benchmark(name: str, build: Path) -> list[list[str]]:
    results = Results()
    if (FOLDER / f"{name}_bench.cpp").exists():
        run_program(build / "benchmarks" / f"{name}_bench", results)
    if (script := FOLDER / f"{name}_bench.py").exists():
        run_script(script, build, results)
    if not results.rows:
        raise BenchmarkError("it declares no row")
    return [cells(row, results) for row in results.rows]


def main() -> int:
    files = [*FOLDER.glob("*_bench.cpp"), *FOLDER.glob("*_bench.py")]
    known = sorted({file.stem.removesuffix("_bench") for file in files})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)}; by default all")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"there is no benchmark '{unknown[0]}': choose from {', '.join(known)}")

    status = 0
    for name in arguments.names or known:
        print(f"\n## {name}\n", flush=True)
        try:
            lines = run_benchmark(name, arguments.build.resolve())
        except BenchmarkError as error:
            print(f"{name}: {error}", file=sys.stderr)
            status = 2
            continue
        print_table(lines)
        if any(line[-1] == MISSED for line in lines):
            status = max(status, 1)
    return status


if __name__ == "__main__":
    sys.exit(main())
