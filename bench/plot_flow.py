"""Draws flow against density as SVG.

Usage: roadloom bench flow --json | python3 bench/plot_flow.py >docs/images/flow.svg
"""

import json
import sys

from svg_plot import Plot

MODELS = {"idm": ("IDM", "#1f5fa8"), "mcgregor": ("McGregor", "#c8641e")}


def main() -> None:
    rows = json.load(sys.stdin)["flow"]
    with Plot("vehicles per km", range(0, 121, 20), "vehicles per hour", range(0, 3501, 500)) as plot:
        for key, (name, colour) in MODELS.items():
            points = [(row["density"], row[key]) for row in rows]
            plot.line(points, colour)
            plot.label(points[-6], name, colour)


if __name__ == "__main__":
    main()
