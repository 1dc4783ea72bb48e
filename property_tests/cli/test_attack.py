import math

import pytest

BOUND = (math.e + 1e-4) / (1 + math.e)


@pytest.mark.spec("ATTACK-MEMORY")
def test_the_memory_attack_wins_only_without_the_defence(sidehush):
    result = sidehush(
        "attack", "memory", "--writes", 320000, "--trials", 200, "--seed", 1, "--json"
    ).json
    assert result["bound"] == pytest.approx(BOUND)
    assert result["undefended"]["accuracy"] >= 0.95
    # The expectation is 0.56, so a false alarm has probability below 1e-6.
    assert result["defended"]["accuracy"] <= result["bound"]

    # At the most revealing load, both keys lead to a resize in a good share of the trials.
    faults = result["defended"]["page_faults"]
    midpoint = (min(faults["repeated_key"]) + max(faults["new_key"])) / 2
    for counts in faults.values():
        assert 0.2 < sum(count > midpoint for count in counts) / len(counts) < 0.85


@pytest.mark.spec("ATTACK-MEMORY")
def test_the_same_attack_wins_against_a_private_map_without_noise(sidehush):
    options = ("--epsilon", 1000, "--writes", 320000, "--trials", 20, "--seed", 1, "--json")
    assert sidehush("attack", "memory", *options).json["defended"]["accuracy"] >= 0.95


@pytest.mark.spec("LENGTH-ATTACK")
def test_the_length_attack_wins_only_without_the_defence(sidehush):
    result = sidehush("attack", "length", "--seed", 1, "--json").json
    assert result["undefended"]["accuracy"] == 1
    assert result["defended"]["accuracy"] <= result["defended_worst_pair"]["accuracy"] <= BOUND


def test_the_report_gives_exact_intervals(sidehush):
    # 0.005^(1/20) = 0.76727 is the least accuracy that 20 right guesses leave plausible.
    line = "unpadded             1.000 in 20 trials (99% interval 0.767 to 1)"
    assert line in sidehush("attack", "length", "--trials", 20).out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("time",), "time"),
        (("memory", "--epsilon", "0.01"), "at least 0.1"),
        (("memory", "--writes", 5), "--writes"),
        (("length", "--writes", 200000), "--writes"),
        (("length", "--trials", 0), "--trials"),
    ],
)
def test_bad_arguments_are_named(sidehush, arguments, cause):
    assert cause in sidehush("attack", *arguments, status=2).err
