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
VALIDATIONS = PROJECT / "tests/validation"
Table = dict[str, list[float]]


@dataclass
class Cost:
    label: str
    times: list[float]
    gigabytes: float
    printed: str

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    @property
    def last_seconds(self) -> float:
        return self.times[-1]

    def beside(self, peer: "Cost") -> str:
        spread = f" ({min(peer.times) / max(self.times):.3g} to {max(peer.times) / min(self.times):.3g})"
        return (f"    {peer.seconds / self.seconds:.3g}{spread if len(self.times) > 1 else ''} times the speed of "
                f"{peer.label}, in {self.gigabytes / peer.gigabytes:.2f} times its memory")


def read_table(path: Path) -> Table:
    with open(path, newline="") as file:
        header, *rows = csv.reader(file)
    return {name.split(" [")[0]: [float(row[i]) for row in rows] for i, name in enumerate(header)}


@dataclass
class Bench:
    directory: Path
    repeats: int

    def measure(self, label: str, command: Sequence[str | Path], *peers: Cost) -> Cost:
        """Wall time, and the peak resident memory of the largest process. Without a label it runs once, silently."""
        report = self.directory / "time.txt"
        environment = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        cost = Cost(label, [], 0, "")
        for _ in range(self.repeats if label else 1):
            done = subprocess.run(["/usr/bin/time", "-f", "%e %M", "-o", report, *command], cwd=self.directory,
                                  env=environment, capture_output=True, text=True)
            if done.returncode != 0:
                sys.exit(f"{command} failed:\n{done.stderr}")
            seconds, kibibytes = map(float, report.read_text().split())
            cost = Cost(label, [*cost.times, seconds], max(cost.gigabytes, kibibytes * 1024e-9), done.stdout)
        if label:
            spread = f"  (from {min(cost.times):.2f} to {max(cost.times):.2f} s)" if self.repeats > 1 else ""
            print(f"  {label:<44} {cost.seconds:7.2f} s {cost.gigabytes:6.2f} GB{spread}", *map(cost.beside, peers),
                  sep="\n", flush=True)
        return cost

    def heaviside(self, label: str, case: Path, settings: Sequence[str] = (), *peers: Cost,
                  launcher: Sequence[str] = ()) -> tuple[Cost, Table]:
        options = [word for setting in ["Output directory=output", *settings] for word in ("--set", setting)]
        cost = self.measure(label, [*launcher, PROJECT / "build/heaviside", case, *options], *peers)
        return cost, read_table(self.directory / "output/statistics.csv")


def require_agreement(what: str, first: Sequence[float], second: Sequence[float], tolerance: float) -> None:
    """A faster wrong answer is no result."""
    difference = max(abs(a - b) for a, b in zip(first, second, strict=True)) / max(abs(b) for b in second)
    print(f"    {what} differs by {difference:.1e}", flush=True)
    if not difference <= tolerance:
        sys.exit(f"The answers do not agree to {tolerance:g}.")
