"""`audit` on logs."""

import json
import random

import pytest

BUDGET = ("--epsilon", "1", "--delta", "1e-4")


@pytest.mark.parametrize(
    ("name", "verdict", "least", "most"),
    [
        ("paper_unpadded", "violation", 3, float("inf")),
        ("paper_padded", "no_violation_found", 0, 1),
        ("worst_case_padded", "no_violation_found", 0.9, 1),
        ("partition_swap", "violation", 1.75, float("inf")),
    ],
)
def test_recorded_lengths(sidehush, tff, name, verdict, least, most):
    log = tff / f"lengths_{name}.csv"
    result = sidehush("audit", log, *BUDGET, "--json", status=int(verdict == "violation")).json
    assert result["verdict"] == verdict
    assert least <= result["epsilon_lower_bound"] <= most
    assert "witness" in result


def test_finding_nothing_is_never_called_private(sidehush, tff):
    text = sidehush("audit", tff / "lengths_paper_padded.csv", *BUDGET).out
    assert "missed" in text
    assert "private" not in text.lower()


def test_the_terminal_gets_a_compact_histogram(sidehush, tff):
    for name in ("paper_unpadded", "partition_swap"):
        text = sidehush("audit", tff / f"lengths_{name}.csv", *BUDGET, status=1).out
        histogram = text.split("\n\n")[-1].splitlines()
        assert any("█" in line for line in histogram)
        assert "event" in "".join(histogram)
        assert len(histogram) <= 12
        assert max(map(len, histogram)) <= 80


def sample_rows():
    draw = random.Random(1)
    return [
        (name, round(10 * draw.gauss(mean, 1)) / 10, draw.choice(["ok", "late"]))
        for name, mean in (("café", 0), ("thé", 3))
        for _ in range(500)
    ]


ROWS = sample_rows()


def table(line="{},{},{}", header="input,time,state", end="\n", rows=ROWS):
    return end.join([header, *(line.format(*row) for row in rows)]) + end


SAVED_FORMS = {
    "byte-order mark": table(end="\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": table("{}\t{}\t{}", "input\ttime\tstate", "\r\n").encode("utf-16"),
    "code page": table().encode("cp1252"),
    "decimal commas": table("{};{};{}", "input;time;state").replace(".", ",").encode(),
    "quotes": table('"{}","{}","{}"', '"input","time","state"', "\r").encode(),
    "header case and spaces": table("{}, {}, {}", " INPUT , Time , State").encode(),
    "title and blank rows": ("Timings, day 2\n\n" + table(end="\n\n,,\n")).encode(),
    "column order": table("{2},{1},{0}", "state,time,input").encode(),
    "row order": table(rows=ROWS[::-1]).encode(),
    "counts": table(
        "{},{},{},{}", "input,time,state,count", rows=[(*r, ROWS.count(r)) for r in set(ROWS)]
    ).encode(),
    "JSON Lines": "\n".join(
        json.dumps({"input": name, "time": time, "state": state}) for name, time, state in ROWS
    ).encode(),
}


@pytest.mark.spec("INPUT-SAME-TABLE")
@pytest.mark.parametrize("form", SAVED_FORMS)
def test_the_report_is_the_same_however_the_log_was_saved(sidehush, tmp_path, form):
    log = tmp_path / "log"
    log.write_bytes(SAVED_FORMS[form])
    clean = sidehush("audit", "-", *BUDGET, stdin=table(), status=1)
    assert sidehush("audit", log, *BUDGET, status=1).out == clean.out


def test_columns_choose_the_observation(sidehush):
    sidehush("audit", "-", *BUDGET, "--columns", "state", stdin=table(), status=0)
    sidehush("audit", "-", *BUDGET, "--columns", "State,time", stdin=table(), status=1)


def test_pairs_choose_the_inputs(sidehush):
    log = "input,n,count\n-1,0,900\n0,0,900\n1,5,900\n"
    assert "--pair" in sidehush("audit", "-", *BUDGET, stdin=log, status=2).err
    run = sidehush("audit", "-", *BUDGET, "--pair", -1, 0, stdin=log)
    assert "1 of the log's 3 inputs is in no --pair" in run.err
    sidehush("audit", "-", *BUDGET, "--pair", -1, 0, "--pair", 0, 1, stdin=log, status=1)


@pytest.mark.spec("OUTPUT-TEXT-STAYS-TEXT")
def test_a_zero_byte_does_not_cut_an_error_short(sidehush):
    log = '{"input": "a", "n": 1}\n{"input": "a\\u0000", "n": 1}\n{"input": "b", "n": 1}\n'
    assert (
        r"('a', 'a\x00', 'b'): say which"
        in sidehush("audit", "-", *BUDGET, stdin=log, status=2).err
    )


@pytest.mark.spec("OUTPUT-TEXT-STAYS-TEXT")
def test_labels_cannot_steer_the_terminal(sidehush):
    log = "input,\x1b[1m,count\n\x1b[2J,\x1b[31m,900\nb,\x07,900\n"
    for extra in ((), ("--pair", "b", "c"), ("--columns", "\x1b[5m")):
        run = sidehush("audit", "-", *BUDGET, *extra, stdin=log, status=None)
        assert r"\x1b" in run.out + run.err
        assert not {"\x1b", "\x07"} & set(run.out + run.err)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-", "--epsilon", "0", "--delta", "0"), "--epsilon must be from 1e-6 to 1e20"),
        (("-", "--epsilon", "1", "--delta", "1"), "--delta must be 0, or from"),
        (("-", *BUDGET, "--confidence", "0.3"), "--confidence must be from 0.5"),
        (("-", *BUDGET, "--pair", "a", "a"), "two different inputs"),
        (("-", *BUDGET, "--samples", "9"), "--samples applies only to a program"),
        (("-", *BUDGET), 'standard input, line 3: the row that starts with "b" has 1 cell'),
        (("absent.csv", *BUDGET), "absent.csv: cannot open it"),
        (BUDGET, "either a log, or a program"),
    ],
)
def test_bad_input_is_named(sidehush, arguments, message):
    run = sidehush("audit", *arguments, stdin="input,n\na,1\nb\n", status=2)
    assert message in run.err
    assert run.out == ""
