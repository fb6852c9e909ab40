#!/usr/bin/env python3
"""Compares road distances between Andorra's villages with Routino's shortest car routes.

usage: tests/bench/routino.py build/echelon-cli andorra.osm.pbf [--preferences]
Needs Debian's routino and gdal-bin. Fails unless 90 % of the trips over 3 km agree within 10 %.
"""

import collections
import csv
import itertools
import pathlib
import statistics
import subprocess
import sys
import tempfile
from typing import NamedTuple, Optional

ROUTINO_DATA = pathlib.Path("/usr/share/routino")
SHORTEST_KM = 3
TOLERANCE = 0.1
SHARE_WANTED = 0.9


class Village(NamedTuple):
    id: str
    name: str
    lon: str
    lat: str


def run(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, capture_output=True, text=True, timeout=300).stdout


def find_villages(roads: str) -> list[Village]:
    query = "SELECT osm_id, name FROM points WHERE place IN ('city', 'town', 'village')"
    text = run("ogr2ogr", "-f", "CSV", "/vsistdout/", roads, "-lco", "GEOMETRY=AS_XY",
               "-sql", query)
    rows = csv.DictReader(text.splitlines())
    return [Village(row["osm_id"], row["name"], row["X"], row["Y"]) for row in rows]


def echelon_distances(
    program: str, roads: str, villages: list[Village], folder: pathlib.Path
) -> dict[tuple[str, str], float]:
    places, matrix = folder / "villages.csv", folder / "matrix.csv"
    with places.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([Village._fields, *villages])
    run(program, "matrix", "--demand", places, "--sites", places, "--roads", roads,
        "--unit", "km", "-o", matrix)
    rows = csv.DictReader(matrix.read_text(encoding="utf-8").splitlines())
    return {(row["from"], row["to"]): float(row["cost"]) for row in rows}


def routino_distance(start: Village, end: Village, folder: pathlib.Path) -> Optional[float]:
    # Routino's car profile weighs roads by preference even for its "shortest" route.
    classes = "motorway trunk primary secondary tertiary unclassified residential service".split()
    neutral = [f"--highway-{name}=100" for name in classes] + ["--property-multilane=50"]
    try:
        text = run("routino-router", f"--dir={folder}", "--profile=motorcar", "--shortest",
                   *([] if "--preferences" in sys.argv else neutral),
                   "--quiet", "--output-text-all", "--output-stdout",
                   f"--lon1={start.lon}", f"--lat1={start.lat}",
                   f"--lon2={end.lon}", f"--lat2={end.lat}")
    except subprocess.CalledProcessError:
        return None
    rows = [line.split("\t") for line in text.splitlines() if line and line[0] != "#"]
    return float(rows[-1][6]) if rows else None


def main() -> int:
    program, roads = sys.argv[1:3]
    villages = find_villages(roads)
    errors: dict[tuple[Village, Village], float] = {}
    unrouted = 0
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        ours = echelon_distances(program, roads, villages, folder)
        run("planetsplitter", f"--dir={folder}", f"--tagging={ROUTINO_DATA / 'tagging.xml'}",
            "--prune-none", roads)
        for start, end in itertools.permutations(villages, 2):
            theirs = routino_distance(start, end, folder)
            if theirs is None:
                unrouted += 1
            elif theirs > SHORTEST_KM:
                km = ours[start.id, end.id]
                errors[start, end] = abs(km / theirs - 1)
                if errors[start, end] > TOLERANCE:
                    print(f"{start.name} to {end.name}: {km:.2f} km, Routino {theirs:.2f} km")

    outliers = [trip for trip, error in errors.items() if error > TOLERANCE]
    share = 1 - len(outliers) / len(errors)
    print(f"{len(villages)} villages; {len(errors)} trips over {SHORTEST_KM} km; "
          f"{unrouted} that Routino cannot route")
    print(f"{share:.1%} within {TOLERANCE:.0%}; median {statistics.median(errors.values()):.2%}")
    ends = collections.Counter(village.name for trip in outliers for village in trip)
    print("Most often in the rest:", ends.most_common(5))
    return 0 if share >= SHARE_WANTED else 1


if __name__ == "__main__":
    sys.exit(main())
