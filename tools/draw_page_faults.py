"""Draws the page-fault figure of docs/map.md.

sidehush attack memory --trials 400 --json | python3 tools/draw_page_faults.py > FIGURE.svg
"""

import json
import math
import sys
from typing import Any

PANEL_WIDTH = 380
PLOT_LEFT, PLOT_RIGHT = 70, 360
PLOT_TOP, PLOT_BOTTOM = 70, 270
COLUMNS = (("repeated_key", "a repeated key", "#0072b2"), ("new_key", "a new key", "#d55e00"))


def text(x: float, y: float, words: str, attributes: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{words}</text>'


def axis_ticks(largest: int) -> range:
    """Round numbers from 0 to above the largest count, so that the axis exaggerates nothing."""
    unit = 10 ** math.floor(math.log10(largest / 2))
    step = next(unit * factor for factor in (1, 2, 5) if largest < 5 * unit * factor)
    return range(0, largest + 2 * step, step)


def height(faults: float, ticks: range) -> float:
    return PLOT_BOTTOM - (PLOT_BOTTOM - PLOT_TOP) * faults / ticks[-1]


def column(centre: float, counts: list[int], midpoint: float, ticks: range) -> list[str]:
    """A dot for each trial, and each level's share of the trials."""
    shapes = [
        f'<circle cx="{centre - 45 + 90 * (i + 0.5) / len(counts):.1f}"'
        f' cy="{height(count, ticks):.1f}" r="2.5" opacity="0.5"/>'
        for i, count in enumerate(counts)
    ]
    for high in (False, True):
        if level := [count for count in counts if (count > midpoint) == high]:
            share = f"{len(level)} of {len(counts)}"
            shapes.append(text(centre, height(max(level), ticks) - 8, share))
    return shapes


def panel(title: str, result: dict[str, Any], ticks: range) -> str:
    faults: dict[str, list[int]] = result["page_faults"]
    counts = [count for trials in faults.values() for count in trials]
    middle = (PLOT_LEFT + PLOT_RIGHT) / 2
    shapes = [
        text(middle, 26, title, 'text-anchor="middle" font-weight="bold" font-size="15"'),
        text(middle, 46, f"{result['accuracy']:.0%} of {result['trials']} guesses are right"),
        text(middle, PLOT_BOTTOM + 42, "What the target writes"),
    ]
    for tick in ticks:
        y = height(tick, ticks)
        shapes.append(f'<path d="M{PLOT_LEFT} {y:.1f}H{PLOT_RIGHT}" stroke="#ddd"/>')
        shapes.append(text(PLOT_LEFT - 6, y + 4, f"{tick:,}", 'text-anchor="end"'))
    for (key, label, colour), centre in zip(COLUMNS, (middle - 70, middle + 70), strict=True):
        dots = column(centre, faults[key], (min(counts) + max(counts)) / 2, ticks)
        shapes += [f'<g fill="{colour}">', *dots, text(centre, PLOT_BOTTOM + 20, label), "</g>"]
    return "\n".join(shapes)


def figure(attack: dict[str, Any]) -> str:
    results = (attack["undefended"], attack["defended"])
    ticks = axis_ticks(max(max(c, default=1) for r in results for c in r["page_faults"].values()))
    return f"""\
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {2 * PANEL_WIDTH} 330" role="img"
 font-family="sans-serif" font-size="12" fill="#222">
<title>Page faults of each trial, by what the target writes</title>
<rect width="100%" height="100%" fill="white"/>
{text(-170, 14, "Page faults", 'text-anchor="middle" transform="rotate(-90)"')}
{panel("std::unordered_map", results[0], ticks)}
<g transform="translate({PANEL_WIDTH})">
{panel("Private map", results[1], ticks)}
</g>
</svg>"""


if __name__ == "__main__":
    print(figure(json.load(sys.stdin)))
