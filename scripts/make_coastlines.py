"""Write the maps' outlines: make_coastlines.py countries-50m.json outlines.txt.

The input is Natural Earth's public-domain countries, as TopoJSON from the npm package world-atlas 2.0.2.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

STEPS_IN_A_DEGREE = 20
Point = tuple[int, int]
HEADER = """\
# Coasts (c) and borders (b) from Natural Earth 1:50m, which is in the public domain, by way of world-atlas.
# A line has its first longitude and latitude and then their changes, in twentieths of a degree.
"""


def arc_numbers(nested: Any) -> Iterator[int]:
    if isinstance(nested, int):
        yield nested if nested >= 0 else ~nested
    else:
        for part in nested:
            yield from arc_numbers(part)


def pieces(points: list[Point]) -> Iterator[list[Point]]:
    """Leave out the cuts along the date line and the South Pole, which are no coasts."""
    edge = 180 * STEPS_IN_A_DEGREE
    piece = points[:1]
    for (x, y), (next_x, next_y) in pairwise(points):
        if abs(next_x - x) > edge or abs(x) == abs(next_x) == edge or min(y, next_y) < -86 * STEPS_IN_A_DEGREE:
            yield piece
            piece = [(next_x, next_y)]
        elif abs(next_x - piece[-1][0]) + abs(next_y - piece[-1][1]) > 3 or (next_x, next_y) == points[-1]:
            piece.append((next_x, next_y))
    yield piece


def main(source: str, target: str) -> None:
    atlas = json.loads(Path(source).read_text())
    scale, origin = atlas["transform"]["scale"], atlas["transform"]["translate"]
    uses = Counter(arc_numbers([country["arcs"] for country in atlas["objects"]["countries"]["geometries"]]))
    lines = []
    for number, count in sorted(uses.items()):
        xs, ys = (
            [round((total * scale[axis] + origin[axis]) * STEPS_IN_A_DEGREE) for total in accumulate(changes)]
            for axis, changes in enumerate(zip(*atlas["arcs"][number], strict=True))
        )
        for piece in pieces(list(zip(xs, ys, strict=True))):
            if len(set(piece)) > (3 if piece[0] == piece[-1] else 1):
                steps = [f"{x - last_x} {y - last_y}" for (last_x, last_y), (x, y) in pairwise([(0, 0), *piece])]
                lines.append(" ".join(["c" if count == 1 else "b", *steps]) + "\n")
    Path(target).write_text(HEADER + "".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
