"""Draws flow against density as SVG.

Usage: roadloom bench flow --json | python3 bench/plot_flow.py >docs/images/flow.svg
"""

import json
import sys

MODELS = {"idm": ("IDM", "#1f5fa8"), "mcgregor": ("McGregor", "#c8641e")}


def place(density: float, flow: float) -> tuple[float, float]:
    """In pixels."""
    return round(70 + 4.2 * density, 1), round(300 - 0.08 * flow, 1)


def text(x: float, y: float, words: object, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def main() -> None:
    rows = json.load(sys.stdin)["flow"]
    print('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 345" width="600" font-family="sans-serif">')
    print('<rect width="600" height="345" fill="white"/><g font-size="12">')
    for flow in range(0, 3501, 500):
        x, y = place(0, flow)
        print(f'<path d="M{x} {y}h504" stroke="#ddd"/>', text(x - 6, y + 4, flow, "end"))
    for density in range(0, 121, 20):
        print(text(place(density, 0)[0], 317, density))
    print(text(322, 337, "vehicles per km"), f'<g transform="rotate(-90)">{text(-160, 20, "vehicles per hour")}</g>')
    for key, (name, colour) in MODELS.items():
        points = [place(row["density"], row[key]) for row in rows]
        line = " ".join(f"{x},{y}" for x, y in points)
        print(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        print(text(points[-6][0] + 8, points[-6][1] - 6, name, "start", colour))
    print("</g></svg>")


if __name__ == "__main__":
    main()
