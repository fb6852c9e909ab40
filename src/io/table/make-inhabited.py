#!/usr/bin/env python3
"""Writes, as C, a bit for each square degree that holds a town of the built-in map.

usage: make-inhabited.py TOWNS OUTPUT
"""

import math
import sys
from pathlib import Path

GRID = 1 << 24
NAME_OFFSET = 7


def main() -> None:
    towns = Path(sys.argv[1]).read_bytes()
    bits = bytearray(360 * 180 // 8)
    start = 0
    while start < len(towns):
        x, y = (int.from_bytes(towns[i:i + 3], "little") / GRID for i in (start, start + 3))
        latitude = math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y))))
        cell = int(latitude + 90) * 360 + int(x * 360)
        bits[cell // 8] |= 1 << cell % 8
        start = towns.index(0, start + NAME_OFFSET) + 1
    Path(sys.argv[2]).write_text(
        '#include "io/table/inhabited.h"\n'
        f"const guint8 ech_inhabited_cells[] = {{{','.join(map(str, bits))}}};\n")


if __name__ == "__main__":
    main()
