"""Other libraries' integer Laplace noise, and the `sample` command, beside the fast sampler."""

from collections.abc import Callable

import numpy as np
import opendp.prelude as dp  # type: ignore[import-untyped,import-not-found,unused-ignore]
from harness import Measurement, Row, best_run, best_seconds, report, sidehush_command
from pydp.algorithms import numerical_mechanisms  # type: ignore[import-untyped,import-not-found,unused-ignore]

PEER_VALUES = 20_000
COMMAND_VALUES = 300_000_000


def opendp_call(scale: int) -> Callable[[], object]:
    """Its fastest: one call on a NumPy array."""
    dp.enable_features("contrib")
    space = dp.vector_domain(dp.atom_domain(T="i64")), dp.l1_distance(T="i64")
    mechanism = dp.m.make_laplace(*space, scale=float(scale))
    zeros = np.zeros(PEER_VALUES, dtype=np.int64)
    return lambda: mechanism(zeros)


def python_dp_call(scale: int) -> Callable[[], object]:
    """It has no call for many values, so this is the tightest loop over single ones."""
    mechanism = numerical_mechanisms.LaplaceMechanism(epsilon=1.0, sensitivity=float(scale))
    zeros = [0] * PEER_VALUES
    return lambda: list(map(mechanism.add_noise, zeros))


def main() -> None:
    for scale in (2, 2000):
        batch = f"fast_batch/{scale}"
        for peer, call in (("OpenDP", opendp_call), ("python-dp", python_dp_call)):
            name = f"{peer}/{scale}"
            report(
                Measurement(name, best_seconds(call(scale)) / PEER_VALUES, "s"),
                Row(f"Fast batch, scale {scale} / {peer}", batch, name, at_most=1 / 100),
            )
        flags = ["--scale", str(scale), "-n", str(COMMAND_VALUES), "--counts"]
        usage = best_run([sidehush_command(), "sample", *flags])
        report(
            Measurement(f"counts/{scale}", usage.cpu_seconds / COMMAND_VALUES, "s"),
            Row(f"sample --counts, scale {scale} / fast batch", f"counts/{scale}", batch),
        )


if __name__ == "__main__":
    main()
