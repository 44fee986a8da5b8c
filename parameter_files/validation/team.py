"""The TEAM problems' reference values beside a run's results."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
# Of problem 4: computed by the Canary project (aurora-multiphysics/canary), extrapolated in the time step.
PEAK_CURRENT = 3451.0
PEAK_LOSS = 115.0


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@dataclass
class Line:
    """Bz in gauss by x in mm. The real part holds at the phase 0, and the imaginary one at 90 degrees."""

    name: str
    frequency: int
    computed: dict[int, complex]
    measured: dict[int, complex]

    @property
    def difference(self) -> float:
        """The root mean square over the measured values of both phases, relative to the line's peak."""
        squares = [abs(self.computed[x] - value) ** 2 for x, value in self.measured.items()]
        return math.sqrt(sum(squares) / (2 * len(squares))) / max(abs(b) for b in self.measured.values())


def team7(output: Path) -> list[Line]:
    table = read_rows(HERE / "team7_measured.csv")
    return [Line(name, frequency,
                 {round(1e3 * float(row["x [m]"])): 1e4 * complex(float(row["Bz.re [T]"]), -float(row["Bz.im [T]"]))
                  for row in read_rows(output / "lines" / f"{name}.csv") if float(row["frequency [Hz]"]) == frequency},
                 {int(row["x_mm"]): complex(float(row["bz_wt0_gauss"]), float(row["bz_wt90_gauss"]))
                  for row in table if (row["line"], int(row["frequency_hz"])) == (name, frequency)})
            for name in ("A1-B1", "A2-B2") for frequency in (50, 200)]


def team13(output: Path) -> dict[int, tuple[float, float]]:
    """By section: the computed and the measured mean flux density."""
    (row,) = read_rows(output / "statistics.csv")
    measured = {int(one["section"]): float(one["b_tesla"]) for one in read_rows(HERE / "team13_measured.csv")}
    return {n: (float(row[f"section {n}.flux [Wb]"]) / float(row[f"section {n}.area [m^2]"]), b)
            for n, b in measured.items()}


def team4(output: Path) -> tuple[list[float], list[float], list[float]]:
    """The times, the current round the hole, and the loss."""
    rows = read_rows(output / "statistics.csv")
    return ([float(row["time [s]"]) for row in rows], [float(row["ring.current [A]"]) for row in rows],
            [float(row["aluminium.loss [W]"]) for row in rows])
