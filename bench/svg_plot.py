"""A plot with linear axes from 0, printed as SVG."""

from collections.abc import Sequence

Point = tuple[float, float]


class Plot:
    def __init__(self, x_name: str, x_ticks: range, y_name: str, y_ticks: range) -> None:
        self.scale = 504 / x_ticks[-1], 280 / y_ticks[-1]
        print('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 345" width="600" font-family="sans-serif">')
        print('<rect width="600" height="345" fill="white"/><g font-size="12">')
        for tick in y_ticks:
            x, y = self._pixel((0, tick))
            print(f'<path d="M{x} {y}h504" stroke="#ddd"/>', _text(x - 6, y + 4, tick, "end"))
        for tick in x_ticks:
            print(_text(self._pixel((tick, 0))[0], 317, tick))
        print(_text(322, 337, x_name), f'<g transform="rotate(-90)">{_text(-160, 20, y_name)}</g>')

    def __enter__(self) -> "Plot":
        return self

    def __exit__(self, *_: object) -> None:
        print("</g></svg>")

    def line(self, points: Sequence[Point], colour: str) -> None:
        print(f'<polyline points="{self._path(points)}" fill="none" stroke="{colour}" stroke-width="2"/>')

    def area(self, points: Sequence[Point], colour: str) -> None:
        print(f'<polygon points="{self._path(points)}" fill="{colour}" opacity="0.15"/>')

    def dots(self, points: Sequence[Point], colour: str) -> None:
        for x, y in map(self._pixel, points):
            print(f'<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>')

    def label(self, point: Point, words: str, colour: str) -> None:
        x, y = self._pixel(point)
        print(_text(x + 8, y - 6, words, "start", colour))

    def _pixel(self, point: Point) -> Point:
        return round(70 + self.scale[0] * point[0], 1), round(300 - self.scale[1] * point[1], 1)

    def _path(self, points: Sequence[Point]) -> str:
        return " ".join(f"{x},{y}" for x, y in map(self._pixel, points))


def _text(x: float, y: float, words: object, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'
