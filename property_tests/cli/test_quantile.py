import pytest

pytestmark = pytest.mark.spec("QUANTILE-COMMAND")


@pytest.fixture
def quantile(sidehush):
    def run(cells, q, bounds, *options, epsilon="1e9", status=0):
        table = "id,x\n" + "".join(f"{i},{cell}\n" for i, cell in enumerate(cells))
        arguments = ("--column", "x", "--q", q, "--range", bounds, "--epsilon", epsilon)
        return sidehush("quantile", "-", *arguments, *options, stdin=table, status=status)

    return run


@pytest.mark.parametrize(
    ("cells", "q", "bounds", "value"),
    [
        (range(1, 101), 0.9, "0:1000", 90),
        (range(1, 101), 0, "0:1000", 1),
        (range(1, 101), 1, "0:1000", 100),
        (range(1, 11), 0.9517, "0:1000", 10),
        ([-7.25, -3, 4], 0.3, "-10:-5", -7.25),
        ([0.1, 0.2, 0.3], 1, "0:1", 0.3),
        ([0.123], 1, "0:1", 0.13),
        ([500, "inf", "1e999"], 0.1, "0:100.5", 100.5),
        (["-inf", -3], 1, "0:100", 0),
        ([123456789], 0.5, "0:1e9", 123457000),
    ],
)
def test_a_huge_epsilon_gives_the_next_point_of_the_grid(quantile, cells, q, bounds, value):
    assert quantile(cells, q, bounds, "--json").json["value"] == value


def test_the_step_can_be_chosen(quantile):
    assert quantile([11, 12], 1, "0:100", "--step", 5).out == "15\n"
    assert quantile([0.5], 1, "0:1", "--step", "1/3", "--json").json["value"] == pytest.approx(
        2 / 3
    )


def test_missing_values_are_left_out_and_counted_apart(quantile):
    run = quantile([1, "", "NaN", "NA", "null", "\\N", 2, 3], 0.5, "0:100")
    assert run.out == "2\n"
    assert "operator only" in run.err
    assert "missing: 5" in run.err


def test_the_answer_is_noisy_and_near(quantile):
    answers = {
        int(quantile(range(2000), 0.5, "0:2000", "--seed", seed, epsilon=1).out)
        for seed in range(12)
    }
    assert len(answers) > 1
    assert all(abs(answer - 999) < 60 for answer in answers)  # Fails with probability below 1e-10.


@pytest.mark.parametrize(
    ("cells", "q", "bounds", "options", "cause"),
    [
        ([1, "two"], 0.5, "0:9", (), "line 3"),
        (["1e99999"], 0.5, "0:9", (), "line 2"),
        ([1], 90, "0:9", (), "--q"),
        ([1], 0.5, "9", (), "LO:HI"),
        ([1], 0.5, "9:0", (), "below HI"),
        ([1], 0.5, "0:9", ("--step", 0), "step must be positive"),
        ([1], 0.5, "0:9", ("--step", "1e-9"), "larger step"),
    ],
)
def test_bad_input_is_named(quantile, cells, q, bounds, options, cause):
    assert cause in quantile(cells, q, bounds, *options, status=2).err
