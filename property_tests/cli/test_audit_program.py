"""`audit` on live programs."""

import csv
import os
import pty
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest

CLAIM = ("--epsilon", "1", "--delta", "0")
PAIR = ("--pair", "0", "1")

# Randomised response, which keeps its input with the probability given first.
RESPONSE = """
import random, sys
keep, bit, count = float(sys.argv[1]), sys.argv[2] == "1", int(sys.argv[3])
random.seed(sys.argv[2])
print("\\n".join(str(bit == (random.random() < keep)) for _ in range(count)))
"""


def shell(script):
    """A program in which $1 is the input and $2 the count."""
    return ("--", "sh", "-c", script, "program")


def saved_rows(path):
    with path.open(newline="") as file:
        return list(csv.reader(file))


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
    except (FileNotFoundError, ProcessLookupError):
        return True


def assert_all_end(pids):
    assert pids.read_text().split()
    wait_until(lambda: all(map(has_ended, pids.read_text().split())))


@pytest.mark.parametrize(("keep", "status"), [("0.7", 0), ("0.85", 1)])
def test_a_program_and_its_saved_log_get_one_verdict(sidehush, tmp_path, keep, status):
    log = tmp_path / "samples.csv"
    options = ("--samples", 5000, "--save-log", log, "--", sys.executable, "-c", RESPONSE, keep)
    live = sidehush("audit", *CLAIM, *PAIR, *options, status=status)
    assert sidehush("audit", log, *CLAIM, status=status).out == live.out


def test_any_of_several_pairs_can_be_flagged(sidehush):
    program = shell('yes "$(($1 / 2))" | head -n "$2"')
    sidehush("audit", *CLAIM, *PAIR, "--pair", 2, 3, "--samples", 500, *program)
    sidehush("audit", *CLAIM, *PAIR, "--pair", 1, 2, "--samples", 500, *program, status=1)


@pytest.mark.spec("PROGRAM-PROTOCOL")
def test_runs_share_the_samples_and_run_at_once(sidehush, tmp_path):
    # No run prints until all four have started.
    program = shell(
        'echo "$1 $2" >> calls; until [ "$(wc -l < calls)" -ge 4 ]; do sleep 0.01; done;'
        'yes 0 | head -n "$2"'
    )
    sidehush("audit", *CLAIM, *PAIR, "--samples", 4001, "--jobs", 4, *program, cwd=tmp_path)
    calls = sorted((tmp_path / "calls").read_text().splitlines())
    assert calls == ["0 2000", "0 2001", "1 2000", "1 2001"]


@pytest.mark.spec("PROGRAM-PROTOCOL")
@pytest.mark.parametrize(
    "inputs", [("$(touch x); 'a' *", "b c"), ("[1,2]", "[1,3]"), ("-1", "-2,5"), ("=a", "é")]
)
def test_inputs_reach_the_program_as_they_are(sidehush, tmp_path, inputs):
    program = shell('printf "%s\\n" "$1" >> calls; echo 0')
    options = ("--pair", *inputs, "--save-log", "log.csv")
    sidehush("audit", *CLAIM, *options, "--samples", 1, *program, cwd=tmp_path)
    assert sorted((tmp_path / "calls").read_text().splitlines()) == sorted(inputs)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["calls", "log.csv"]
    sidehush("audit", tmp_path / "log.csv", *CLAIM, "--pair", *inputs)


@pytest.mark.spec("PROGRAM-PROTOCOL")
def test_a_line_may_hold_a_vector_in_any_usual_form(sidehush, tmp_path):
    program = shell(r"printf '1,2.5\r\n1\t2.5\n1 2.5\n[1, 2.5]\n(1.0, 25e-1)\n\ntoo late'")
    options = ("--samples", 7, "--save-log", tmp_path / "log.csv")
    run = sidehush("audit", *CLAIM, *PAIR, *options, *program)
    assert saved_rows(tmp_path / "log.csv")[:4] == [
        ["input", "value_1", "value_2", "count"],
        ["0", "1", "2.5", "5"],
        ["0", "too late", "", "1"],
        ["0", "", "", "1"],
    ]
    assert "from 1 to 2 cells" in run.err
    assert 'labels among its numbers, such as "too late"' in run.err


