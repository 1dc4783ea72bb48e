"""Builds the Coq proofs out of tree, rechecks them with coqchk, and audits their axioms.

Usage: prove.py [SOURCES [BUILD]], by default proofs/ and build/. Writes BUILD/proofs-check/;
remove that folder to check unchanged sources again.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LIBRARY = ("-R", ".", "Sidehush")
SECONDS_A_STEP = 900

# What the standard library's real numbers rest on.
ALLOWED_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}
UNPROVED = re.compile(r"\b(Admitted|admit|Abort|Axioms?|Parameters?|Conjecture)\b")
CLAIM = re.compile(r"^\s*(?:Theorem|Corollary|Example)\s+([\w']+)", re.M)


class ProofError(Exception):
    """The proofs do not establish what they state."""


def run(folder: Path, *command: str) -> str:
    result = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=SECONDS_A_STEP, check=False
    )
    if result.returncode != 0:
        raise ProofError(f"{command[0]} failed:\n{result.stderr.strip()}")
    return result.stdout


def code_of(path: Path) -> str:
    return re.sub(r"\(\*.*?\*\)", "", path.read_text(encoding="utf-8"), flags=re.S)


def module_of(file: Path) -> str:
    return ".".join(("Sidehush", *file.with_suffix("").parts))


def refuse_unproved(sources: Path, files: list[Path]) -> None:
    for file in files:
        if found := UNPROVED.search(code_of(sources / file)):
            raise ProofError(f"{file} uses {found[1]}")


def mirror(sources: Path, files: list[Path], build: Path) -> None:
    """Copies what has changed. Starts afresh if a file came or went, so nothing stale is found."""
    if build.exists() and sorted(path.relative_to(build) for path in build.rglob("*.v")) != files:
        shutil.rmtree(build)
    for file in files:
        copy, text = build / file, (sources / file).read_bytes()
        if not copy.exists() or copy.read_bytes() != text:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(text)


def compile_all(build: Path, files: list[Path]) -> None:
    quiet = ("-arg", "-w", "-arg", "-ambiguous-paths")
    run(build, "coq_makefile", *LIBRARY, *quiet, *map(str, files), "-o", "Makefile")
    run(build, "make", "--silent", f"--jobs={len(os.sched_getaffinity(0))}")


def recheck(build: Path, files: list[Path]) -> None:
    """Runs the stand-alone kernel on our modules. The libraries below them are taken as built."""
    modules = [argument for file in files for argument in ("-norec", module_of(file))]
    run(build, "coqchk", "-silent", *LIBRARY, *modules)


def claims(build: Path, files: list[Path]) -> Iterator[tuple[str, str]]:
    for file in files:
        for name in CLAIM.findall(code_of(build / file)):
            yield module_of(file), name


def assumptions(build: Path, claimed: list[tuple[str, str]]) -> set[str]:
    """All that the claims take on trust: axioms, and checks that were switched off."""
    requires = "".join(f"Require {module}.\n" for module in dict(claimed))
    # One term that mentions every claim costs one walk through the libraries, and not one each.
    mentions = "".join(f"let _ := @{module}.{name} in " for module, name in claimed)
    audit = build / "audit" / "Audit.v"
    audit.parent.mkdir(exist_ok=True)
    audit.write_text(f"{requires}Definition claims := {mentions}I.\nPrint Assumptions claims.\n")
    try:
        report = run(build, "coqc", *LIBRARY, str(audit))
    finally:
        shutil.rmtree(audit.parent)
    names = set(re.findall(r"^\S+", report, re.M))
    if not names & {"Axioms:", "Closed"}:
        raise ProofError(f"cannot read the list of assumptions:\n{report}")
    return names - {"Axioms:", "Closed"}


def fingerprint(sources: Path, files: list[Path]) -> str:
    """Of the sources, this program and Coq's version."""
    parts = [Path(__file__).read_bytes(), run(sources, "coqc", "--version").encode()]
    parts += [part for file in files for part in (bytes(file), (sources / file).read_bytes())]
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def check(sources: Path, files: list[Path], build: Path) -> str:
    refuse_unproved(sources, files)
    claimed = list(claims(sources, files))
    if not claimed:
        raise ProofError(f"{sources} holds no theorem")
    mirror(sources, files, build)
    compile_all(build, files)
    recheck(build, files)
    axioms = assumptions(build, claimed)
    if foreign := axioms - ALLOWED_AXIOMS:
        raise ProofError(f"a theorem rests on {', '.join(sorted(foreign))}")
    listed = "".join(f"\n  {axiom}" for axiom in sorted(axioms))
    return f"{len(claimed)} statements checked, on {len(axioms)} standard axioms{listed}"


def prove(sources: Path, build: Path) -> str:
    files = sorted(path.relative_to(sources) for path in sources.rglob("*.v"))
    passed = build / f"{fingerprint(sources, files)}.passed"
    if passed.exists():
        return f"unchanged since the last run: {passed.read_text()}"
    for earlier in build.glob("*.passed"):
        earlier.unlink()
    summary = check(sources, files, build)
    passed.write_text(summary)
    return summary


def main(arguments: list[str]) -> int:
    sources = Path(arguments[0]) if arguments else ROOT / "proofs"
    parent = Path(arguments[1]) if len(arguments) > 1 else ROOT / "build"
    try:
        print("proofs:", prove(sources.resolve(), parent.resolve() / "proofs-check"))
    except (ProofError, OSError, subprocess.TimeoutExpired) as error:
        print("proofs:", error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
