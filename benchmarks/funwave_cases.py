"""The laboratory cases on which sgn meets FUNWAVE-TVD: each problem, both codes' settings, and the measure of error.

Both codes get the same box, bed, waves, duration and outputs. Units are metres and seconds, and waves run along +x.
"""
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Callable

import numpy as np
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

from common import CASES
from laboratory import bar, shoals
from laboratory.bench import Bench, rms

GRAVITY = 9.81
FLUME_DEPTH = 0.25
FLUME_TIME = (FLUME_DEPTH / GRAVITY) ** 0.5


@dataclass
class Finished(Bench):
    """Hands a finished run, of either code, to the comparisons of validation.py."""

    result: dict[str, Any] = field(default_factory=dict)

    def run(self, **options: Any) -> dict[str, Any]:
        return self.result

    def save(self, figure: Figure) -> None:
        """Draws nothing, since the pictures would call either code sgn."""


@dataclass(frozen=True)
class Case:
    title: str
    data: str
    error: Callable[[Finished], float]
    problem: dict[str, Any]
    sgn: dict[str, Any]
    funwave_cells: tuple[int, ...]
    funwave: dict[str, Any]
    target: float


def shoal_error(bench: Finished) -> float:
    """The RMS error of the wave height on eight sections, over the incident height."""
    return shoals.berkhoff(bench)[0].error


def bar_error(bench: Finished) -> float:
    """The relative L2 error at the worst of six gauges, with one time shift."""
    return max(score.error for score in bar.wavemaker(bench)[:len(bar.GAUGES)])


def beach_error(prefix: str, times: tuple[int, ...], bench: Finished) -> float:
    """The RMS error of a profile over its measured range, averaged over the profiles. Dry land counts as its height."""
    run, errors = bench.result, []
    for time in times:
        seaward, measured = FLUME_DEPTH * bench.table(f"{prefix}.t={time}")
        zeta = run["zeta"][np.abs(run["time"] - time * FLUME_TIME).argmin()]
        surface = np.where(np.abs(zeta) < 10 * FLUME_DEPTH, zeta, -run["depth"])
        errors.append(rms(np.interp(-seaward, run["x"], surface) - measured) / np.ptp(measured))
    return float(np.mean(errors))


def island_error(bench: Finished) -> float:
    """The same over gauges 6, 9, 16 and 22 from 25 to 41 s on the laboratory's clock, with one time shift."""
    time, *levels = bench.table("ts2cnew1.txt")
    inside = (time >= 25) & (time <= 41)
    measured = np.array([level[inside] - level[time < time[0] + 2].mean() for level in levels[4:]])
    gauges = bench.result["gauges"]
    # A gauge on dry land reads 0 in FUNWAVE, and has no value in sgn.
    model = CubicSpline(gauges[:, 0], np.nan_to_num(gauges[:, 1:].T), axis=1)
    return min(float(np.mean([rms(misfit) for misfit in model(time[inside] - shift) - measured] / np.ptp(measured, 1)))
               for shift in np.arange(22.5, 24, 0.005))


def beach(height: float, land: float, duration: float, interval: float) -> dict[str, Any]:
    """Synolakis' flume, 75 depths long. The arguments are in depths and in units of FLUME_TIME.

    The wave starts one unit of time before its usual place. That shift is fitted: of the multiples of a quarter, it
    gives FUNWAVE its least error at both heights.
    """
    crest = 19.85 + np.arccosh(20**0.5) / (0.75 * height) ** 0.5 + (1 + height) ** 0.5
    return dict(sgn_shoreline=True, sgn_origin=(land - 75) * FLUME_DEPTH, sgn_length=75 * FLUME_DEPTH,
                sgn_depth=f"min({FLUME_DEPTH},-x/19.85)", sgn_soliton_amplitude=height * FLUME_DEPTH,
                sgn_soliton_x=round(-crest * FLUME_DEPTH, 4), sgn_soliton_depth=FLUME_DEPTH,
                ts_max_time=round(duration * FLUME_TIME, 4), sgn_output_interval=round(interval * FLUME_TIME, 6))


