"""The benchmark problems, all periodic with g = 1, and their errors: max |zeta - reference| / amplitude at the end.

The tests use them too.
"""
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from checkout import sgn

Array = NDArray[np.float64]
REFERENCE = Path(__file__).resolve().parent / "reference"


def solitary_wave(distance: Array, time: float, period: float, amplitude: float = 0.2) -> Array:
    """The exact surface over a depth of 1, at a distance along the heading from the initial crest."""
    speed = np.sqrt(1 + amplitude)
    xi = (distance - speed * time + period / 2) % period - period / 2
    return sum(amplitude / np.cosh(np.sqrt(3 * amplitude) / (2 * speed) * (xi + image * period)) ** 2
               for image in (-1, 0, 1))


def interpolation(points: int, length: float, positions: Array) -> Array:
    """The matrix that takes values on a periodic grid to their trigonometric interpolant at some positions."""
    k = 2 * np.pi * np.fft.fftfreq(points, length / points)
    return np.real(np.fft.fft(np.exp(1j * np.outer(positions, k)), axis=1)) / points


def s1_error(run: dict[str, Any]) -> float:
    return float(np.abs(run["zeta"][-1] - solitary_wave(run["x"] - 50, run["time"][-1], 200)).max() / 0.2)


def s2_error(run: dict[str, Any]) -> float:
    distance = (run["x"][None, :] + run["y"][:, None] - 50) / np.sqrt(2)
    return float(np.abs(run["zeta"][-1] - solitary_wave(distance, run["time"][-1], 100 / np.sqrt(2))).max() / 0.2)


def v1_error(run: dict[str, Any]) -> float:
    x, zeta = sgn.read_table(REFERENCE / "shelf_1d_t70.csv").T
    return float(np.abs(interpolation(len(run["x"]), 200, x) @ run["zeta"][-1] - zeta).max() / 0.2)


def b2_error(run: dict[str, Any]) -> float:
    table = sgn.read_table(REFERENCE / "bump_2d.csv")
    reference = table[:, {0.8: 2, 4.0: 3}[float(run["time"][-1])]].reshape(64, 64).T
    along_x, along_y = (interpolation(len(run[axis]), 1, np.arange(64) / 64 - run[axis][0]) for axis in "xy")
    return float(np.abs(along_y @ run["zeta"][-1] @ along_x.T - reference).max() / 0.01)


@dataclass(frozen=True)
class Case:
    name: str
    options: dict[str, Any]
    error: Callable[[dict[str, Any]], float]


WAVE = {"sgn_gravity": 1, "sgn_soliton_amplitude": 0.2}
BUMP = "*".join("(" + " + ".join(f"exp(-({axis} - {centre})^2/0.04)" for centre in ("(-0.5)", 0.5, 1.5)) + ")"
                for axis in "xy")

S1 = Case("S1", {**WAVE, "sgn_length": 200, "sgn_depth": 1, "sgn_soliton_x": 50, "ts_max_time": 50}, s1_error)
S2 = Case("S2", {**WAVE, "sgn_length": (100, 100), "sgn_depth": 1, "sgn_soliton_x": 25, "sgn_soliton_y": 25,
                 "sgn_soliton_angle": 45, "ts_max_time": 20}, s2_error)
V1 = Case("V1", {**S1.options, "sgn_depth": "1 - (tanh((x - 90)/3) - tanh((x - 170)/3))/4", "sgn_soliton_depth": 1,
                 "ts_max_time": 70}, v1_error)
B2 = Case("B2", {"sgn_gravity": 1, "sgn_length": (1, 1), "sgn_depth": f"0.015 - 0.0075*{BUMP}",
                 "sgn_soliton_amplitude": 0.01, "sgn_soliton_depth": 0.015, "sgn_soliton_x": 0.125,
                 "sgn_soliton_y": 0.125, "sgn_soliton_angle": 45, "ts_max_time": 0.8}, b2_error)


def iterations_to(summary: dict[str, Any], tolerance: float = 1e-8) -> int:
    """The first iteration of a solve at which epsilon is below the tolerance."""
    return next(j for j, error in enumerate(summary["error_history"]) if error < tolerance)


def shelf(contrast: float, slope: float) -> dict[str, Any]:
    """A solve over a 1D shelf, with this ratio of depths and this steepest slope."""
    rise = 1 - 1 / contrast
    width = rise / (2 * slope)
    return dict(sgn_n=2048, sgn_length=200, sgn_depth=f"1-{rise}*(tanh((x-80)/{width})-tanh((x-140)/{width}))/2",
                sgn_rhs_x="exp(-((x-80)/6)^2)")


def seamount(contrast: float, slope: float) -> dict[str, Any]:
    """The same over a Gaussian seamount."""
    rise = 1 - 1 / contrast
    width = rise * np.sqrt(2 / np.e) / slope
    return dict(sgn_n=(256, 256), sgn_length=[10 * width] * 2, sgn_origin=[-5 * width] * 2,
                sgn_depth=f"1-{rise}*exp(-(x^2+y^2)/{width**2})", sgn_rhs_x=f"cos(pi*x/{2.5 * width})",
                sgn_rhs_y=f"sin(pi*(x+y)/{5 * width})")
