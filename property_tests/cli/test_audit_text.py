"""What `audit` says in words, held against what it says in JSON."""

import math
import re

import pytest

pytestmark = pytest.mark.spec("AUDIT-REPORT")

# Randomised response with a loss of ln 3.
LOG = "input,answer,count\na,yes,7500\na,no,2500\nb,yes,2500\nb,no,7500\n"


def both_reports(sidehush, epsilon, status, log=LOG):
    arguments = ("audit", "-", "--epsilon", epsilon, "--delta", "0.01")
    return (
        sidehush(*arguments, stdin=log, status=status).out,
        sidehush(*arguments, "--json", stdin=log, status=status).json,
    )


def number_after(words, text):
    return float(re.search(words + r" ([\d.e-]*\d)", text)[1])


def test_a_violation_can_be_recomputed_from_its_report(sidehush):
    text, result = both_reports(sidehush, "0.5", status=1)
    witness = result["witness"]
    assert witness["event"] in text
    for side in (witness["likelier"], witness["rarer"]):
        assert f"input '{side['input']}': {side['hits']} of {side['rows']} test rows" in text
    lower = witness["likelier"]["probability_at_least"]
    upper = witness["rarer"]["probability_at_most"]
    bound = result["epsilon_lower_bound"]
    assert bound == pytest.approx(math.log((lower - 0.01) / upper))
    assert 0 <= bound - number_after("ε is at least", text) < 1e-3
    assert 0 <= lower - number_after("probability is at least", text) < 1e-4
    assert 0 <= number_after("probability is at most", text) - upper < 1e-4


def test_no_violation_comes_with_its_blind_spot(sidehush):
    text, result = both_reports(sidehush, "1.1", status=0)
    missed = result["could_have_missed"]
    assert 1.1 < missed["epsilon"] <= number_after("a loss of up to ε =", text) < 1.5
    assert 0.01 < missed["probability"] <= number_after("probability up to", text) < 0.03
    assert "private" not in text.lower()


def test_a_few_rows_are_said_to_be_too_few(sidehush):
    text, result = both_reports(sidehush, "1", status=0, log="input,n\na,1\na,1\nb,2\nb,2\n")
    assert "too few" in text
    assert result["could_have_missed"] == {"epsilon": None, "probability": 1}
