"""The `zoo` command. The zoo's verdicts are tested in experiments/zoo_test.cpp."""

import re
from pathlib import Path

import pytest

SMALL = ("--samples", "5000")


def test_json_has_a_row_for_each_name_in_order(sidehush):
    names = ["zero-counted-twice", "truncated-geometric", "rounded-as-discrete"]
    rows = sidehush("zoo", *names, *SMALL, "--confidence", "0.9999", "--json", status=1).json
    assert [row["name"] for row in rows] == names
    assert [row["verdict"] for row in rows] == ["violation", "no_violation_found", "deviates"]
    assert [row["claimed_epsilon"] for row in rows] == [0.5, 0.117784, 1]
    assert 0.5 < rows[0]["epsilon_lower_bound"] < 1.2
    assert all(row["seconds"] > 0 and row["samples"] == 5000 for row in rows)


def test_nothing_flagged_is_status_0(sidehush):
    text = sidehush("zoo", "sampler-fast", *SMALL, "--confidence", "0.9999").out
    assert re.search(r"sampler-fast +correct .* none found", text)
    assert "Flagged 0 of 0 broken and 0 of 1 correct" in text


def test_the_seed_decides_the_result(sidehush):
    def witness(seed):
        run = sidehush("zoo", "float-holes", *SMALL, "--seed", seed, "--json", status=1)
        return run.json[0]["witness"]

    assert witness(1) == witness(1) != witness(2)


def test_the_manual_has_every_mechanism(sidehush):
    manual = (Path(__file__).resolve().parents[2] / "docs/zoo.md").read_text(encoding="utf-8")
    listed = [row["name"] for row in sidehush("zoo", "--list", "--json").json]
    assert re.findall(r"^\| `([a-z][\w-]+)` \|", manual, re.M) == listed
    assert [line.split()[0] for line in sidehush("zoo", "--list").out.splitlines()] == listed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("laplace", "unicorn"), "no mechanism 'unicorn'"),
        (("--confidence", "0.3"), "--confidence"),
        (("--samples", "5"), "--samples"),
    ],
)
def test_bad_usage_is_refused_before_any_work(sidehush, arguments, message):
    run = sidehush("zoo", *arguments, status=2)
    assert message in run.err
    assert run.out == ""
