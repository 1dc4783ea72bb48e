"""replay, inspect and sensitivity, against what TensorFlow Federated recorded."""

import csv
import json
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TFF = ROOT / "data/tff"
PAPER = TFF / "golden/01_paper_android.json"


def each(folder):
    paths = sorted((TFF / folder).glob("*.json"))
    assert len(paths) == {"golden": 38, "pairs": 11}[folder]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def load(path):
    return json.loads(path.read_bytes())


def with_config(**changes):
    case = load(PAPER)
    return json.dumps({**case, "config": {**case["config"], **changes}})


def replayed_lengths(sidehush, pair, side):
    result = sidehush("replay", "-", "--side", side, "--json", stdin=json.dumps(pair)).json
    return [
        len(part) // 2 for part in result.get("partition_unpadded_hex", [result["unpadded_hex"]])
    ]


def replayed_gap(sidehush, pair):
    a, b = (replayed_lengths(sidehush, pair, side) for side in "ab")
    return sum(abs(x - y) for x, y in zip(a, b, strict=True))


@pytest.mark.spec("TFF-REPLAY", "STATE-ENCODING")
@each("golden")
def test_replay_gives_tffs_bytes(sidehush, path):
    case = load(path)
    result = sidehush("replay", path, "--json").json
    same = ["deterministic", "unpadded_length", "rejected_contributions", "partition_unpadded_hex"]
    for key in same + ["unpadded_hex"] * case["deterministic"]:
        assert result.get(key) == case.get(key), key


@pytest.mark.spec("STATE-READER", "PADDING-FRAME")
@each("golden")
def test_inspect_reads_tffs_messages(sidehush, path):
    case = load(path)
    for message in (case["padded_hex"] + "\n", bytes.fromhex(case["padded_hex"])):
        found = sidehush("inspect", "-", "--case", path, "--json", stdin=message).json
        assert found["unpadded_length"] == case["unpadded_length"]
        assert found["padding_length"] == case["padding_length"]
        assert found["groups"] == len(found["rows"])
    for part, padded in enumerate(case.get("partition_padded_hex", [])):
        found = sidehush("inspect", "-", "--case", path, "--json", stdin=padded).json
        assert found["unpadded_length"] == case["partition_unpadded_lengths"][part]


@pytest.mark.parametrize(
    ("name", "first_row"),
    [
        ("01_paper_android", ["Reddit", "android", 11, 11]),
        ("09_uint64", [0, 4]),
        ("17_binary_strings", [{"hex": "ff00fe"}, 4]),
        ("30_min_contributors_wide", ["big", 140, 140]),
    ],
)
def test_inspect_shows_the_groups(sidehush, name, first_row):
    path = TFF / f"golden/{name}.json"
    message = load(path)["padded_hex"]
    assert (
        sidehush("inspect", "-", "--case", path, "--json", stdin=message).json["rows"][0]
        == first_row
    )
    text = sidehush("inspect", "-", "--case", path, stdin=message.upper().encode("utf-16")).out
    assert json.loads(text.splitlines()[5]) == first_row


@pytest.mark.spec("STATE-READER")
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda message: b"", "empty"),
        (lambda message: message[:5], "cut short"),
        (lambda message: message[:-100], "cut short"),
        (lambda message: message[:-8] + b"\xff" * 7 + b"\x7f", "9223372036854775807 bytes"),
        (lambda message: message[:144] + bytes(8), "a sum column that the query needs is missing"),
        (lambda message: message.hex()[:-1], "hex digits"),
    ],
)
def test_inspect_refuses_a_bad_message(sidehush, change, cause):
    message = change(bytes.fromhex(load(PAPER)["padded_hex"]))
    assert cause in sidehush("inspect", "-", "--case", PAPER, stdin=message, status=2).err


def test_inspect_refuses_an_oversized_file_unread(sidehush, tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(1 << 31)
    assert "2 GiB" in sidehush("inspect", tmp_path / "huge", "--case", PAPER, status=2).err


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        ("{", "not JSON"),
        ("[" * 100000 + "]" * 100000, "must be an object"),
        (with_config(max_string_lenght=8), 'unknown setting "max_string_lenght"'),
        (with_config(max_groups_contributed=-1), "config.max_groups_contributed must be a whole"),
        (with_config(key_types=["string", "int32"]), "contributions[0][0][1] must be a whole"),
        (with_config(key_types=["string"]), "contributions[0][0] must hold 1 keys"),
        (with_config(key_types=["\x1b[2J"]), "unknown type '\\x1b[2J'"),
        (with_config(delta=0), "delta"),
        (with_config(sums=[{"input_type": "int64", "output_type": "float"}]), "cannot sum"),
        ((TFF / "pairs/tight_15_to_16.json").read_text(), "--side"),
    ],
    ids=range(10),
)
def test_a_bad_case_is_explained(sidehush, case, cause):
    assert cause in sidehush("replay", "-", stdin=case, status=2).err


@pytest.mark.spec("TFF-REPLAY")
@pytest.mark.parametrize(
    ("settings", "counter"), [({}, 38), ({"epsilon": 1e6}, 6), ({"epsilon": 1e20}, 5)]
)
def test_replay_keeps_tffs_faults(sidehush, tmp_path, settings, counter):
    """One client's rows fill a counter, NaN passes the clamp, and negative values become 0."""
    case = json.loads(with_config(min_contributors_to_group=5, **settings))
    case["contributions"] = [[["a", "b", "nan", -1]] * 100]
    path = tmp_path / "case.json"
    path.write_text(json.dumps(case))
    trailer = "" if case["config"]["epsilon"] >= 1e20 else "00" * 8
    message = sidehush("replay", path, "--json").json["unpadded_hex"] + trailer
    found = sidehush("inspect", "-", "--case", path, "--json", stdin=message).json
    assert found["rows"] == [["a", "b", "nan", 0, counter]]