@pytest.mark.spec("PROGRAM-FRESH-RUNS")
def test_a_fixed_seed_does_not_count_twice(sidehush, tmp_path):
    options = ("--samples", 4000, "--jobs", 4, "--save-log", tmp_path / "log.csv")
    run = sidehush("audit", *CLAIM, *PAIR, *options, *shell('seq "$2"'))
    assert "fixed seed" in run.err
    assert Counter(row[2] for row in saved_rows(tmp_path / "log.csv")[1:]) == {"1": 8000}


@pytest.mark.spec("PROGRAM-CONTAINED")
@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo 1; wait", "seems to hang: no observation came for 1 s, after 1 of 5"),
        ("seq 5; wait", "had not exited 1 s later"),
        ("yes noise >&2", "seems to hang"),
        ("echo 'no such key' >&2; exit 3", "exited with status 3 after 0 of 5 observations"),
        ("echo 'no such key' >&2; exit 3", "| no such key"),
        ("seq 5; exit 1", "exited with status 1 after 5 of 5"),
        ("seq 2; kill -TERM $$", "was killed by signal 15"),
        ("seq 4", "exited with status 0 after 4 of 5"),
        ("yes 1", "printed more than the 5 lines asked for"),
        ("cat /dev/zero", "a line longer than the limit"),
        (r"printf '1\n\377\033\n'", r'printed "\xff\x1b" on line 2, which is not plain UTF-8'),
        ("echo '\"1'", "has a quote out of place"),
    ],
)
def test_a_faulty_program_is_named_and_leaves_no_child(sidehush, tmp_path, script, message):
    program = shell(f"sleep 600 > /dev/null & echo $$ $! >> pids; {script}")
    timeout = 1 if "hang" in message or "later" in message else 60
    options = ("--samples", 5, "--jobs", 1, "--timeout", timeout)
    run = sidehush("audit", *CLAIM, *PAIR, *options, *program, cwd=tmp_path, status=2)
    assert message in run.err
    assert run.out == ""
    assert len(run.err) < 3000
    assert_all_end(tmp_path / "pids")


@pytest.mark.spec("PROGRAM-CONTAINED")
def test_a_sound_program_leaves_no_child_either(sidehush, tmp_path):
    program = shell("sleep 600 & echo $! >> pids; seq 5")
    sidehush("audit", *CLAIM, *PAIR, "--samples", 5, *program, cwd=tmp_path)
    assert_all_end(tmp_path / "pids")


def test_a_missing_program_is_named(sidehush):
    run = sidehush("audit", *CLAIM, *PAIR, "--samples", 5, "--", "./absent noise.py", status=2)
    assert 'cannot run "./absent noise.py": No such file or directory; no shell' in run.err


@pytest.mark.spec("PROGRAM-CONTAINED")
def test_samples_outlive_a_failure(sidehush, tmp_path):
    options = ("--samples", 5, "--jobs", 1, "--save-log", tmp_path / "log.csv")
    sidehush("audit", *CLAIM, *PAIR, *options, *shell(r"printf '7\n7\n12'; exit 1"), status=2)
    assert saved_rows(tmp_path / "log.csv") == [["input", "value", "count"], ["0", "7", "2"]]


@pytest.mark.spec("PROGRAM-CONTAINED")
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_audit_shows_progress_and_leaves_no_child(sidehush, tmp_path, stop):
    program = shell("echo $$ >> pids; echo 7; exec sleep 600")
    options = ("--samples", "2", "--jobs", "2", "--save-log", "log.csv")
    screen, terminal = pty.openpty()
    command = [sidehush.path, "audit", *CLAIM, *PAIR, *options, *program]
    with subprocess.Popen(command, cwd=tmp_path, stderr=terminal) as audit:
        os.close(terminal)
        shown = b""
        while b"sampling: 50%" not in shown:
            shown += os.read(screen, 1000)
        audit.send_signal(stop)
    os.close(screen)
    assert audit.returncode == -stop
    assert_all_end(tmp_path / "pids")
    if stop == signal.SIGTERM:
        assert saved_rows(tmp_path / "log.csv")[1:] == [["0", "7", "1"], ["1", "7", "1"]]
