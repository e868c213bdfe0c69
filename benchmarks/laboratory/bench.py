"""What every comparison needs: running its case, reading measurements, and scores."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.fft import next_fast_len
from scipy.interpolate import CubicSpline

from common import Array, Program, save

MEASURED: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 2.5, "linestyle": "", "label": "measured"}


@dataclass
class Score:
    """An error and its target, if it has one. known_miss marks a target that docs/validation.md lists as missed."""

    measure: str
    error: float
    target: float | None = None
    known_miss: bool = False

    @property
    def met(self) -> bool:
        return self.target is None or abs(self.error) <= self.target

    @property
    def failed(self) -> bool:
        return not self.met and not self.known_miss

    def __str__(self) -> str:
        verdict = "met" if self.met else "missed, as documented" if self.known_miss else "MISSED"
        return f"{self.measure:<58}{self.error:8.4f}" + (f"   target {self.target:g}: {verdict}" if self.target else "")


@dataclass
class Bench:
    """One shipped case and the folder of its measurements."""

    program: Program
    name: str
    data: Path
    output: Path
    ranks: int
    refinement: float
    seconds: float = 0

    def run(self, **options: Any) -> dict[str, Any]:
        """To refine, the case is first run as it is, which gives its grid and its step."""
        result = self.program.run(f"{self.name}.opts", ranks=self.ranks, **options)
        if self.refinement != 1:
            sizes = [result[axis].size for axis in "xy" if axis in result]
            points = [next_fast_len(round(size * self.refinement), real=True) for size in sizes]
            step = result["summary"]["time"] / result["summary"]["steps"] / self.refinement
            result = self.program.run(f"{self.name}.opts", ranks=self.ranks, sgn_n=points, ts_dt=step, **options)
        self.seconds += result["summary"]["process_seconds"]
        return result

    def table(self, name: str | Path) -> Array:
        """The columns of a file's rows of numbers, sorted by the first. Other lines are headers."""
        rows = []
        for line in (self.data / name).read_text(errors="replace").splitlines():
            try:
                rows.append([float(word) for word in line.replace(",", " ").split()])
            except ValueError:
                continue
        if not any(rows):
            raise ValueError(f"{self.data / name} holds no rows of numbers")
        return np.array(sorted(row for row in rows if row)).T

    def save(self, figure: Figure) -> None:
        save(figure, self.output / f"{self.name}.png")


def crest(position: Array, height: Array) -> tuple[float, float]:
    """The place and the height of the highest point of a smooth curve through the samples."""
    top = int(np.argmax(height))
    fine = np.linspace(position[max(top - 1, 0)], position[min(top + 1, position.size - 1)], 201)
    curve = CubicSpline(position, height)(fine)
    return float(fine[curve.argmax()]), float(curve.max())


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))
