"""Checks that the spec, the code, the tests and the proofs name the same clauses.

Usage: check_spec.py [ROOT]. The rules are in spec/README.md.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

NAME = r"[A-Z][A-Z0-9]*(?:-[A-Z0-9]+)+"
KINDS = ("proof", "model", "property", "exhaustive", "statistical", "example")
SOURCE_FOLDERS = ("samplers", "src", "proofs", "property_tests", "python", "fuzz", "examples")
SOURCE_SUFFIXES = (".hpp", ".cpp", ".v", ".py", ".pyi", ".ml")
CATCH_TEST = re.compile(
    r'^(?:TEMPLATE_)?TEST_CASE\(\s*(?:"(?:[^"\\]|\\.)*"\s*)+,\s*((?:"[^"]*"\s*)+)(.*?)^}',
    re.M | re.S,
)
CITATION = re.compile(rf"Spec: ((?:{NAME}(?:,(?:\s|///)*)?)+)")

Evidence = dict[str, set[str]]


@dataclass(frozen=True)
class Clause:
    name: str
    page: Path
    promised: tuple[str, ...]


def read_clauses(root: Path) -> Iterator[Clause]:
    for page in sorted((root / "spec").glob("*.md")):
        text = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)
        for name, body in re.findall(rf"^### ({NAME})$(.*?)(?=^#|\Z)", text, re.M | re.S):
            line = re.search(r"Evidence:([^.]*)\.", re.sub(r"\([^)]*\)", "", body))
            promised = re.findall(r"[^\s,]+", line[1]) if line else []
            yield Clause(name, page.relative_to(root), tuple(promised))


def source_files(root: Path) -> Iterator[Path]:
    for folder in SOURCE_FOLDERS:
        for path in sorted((root / folder).rglob("*")):
            if path.suffix in SOURCE_SUFFIXES:
                yield path


def theorems(text: str) -> Iterator[tuple[str, set[str]]]:
    code = re.sub(r"\(\*.*?\*\)", "", text, flags=re.S)
    for name in re.findall(r"^\s*Theorem (\w+)", code, re.M):
        yield name.upper().replace("_", "-"), {"proof"}


def tagged_tests(text: str) -> Iterator[tuple[str, set[str]]]:
    for tag_text, body in CATCH_TEST.findall(text):
        tags = re.findall(r"\[([^]]+)]", re.sub(r'"\s*"', "", tag_text))
        hidden = any(tag.startswith((".", "!")) for tag in tags)
        kinds = {"example"} | (set(tags) & {"model", "exhaustive", "statistical"})
        if re.search(r"\brc::|\bRC_", body):
            kinds.add("property")
        for tag in tags:
            if re.fullmatch(NAME, tag):
                yield tag, set() if hidden else kinds
    for arguments in re.findall(
        r"^\s*(?:@|pytestmark = )pytest\.mark\.spec\(([^)]*)\)", text, re.M
    ):
        for name in re.findall(r'"([^"]+)"', arguments):
            yield name, {"example"}


def scan_sources(root: Path) -> tuple[list[tuple[str, Path]], Evidence]:
    """Every mention of a clause with its file, and the evidence that each clause has."""
    mentions: list[tuple[str, Path]] = []
    evidence: Evidence = defaultdict(set)
    for path in source_files(root):
        text = path.read_text(encoding="utf-8")
        names = [name for cited in CITATION.findall(text) for name in re.findall(NAME, cited)]
        for name, kinds in theorems(text) if path.suffix == ".v" else tagged_tests(text):
            evidence[name] |= kinds
            names.append(name)
        mentions += [(name, path.relative_to(root)) for name in names]
    return mentions, evidence


def linked_clauses(root: Path) -> Iterator[tuple[str, Path]]:
    """The clauses that pages name in backticks or as the text of a link."""
    for page in sorted([*root.glob("*.md"), *root.glob("spec/*.md"), *root.glob("docs/*.md")]):
        text = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)
        for name in re.findall(r"[`[]([A-Z]{3,}(?:-[A-Z][A-Z0-9]+)+)(?:`|]\()", text):
            yield name, page.relative_to(root)


def clause_problems(clause: Clause, found: set[str]) -> Iterator[str]:
    if not clause.promised:
        yield "promises no evidence"
    for kind in clause.promised:
        if kind not in KINDS:
            yield f"promises '{kind}', which is not one of {', '.join(KINDS)}"
        elif kind not in found:
            yield f"promises {kind} evidence, but there is none"


def problems(root: Path) -> Iterator[str]:
    mentions, evidence = scan_sources(root)
    known: set[str] = set()
    for clause in read_clauses(root):
        if clause.name in known:
            yield f"{clause.page}: {clause.name} is defined twice"
        known.add(clause.name)
        for problem in clause_problems(clause, evidence[clause.name]):
            yield f"{clause.page}: {clause.name} {problem}"
    if not known:
        yield "spec: there are no clauses"
    for name, path in dict.fromkeys([*mentions, *linked_clauses(root)]):
        if name not in known:
            yield f"{path}: {name} is not a clause of the spec"


def main(arguments: list[str]) -> int:
    root = Path(arguments[0]) if arguments else Path(__file__).resolve().parents[1]
    found = list(problems(root))
    print("\n".join(found) or f"spec: {len(list(read_clauses(root)))} clauses have their evidence")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
