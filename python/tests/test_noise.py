import pickle
import signal
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import sidehush

BUDGET = {"epsilon": 1, "delta": 1e-4}


@pytest.mark.parametrize("sampler", ["reference", "fast", "fixed-time"])
def test_a_seed_gives_the_values_of_the_command(command, sampler):
    printed = command("sample", "--scale", "7/3", "-n", 5000, "--seed", 9, "--sampler", sampler)
    values = sidehush.sample(5000, scale=Fraction(7, 3), seed=9, sampler=sampler)
    assert values.dtype == np.int64
    assert values.tolist() == list(map(int, printed.split()))


def test_without_a_seed_each_call_is_fresh():
    assert sidehush.sample(100, scale=9).tolist() != sidehush.sample(100, scale=9).tolist()
    assert sidehush.sample(0, scale=9).shape == (0,)


@pytest.mark.parametrize(
    ("law", "shift"),
    [("truncated", 4892), ("clamped", 5139), ("clamped-simple", 5308), ("tff", 5140)],
)
def test_calibration(law, shift):
    padding = sidehush.Padding(**BUDGET, sensitivity=540, law=law)
    assert (padding.shift, padding.scale) == (shift, 540)
    assert padding.delta <= 1e-4
    assert padding.max_padding == (2 * shift if law == "truncated" else None)
    assert repr(pickle.loads(pickle.dumps(padding))) == repr(padding)


def test_a_float_means_what_it_prints():
    for epsilon in (0.1, np.float64(0.1), np.float32(0.1), "1/10", "1E-1"):
        assert (
            sidehush.Padding(epsilon=epsilon, delta=1e-6, sensitivity=np.int64(540)).scale == 5400
        )


def test_padded_lengths_follow_the_law():
    """Unseeded, as real padding is. A false alarm has probability below 1e-9."""
    padding = sidehush.Padding(**BUDGET, sensitivity=3)
    message = b"\0hello\0"
    frames = [padding.pad(message) for _ in range(5000)]
    assert {padding.unpad(frame) for frame in frames} == {message}
    assert padding.unpad(padding.pad(bytearray())) == b""
    lengths = [len(frame) - len(message) - 8 for frame in frames]
    lengths += [padding.draw() for _ in range(5000)]
    assert sidehush.conform(lengths, padding=padding, alpha=1e-9).verdict == "conforms"
    with pytest.raises(ValueError):
        padding.unpad(frames[0][:5])


def test_above_threshold_reads_no_query_after_it_halts():
    queries = iter(np.array([0, 5, 10, 15]))
    assert sidehush.above_threshold(queries, 8, epsilon=1e6) == 2
    assert list(queries) == [15]
    assert sidehush.above_threshold([1, 2], 8, epsilon=1e6, unidirectional=True) is None


def test_only_the_strict_threshold_never_overshoots():
    def halts(**options):
        return [
            sidehush.above_threshold(range(500), 100, epsilon=1, seed=seed, **options)
            for seed in range(200)
        ]

    assert max(halts(unidirectional=True, delta=1e-4)) <= 100 < max(halts(unidirectional=True))


def test_quantile():
    assert abs(sidehush.quantile(range(1001), 0.25, low=0, high=2000, epsilon=1e6) - 250) <= 1


def test_sensitivity_is_that_of_the_ledger():
    for parts in (1, 3):
        shape = {"max_groups": 2, "max_key_bytes": 30, "parts": parts}
        query = sidehush.Query(user="u", by="k", sums={"v": (0, 1)}, **shape, **BUDGET)
        (entry,) = (e for e in query.ledger["entries"] if e["name"] == "message lengths")
        bound = sidehush.sensitivity(keys=["string"], sums=["int64"], counter_step=1, **shape)
        assert str(bound) == entry["sensitivity"]


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: sidehush.sample(-1, scale=1), ValueError, "n must be"),
        (lambda: sidehush.sample(1), TypeError, "either scale"),
        (lambda: sidehush.sample(1, scale=float("nan")), ValueError, "scale"),
        (lambda: sidehush.sample(1, scale=1, sampler="quick"), ValueError, "not a sampler"),
        (lambda: sidehush.sample(9, scale=1e30), OverflowError, "64 bits"),
        (lambda: sidehush.Padding(epsilon=0, delta=0.1, sensitivity=1), ValueError, "epsilon"),
        (lambda: sidehush.Padding(epsilon=1, delta=0, sensitivity=1), ValueError, "delta"),
        (lambda: sidehush.Padding(epsilon=None, delta=0.1, sensitivity=1), TypeError, "epsilon"),
        (lambda: sidehush.above_threshold([0.5], 9, epsilon=1), ValueError, "whole number"),
        (lambda: sidehush.above_threshold([1], 9, **BUDGET), ValueError, "unidirectional"),
        (lambda: sidehush.quantile([0.5], 0.5, low=0, high=1, epsilon=1), TypeError, "integers"),
        (lambda: sidehush.sensitivity(keys=["text"], sums=[], max_groups=1), ValueError, "text"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_long_call_releases_the_gil_and_stops_on_ctrl_c():
    """The call would take minutes, and the signal comes from a thread that needs the GIL."""
    script = """
import os, signal, threading, sidehush
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    sidehush.sample(300_000_000, scale=1000, sampler="reference")
except KeyboardInterrupt:
    print("stopped")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert done.stdout == b"stopped\n", done.stderr


def test_the_command_has_this_version_and_ends_quietly_on_a_closed_pipe(command):
    assert sidehush.__version__ in command("--version")
    endless = [command.path, "sample", "--scale", "1", "-n", "1e12"]
    with subprocess.Popen(endless, stdout=subprocess.PIPE) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert process.wait(60) == -signal.SIGPIPE
