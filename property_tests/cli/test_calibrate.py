from fractions import Fraction

import mpmath
import pytest

LAWS = ["truncated", "clamped", "clamped-simple", "tff"]


def calibrate(sidehush, law, epsilon, delta, sensitivity):
    budget = ["--epsilon", epsilon, "--delta", delta, "--sensitivity", sensitivity]
    return sidehush("calibrate", "--law", law, *budget, "--json").json


@pytest.mark.spec("PAD-LEAST-SHIFT", "PAD-TFF", "PAD-ACHIEVED-DELTA")
@pytest.mark.parametrize(
    ("budget", "shifts", "deltas"),
    [
        (("1", "1e-4", 1), [9, 9, 10, 10], [5.70336e-5, 9.02198e-5]),
        (("1", "1e-4", 27), [245, 257, 265, 257], [9.66442e-5, 9.80184e-5]),
        (("1", "1e-4", 540), [4892, 5139, 5308, 5140], [9.98450e-5, 9.99600e-5]),
        (("0.1", "1e-6", 540), [58699, 71401, 74881, 71401], [9.99936e-7, 9.99863e-7]),
        (("2", "1e-9", 8), [88, 88, 89, 89], [7.80292e-10, 9.02421e-10]),
    ],
)
def test_known_answers(sidehush, budget, shifts, deltas):
    plans = [calibrate(sidehush, law, *budget) for law in LAWS]
    assert [plan["shift"] for plan in plans] == shifts
    assert [plan["delta"] for plan in plans[:2]] == pytest.approx(deltas, rel=1e-6, abs=0)


@pytest.mark.spec("PAD-LEAST-SHIFT", "BUDGET-RANGE")
@pytest.mark.parametrize("epsilon", ["1e-6", "3", "1e20"])
@pytest.mark.parametrize("delta", ["1e-300", "0.01"])
@pytest.mark.parametrize("sensitivity", [1, 2**40])
def test_shifts_match_closed_forms_at_the_ends_of_the_range(sidehush, epsilon, delta, sensitivity):
    with mpmath.workdps(400):
        e, d = mpmath.mpf(epsilon), mpmath.mpf(delta)
        scale = sensitivity / e
        r = mpmath.exp(-1 / scale)
        log = mpmath.log
        least = [
            scale * log((mpmath.expm1(e) + 2 * d) / (d * (1 + r))) - 1,
            sensitivity - 1 - scale * log(d * (1 + r)),
            scale * log((1 + mpmath.exp(e)) / (d * (1 + r))) - 1,
            sensitivity - scale * log(2 * d),
        ]
        expected = [int(mpmath.ceil(shift)) for shift in least]
    plans = [calibrate(sidehush, law, epsilon, delta, sensitivity) for law in LAWS]
    assert [plan["shift"] for plan in plans] == expected
    assert all(0 < plan["delta"] <= float(delta) for plan in plans)


@pytest.mark.parametrize("law", LAWS)
def test_mean_padding_is_the_mean_of_the_samples(sidehush, law):
    budget = ["--epsilon", "1/2", "--delta", "0.4", "--sensitivity", 2]
    counts = sidehush("sample", "--law", law, *budget, "-n", 100000, "--counts", "--seed", 1).out
    total = sum(int(line.split(",")[0]) * int(line.split(",")[1]) for line in counts.split())
    # The standard deviation is under 6, so this is over five standard errors: one run in a million.
    mean = calibrate(sidehush, law, "1/2", "0.4", 2)["mean_padding"]
    assert Fraction(total, 100000) == pytest.approx(mean, abs=0.1)


def test_the_text_rounds_delta_up(sidehush):
    text = sidehush("calibrate", "--epsilon", 1, "--delta", "1e-4", "--sensitivity", 27).out
    assert "truncated" in text
    assert "9.66443e-05" in text


@pytest.mark.spec("BUDGET-RANGE")
@pytest.mark.parametrize(
    ("flag", "value", "message"),
    [
        ("--epsilon", "0", "--epsilon must be from 1e-6 to 1e20, not 0"),
        ("--epsilon", "-1", "--epsilon must be from 1e-6 to 1e20, not -1"),
        ("--epsilon", "nan", "--epsilon: 'nan' is not a number"),
        ("--epsilon", "1e999999999", "--epsilon: an exponent must be within"),
        ("--delta", "0", "--delta must be from 1e-300 to below 1, not 0"),
        ("--delta", "1", "--delta must be from 1e-300 to below 1, not 1"),
        ("--sensitivity", "1.5", "--sensitivity must be a whole number from 1 to 1099511627776"),
        ("--sensitivity", 2**40 + 1, "--sensitivity must be a whole number from 1 to"),
        ("--law", "gaussian", "--law"),
    ],
)
def test_bad_values_name_the_flag_and_the_range(sidehush, flag, value, message):
    options = {"--epsilon": 1, "--delta": "1e-4", "--sensitivity": 1} | {flag: value}
    run = sidehush("calibrate", *[word for pair in options.items() for word in pair], status=2)
    assert message in run.err
    assert run.out == ""
