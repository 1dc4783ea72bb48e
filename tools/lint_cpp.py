"""Runs clang-tidy on each given folder, or on all of them, as one translation unit a folder.

Most of clang-tidy's time goes to parsing library headers, so this is many times faster than a run
for each file.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nanobind

ROOT = Path(__file__).resolve().parents[1]
CLANG_TIDY = "clang-tidy-22"  # Earlier releases also check library headers, which is slow.
LAYER_FOLDERS = ["samplers", "src/sidehush/*", "property_tests/*", "python/native"]
# Each file in these is a program, or a part that is linked by itself.
PROGRAM_FOLDERS = [
    "benchmarks",
    "examples",
    "fuzz",
    "property_tests/support",
    "property_tests/taint",
]
FLAGS = [
    "-std=c++20",
    *(f"-I{ROOT / folder}" for folder in ("samplers", "src", "property_tests", "benchmarks")),
    f"-isystem{sysconfig.get_path('include')}",
    f"-isystem{nanobind.include_dir()}",
    *(f'-DSIDEHUSH_{name}=""' for name in ("VERSION", "SOURCE_DIR", "BINARY_DIR")),
]


def units(folder: Path) -> list[list[Path]]:
    sources = sorted(folder.rglob("*.cpp"))
    if any(folder.is_relative_to(ROOT / name) for name in PROGRAM_FOLDERS):
        return [[source] for source in sources]
    return [sources] if sources else []


def tidy(sources: list[Path]) -> bool:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{source}"\n' for source in sources)
        unit.flush()
        config = f"--config-file={ROOT / '.clang-tidy'}"
        done = subprocess.run(
            [CLANG_TIDY, "--quiet", config, unit.name, "--", *FLAGS],
            capture_output=True,
            text=True,
            check=False,
        )
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main(arguments: list[str]) -> int:
    folders = {Path(argument).resolve() for argument in arguments} or {
        folder for pattern in LAYER_FOLDERS + PROGRAM_FOLDERS for folder in ROOT.glob(pattern)
    }
    work = [unit for folder in sorted(folders) if folder.is_dir() for unit in units(folder)]
    with ThreadPoolExecutor(1 if arguments else os.cpu_count()) as pool:
        clean = list(pool.map(tidy, sorted(work, key=len, reverse=True)))
    print(f"clang-tidy: {sum(clean)} of {len(clean)} units clean")
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
