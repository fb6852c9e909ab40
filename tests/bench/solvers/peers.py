"""The MIP solvers to compare with: each on one thread, to a gap of 0, on the textbook model."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

from cases import TOLERANCE, Case
from process import run_timed

HIGHS_SOLUTION = r"^ .? +\S+ +\S+ +\S+ +[\d.]+% +\S+ +(-?\d\S*)|^ +Primal bound +(-?\d\S*)"
HIGHS_PROOF = r"^ +Status +Optimal"


@dataclass(frozen=True)
class PeerResult:
    to_find: Optional[float]
    to_prove: Optional[float]
    peak_megabytes: float


@dataclass(frozen=True)
class Peer:
    name: str
    command: Callable[[Path, float], list[str]]
    solution: str  # matches a log line with an objective
    proof: str
    digits: int  # to which its log rounds objectives

    def solve(self, case: Case, model: Path, limit: float) -> PeerResult:
        run = run_timed(self.command(model, limit), model.parent, limit + 5)
        tolerance = max(TOLERANCE, 5 * 10.0 ** -self.digits)
        to_find = to_prove = None
        for second, line in run.lines:
            match = re.search(self.solution, line)
            if match and to_find is None:
                objective = abs(float(match.group(match.lastindex or 0)))
                to_find = second if case.shortfall(objective) <= tolerance else None
            if re.search(self.proof, line):
                to_prove = second
        return PeerResult(to_find, to_prove, run.peak_megabytes)


def native_highs(model: Path, limit: float) -> list[str]:
    options = model.with_suffix(".options")
    options.write_text(f"mip_rel_gap = 0\nthreads = 1\ntime_limit = {limit}\n")
    return ["stdbuf", "-oL", "highs", "--options_file", str(options), str(model)]


def wasm_highs(model: Path, limit: float) -> list[str]:
    return ["node", str(Path(__file__).with_name("highs-wasm.js")), str(model), str(limit)]


def cbc(model: Path, limit: float) -> list[str]:
    return ["stdbuf", "-oL", "cbc", str(model), "sec", str(limit), "ratio", "0", "solve"]


def find_peers(npm_folder: Path) -> list[Peer]:
    peers = [Peer("Cbc", cbc, r"Integer solution of (\S+)|^Objective value: +(\S+)",
                  r"^Result - Optimal", 6)]
    if shutil.which("highs"):
        peers.append(Peer("HiGHS", native_highs, HIGHS_SOLUTION, HIGHS_PROOF, 10))
    if shutil.which("npm"):
        modules = npm_folder / "node_modules"
        if not (modules / "highs").exists():
            subprocess.run(["npm", "install", "--silent", "--prefix", str(npm_folder), "highs@1"],
                           check=True)
        os.environ["NODE_PATH"] = str(modules)
        peers.append(Peer("HiGHS (WebAssembly)", wasm_highs, HIGHS_SOLUTION, HIGHS_PROOF, 10))
    return peers
