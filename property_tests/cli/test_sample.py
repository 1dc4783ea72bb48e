from collections import Counter

import pytest


@pytest.mark.parametrize("scale", ["2", "50000", "1e25"])
def test_counts_are_the_same_draws_counted(sidehush, scale):
    command = ["sample", "--scale", scale, "-n", 5000, "--seed", 1]
    values = [int(line) for line in sidehush(*command).out.splitlines()]
    counts = [
        tuple(map(int, line.split(","))) for line in sidehush(*command, "--counts").out.split()
    ]
    assert len(values) == 5000
    assert counts == sorted(Counter(values).items())


def test_only_a_seed_repeats_a_run(sidehush):
    command = ["sample", "--scale", 1000, "-n", 20]
    assert sidehush(*command, "--seed", 5).out == sidehush(*command, "--seed", 5).out
    assert sidehush(*command, "--seed", 5).out != sidehush(*command, "--seed", 6).out
    assert sidehush(*command).out != sidehush(*command).out


@pytest.mark.spec("BUDGET-RANGE")
@pytest.mark.parametrize("sampler", ["reference", "fast", "fixed-time"])
def test_the_ends_of_the_range(sidehush, sampler):
    def draw(epsilon):
        budget = ["--epsilon", epsilon, "--delta", "1e-300", "--sensitivity", 2**40]
        run = sidehush("sample", *budget, "-n", 10, "--sampler", sampler, "--seed", 1)
        return [int(line) for line in run.out.split()]

    assert draw("1e20") == [2**40] * 10
    assert all(7.2e20 < length < 7.7e20 for length in draw("1e-6"))


def test_no_samples(sidehush):
    assert sidehush("sample", "--scale", 1, "-n", 0).out == ""
