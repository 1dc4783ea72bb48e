import pytest


@pytest.mark.parametrize("sampler", ["reference", "fast", "fixed-time"])
def test_truncated_padding_that_is_cut_well_inside_its_scale(sidehush, tmp_path, sampler):
    # The shift is 4 and the scale 10, so the fast sampler redraws most of each batch.
    budget = ["--epsilon", "0.1", "--delta", "0.1", "--sensitivity", 1]
    draw = ["-n", 50_000, "--counts", "--header", "--sampler", sampler, "--seed", 1]
    log = tmp_path / "padding.csv"
    log.write_text(sidehush("sample", *budget, *draw).out)
    assert [int(line.split(",")[0]) for line in log.read_text().split()[1:]] == list(range(9))
    # Exits with 0 only if the draws conform; over the seed, a false alarm has probability 10^-6.
    sidehush("conform", log, *budget, "--alpha", "1e-6")
