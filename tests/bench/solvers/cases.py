"""The benchmark cases and their targets."""

import bisect
import csv
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

TOLERANCE = 1e-7
# How far a set's references may lie below the true values, through rounding.
ROUNDING = {"p-centre": 0.005, "split": 0.05}
RADIUS_ROUNDING = 5e-6

# Pairs of an allowed shortfall and the seconds in which to reach it, by the start of SET/NAME.
# The first that fits counts.
GOALS = {
    "goals/": (0, 2), "limits/": (0, 2), "utrecht/": (0, 2), "shifts/": (0, 5),
    "kochetov/": (0, 30), "national/": (0, 30),
    "capacity/": (0, 5),
    "split/i300": (0, 10), "split/": (0, 2),
    "single/yang": (1e-3, 10), "single/": (0, 2),
    "p-median/ch71009": (2e-3, 60), "p-median/": (5e-4, 10),
    "p-centre/pcb3038": (5e-3, 60), "p-centre/": (0, 10),
}


def find_nearest(sites: list[tuple[float, float]], place: tuple[float, float]) -> float:
    """The distance to the nearest of some sorted sites."""
    nearest = math.inf
    middle = bisect.bisect(sites, place)
    for side in range(middle, len(sites)), range(middle - 1, -1, -1):
        for index in side:
            if abs(sites[index][0] - place[0]) >= nearest:
                break
            nearest = min(nearest, math.dist(sites[index], place))
    return nearest


@dataclass(frozen=True)
class Case:
    family: str
    name: str
    reference: float
    status: str
    highs_seconds: str
    arguments: list[str]
    folder: Path

    @property
    def maximises(self) -> bool:
        return self.arguments[0] == "coverage" and not {"travel", "worst"} & set(self.arguments)

    @property
    def proven(self) -> bool:
        return self.status == "optimal"

    @property
    def is_slow_for_highs(self) -> bool:
        return self.proven and float(self.highs_seconds.lstrip(">") or 0) > 3

    @property
    def loose_reference(self) -> float:
        usual = RADIUS_ROUNDING if "worst" in self.arguments else 0
        return self.reference + ROUNDING.get(self.family, usual)

    @property
    def rounds_down(self) -> bool:
        """Whether the reference rounds each distance down, which the solver does not."""
        return self.family == "p-median"

    def cost_rounded_down(self, open_ids: list[str]) -> int:
        path = self.folder / self.arguments[self.arguments.index("--demand") + 1]
        with open(path, encoding="utf-8", newline="") as file:
            places = {row["id"]: (float(row["x"]), float(row["y"]))
                      for row in csv.DictReader(file)}
        sites = sorted(places[site] for site in open_ids)
        return sum(math.floor(find_nearest(sites, place)) for place in places.values())

    def shortfall(self, objective: float) -> float:
        """How far an objective falls short of the reference, as a share of it."""
        excess = (objective - self.loose_reference) / self.reference
        return -excess if self.maximises else excess

    def goals(self) -> list[tuple[float, float]]:
        """Pairs of an allowed shortfall and the seconds in which to reach it."""
        for start, goal in GOALS.items():
            if f"{self.family}/{self.name}".startswith(start):
                return [goal]
        if self.family == "cities":
            return [(1e-3, 10), (0, 60)] if self.proven else [(1e-3, 10)]
        if self.family == "koerkel-ghosh":
            return [(0, 6)] if self.proven else [(1e-4, 30)]
        if not self.proven:
            return [(0, 10)]
        return [(0, 2 if self.family == "two-level" else 1)]

    def gap_goal(self) -> Optional[tuple[float, float]]:
        """The widest proven gap that is allowed, and the seconds in which to prove it."""
        if self.family == "capacity" and self.proven:
            return 0.01, 30
        if self.family in ("split", "p-median"):
            return 0.005, self.goals()[0][1]
        return None

    def target(self, shortfall: float) -> float:
        return self.loose_reference * (1 - shortfall if self.maximises else 1 + shortfall)


def read_table(path: Path) -> list[Case]:
    with open(path, encoding="utf-8", newline="") as file:
        return [
            Case(row["set"], row["name"], float(row["reference"]), row["status"],
                 row["highs_seconds"], row["args"].split(), path.parent)
            for row in csv.DictReader(file, delimiter="\t")
        ]


def read_cases(folder: Path, pattern: str) -> list[Case]:
    return [case for case in read_table(folder / "cases.tsv") + read_table(folder / "goals.tsv")
            if re.search(pattern, f"{case.family}/{case.name}")]
