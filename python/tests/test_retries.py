"""The tasks of a Dask query, called directly as a retry would call them."""

import pandas as pd
import pytest

import sidehush
from sidehush.dask._query import Job, route, run_leaf, run_root

NONCE = slice(32, 56)
SETTINGS = {"user": "user", "by": "app", "sums": {"minutes": (0, 30)}, "max_groups": 2}
SETTINGS |= {"max_key_bytes": 16, "epsilon": 4, "delta": 1e-4, "leaves": 2, "parts": 2}
JOB = Job(sidehush.Query(**SETTINGS), bytes(range(32)))


def leaf_messages(frame, job=JOB, index=0):
    routed = route(frame, job.query)
    return run_leaf(job, index, routed[routed.leaf == index])


def root_inbox(frame, part=0):
    return [leaf_messages(frame, index=index)[part] for index in range(2)]


@pytest.mark.spec("RETRY-SAME-OUTPUT")
def test_the_order_of_the_input_makes_no_difference(usage):
    assert leaf_messages(usage.sample(frac=1, random_state=1)) == leaf_messages(usage)
    inbox = root_inbox(usage)
    assert run_root(JOB, 0, *inbox) == run_root(JOB, 0, *reversed(inbox)) != []


@pytest.mark.spec("RETRY-SEED", "RETRY-NONCE")
def test_any_other_input_task_or_job_has_other_padding_and_another_nonce():
    """Every state here has one length, so the messages' lengths show the padding."""
    wide = SETTINGS | {"max_key_bytes": 256, "epsilon": 1, "leaves": 1, "parts": 1}
    job = Job(sidehush.Query(**wide), JOB.secret)
    row = ("ab", "c", 1.0)
    inputs = [[row], [row] * 2, [row] * 3, [("ab", "c", 1.01)], [("ab", "d", 1)], [("ac", "c", 1)]]
    frames = [pd.DataFrame(rows, columns=["user", "app", "minutes"]) for rows in inputs]
    messages = [leaf_messages(frame, job)[0] for frame in frames]
    other_query = sidehush.Query(**wide | {"sums": {"minutes": (0, 31)}})
    for other in (Job(job.query, bytes(32)), Job(other_query, job.secret)):
        messages += leaf_messages(frames[0], other)
    assert len({len(message) for message in messages}) == len(messages)
    assert len({message[NONCE] for message in messages}) == len(messages)

    four = Job(sidehush.Query(**wide | {"leaves": 2, "parts": 2}), job.secret)
    empty = leaf_messages(frames[0][:0], four, 0) + leaf_messages(frames[0][:0], four, 1)
    assert len({len(message) for message in empty}) == 4
    assert len({message[NONCE] for message in empty}) == 4


@pytest.mark.spec("RETRY-SEED")
def test_a_root_with_other_messages_draws_other_noise(usage):
    """With the same noise, subtracting the two results would give one client's exact value."""
    one = pd.DataFrame({"user": ["new"], "app": "maps", "minutes": 0.0})
    first, second = (pd.concat([usage, one.assign(minutes=m)]) for m in (0.0, 0.01))
    for part in range(2):
        a, b = (run_root(JOB, part, *root_inbox(frame, part)) for frame in (first, second))
        assert [keys for keys, _ in a] == [keys for keys, _ in b] != []
        assert all(abs(x[0] - y[0]) > 1 for (_, x), (_, y) in zip(a, b, strict=True))


@pytest.mark.spec("CLUSTER-ROOTS")
def test_a_root_takes_one_message_from_each_leaf_of_its_job_and_part(usage):
    first, second = root_inbox(usage)
    other_job = leaf_messages(usage, Job(JOB.query, bytes(32)), 1)[0]
    for part, inbox, cause in [
        (0, [first], "missing"),
        (0, [first, second, second], "repeated"),
        (1, [first, second], "for part 0"),
        (0, [first, other_job], "another key"),
    ]:
        with pytest.raises(ValueError, match=cause):
            run_root(JOB, part, *inbox)


@pytest.mark.spec("CLUSTER-ROUTING")
def test_a_client_has_one_leaf_whatever_else_is_in_its_partition():
    query = sidehush.Query(**SETTINGS | {"leaves": 1000})

    def leaves(ids):
        return route(pd.DataFrame({"user": ids, "app": "a", "minutes": 1}), query).leaf.tolist()

    expected = leaves([7, 8, 9])
    assert len(set(expected)) == 3
    assert leaves([7.0, 8.0, 9.0, None])[:3] == expected
    assert leaves([" 9", "8", "7\t"]) == expected[::-1]


@pytest.mark.spec("CLUSTER-ROUTING")
def test_a_leaf_refuses_the_clients_of_another(usage):
    with pytest.raises(RuntimeError, match="wrong leaf"):
        run_leaf(JOB, 0, route(usage, JOB.query))


def test_the_secret_is_not_printed():
    assert "secret" not in repr(JOB)
