"""The spec check must fail on each kind of drift."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "tools/check_spec.py"
CITE = "Spec" + ": "  # In two parts, or the check would read this file's examples as citations.
TREE = {
    "spec/page.md": "### ONE-CLAUSE\nIt holds.\nEvidence: proof (model), property, exhaustive.\n",
    "src/code.hpp": f"/// {CITE}ONE-CLAUSE\n",
    "proofs/Proof.v": f"(** {CITE}ONE-CLAUSE *)\nTheorem one_clause : True.\n",
    "property_tests/a_test.cpp": 'TEST_CASE("holds", "[ONE-CLAUSE][exhaustive]") {\n rc::prop\n}\n',
    "docs/page.md": "See `ONE-CLAUSE`.\n",
}


def check(root, tree):
    for name, text in tree.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text)
    return subprocess.run([sys.executable, SCRIPT, root], capture_output=True, text=True)


def test_a_consistent_tree_passes(tmp_path):
    assert check(tmp_path, TREE).returncode == 0


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("src/code.hpp", "ONE-CLAUSE", "ONE-CLAUSE, NO-SUCH", "code.hpp: NO-SUCH is not a clause"),
        ("proofs/Proof.v", "ONE-CLAUSE", "NO-SUCH", "Proof.v: NO-SUCH is not a clause"),
        ("proofs/Proof.v", "True.", "True.\nTheorem no_such", "Proof.v: NO-SUCH is not a clause"),
        ("docs/page.md", "ONE-CLAUSE", "NOT-THERE", "page.md: NOT-THERE is not a clause"),
        ("property_tests/a_test.cpp", "[exh", "[NO-SUCH][exh", "NO-SUCH is not a clause"),
        ("property_tests/a_test.cpp", "[exhaustive]", "", "promises exhaustive evidence"),
        ("property_tests/a_test.cpp", "[exh", "[.][exh", "promises exhaustive evidence"),
        ("property_tests/a_test.cpp", "rc::prop", "", "promises property evidence"),
        ("proofs/Proof.v", "one_clause", "other", "promises proof evidence"),
        ("proofs/Proof.v", "*)\nTheorem one_clause", "\nTheorem one_clause *)", "promises proof"),
        ("spec/page.md", "property", "hearsay", "promises 'hearsay'"),
        ("spec/page.md", "Evidence", "Notes", "promises no evidence"),
        ("spec/page.md", "### ONE", "### ONE-CLAUSE\nEvidence: proof.\n### ONE", "defined twice"),
    ],
)
def test_drift_fails(tmp_path, file, old, new, message):
    done = check(tmp_path, TREE | {file: TREE[file].replace(old, new)})
    assert done.returncode == 1
    assert message in done.stdout
