"""leaf, root and keygen as separate processes, and the formats that they store."""

import hashlib
import json
import struct
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
USAGE = ROOT / "examples/app_usage.csv"
STORED = ROOT / "data/stored"
QUERY = [
    *("--user", "user", "--by", "app,platform", "--sum", "minutes:0:300", "--count"),
    *("--max-groups", 3, "--max-key-bytes", 16, "--epsilon", "1e20", "--delta", "1e-4"),
]


@pytest.fixture
def key(sidehush, tmp_path):
    sidehush("keygen", tmp_path / "key")
    return ["--key-file", tmp_path / "key"]


@pytest.mark.spec("CLIENT-ROUTING", "ENVELOPE-SEAL")
def test_leaves_and_roots_agree_with_aggregate(sidehush, tmp_path, key):
    query = [*QUERY, "--leaves", 3, "--parts", 2]
    for leaf in range(3):
        output = ["--output", tmp_path / f"m{leaf}", "--json"]
        run = sidehush("leaf", USAGE, *query, *key, "--leaf", leaf, *output)
        assert "belongs to another leaf" in run.err
        assert "unsealed" not in run.err
        parts = [(tmp_path / f"m{leaf}.{part}").read_bytes() for part in range(2)]
        assert run.json["lengths"] == [len(part) for part in parts]
        assert b"android" not in b"".join(parts)
    rows = []
    for part in range(2):
        messages = tmp_path.glob(f"m?.{part}")
        rows += sidehush("root", *messages, *query, *key, "--part", part, "--json").json["rows"]
    assert sorted(rows) == sidehush("aggregate", USAGE, *QUERY, "--json").json["rows"] != []


@pytest.mark.spec("ROOT-REFUSAL")
def test_root_names_the_message_that_it_refuses(sidehush, tmp_path, key):
    def leaf(name, *options):
        sidehush("leaf", USAGE, *QUERY, "--leaves", 2, "--output", tmp_path / name, *options)
        return tmp_path / name

    def refusal(*messages):
        output = tmp_path / "result.csv"
        run = sidehush("root", *messages, *QUERY, "--leaves", 2, *key, "--output", output, status=2)
        assert not output.exists()
        return run.err

    first = leaf("first", "--leaf", 0, *key)
    assert "leaf 1 is missing" in refusal(first)
    assert "again: the message is repeated" in refusal(first, leaf("again", "--leaf", 0, *key))
    assert "old: the message is from another" in refusal(
        leaf("old", "--leaf", 1, "--job", "x", *key)
    )
    assert "plain: the message is not sealed" in refusal(leaf("plain", "--leaf", 1))
    assert "bare: not a leaf's message" in refusal(leaf("bare", "--leaf", 1, "--bare"))
    assert "cannot be opened" in refusal(tmp_path / "absent")
    first.write_bytes(first.read_bytes()[:-1])
    assert "first: the message was tampered with" in refusal(first)


def test_all_clients_takes_a_file_that_is_already_split(sidehush, tmp_path):
    options = [*QUERY, "--leaves", 2, "--output", tmp_path / "message"]
    assert "--leaf must" in sidehush("leaf", USAGE, *options, status=2).err
    assert " 1001 clients" in sidehush("leaf", USAGE, *options, "--leaf", 1, "--all-clients").err


@pytest.mark.spec("ENVELOPE-FORMAT")
def test_the_envelope_wraps_tffs_frame(sidehush, tmp_path):
    for name, options in {"wrapped": [], "bare": ["--bare"]}.items():
        run = sidehush("leaf", USAGE, *QUERY, "--seed", 1, "--output", tmp_path / name, *options)
        assert "an unsealed message holds exact totals" in run.err
    wrapped, bare = ((tmp_path / name).read_bytes() for name in ("wrapped", "bare"))
    assert wrapped[72:] == bare
    magic, version, sealed, _, leaf, part, nonce, tag = struct.unpack(
        "<4sHH16sII24s16s", wrapped[:72]
    )
    assert (magic, version, sealed, leaf, part, nonce) == (b"SHSH", 1, 0, 0, 0, bytes(24))
    assert tag == hashlib.blake2b(wrapped[:56] + bare, digest_size=16).digest()

    config = {
        "key_types": ["string", "string"],
        "sums": [{"input_type": "int64", "output_type": "int64", "linf": 30000}],
        "epsilon": 1,
        "delta": 1e-4,
        "max_groups_contributed": 3,
        "min_contributors_to_group": 1,
    }
    for name in ("wrapped", "bare"):
        case = json.dumps({"config": config})
        found = sidehush("inspect", tmp_path / name, "--case", "-", "--json", stdin=case).json
        assert ["Diary", "iOS", 4200, 1] in found["rows"]


@pytest.mark.spec("ENVELOPE-FORMAT", "ENVELOPE-SEAL", "KEY-FILE", "MESSAGE-ORDER", "CLIENT-ROUTING")
@pytest.mark.parametrize(
    ("name", "options"),
    [("plain_v1.msg", []), ("sealed_v1.msg", ["--key-file", STORED / "test_v1.key"])],
)
def test_version_1_is_still_read(sidehush, tmp_path, name, options):
    """Leaf 0 as it was stored, with leaf 1 as it is written today. Never rewrite these files."""
    query = [*QUERY, "--leaves", 2, *options]
    sidehush("leaf", USAGE, *query, "--leaf", 1, "--output", tmp_path / "today")
    merged = sidehush("root", STORED / name, tmp_path / "today", *query)
    assert merged.out == sidehush("aggregate", USAGE, *QUERY).out


@pytest.mark.spec("ENVELOPE-FORMAT")
def test_a_later_version_is_refused(sidehush):
    message = b"SHSH\x02" + (STORED / "plain_v1.msg").read_bytes()[5:]
    assert "version 2" in sidehush("root", "-", *QUERY, stdin=message, status=2).err


@pytest.mark.spec("KEY-FILE")
def test_keygen_keeps_a_key_secret_and_safe(sidehush, tmp_path, key):
    text = key[1].read_text()
    assert key[1].stat().st_mode & 0o777 == 0o600
    assert "exists" in sidehush("keygen", key[1], status=2).err
    sidehush("keygen", tmp_path / "other")
    assert key[1].read_text() == text != (tmp_path / "other").read_text()
    assert {path.name for path in tmp_path.iterdir()} == {"key", "other"}


@pytest.mark.spec("KEY-FILE")
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: "\ufeff" + text.replace("\n", "\r\n"), "leaf 1 is missing"),
        (lambda text: text.replace("v1", "v2"), "only version 1"),
        (lambda text: text[:-3], "64 hex digits"),
        (lambda text: text[16:], "not a key file"),
    ],
)
def test_key_files_as_they_get_saved(sidehush, tmp_path, change, cause):
    text = (STORED / "test_v1.key").read_text()
    (tmp_path / "key").write_bytes(change(text).encode())
    options = [*QUERY, "--leaves", 2, "--key-file", tmp_path / "key"]
    run = sidehush("root", STORED / "sealed_v1.msg", *options, status=2)
    assert cause in run.err
    assert text[16:32] not in run.err
