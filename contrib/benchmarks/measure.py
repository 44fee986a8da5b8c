"""Times whole processes, and reads their results."""

import csv
import os
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

PROJECT = Path(__file__).resolve().parents[2]
Table = dict[str, list[float]]


@dataclass
class Cost:
    seconds: float
    gigabytes: float


@dataclass
class Bench:
    directory: Path
    repeats: int

    def measure(self, label: str, command: Sequence[str | Path], peer: Cost | None = None) -> Cost:
        """Wall time, and the peak resident memory of the largest process."""
        report = self.directory / "time.txt"
        environment = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        costs = []
        for _ in range(self.repeats):
            done = subprocess.run(["/usr/bin/time", "-f", "%e %M", "-o", report, *command], cwd=self.directory,
                                  env=environment, capture_output=True, text=True)
            if done.returncode != 0:
                sys.exit(f"{command} failed:\n{done.stderr}")
            seconds, kibibytes = map(float, report.read_text().split())
            costs.append(Cost(seconds, kibibytes * 1024e-9))
        times = [one.seconds for one in costs]
        cost = Cost(statistics.median(times), max(one.gigabytes for one in costs))
        line = f"  {label:<44} {cost.seconds:7.1f} s {cost.gigabytes:6.2f} GB"
        if self.repeats > 1:
            line += f"  (from {min(times):.1f} to {max(times):.1f} s)"
        if peer:
            line += f"  speed x {peer.seconds / cost.seconds:.2f}, memory x {cost.gigabytes / peer.gigabytes:.2f}"
        if label:
            print(line, flush=True)
        return cost

    def heaviside(self, label: str, case: Path, settings: Sequence[str] = (), peer: Cost | None = None,
                  launcher: Sequence[str] = ()) -> tuple[Cost, Table]:
        options = [word for setting in ["Output directory=output", *settings] for word in ("--set", setting)]
        cost = self.measure(label, [*launcher, PROJECT / "build/heaviside", case, *options], peer)
        with open(self.directory / "output/statistics.csv", newline="") as file:
            header, *rows = csv.reader(file)
        return cost, {name.split(" [")[0]: [float(row[i]) for row in rows] for i, name in enumerate(header)}


def require_agreement(what: str, first: Sequence[float], second: Sequence[float], tolerance: float) -> None:
    """A faster wrong answer is no result."""
    difference = max(abs(a - b) for a, b in zip(first, second, strict=True)) / max(abs(b) for b in second)
    print(f"    {what} differs by {difference:.1e} of its peak", flush=True)
    if not difference <= tolerance:
        sys.exit(f"The answers do not agree to {tolerance:g}.")
