import itertools
import math
from pathlib import Path

import pytest

pytestmark = pytest.mark.spec("PUBLISHED-NOT-DP")


def test_the_page_holds_the_table_that_the_command_prints(sidehush):
    page = (Path(__file__).resolve().parents[2] / "spec/erratum.md").read_text()
    assert sidehush("erratum").out in page


def epoch_end_law():
    """The published rule's load at a resize, from 100 below the capacity, summed in doubles."""
    r = math.exp(-0.5)

    def at_least(x):
        return r**x / (1 + r) if x >= 0 else 1 - r ** (1 - x) / (1 + r)

    law = [0.0] * 101
    for gamma in range(-100, 101):
        running = (1 - r) / (1 + r) * r ** abs(gamma)
        for i in range(100):
            halts = at_least(100 - i - 42 + gamma)
            law[i] += running * halts
            running *= 1 - halts
        law[100] += running
    return law


def test_the_table_agrees_with_a_sum_over_every_triple_of_moments(sidehush):
    rows = {row["resizes"]: row for row in sidehush("erratum", "--json").json}
    law = epoch_end_law()
    pairs = list(zip([*law, 0], [0, *law], strict=True))[20:]
    excess = [0.0, 0.0]
    for (p1, q1), (p2, q2), (p3, q3) in itertools.product(pairs, repeat=3):
        p, q = p1 * p2 * p3, q1 * q2 * q3
        excess[0] += max(0, p - math.e * q)
        excess[1] += max(0, q - math.e * p)
    assert 0.99 * max(excess) < rows[3]["published"]["delta_lower_bound"] < max(excess) + 1e-8
    assert rows[10]["published"]["delta_lower_bound"] > 0.11
    assert all(row["rebased"]["delta_upper_bound"] < 1e-4 for row in rows.values())


def test_the_event_in_the_counterexample_breaks_the_inequality():
    law = epoch_end_law()
    first, second = sum(law[100 - 41 :]), sum(law[100 - 42 :])
    assert (round(first, 4), round(second, 4)) == (0.2441, 0.3656)
    assert round(second**3 - math.e * first**3, 4) == 0.0093
