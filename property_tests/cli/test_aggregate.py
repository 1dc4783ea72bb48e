"""aggregate, from a user's file to the result."""

import csv
import io
import os
import pty
import subprocess
import sys
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
USAGE = EXAMPLES / "app_usage.csv"
NO_NOISE = ["--epsilon", "1e20", "--delta", "1e-4"]
APP_QUERY = ["--user", "user", "--by", "app,platform", "--sum", "minutes:0:120", "--count"]
PRIVATE = [*APP_QUERY, "--max-groups", 2, "--epsilon", 2, "--delta", "1e-4"]


def table(run):
    return list(csv.reader(io.StringIO(run.out, newline="")))


@pytest.fixture
def exact(sidehush, tmp_path):
    """Runs a query without noise on rows of id, key and v, and releases the keys given."""

    def run(rows, keys, *options, status=0):
        domain = tmp_path / "domain.csv"
        with domain.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([key] for key in ["key", *keys])
        groups = [] if "--max-groups" in options else ["--max-groups", 9]
        query = ["--user", "id", "--by", "key", "--domain", domain, *groups, *NO_NOISE, *options]
        return sidehush("aggregate", "-", *query, stdin="id,key,v\n" + rows, status=status)

    return run


def test_the_example_is_what_its_generator_prints():
    printed = subprocess.check_output([sys.executable, EXAMPLES / "make_app_usage.py"])
    assert printed == USAGE.read_bytes()


@pytest.mark.spec("QUERY-DP", "RELEASE-THRESHOLD")
@pytest.mark.parametrize("layout", [[], ["--leaves", 7, "--parts", 3], ["--threads", 1]])
def test_without_noise_the_totals_are_exact(sidehush, layout):
    minutes, users = defaultdict(Decimal), defaultdict(set)
    with USAGE.open() as file:
        for row in csv.DictReader(file):
            minutes[row["app"], row["platform"]] += Decimal(row["minutes"])
            users[row["app"], row["platform"]].add(row["user"])
    query = ["--user", "user", "--by", "app,platform", "--sum", "minutes:-1e6:1e6", "--count"]
    run = sidehush("aggregate", USAGE, *query, "--max-groups", 3, *NO_NOISE, *layout)
    shared = [key for key in sorted(minutes) if len(users[key]) > 1]
    assert len(shared) == len(minutes) - 1
    assert table(run) == [
        ["app", "platform", "minutes", "count"],
        *([*key, f"{minutes[key]:.2f}", str(len(users[key]))] for key in shared),
    ]


@pytest.mark.spec("QUERY-LEDGER")
def test_a_private_run(sidehush):
    run = sidehush("aggregate", USAGE, *PRIVATE, "--split", "2:1:1", "--seed", 1, "--json")
    entries = {entry["name"]: entry for entry in run.json["ledger"]["entries"]}
    assert sum(Fraction(entry["epsilon"]) for entry in entries.values()) == 2
    assert sum(Fraction(entry["delta"]) for entry in entries.values()) == Fraction("1e-4")
    assert entries["message lengths"]["epsilon"] == "0.5"
    assert entries["sum of minutes"]["scale"] == "960"
    assert len(run.json["rows"]) >= 8
    assert all(row[3] >= run.json["ledger"]["threshold"] for row in run.json["rows"])
    assert set(run.json) == {"columns", "rows", "ledger"}
    assert "Diary" not in run.out + run.err
    assert "These counts are NOT private" in run.err
    assert "--seed makes the noise known" in run.err
    plan = sidehush("aggregate", "unread.csv", *PRIVATE, "--split", "2:1:1", "--explain", "--json")
    assert plan.err == ""
    assert plan.json == run.json["ledger"]


@pytest.mark.spec("LEAF-REPEATABLE")
def test_only_a_seed_repeats_a_result(sidehush):
    header, *rows = USAGE.read_text().splitlines(keepends=True)

    def result(lines, *options):
        text = "".join([header, *lines])
        return sidehush("aggregate", "-", *PRIVATE, "--leaves", 3, *options, stdin=text).out

    assert result(rows, "--seed", 1, "--threads", 1) == result(
        rows[::-1], "--seed", 1, "--threads", 3
    )
    assert result(rows) != result(rows)


