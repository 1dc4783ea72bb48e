"""Puts each fault of faults.toml into a copy of the C++, and requires the model tests to fail.

Usage: mutate.py [WORD], which tries only the faults with WORD in their name or path.
Exit status: 0 if every fault is caught, 1 if one is missed, 2 if one could not be tried.
"""

import os
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COPY = ROOT / "build" / "mutate"
BUILD_INPUTS = ("cmake", "proofs", "property_tests", "samplers", "src")
SECONDS_A_RUN = 600


class MutationError(Exception):
    """A fault could not be tried, so nothing is known about it."""


@dataclass(frozen=True)
class Fault:
    path: str
    name: str
    right: str
    wrong: str

    def applied_to(self, source: str) -> str:
        if (found := source.count(self.right)) != 1:
            raise MutationError(f"{self.path} has {self.right!r} {found} times, not once")
        return source.replace(self.right, self.wrong)


def read_faults() -> list[Fault]:
    files = tomllib.loads((ROOT / "tools" / "faults.toml").read_text(encoding="utf-8"))
    return [Fault(path, name, *texts) for path in files for name, texts in files[path].items()]


def cmake(*arguments: str) -> None:
    environment = os.environ | {"CCACHE_BASEDIR": str(COPY)}
    done = subprocess.run(
        ["cmake", *arguments], cwd=COPY, env=environment, capture_output=True, text=True
    )
    if done.returncode != 0:
        raise MutationError(f"the copy does not build:\n{done.stdout[-4000:]}{done.stderr}")


def make_copy() -> None:
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in BUILD_INPUTS:
        shutil.copytree(ROOT / folder, COPY / folder)
    shutil.copy(ROOT / "CMakeLists.txt", COPY)
    # The flags of `./dev test`, so that its objects are found in the compiler cache.
    settings = ("TESTS=ON", "WERROR=ON", "COMMAND=OFF", "INSTALL=OFF")
    options = [f"-DSIDEHUSH_{setting}" for setting in settings]
    cmake("-B", "build", "-G", "Ninja", "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache", *options)


def failing_test() -> str | None:
    """Builds the copy, and names the first model test that fails on it."""
    jobs = len(os.sched_getaffinity(0))
    cmake("--build", "build", "--target", "model_tests", "--parallel", str(jobs))
    done = subprocess.run(
        [COPY / "build" / "tests" / "model_tests", "--abort"],
        env=os.environ | {"RC_PARAMS": "seed=1 noshrink=1"},
        capture_output=True,
        text=True,
        timeout=SECONDS_A_RUN,
    )
    if done.returncode == 0:
        return None
    # Catch2 prints a failing test's name under a rule.
    _, rule, report = done.stdout.partition("-" * 79 + "\n")
    if not rule:
        raise MutationError(f"the tests ended without a report:\n{done.stderr}")
    return report.splitlines()[0]


def catcher_of(fault: Fault) -> str | None:
    file = COPY / fault.path
    source = file.read_text(encoding="utf-8")
    file.write_text(fault.applied_to(source), encoding="utf-8")
    try:
        return failing_test()
    finally:
        file.write_text(source, encoding="utf-8")


def count_caught(faults: list[Fault]) -> int:
    if not faults:
        raise MutationError("no fault has that word")
    make_copy()
    if test := failing_test():
        raise MutationError(f"'{test}' fails without any fault")
    caught = 0
    for fault in faults:
        test = catcher_of(fault)
        caught += test is not None
        print(f"{fault.name}: " + (f"caught by '{test}'" if test else "MISSED"), flush=True)
    return caught


def main(arguments: list[str]) -> int:
    word = arguments[0] if arguments else ""
    faults = [fault for fault in read_faults() if word in fault.name or word in fault.path]
    try:
        caught = count_caught(faults)
    except (MutationError, subprocess.TimeoutExpired) as error:
        print("mutate:", error, file=sys.stderr)
        return 2
    print(f"mutate: {caught} of {len(faults)} faults caught")
    return 0 if caught == len(faults) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
