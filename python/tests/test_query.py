import logging
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import sidehush

pytestmark = pytest.mark.spec("FRAME-CELLS")

AWKWARD = """\
id,app,year,on,day,spent
1,café,2020,True,2024-01-01,0.125
 1 ,café,2020,True,2024-01-01,1.005
2, café,,False,2024-01-02,2.675
,ghost,2020,True,2024-01-01,5
3,,2021,True,,
3,"a,""b",2021,False,2024-01-01 12:30:00,-0.005
4,café,2020,True,2024-01-01,inf
5,café,2020,True,2024-01-01,-1e300
6,this key is much longer than the limit,2020,True,2024-01-01,1
7,café,2020,True,2024-01-01,3e-3
"""


def exact_query(**options):
    """With a budget at which the noise is zero."""
    shared = {"user": "id", "by": "key", "max_groups": 4, "epsilon": 1e20, "delta": 0.5}
    return sidehush.Query(**(shared | {"count": True, "max_key_bytes": 24} | options))


def as_lists(frame):
    return {"columns": list(frame.columns), "rows": frame.astype(object).to_numpy().tolist()}


@pytest.mark.parametrize(
    "reading",
    [
        {},
        {"dtype": str, "keep_default_na": False},
        {"dtype_backend": "numpy_nullable"},
        {"dtype_backend": "pyarrow"},
        {"dtype": {"app": "category", "year": "float32", "spent": "float32"}},
        {"parse_dates": ["day"], "date_format": "ISO8601"},
    ],
)
@pytest.mark.filterwarnings("ignore:overflow encountered")
def test_awkward_cells_give_the_result_of_the_command(command, tmp_path, reading):
    # A second client in every group takes it past the threshold.
    header, *rows = AWKWARD.splitlines(keepends=True)
    twins = ["9" + row.lstrip() for row in rows if not row.startswith(",")]
    path = tmp_path / "data.csv"
    path.write_text("".join([header, *rows, *twins]))
    expected = command.json(
        *("aggregate", path, "--user", "id", "--by", "app,year,on,day", "--sum", "spent:-7:9"),
        *("--count", "--count-rows", 5, "--max-groups", 4, "--max-key-bytes", 24),
        *("--epsilon", "1e20", "--delta", 0.5),
    )
    keys = ["app", "year", "on", "day"]
    query = exact_query(by=keys, sums={"spent": (-7, 9)}, count_rows=5)
    assert len(expected["rows"]) == 4
    result = sidehush.aggregate(pd.read_csv(path, **reading), query)
    assert {**as_lists(result), "ledger": query.ledger} == expected


def test_a_seed_gives_the_noise_of_the_command(command, tmp_path, usage):
    usage.to_csv(tmp_path / "usage.csv", index=False)
    expected = command.json(
        *("aggregate", tmp_path / "usage.csv", "--user", "user", "--by", "app", "--count"),
        *("--sum", "minutes:0:30", "--l1", "minutes:40", "--max-groups", 2, "--split", "6:1:2"),
        *("--epsilon", 4, "--delta", "1e-4", "--leaves", 3, "--parts", 2, "--seed", 5),
    )
    query = sidehush.Query(
        **{"user": "user", "by": "app", "count": True, "sums": {"minutes": (0, 30)}},
        **{"l1": {"minutes": 40}, "max_groups": 2, "split": (6, 1, 2)},
        **{"epsilon": 4, "delta": 1e-4, "leaves": 3, "parts": 2},
    )
    assert len(expected["rows"]) == 6
    assert as_lists(sidehush.aggregate(usage, query, seed=5))["rows"] == expected["rows"]
    assert not sidehush.aggregate(usage, query).equals(sidehush.aggregate(usage, query))


def test_a_cell_is_read_by_its_value_and_not_by_its_neighbours():
    keys = pd.Series([1, 1.0, "1", b"1", True, "a\0b", "a\0c", pd.NA], dtype=object)
    values = pd.Series([1, 0.5, "0.25", Decimal("2"), True, None, 2**70, np.int8(3)], dtype=object)
    frame = pd.DataFrame({"id": range(8), "key": keys, "value": values})
    query = exact_query(sums={"value": (0, 9)}, domain=[1, True, "a\0b", "a\0c", None, "unseen"])
    assert as_lists(sidehush.aggregate(frame, query))["rows"] == [
        ["", 3, 1],
        ["1", 3.75, 4],
        ["True", 1, 1],
        ["a\0b", 0, 1],
        ["a\0c", 9, 1],
        ["unseen", 0, 0],
    ]


def test_no_row_is_lost_between_chunks():
    frame = pd.DataFrame({"id": np.arange(70_000) % 7, "key": "k", "value": 2**40 + 1})
    query = exact_query(sums={"value": (0, 2**55)}, decimals=0)
    assert as_lists(sidehush.aggregate(frame, query))["rows"] == [["k", 70_000 * (2**40 + 1), 7]]


def test_the_types_of_the_result_do_not_depend_on_the_rows():
    frame = pd.DataFrame({"id": [1, 2], "key": [5, 5], "value": [1, 2]})
    query = exact_query(sums={"value": (0, 9)})
    full, empty = sidehush.aggregate(frame, query), sidehush.aggregate(frame[:0], query)
    assert (len(full), len(empty)) == (1, 0)
    assert full.dtypes.equals(empty.dtypes)


def test_skipped_rows_are_logged_and_kept_out_of_the_result(caplog):
    frame = pd.DataFrame({"id": [1, None], "key": "k"})
    assert sidehush.aggregate(frame, exact_query()).attrs == {}
    ((_, level, text),) = caplog.record_tuples
    assert level == logging.WARNING
    assert "NOT private" in text
    assert "1 rows skipped: no client id" in text


@pytest.mark.parametrize(
    ("columns", "options", "error", "cause"),
    [
        ({}, {"by": "kye"}, ValueError, "one column named 'kye'"),
        (
            {"v": ["1,5"]},
            {"sums": {"v": (0, 1)}},
            ValueError,
            "column 'v', \"1,5\" is not a number",
        ),
        ({"id": [2.0**53]}, {}, ValueError, "lost digits"),
        ({"id": np.float32([2**24])}, {}, ValueError, "lost digits"),
        ({}, {"sums": {"v": 5}}, TypeError, "bounds"),
        ({}, {"sums": {"v": (0, 1)}, "l1": {"w": 1}}, ValueError, "l1 names 'w'"),
        ({}, {"count": False}, ValueError, "a sum or a count"),
        ({}, {"domain": [("a", "b")]}, ValueError, "domain"),
        ({}, {"leaves": 0}, ValueError, "leaves"),
    ],
)
def test_errors_name_their_cause(columns, options, error, cause):
    with pytest.raises(error, match=cause):
        sidehush.aggregate(pd.DataFrame({"id": [1], "key": "k"} | columns), exact_query(**options))