@pytest.mark.spec("CLIENT-BOUNDING", "SUMS-EXACT")
def test_untidy_rows(exact):
    keys = [" pad ", "", 'a,"b"', "pad", "Zoë"]
    rows = '1, pad ,1.005\n2,pad,-2\n,pad,9\n3,"a,""b""",1e1\n 3 ,"a,""b""",1\n4,,4\n5,Zoë,NA\n'
    rows += f"6,{'x' * 257},1\n7,other,1\n"
    run = exact(rows, keys, "--sum", "v:-5:10", "--count-rows", 5, "--count")
    assert table(run) == [
        ["key", "v", "rows", "count"],
        ["", "4.00", "1", "1"],
        [" pad ", "1.01", "1", "1"],
        ["Zoë", "0.00", "1", "1"],
        ['a,"b"', "10.00", "2", "1"],
        ["pad", "-2.00", "1", "1"],
    ]
    for note in ["no client id", "a key is over", "their group is not"]:
        assert f" 1 rows skipped: {note}" in run.err
    for note in ["7 clients", "1 values missing", "1 totals of a client"]:
        assert f" {note}" in run.err


@pytest.mark.spec("SUMS-EXACT", "LEAF-BOUNDING")
@pytest.mark.parametrize(
    ("rows", "options", "totals"),
    [
        ("1,a,1\n2,a,NaN\n3,a,inf\n4,a,2\n", ["--sum", "v:0:5"], ["8", "0"]),
        ("1,a,9007199254740993\n2,b,-1\n", ["--sum", "v:-1:1e16"], ["9007199254740993", "-1"]),
        ("1,a,9e18\n1,a,9e18\n1,a,-9e18\n1,a,-9e18\n1,a,3\n", ["--sum", "v:-5:5"], ["3", "0"]),
        ("1,a,50\n1,b,-5\n", ["--sum", "v:-10:10", "--l1", "v:6"], ["4", "-2"]),
    ],
)
def test_bounding(exact, rows, options, totals):
    assert [row[1] for row in table(exact(rows, "ab", *options, "--decimals", 0))[1:]] == totals


@pytest.mark.spec("SUMS-EXACT")
def test_totals_that_could_wrap_are_refused(exact):
    rows = "".join(f"{client},a,1\n" for client in range(3))
    run = exact(rows, "a", "--sum", "v:0:4e18", "--decimals", 0, "--leaves", 9, status=2)
    assert "could overflow" in run.err
    assert run.out == ""


def test_no_rows_give_the_domain(exact):
    assert table(exact("", "a", "--count")) == [["key", "count"], ["a", "0"]]


def test_a_formula_stays_text(exact):
    run = exact("1,=1+1,-2\n", ["=1+1"], "--sum", "v:-5:5")
    assert table(run)[1] == ["'=1+1", "-2.00"]
    assert exact("1,=1+1,-2\n", ["=1+1"], "--sum", "v:-5:5", "--json").json["rows"] == [
        ["=1+1", -2]
    ]


def test_a_key_cannot_steer_a_terminal(sidehush):
    ours, theirs = pty.openpty()
    query = ["--user", "id", "--by", "key", "--count", "--max-groups", "1", *NO_NOISE]
    rows = b"id,key\n1,\x1b[2J\n2,\x1b[2J\n"
    subprocess.run([sidehush.path, "aggregate", "-", *query], input=rows, stdout=theirs, check=True)
    shown = b""
    while b",2" not in shown:
        shown += os.read(ours, 1000)
    os.close(ours)
    os.close(theirs)
    assert b"\\x1b[2J,2" in shown


def test_output_is_whole_or_absent(exact, tmp_path):
    output = tmp_path / "result.csv"
    output.write_text("earlier")
    run = exact("1,a,1\n2,a,oops\n", "a", "--sum", "v:0:5", "--output", output, status=2)
    assert 'line 3: "oops" in column "v" is not a number' in run.err
    assert output.read_text() == "earlier"
    assert exact("1,a,1\n", "a", "--sum", "v:0:5", "--output", output).out == ""
    assert output.read_text() == "key,v\na,1.00\n"
    assert {path.name for path in tmp_path.iterdir()} == {"domain.csv", "result.csv"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "a sum or a count"),
        (["--sum", "v:5"], "--sum COL:LO:HI"),
        (["--sum", "v:5:1"], "lower bound above"),
        (["--sum", "v:0:0.001"], "more than 2 decimals"),
        (["--sum", "w:0:1"], '"w"'),
        (["--sum", "v:0:1", "--l1", "w:1"], "which no --sum does"),
        (["--sum", "v:0:4294967296", "--max-groups", 2**32], "--max-groups must be"),
        (["--count", "--split", "1:1"], "RELEASE:LENGTHS:MEMORY"),
        (["--count", "--split", "1:0:1"], "above 0"),
        (["--count", "--max-key-bytes", 2], "a key of the domain has 3 bytes"),
        (["--count", "--max-groups", 10**9], "padding could take"),
        (["--count", "--leaves", 10**6, "--parts", 4096], "memory"),
    ],
)
def test_a_bad_query_is_explained(exact, options, cause):
    assert cause in exact("1,a,1\n", ["abc"], *options, status=2).err
