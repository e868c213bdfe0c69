"""What every comparison needs: running its case, reading measurements, and scores."""
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from matplotlib.figure import Figure
from scipy.fft import next_fast_len
from scipy.interpolate import CubicSpline

from common import Array, Program, read_table, save

MEASURED: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 2.5, "linestyle": "", "label": "measured"}


@dataclass
class Score:
    """An error and its target, if it has one.

    A target that docs/validation.md lists as missed has a ceiling, just above the figure there, that still must hold.
    """

    measure: str
    error: float
    target: float | None = None
    ceiling: float | None = None

    @property
    def known_miss(self) -> bool:
        return self.ceiling is not None

    def within(self, limit: float | None) -> bool:
        return bool(np.isfinite(self.error)) and (limit is None or bool(abs(self.error) <= limit))

    @property
    def failed(self) -> bool:
        return not self.within(self.ceiling if self.known_miss else self.target)

    def __str__(self) -> str:
        verdict = "MISSED" if self.failed else "met" if self.within(self.target) else "missed, as documented"
        ceiling = f" (ceiling {self.ceiling:g})" if self.known_miss else ""
        target = f"   target {self.target:g}{ceiling}: {verdict}" if self.target else ""
        return f"{self.measure:<58}{self.error:8.4f}{target}"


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
            result = self.program.run(f"{self.name}.opts", ranks=self.ranks,
                                      **{**options, "sgn_n": points, "ts_dt": step})
        self.seconds += result["summary"]["process_seconds"]
        return result

    @staticmethod
    @contextmanager
    def record(time: Array, zeta: Array) -> Iterator[Path]:
        """A temporary file for -sgn_wave_file."""
        with tempfile.NamedTemporaryFile(prefix="sgn-", suffix=".txt") as file:
            np.savetxt(file.name, np.column_stack([time, zeta]), header="time zeta")
            yield Path(file.name)

    def table(self, name: str | Path) -> Array:
        """The columns of a file's rows of numbers, sorted by the first."""
        return np.array(sorted(read_table(self.data / name).tolist())).T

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
