#!/usr/bin/env python3
"""Compares road distances between random street corners with Routino's shortest routes.

usage: tests/bench/routino.py build/echelon-cli FILE.osm.pbf [car|walk [--stock-tags]]
Needs Debian's routino and gdal-bin. Fails unless 95 % of the trips over 2 km agree within 5 %.
"""

import collections
import csv
import itertools
import json
import math
import pathlib
import random
import statistics
import subprocess
import sys
import tempfile
from typing import NamedTuple, Optional

ROUTINO_DATA = pathlib.Path("/usr/share/routino")
PROFILES = {"car": "motorcar", "walk": "foot"}
CLASSES = "trunk primary secondary tertiary unclassified residential service ferry".split()
MORE_CLASSES = {"car": ["motorway"], "walk": ["track", "cycleway", "path", "steps"]}
PROPERTIES = "paved multilane bridge tunnel footroute bicycleroute".split()
N_CORNERS = 25
SHORTEST_KM = 2
TOLERANCE = 0.05
SHARE_WANTED = 0.95


class Corner(NamedTuple):
    id: str
    lon: float
    lat: float


def run(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, capture_output=True, text=True, timeout=300).stdout


def find_corners(roads: str) -> list[Corner]:
    """Points on the roads, as Routino leaves out the way to the nearest one."""
    query = "SELECT osm_id FROM lines WHERE highway IN ('residential', 'tertiary')"
    text = run("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", roads, "-sql", query)
    return [Corner(way["properties"]["osm_id"], *way["geometry"]["coordinates"][0])
            for way in random.Random(1).sample(json.loads(text)["features"], N_CORNERS)]


def echelon_distances(
    program: str, roads: str, mode: str, corners: list[Corner], folder: pathlib.Path
) -> dict[tuple[str, str], float]:
    places, matrix = folder / "corners.csv", folder / "matrix.csv"
    with places.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([Corner._fields, *corners])
    run(program, "matrix", "--demand", places, "--roads", roads, "--mode", mode,
        "--unit", "km", "-o", matrix)
    rows = csv.DictReader(matrix.read_text(encoding="utf-8").splitlines())
    return {(row["from"], row["to"]): float(row["cost"]) for row in rows}


def write_tagging(folder: pathlib.Path) -> pathlib.Path:
    """Routino's own rules keep walkers off trunk roads, which in many lands are the main street."""
    rules = (ROUTINO_DATA / "tagging.xml").read_text(encoding="utf-8")
    trunk = '<if k="highway" v="trunk">'
    if "--stock-tags" not in sys.argv:
        rules = rules.replace(trunk, trunk + '<output k="foot" v="yes"/>')
    path = folder / "rules.xml"
    path.write_text(rules, encoding="utf-8")
    return path


def routino_distance(
    start: Corner, end: Corner, mode: str, folder: pathlib.Path
) -> Optional[float]:
    # Routino's profiles weigh roads by preference even for a "shortest" route.
    neutral = [f"--highway-{name}=100" for name in CLASSES + MORE_CLASSES[mode]]
    neutral += [f"--speed-{name}=5" for name in CLASSES + MORE_CLASSES[mode]]
    neutral += [f"--property-{name}=50" for name in PROPERTIES]
    try:
        text = run("routino-router", f"--dir={folder}", f"--profile={PROFILES[mode]}",
                   "--shortest", *neutral, "--quiet", "--output-text-all", "--output-stdout",
                   f"--lon1={start.lon}", f"--lat1={start.lat}",
                   f"--lon2={end.lon}", f"--lat2={end.lat}")
    except subprocess.CalledProcessError:
        return None
    rows = [line.split("\t") for line in text.splitlines() if line and line[0] != "#"]
    return float(rows[-1][6]) if rows else None


def main() -> int:
    program, roads, mode = (sys.argv + ["car"])[1:4]
    corners = find_corners(roads)
    errors: dict[tuple[Corner, Corner], float] = {}
    unrouted = 0
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        ours = echelon_distances(program, roads, mode, corners, folder)
        run("planetsplitter", f"--dir={folder}", f"--tagging={write_tagging(folder)}",
            "--prune-none", roads)
        for start, end in itertools.permutations(corners, 2):
            theirs = routino_distance(start, end, mode, folder)
            if theirs is None:
                unrouted += 1
            elif theirs > SHORTEST_KM:
                km = ours.get((start.id, end.id), math.inf)
                errors[start, end] = abs(km / theirs - 1)
                if errors[start, end] > TOLERANCE:
                    print(f"{start} to {end}: {km:.2f} km, Routino {theirs:.2f} km")

    outliers = [trip for trip, error in errors.items() if error > TOLERANCE]
    share = 1 - len(outliers) / len(errors)
    print(f"{len(errors)} trips over {SHORTEST_KM} km; {unrouted} that Routino cannot route")
    print(f"{share:.1%} within {TOLERANCE:.0%}; median {statistics.median(errors.values()):.2%}")
    ends = collections.Counter(corner.id for trip in outliers for corner in trip)
    print("Ways most often at an end of the rest:", ends.most_common(5))
    return 0 if share >= SHARE_WANTED else 1


if __name__ == "__main__":
    sys.exit(main())
