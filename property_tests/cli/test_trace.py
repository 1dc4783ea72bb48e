import csv
import io

import pytest

BUDGET = ("--epsilon", 1, "--delta", "1e-4")


def key_files(folder, keys):
    """Distinct keys, and the same with the second repeating the first."""
    distinct = [f"key {i}" for i in range(keys)]
    (folder / "a.txt").write_text("\n".join(distinct) + "\n")
    (folder / "b.txt").write_text("\n".join([distinct[0], distinct[0], *distinct[2:]]) + "\n")
    return folder / "a.txt", folder / "b.txt"


@pytest.mark.spec("TRACE-LOG")
@pytest.mark.spec("PUBLISHED-NOT-DP")
@pytest.mark.parametrize(
    ("rule", "status", "verdict"),
    [("published", 1, "violation"), ("rebased", 0, "no_violation_found")],
)
def test_the_audit_tells_the_rules_apart(sidehush, tmp_path, rule, status, verdict):
    if "sanitize" in sidehush.path:
        pytest.skip("takes four minutes with the sanitizers, and fewer runs miss the fault")
    options = ("--capacity", 128, "--runs", 40000, "--rule", rule, "--seed", 1)
    log = sidehush("trace", *key_files(tmp_path, 4200), *BUDGET, *options)
    assert log.err == ""
    assert log.out.startswith("input,resize_1,resize_2,resize_3,resize_4,resize_5,resize_6\n")
    audit = sidehush("audit", "-", *BUDGET, "--json", stdin=log.stdout, status=status)
    assert audit.json["verdict"] == verdict


@pytest.mark.spec("TRACE-LOG")
@pytest.mark.parametrize("rule", ["published", "rebased"])
def test_the_audit_reads_every_run(sidehush, tmp_path, rule):
    options = ("--capacity", 128, "--runs", 50, "--rule", rule, "--seed", 1)
    log = sidehush("trace", *key_files(tmp_path, 4200), *BUDGET, *options)
    audit = sidehush("audit", "-", *BUDGET, "--json", stdin=log.stdout)
    assert audit.json["rows"] == {"a": 50, "b": 50}


@pytest.mark.spec("TRACE-LOG")
def test_writes_count_from_one_and_missing_resizes_are_empty(sidehush, tmp_path):
    # There is no noise to speak of, and the shift is 2.
    options = ("--epsilon", 1000, "--delta", "1e-4", "--capacity", 8, "--runs", 2)
    log = sidehush("trace", *key_files(tmp_path, 12), *options)
    assert log.out == "input,resize_1,resize_2\na,6,12\na,6,12\nb,7,\nb,7,\n"


@pytest.mark.spec("TRACE-LOG")
def test_a_log_without_resizes_still_has_a_column(sidehush, tmp_path):
    log = sidehush("trace", *key_files(tmp_path, 3), *BUDGET, "--capacity", 1000, "--runs", 1)
    assert list(csv.reader(io.StringIO(log.out))) == [["input", "resize_1"], ["a", ""], ["b", ""]]


@pytest.mark.spec("TRACE-LOG")
def test_a_file_gives_one_log_however_it_was_saved(sidehush, tmp_path):
    a, b = key_files(tmp_path, 300)
    options = (*BUDGET, "--capacity", 64, "--runs", 5, "--seed", 7)
    clean = sidehush("trace", a, b, *options)
    b.write_bytes((b.read_text().replace("\n", "\r\n") + "\r\n \r\n").encode("utf-16"))
    assert sidehush("trace", a, b, *options) == clean


@pytest.mark.spec("TRACE-LOG")
def test_bad_files_and_budgets_are_named(sidehush, tmp_path):
    a, b = key_files(tmp_path, 5)
    size = ("--capacity", 8, "--runs", 1)
    b.write_text("x\ny\nkey 2\nkey 3\nkey 4\n")
    assert "not neighbours" in sidehush("trace", a, b, *BUDGET, *size).err
    b.write_text("\n")
    assert "no keys" in sidehush("trace", a, b, *BUDGET, *size, status=2).err
    assert "--delta" in sidehush("trace", a, a, "--epsilon", 1, "--delta", 0, *size, status=2).err
    assert (
        "--capacity" in sidehush("trace", a, a, *BUDGET, "--capacity", 0, "--runs", 1, status=2).err
    )