@pytest.mark.spec("PADDING-FRAME")
def test_compression_undoes_the_padding():
    message = bytes.fromhex(load(PAPER)["padded_hex"])
    assert len(zlib.compress(message)) < 190 < 5000 < len(message)


@pytest.mark.spec("STATE-SENSITIVITY", "PARTITION-SENSITIVITY", "TFF-SENSITIVITY")
@each("pairs")
def test_the_sound_bound_covers_the_recorded_pairs(sidehush, path):
    pair = load(path)
    parts = pair.get("num_partitions", 1)
    a, b = (
        pair.get(f"partition_lengths_{side}", [pair[f"unpadded_length_{side}"]]) for side in "ab"
    )
    if path.stem != "partition_swap_strings":  # Its parts depend on the standard library.
        assert [a, b] == [replayed_lengths(sidehush, pair, side) for side in "ab"]
    gap = sum(abs(x - y) for x, y in zip(a, b, strict=True))
    found = sidehush("sensitivity", path, "--parts", parts, "--json").json
    assert found["tff"] == pair.get("partition_sensitivity", pair["sensitivity"])
    assert found["tff"] <= gap <= found["sound"]
    assert "refused" in path.stem or gap <= found["attained"]


@pytest.mark.spec("TFF-SENSITIVITY")
@each("golden")
def test_the_witness_has_the_gap_claimed(sidehush, path):
    case = load(path)
    for parts in {1, case.get("num_partitions", 3)}:
        found = sidehush("sensitivity", path, "--parts", parts, "--json").json
        assert replayed_gap(sidehush, found["witness"]) == found["attained"] <= found["sound"]
        recorded = case.get("sensitivity" if parts == 1 else "partition_sensitivity")
        assert recorded in (None, found["tff"])


def table_rows():
    with (TFF / "sensitivity_table.csv").open() as file:
        return list(csv.DictReader(file))


@pytest.mark.spec("STATE-SENSITIVITY", "PARTITION-SENSITIVITY", "TFF-SENSITIVITY")
@pytest.mark.parametrize("row", table_rows())
def test_the_recorded_table(sidehush, row):
    groups = int(row["max_groups_contributed"])
    settings = {
        "key_types": [] if row["key_types"] == "none" else row["key_types"].split("+"),
        "sums": [
            {"input_type": t, "output_type": t, "linf": 1} for t in row["sum_types"].split("+")
        ],
        "max_string_length": int(row["max_string_length"]),
        "min_contributors_to_group": int(row["min_contributors_to_group"] or 0) or None,
    }

    def check(parts, max_groups=groups):
        case = with_config(max_groups_contributed=max_groups, **settings)
        return sidehush("sensitivity", "-", "--parts", parts, "--json", stdin=case).json

    whole = check(1)
    assert whole["tff"] == int(row["sensitivity"])
    assert int(row["largest_gap_nonempty"]) <= whole["attained"] == int(row["gap_from_empty"])
    assert whole["attained"] <= whole["sound"]
    group_by_group = 2 * groups * check(1, 1)["sound"]
    for parts in (2, 100):
        split = check(parts)
        assert split["tff"] == int(row[f"partition_sensitivity_{parts}"])
        assert split["attained"] <= split["sound"] <= group_by_group


@pytest.mark.parametrize(
    ("options", "figures"),
    [
        ([], (540, 550, 544)),
        (["--parts", 2], (547, 1100, 1088)),
        (["--max-key-bytes", 16], (56, 64, 58)),
    ],
)
def test_the_papers_query(sidehush, options, figures):
    found = sidehush("sensitivity", PAPER, *options, "--json").json
    assert (found["tff"], found["sound"], found["attained"]) == figures
    assert "too low" in sidehush("sensitivity", PAPER, *options).out


@pytest.mark.spec("PADDING-OVERHEAD")
@pytest.mark.parametrize("epsilon", ["0.5", "1"])
def test_sound_padding_is_smaller_than_tffs(sidehush, epsilon):
    def mean_padding(law, figure, *options):
        sensitivity = sidehush("sensitivity", PAPER, *options, "--json").json[figure]
        budget = ["--epsilon", epsilon, "--delta", "1e-4", "--sensitivity", sensitivity]
        return sidehush("calibrate", *budget, "--law", law, "--json").json["mean_padding"]

    theirs = mean_padding("tff", "tff")
    assert mean_padding("truncated", "sound") < theirs
    assert mean_padding("truncated", "sound", "--max-key-bytes", 16) <= theirs / 5


@pytest.mark.spec("TFF-REPLAY")
def test_the_lone_client_of_the_docs(sidehush):
    assert '["Diary","nan",4]' in sidehush("replay", ROOT / "examples/lone_client.json").out


@pytest.mark.spec("PADDING-OVERHEAD")
def test_the_figure_is_up_to_date(sidehush):
    tool = [sys.executable, ROOT / "tools/overhead_figure.py", sidehush.path]
    assert subprocess.check_output(tool) == (ROOT / "docs/images/overhead.svg").read_bytes()
