"""Redraws the paper's overhead figure, with TFF's recorded padding beside ours.

Usage: python3 tools/overhead_figure.py [SIDEHUSH] > docs/images/overhead.svg
"""

import csv
import json
import math
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMAND = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build/bin/sidehush")
CONFIG = json.loads((ROOT / "data/tff/golden/01_paper_android.json").read_bytes())["config"]
TRAILER = 8
QUANTILES = {"p10": 0.1, "q1": 0.25, "median": 0.5, "q3": 0.75, "p90": 0.9}
SERIES = {
    "TFF, recorded": "#d55e00",
    "sidehush, strings up to 256 bytes": "#0072b2",
    "sidehush, strings up to 16 bytes": "#009e73",
}
LEFT, TOP, PANEL_WIDTH, HEIGHT = 64, 62, 240, 270
LOWEST, HIGHEST = 0.25, 150


def sidehush(*arguments: object, case: object = None) -> str:
    words = [COMMAND, *map(str, arguments)]
    return subprocess.check_output(words, input=json.dumps(case), text=True)


def unpadded_length(groups: int) -> int:
    clients = [[[f"{group:015}", "android", 1, 1]] for group in range(groups)]
    case = {"config": CONFIG, "contributions": clients}
    return int(json.loads(sidehush("replay", "-", "--json", case=case))["unpadded_length"])


def our_added_bytes(cell: dict[str, str], limit: int) -> list[int]:
    """The quantiles of as many seeded draws as TFF's cell has runs."""
    check = sidehush(
        "sensitivity", "-", "--max-key-bytes", limit, "--json", case={"config": CONFIG}
    )
    law = ["--law", "truncated", "--sensitivity", json.loads(check)["sound"]]
    budget = ["--epsilon", cell["epsilon"], "--delta", "1e-4"]
    printed = sidehush("sample", *law, *budget, "-n", cell["runs"], "--seed", cell["groups"])
    draws = sorted(map(int, printed.split()))
    return [draws[int(share * len(draws))] + TRAILER for share in QUANTILES.values()]


def overheads(cell: dict[str, str]) -> list[list[float]]:
    """For each series, the quantiles of the added bytes in percent of the state."""
    state = unpadded_length(int(cell["groups"]))
    if state != int(cell["unpadded_length"]):
        raise ValueError(f"the replay has {state} bytes, unlike the recording: {cell}")
    recorded = [int(cell[f"padded_{name}"]) - state for name in QUANTILES]
    series = [recorded, our_added_bytes(cell, 256), our_added_bytes(cell, 16)]
    return [[100 * added / state for added in quantiles] for quantiles in series]


def height_of(percent: float) -> int:
    return round(TOP + HEIGHT * math.log(HIGHEST / percent) / math.log(HIGHEST / LOWEST))


def label(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'


def box(x: float, quantiles: list[float], colour: str) -> str:
    low, lower, median, upper, high = map(height_of, quantiles)
    outline = f"M{x} {low}V{lower}M{x} {upper}V{high}M{x - 6} {lower}h12V{upper}h-12z"
    return (
        f'<path d="{outline}M{x - 6} {median}h12" stroke="{colour}" fill="{colour}" '
        f'fill-opacity=".3"><title>median {quantiles[2]:.1f}%</title></path>'
    )


def axes_and_legend() -> Iterator[str]:
    for percent in (0.5, 1, 2, 5, 10, 20, 50, 100):
        y = height_of(percent)
        yield f'<path d="M{LEFT} {y}h{3 * PANEL_WIDTH}" stroke="#e4e4e4"/>'
        yield label(LEFT - 6, y + 4, f"{percent}%", "end")
    yield f'<g transform="rotate(-90)">{label(-TOP - HEIGHT / 2, 16, "Overhead")}</g>'
    yield label(LEFT + 1.5 * PANEL_WIDTH, TOP + HEIGHT + 38, "Groups")
    for place, (name, colour) in enumerate(SERIES.items()):
        x = LEFT + place * PANEL_WIDTH
        yield f'<rect x="{x}" y="12" width="12" height="12" fill="{colour}"/>'
        yield label(x + 18, 22, name, "start")


def panel(left: int, cells: list[dict[str, str]]) -> Iterator[str]:
    yield f'<path d="M{left} {TOP}v{HEIGHT}h{PANEL_WIDTH}v-{HEIGHT}z" fill="none" stroke="#888"/>'
    yield label(left + PANEL_WIDTH / 2, TOP - 8, f"&#949; = {cells[0]['epsilon']}")
    for place, cell in enumerate(cells):
        x = left + PANEL_WIDTH * (place + 0.5) / len(cells)
        yield label(x, TOP + HEIGHT + 17, cell["groups"])
        for offset, quantiles, colour in zip(
            (-16, 0, 16), overheads(cell), SERIES.values(), strict=True
        ):
            yield box(x + offset, quantiles, colour)


def main() -> None:
    with (ROOT / "data/tff/overhead.csv").open() as file:
        cells = list(csv.DictReader(file))
    print('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 380" width="800"')
    print('  font-family="sans-serif" font-size="12" role="img">')
    print("<title>Padding as a share of the unpadded state</title>")
    print('<rect width="800" height="380" fill="white"/>', *axes_and_legend(), sep="\n")
    for place, epsilon in enumerate(("0.5", "1", "2")):
        chosen = [cell for cell in cells if cell["epsilon"] == epsilon]
        print(*panel(LEFT + place * PANEL_WIDTH, chosen), sep="\n")
    print("</svg>")


if __name__ == "__main__":
    main()
