"""The benchmark cases and their targets."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

TOLERANCE = 1e-7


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
        return self.arguments[0] == "coverage"

    @property
    def proven(self) -> bool:
        return self.status == "optimal"

    @property
    def is_slow_for_highs(self) -> bool:
        return self.proven and float(self.highs_seconds.lstrip(">") or 0) > 3

    def shortfall(self, objective: float) -> float:
        """How far an objective falls short of the reference, as a share of it."""
        excess = (objective - self.reference) / self.reference
        return -excess if self.maximises else excess

    def goals(self) -> list[tuple[float, float]]:
        """Pairs of an allowed shortfall and the seconds in which to reach it."""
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
        return self.reference * (1 - shortfall if self.maximises else 1 + shortfall)


def read_cases(folder: Path, pattern: str) -> list[Case]:
    with open(folder / "cases.tsv", encoding="utf-8", newline="") as file:
        return [
            Case(row["set"], row["name"], float(row["reference"]), row["status"],
                 row["highs_seconds"], row["args"].split(), folder)
            for row in csv.DictReader(file, delimiter="\t")
            if re.search(pattern, f"{row['set']}/{row['name']}")
        ]
