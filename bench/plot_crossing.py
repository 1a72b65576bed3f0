"""Draws the steps that agents take to cross the square as SVG, beside those that Dutta and McLeod state.

Usage: roadloom bench crossing --json | python3 bench/plot_crossing.py >docs/images/crossing.svg
"""

import json
import sys

from svg_plot import Plot

GROUPS = {2: ("two groups", "#1f5fa8"), 4: ("four groups", "#c8641e")}
# For 1,000 agents the middle of the paper's range, and else the step with the most arrivals.
PAPER = [(1, 340), (25, 940), (50, 2025), (100, 3990)]


def main() -> None:
    rows = [row for row in json.load(sys.stdin)["crossing"] if row["agents"] <= 100_000]
    with Plot("thousand agents", range(0, 101, 20), "steps to cross", range(0, 6001, 1000)) as plot:
        for line, (groups, (name, colour)) in enumerate(GROUPS.items()):
            low, mean, high = (
                [(row["agents"] / 1000, row[key]) for row in rows if row["groups"] == groups]
                for key in ("p10", "mean", "p90")
            )
            plot.area(low + high[::-1], colour)
            plot.line(mean, colour)
            plot.label((2, 5600 - 400 * line), f"{name}: mean, and 10 to 90 % of those who arrive", colour)
        plot.dots(PAPER, "#333")
        plot.label((2, 4800), "dots: the paper's peaks, two groups", "#333")


if __name__ == "__main__":
    main()
