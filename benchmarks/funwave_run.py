"""Runs FUNWAVE-TVD on a problem stated in sgn's options, and returns its results in the layout of sgn's."""
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

from common import Array, RunFailed

NEVER = 1e6
GAUGE_INTERVAL = 0.05

# Fully nonlinear, with breaking by a switch to the shallow-water equations, and without friction or mixing.
MODEL: dict[str, Any] = dict(DISPERSION=True, Gamma1=1.0, Gamma2=1.0, Gamma3=1.0, Beta_ref=-0.531, Cd=0.0, C_smg=0.0,
                             VISCOSITY_BREAKING=False, SHOW_BREAKING=False, SWE_ETA_DEP=0.8, FroudeCap=10.0)


def write_inputs(folder: Path, problem: dict[str, Any], bed: dict[str, Any], settings: dict[str, Any]) -> None:
    """The bed is sgn's dry run on FUNWAVE's cells. A flume gets three rows, the fewest that FUNWAVE takes."""
    x = bed["x"]
    y = bed["y"] if "y" in bed else x[:3] - x[1]
    np.savetxt(folder / "depth.txt", np.broadcast_to(bed["depth"], (y.size, x.size)), fmt="%.6f")
    entries = dict(MODEL, Mglob=x.size, Nglob=y.size, DX=x[1] - x[0], DY=y[1] - y[0], DEPTH_TYPE="DATA",
                   DEPTH_FILE="depth.txt", RESULT_FOLDER="./", TOTAL_TIME=float(problem["ts_max_time"]),
                   SCREEN_INTV=NEVER, PLOT_START_TIME=NEVER, STEADY_TIME=NEVER, T_INTV_mean=NEVER, NumberStations=0)
    # FUNWAVE measures x from the centre of its first cell, but for a solitary wave from the first of three ghost cells.
    if "sgn_soliton_amplitude" in problem:
        entries.update(WAVEMAKER="INI_SOL", AMP=problem["sgn_soliton_amplitude"], DEP=problem["sgn_soliton_depth"],
                       XWAVEMAKER=problem["sgn_soliton_x"] - x[0] + 3 * (x[1] - x[0]))
    if "sgn_wave_zone" in problem:
        entries.update(WAVEMAKER="WK_REG", Xc_WK=problem["sgn_wave_zone"][1] - x[0], Yc_WK=0.0, Ywidth_WK=NEVER,
                       DEP_WK=float(bed["depth"].flat[0]), AMP_WK=problem["sgn_wave_amplitude"],
                       Tperiod=float(problem["sgn_wave_period"]), Theta_WK=0.0)
    if "sgn_output_interval" in problem:
        entries.update(ETA=True, PLOT_START_TIME=0.0, PLOT_INTV=problem["sgn_output_interval"])
    if "sgn_map_window" in problem:
        start, end = problem["sgn_map_window"]
        # The map is written only if the interval ends before the run does.
        entries.update(WaveHeight=True, STEADY_TIME=float(start), T_INTV_mean=0.99 * (end - start))
    if "sgn_gauge_x" in problem:
        places = np.broadcast_arrays(problem["sgn_gauge_x"], problem.get("sgn_gauge_y", 0))
        cells = [1 + np.abs(axis[:, None] - place).argmin(axis=0) for axis, place in zip((x, y), places)]
        np.savetxt(folder / "stations.txt", np.transpose(cells), fmt="%d")
        # It drops a record whenever its buffer is full, and writes all of the buffer at the end.
        entries.update(NumberStations=places[0].size, STATIONS_FILE="stations.txt", PLOT_INTV_STATION=GAUGE_INTERVAL,
                       StationOutputBuffer=round(problem["ts_max_time"] / GAUGE_INTERVAL) + 3)
    entries.update(settings)
    (folder / "input.txt").write_text("".join(
        f"{name} = {str(value)[0] if isinstance(value, bool) else value}\n" for name, value in entries.items()))


def execute(executable: Path, folder: Path) -> None:
    """FUNWAVE's status is 0 even when it gives up, so its last words decide."""
    result = subprocess.run([executable], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                            errors="replace", check=False)
    if result.returncode or "Normal Termination" not in result.stdout:
        raise RunFailed([str(executable)], result.returncode, result.stdout[-400:] + result.stderr[-400:])


def read_gauges(folder: Path) -> Array:
    """Time, then a column a gauge, without the rows of the buffer that were never filled."""
    records = [np.loadtxt(path) for path in sorted(folder.glob("sta_*"))]
    time = records[0][:, 0]
    filled = np.append(True, time[1:] > np.maximum.accumulate(time)[:-1])
    return np.column_stack([time, *(record[:, 1] for record in records)])[filled]


def read_results(folder: Path, problem: dict[str, Any], bed: dict[str, Any]) -> dict[str, Any]:
    result = dict(bed)
    if "sgn_output_interval" in problem:
        result["zeta"] = np.array([np.loadtxt(path)[1] for path in sorted(folder.glob("eta_*"))])
        result["time"] = problem["sgn_output_interval"] * np.arange(len(result["zeta"]))
    if "sgn_map_window" in problem:
        # Both sums are divided by the count of crossings, one more than that of the waves. It cancels in this ratio.
        mean, rms = (np.loadtxt(min(folder.glob(f"{name}_*"))) for name in ("Havg", "Hrms"))
        result["wave_height"] = np.divide(rms**2, mean, out=np.zeros_like(mean), where=mean > 0)
    if "sgn_gauge_x" in problem:
        result["gauges"] = read_gauges(folder)
    return result
