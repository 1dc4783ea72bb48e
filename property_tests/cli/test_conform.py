"""`conform` on TFF's recordings and on what `sample` draws. False alarms: 1e-6 a sampled case."""

import pytest

BUDGET = ["--epsilon", 1, "--delta", "1e-4"]
TFF_540 = ["--law", "tff", *BUDGET, "--sensitivity", 540]


@pytest.mark.spec("PAD-TFF", "CONFORM-EVENTS")
@pytest.mark.parametrize(
    ("recorded", "law", "sensitivity", "verdict"),
    [
        (540, "tff", 540, "conforms"),
        (540, "tff", 500, "deviates"),
        (1, "tff", 1, "conforms"),
        (1, "clamped", 1, "deviates"),
        # The same shift as TFF's, so only the rounding of the noise differs.
        (1, "clamped-simple", 1, "deviates"),
    ],
)
def test_recorded_padding(sidehush, tff, recorded, law, sensitivity, verdict):
    log = tff / f"positive_laplace_int_sens{recorded}.csv"
    options = ["--law", law, *BUDGET, "--sensitivity", sensitivity, "--json"]
    report = sidehush("conform", log, *options, status=int(verdict == "deviates")).json
    assert report["verdict"] == verdict
    assert (report["p_value"] <= 0.001) == bool(report["deviations"]) == (verdict == "deviates")


def test_each_input_has_its_own_base(sidehush, tff):
    log = tff / "lengths_worst_case_padded.csv"
    sidehush("conform", log, *TFF_540, "--base", "existing_group=329", "--base", "new_group=869")
    sidehush("conform", log, *TFF_540, "--base", 329, "--base", "new_group=869")
    text = sidehush("conform", log, *TFF_540, "--base", 329, status=1).out
    assert "rows of new_group, where the law expects" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--base", "android=198"], '"ios" has no base'),
        (["--base", "iphone=1", "--base", 0], 'base for "iphone", but no such input'),
        (["--base", "ios=1.5"], "--base must be N or LABEL=N"),
        (["--base", 1, "--base", 2], "second time"),
        (["--alpha", 1], "--alpha must be above 0 and below 1"),
        (["--scale", 2], "either --scale"),
    ],
)
def test_bad_options(sidehush, tff, options, message):
    log = tff / "lengths_paper_padded.csv"
    assert message in sidehush("conform", log, *TFF_540, *options, status=2).err


def test_one_of_several_columns_must_be_chosen(sidehush, tff):
    log = tff / "lengths_partition_swap.csv"
    assert "length_0, length_1" in sidehush("conform", log, *TFF_540, status=2).err
    law = ["--law", "tff", "--epsilon", 1, "--delta", "5e-5", "--sensitivity", 547]
    bases = ["--base", "a=1054", "--base", "b=520"]
    sidehush("conform", log, *law, *bases, "--columns", "length_0")


@pytest.mark.parametrize("sampler", ["reference", "fast", "fixed-time"])
@pytest.mark.parametrize("law", [None, "truncated", "clamped", "tff"])
def test_every_sampler_draws_every_law(sidehush, sampler, law):
    padding = ["--law", law, "--epsilon", "2/3", "--delta", "0.2", "--sensitivity", 2]
    options = padding if law else ["--scale", "3/2"]
    draw = ["--sampler", sampler, "-n", 30000, "--seed", 3, "--header", "--counts"]
    log = sidehush("sample", *options, *draw).out
    report = sidehush("conform", "-", *options, "--alpha", "1e-6", "--json", stdin=log).json
    assert report["rows"] == 30000