ALONG, ACROSS = "(0.9396926*x-0.3420201*y)", "(0.3420201*x+0.9396926*y)"
SHOAL = dict(sgn_origin=(-13, -10), sgn_length=(30, 20), ts_max_time=30, sgn_map_window=(27.8, 30),
             sgn_depth=f"max(0.07,min(0.45,0.45-0.02*(5.84+{ALONG})))"
                       f"+min(0,0.3-0.5*sqrt(max(0,1-({ALONG}/3.75)^2-({ACROSS}/5)^2)))",
             sgn_wave_zone=(-13, -10), sgn_wave_amplitude=shoals.BERKHOFF_AMPLITUDE, sgn_wave_period=1)
# These two boxes put the gauges at the centres of FUNWAVE's cells, since it does not interpolate.
BAR = dict(sgn_origin=-18.01, sgn_length=74, sgn_depth_file=CASES / "dingemans_bed.csv", ts_max_time=70,
           sgn_wave_zone=(-18.01, -4), sgn_wave_amplitude=0.02, sgn_wave_period=bar.PERIOD,
           sgn_gauge_x=bar.GAUGES)
ISLAND = dict(sgn_shoreline=True, sgn_origin=(-7.14, -1.3), sgn_length=(35.2, 30.2), ts_max_time=20,
              sgn_depth="0.32-min(0.625,max(0,(3.6-hypot(x-12.96,y-13.8))/4))",
              sgn_soliton_amplitude=0.0579, sgn_soliton_x=-1.5, sgn_soliton_depth=0.32,
              sgn_gauge_x=(9.36, 10.36, 12.96, 15.56), sgn_gauge_y=(13.8, 13.8, 11.22, 13.8))

# Each case's settings for sgn are the cheapest found whose error is no greater than FUNWAVE's. They are not converged:
# against measurements, some errors cancel on coarse grids.
SGN_TANK = dict(sgn_dispersion=1.159, sgn_constraint="pressure", sgn_dealias="filter", ksp_rtol=1e-2)
FUNWAVE_TANK = dict(HIGH_ORDER="WENO", CFL=1.4, MinDepth=0.001, MinDepthFrc=0.001, Time_ramp=1.0, Delta_WK=0.5,
                    DIRECT_SPONGE=True, R_sponge=0.9, A_sponge=5.0, Sponge_south_width=0.0, Sponge_north_width=0.0)
FUNWAVE_COAST = dict(HIGH_ORDER="FOURTH", CFL=0.5, MinDepth=0.001, MinDepthFrc=0.001)

LABORATORY = {
    "berkhoff": Case(
        "Berkhoff's shoal", "berkhoff", shoal_error, SHOAL,
        dict(SGN_TANK, sgn_n=(144, 32), ts_dt=0.08, sgn_sponge_x=(0, 4), sgn_wave_ramp=1, sgn_depth_smoothing=0.08),
        # At these settings FUNWAVE damps the waves by about 12% before the shoal, and its error is 0.185. So its
        # source is raised by that much, a fitted figure; sgn's is not.
        (450, 100), dict(FUNWAVE_TANK, AMP_WK=0.026, Sponge_west_width=2.0, Sponge_east_width=2.0), 20),
    "dingemans": Case(
        "Dingemans' bar", "dingemans", bar_error, BAR,
        dict(SGN_TANK, sgn_n=192, ts_dt=0.14, sgn_sponge_x=(0, 15), sgn_depth_smoothing=0.15),
        (740,), dict(FUNWAVE_TANK, Sponge_west_width=10.0, Sponge_east_width=15.0), 20),
    "run_up": Case(
        "Run-up, H/d = 0.0185", "synolakis_runup", partial(beach_error, "Case0_0185", (30, 40, 50, 60, 70)),
        beach(0.0185, 5, 125, 10), dict(sgn_n=128, ts_dt=0.1, ksp_rtol=1e-2), (375,), FUNWAVE_COAST, 5),
    "breaking": Case(
        "Run-up, H/d = 0.3", "synolakis_runup", partial(beach_error, "Case0_3", (15, 20, 25, 30)),
        beach(0.3, 20, 63, 5), dict(sgn_n=180, ts_dt=1, ksp_rtol=1e-2), (375,), FUNWAVE_COAST, 5),
    "island": Case(
        "Conical island C", "conical_island", island_error, ISLAND,
        dict(sgn_n=(120, 90), ts_dt=0.15, ksp_rtol=1e-2, sgn_pressure_rank=2), (176, 151), FUNWAVE_COAST, 5),
}
