"""`./dev mutate` is too slow for every change, so this keeps its list in step with the code."""

import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MUTATE = runpy.run_path(str(ROOT / "tools/mutate.py"))


@pytest.mark.parametrize("fault", MUTATE["read_faults"](), ids=lambda fault: fault.name)
def test_a_fault_changes_one_place(fault):
    source = (ROOT / fault.path).read_text(encoding="utf-8")
    assert fault.applied_to(source) != source
    with pytest.raises(MUTATE["MutationError"], match="2 times"):
        fault.applied_to(source * 2)
