"""Every sample here is seeded, so no test can raise a false alarm from one run to the next."""

import html
import pickle
import random

import numpy as np
import pandas as pd
import pytest

import sidehush

A = sidehush.sample(20_000, scale=1, seed=1)
B = sidehush.sample(20_000, scale=1, seed=2) + 2
LOG = pd.DataFrame({"input": ["a"] * len(A) + ["b"] * len(B), "value": np.concatenate([A, B])})


@pytest.fixture
def log_file(tmp_path):
    LOG.to_csv(tmp_path / "log.csv", index=False)
    return tmp_path / "log.csv"


def test_verdicts():
    broken = sidehush.audit(A, B, epsilon=1, delta=1e-4)
    assert broken.verdict == "violation"
    assert 1.7 < broken.epsilon_lower_bound <= 2
    assert sidehush.audit(A, B, epsilon=2).verdict == "no_violation_found"
    assert pickle.loads(pickle.dumps(broken)).details == broken.details
    with pytest.raises(TypeError, match="verdict"):
        assert broken


def test_every_form_of_the_samples_gives_the_report_of_the_command(command, log_file):
    expected = command.json("audit", log_file, "--epsilon", 1, "--delta", "1e-4")
    forms = [
        lambda x: x,
        lambda x: x.tolist(),
        lambda x: iter(x[::-1]),
        lambda x: x.astype(np.float32),
        lambda x: x.astype(">i2"),
        lambda x: x.reshape(-1, 1),
        lambda x: [(value,) for value in x],
        lambda x: pd.Series(x),
        lambda x: pd.Series(x, dtype="Int64"),
        lambda x: pd.DataFrame({"value": x}),
    ]
    for form in forms:
        assert sidehush.audit(form(A), form(B), epsilon=1, delta=1e-4).details == expected
    for log in (LOG, log_file, str(log_file), [log_file]):
        assert sidehush.audit_log(log, epsilon=1, delta=1e-4).details == expected


def test_frames_are_matched_by_column_name():
    frame = pd.DataFrame({"x": A, "y": B})
    assert sidehush.audit(frame, frame[["y", "x"]], epsilon=1).verdict == "no_violation_found"
    with pytest.raises(ValueError, match="same, unique columns"):
        sidehush.audit(frame, frame[["x"]], epsilon=1)


@pytest.mark.parametrize(
    ("a", "b"),
    [(0.0, -0.0), (None, float("nan")), ("1", 1), ([1], [1, 2]), (2**64, 2**64 + 1), ("", None)],
)
def test_outputs_that_differ_are_told_apart(a, b):
    assert sidehush.audit([a] * 200, [b] * 200, epsilon=1).verdict == "violation"


def test_large_unsigned_values_keep_their_digits():
    a = np.full(200, 2**63 + 1, np.uint64)
    assert sidehush.audit(a, a + 1, epsilon=1).verdict == "violation"


def test_several_logs_count_as_one(tmp_path):
    paths = [tmp_path / "a.csv", tmp_path / "b.jsonl"]
    LOG[: len(A)].to_csv(paths[0], index=False, sep=";", encoding="utf-16")
    LOG[len(A) :].to_json(paths[1], orient="records", lines=True)
    whole = sidehush.audit_log(LOG, epsilon=1)
    assert sidehush.audit_log(paths, epsilon=1).details == whole.details
    with pytest.raises(ValueError, match="listed twice"):
        sidehush.audit_log([*paths, tmp_path / "." / "a.csv"], epsilon=1)
    paths[0].write_text("input,other\na,1\n")
    with pytest.raises(ValueError, match=r"a\.csv observes the columns \['other'\]"):
        sidehush.audit_log(paths, epsilon=1)


def test_a_note_of_the_reader_is_a_warning(tmp_path):
    LOG.to_csv(tmp_path / "log.csv")
    with pytest.warns(UserWarning, match="column 1 has no name") as caught:
        sidehush.audit_log(tmp_path / "log.csv", epsilon=1)
    assert caught[0].filename == __file__


def test_a_function_is_audited_in_one_line():
    coins = random.Random(1)

    def randomized_response(bit):
        return bit if coins.random() < 0.75 else not bit

    sidehush.assert_private(randomized_response, False, True, epsilon=1.1, samples=20_000)
    with pytest.raises(AssertionError, match="Violation of the claim"):
        sidehush.assert_private(randomized_response, False, True, epsilon=0.8, samples=20_000)
    with pytest.raises(ValueError, match="too few"):
        sidehush.assert_private(lambda bit: bit, False, True, epsilon=1, samples=5)


def test_a_function_may_reuse_its_output():
    buffer = [0]

    def overwrite(value):
        buffer[0] = value
        return buffer

    assert sidehush.audit_function(overwrite, 0, 1, epsilon=1, samples=200).verdict == "violation"


def test_a_notebook_gets_the_page_and_no_markup_from_the_data():
    result = sidehush.audit(['"><script>'] * 200, ["x"] * 200, epsilon=1)
    assert "<svg" in result.html
    assert "<script" not in result.html
    assert html.escape(result.html) in result._repr_html_()
    assert repr(result).startswith("Violation of the claim")


def test_conform(command, log_file):
    assert sidehush.conform(B, scale=1, base=2).verdict == "conforms"
    assert sidehush.conform(B, scale=1.2, base=2).p_value < 1e-9
    expected = command.json("conform", log_file, "--scale", 1, "--base", "a=0", "--base", "b=1")
    assert expected["verdict"] == "deviates"
    for log in (LOG, log_file):
        assert sidehush.conform(log, scale=1, base={"a": 0, "b": 1}).details == expected


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: sidehush.audit(A, [], epsilon=1), ValueError, "no row has input 'b'"),
        (lambda: sidehush.audit(A, B, epsilon=1, confidence=95), ValueError, "confidence"),
        (lambda: sidehush.audit("a.csv", "b.csv", epsilon=1), TypeError, "audit_log"),
        (lambda: sidehush.audit([{}], [{}], epsilon=1), TypeError, "type dict"),
        (lambda: sidehush.audit([[0] * 5000], [0], epsilon=1), ValueError, "limit is 4096"),
        (lambda: sidehush.audit_log("absent.csv", epsilon=1), FileNotFoundError, "absent"),
        (lambda: sidehush.audit_log([], epsilon=1), ValueError, "no logs"),
        (lambda: sidehush.audit_log(LOG[["value"]], epsilon=1), ValueError, "input"),
        (lambda: sidehush.audit_log(LOG, epsilon=1, pairs=("ab", "cd")), TypeError, "pairs"),
        (
            lambda: sidehush.audit_function(lambda x: 1 / x, 0, 1, epsilon=1),
            ZeroDivisionError,
            "by",
        ),
        (lambda: sidehush.conform(["x"], scale=1), ValueError, "needs numbers"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
