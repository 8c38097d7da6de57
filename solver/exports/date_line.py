"""Cutting a line where it crosses 180°, so that a GIS does not draw it round the world (RFC 7946, section 3.1.9)."""

import math
from collections.abc import Sequence

from solver.model import Point


def cut_at_date_line(line: Sequence[Point]) -> list[list[Point]]:
    """The line's pieces, in (lat, lon). A leg takes the shorter way round."""
    pieces = [[line[0]]]
    for lat, lon in line[1:]:
        last_lat, last_lon = pieces[-1][-1]
        if abs(lon - last_lon) > 180:
            edge = math.copysign(180, last_lon)
            if abs(lon) == 180:  # on the date line itself, which this side can name too
                pieces[-1].append((lat, edge))
                continue
            share = (edge - last_lon) / (lon + 2 * edge - last_lon)
            crossing = last_lat + share * (lat - last_lat)
            if last_lon != edge:
                pieces[-1].append((crossing, edge))
            pieces.append([(crossing, -edge)])
        pieces[-1].append((lat, lon))
    return [piece for piece in pieces if len(piece) > 1]
