"""The benchmark cases and their targets."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

TOLERANCE = 1e-7
# Those of goals.tsv that have targets.
FURTHER_SETS = ("goals", "limits", "utrecht", "shifts")
# Radii are given to five decimals.
RADIUS_ROUNDING = 5e-6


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
        return self.reference + (RADIUS_ROUNDING if "worst" in self.arguments else 0)

    def shortfall(self, objective: float) -> float:
        """How far an objective falls short of the reference, as a share of it."""
        excess = (objective - self.loose_reference) / self.reference
        return -excess if self.maximises else excess

    def goals(self) -> list[tuple[float, float]]:
        """Pairs of an allowed shortfall and the seconds in which to reach it."""
        if self.family in ("goals", "limits", "utrecht"):
            return [(0, 2)]
        if self.family == "shifts":
            return [(0, 5)]
        if self.family == "cities":
            return [(1e-3, 10), (0, 60)] if self.proven else [(1e-3, 10)]
        if self.family == "koerkel-ghosh":
            return [(0, 6)] if self.proven else [(1e-4, 30)]
        if self.family in ("kochetov", "national"):
            return [(0, 30)]
        if not self.proven:
            return [(0, 10)]
        return [(0, 2 if self.family == "two-level" else 1)]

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
    further = [case for case in read_table(folder / "goals.tsv") if case.family in FURTHER_SETS]
    return [case for case in read_table(folder / "cases.tsv") + further
            if re.search(pattern, f"{case.family}/{case.name}")]
