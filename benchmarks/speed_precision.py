"""Time against error: beside the peers, and for every scheme and both constraints."""
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from cases import B2, S1, S2, Case
from common import COLOURS, RunFailed, panels, progress, read_table, save
from fft_pair import pair_seconds
from suite import Bench, Results, rounded


@dataclass(frozen=True)
class Rival:
    """A peer's recorded result on a case, the options with which sgn meets its error, and the sizes worth trying."""
    case: Case
    peer: str
    error: float
    seconds: float
    options: dict[str, Any]
    grids: list[int]
    largest_step: float


# The peers' seconds are from a machine on which an FFT pair of 256 x 256 points took 0.21 ms.
RIVALS = {rival.case.name: rival for rival in (
    Rival(S1, "GeoClaw", 9e-5, 27.7, dict(sgn_n=320, ts_dt=0.2), [128, 192, 256, 320, 384, 512], 0.8),
    Rival(S2, "Basilisk", 9.9e-3, 24.0, dict(sgn_n=(64, 64), ts_dt=0.8, sgn_dealias="filter"),
          [48, 64, 80, 96, 128], 1.25),
    Rival(B2, "Basilisk", 3.3e-3, 119, dict(sgn_n=(80, 80), ts_dt=0.04, sgn_dealias="filter",
                                            sgn_constraint="pressure"), [64, 80, 96, 128, 160], 0.08),
)}

# Each scheme's first step, as a share of RK4's.
SCHEMES = {"rk4": 1, "ab2": 1 / 8, "ab3": 1 / 4, "ab4": 1 / 4, "sbdf2": 1 / 16, "sbdf3": 1 / 8, "sbdf4": 1 / 8}
BASELINE: dict[str, Any] = dict(sgn_form="momentum", sgn_coefficients="paper", sgn_warm_start=0, ksp_rtol=1e-14)


def measure(bench: Bench, case: Case, options: dict[str, Any], repeats: int) -> tuple[float, float]:
    """The error, and the median time of the loop in further runs that write no fields."""
    options = {**case.options, "sgn_fftw_planning": "estimate" if bench.quick else "measure", **options}
    error = case.error(bench.sgn.run(**options))
    return error, float(np.median([bench.sgn.summary("run", **options)["step_seconds"] for _ in range(repeats)]))


def time_peer(case: Case, executable: str) -> tuple[float, float]:
    """Its error, and the time of its whole process."""
    with tempfile.TemporaryDirectory(prefix="peer-") as folder:
        command, surface = [os.path.abspath(executable)], Path(folder) / "surface.csv"
        start = time.perf_counter()
        result = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                                errors="replace", check=False)
        seconds = time.perf_counter() - start
        if result.returncode:
            raise RunFailed(command, result.returncode, result.stderr)
        try:
            *places, zeta = read_table(surface).T
            axes = [np.unique(place) for place in places]
            zeta = zeta[np.lexsort(places)].reshape([axis.size for axis in axes[::-1]])
            run = {**dict(zip("xy", axes)), "zeta": [zeta], "time": [case.options["ts_max_time"]]}
            return case.error(run), seconds
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise RunFailed(command, 0, f"surface.csv must hold x[,y],zeta on a uniform grid ({error})") from error


def peers(bench: Bench) -> Results:
    """sgn at each peer's error or better"""
    results: Results = {}
    for name, rival in RIVALS.items():
        with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, XDG_CACHE_HOME=cache):
            process = np.median([bench.sgn.summary("run", **rival.case.options, **rival.options)["process_seconds"]
                                 for _ in range(1 if bench.quick else 5)])
        error, seconds = measure(bench, rival.case, rival.options, 1 if bench.quick else 15)
        bench.expect(error <= rival.error, f"{name} reaches an error of {rival.error}")
        results[name] = {"error": rounded(error, 2), "loop seconds": rounded(seconds),
                         "process seconds, with no cached plans": rounded(process, 2),
                         f"times faster than {rival.peer} as recorded": round(rival.seconds / seconds),
                         "ms an FFT pair at 256": rounded(1e3 * pair_seconds(256), 2)}
        for executable in (executable for case, executable in bench.arguments.peer if case == name):
            their_error, theirs = time_peer(rival.case, executable)
            ours = (seconds + measure(bench, rival.case, rival.options, 15)[1]) / 2
            results[f"{name}, {Path(executable).name}"] = {
                "error": rounded(their_error, 2), "seconds": rounded(theirs), "sgn's loop seconds": rounded(ours),
                "times faster, loop": round(theirs / ours), "times faster, process": round(theirs / process)}
    return results


def grid(rival: Rival, level: int) -> list[int]:
    return [rival.grids[level]] * np.size(rival.options["sgn_n"])


def curve(bench: Bench, rival: Rival, floors: list[float], options: dict[str, Any]) -> list[tuple[float, float]]:
    """Halves the step again and again, and refines the grid when the error nears its floor, or stops falling."""
    points: list[tuple[float, float]] = []
    level = 0
    for halvings in range(2 if bench.quick else 6):
        step = rival.largest_step * SCHEMES[options["ts_type"]] / 2**halvings
        try:
            while True:
                trial = {"sgn_n": grid(rival, level), "ts_dt": step, "sgn_dealias": "filter", **options}
                error, seconds = measure(bench, rival.case, trial, 1)
                stalled = error < 2 * floors[level] or (bool(points) and error > points[-1][0] / 3)
                if not stalled or level + 1 == len(floors):
                    break
                level += 1
        except RunFailed as failure:
            if failure.status != 3 and "No delta" not in str(failure):
                raise
            continue  # the scheme is not stable here
        if error < min([0.5, *(earlier for earlier, _ in points)]):
            points.append((error, seconds))
        if seconds > 2 or error < 2 * floors[-1]:
            break
    return points


def seconds_at(error: float, points: list[tuple[float, float]]) -> float | None:
    """None if the curve does not reach the error."""
    if not points or points[-1][0] > error:
        return None
    errors, seconds = np.log(points[::-1]).T
    return rounded(float(np.exp(np.interp(np.log(error), errors, seconds))), 2)


def work_precision(bench: Bench) -> Results:
    """seconds in the time loop, interpolated to the peer's error"""
    methods = {f"{scheme}, {constraint}": dict(ts_type=scheme, sgn_constraint=constraint)
               for scheme in SCHEMES for constraint in ("velocity", "pressure")
               if constraint == "velocity" or not scheme.startswith("sbdf")}
    methods["baseline"] = dict(BASELINE, ts_type="rk4")
    figure, axes = panels(1, 3, size=(3.7, 4.2))
    results: Results = {}
    for (name, rival), axis in zip(RIVALS.items(), axes):
        fine = dict(rival.case.options, sgn_dealias="filter", sgn_constraint="pressure", ts_dt=rival.largest_step / 20)
        floors = [rival.case.error(bench.sgn.run(**fine, sgn_n=grid(rival, level)))
                  for level in range(1 if bench.quick else len(rival.grids))]
        results[name] = {}
        for label in progress(name, list(methods)):
            points = curve(bench, rival, floors, methods[label])
            colour = "0.55" if label == "baseline" else COLOURS[list(SCHEMES).index(methods[label]["ts_type"])]
            axis.loglog([seconds for _, seconds in points], [error for error, _ in points], color=colour, label=label,
                        marker="s" if label == "baseline" else "o", linestyle="--" if "pressure" in label else "-",
                        markerfacecolor="w" if "pressure" in label else colour, markersize=3)
            results[name][label] = seconds_at(rival.error, points)
        axis.plot(rival.seconds, rival.error, "k*", markersize=10)
        axis.annotate(rival.peer, (rival.seconds, rival.error), (4, 8), textcoords="offset points", ha="right")
        axis.set(title=name, xlabel="seconds in the time loop")
    axes[0].set_ylabel("greatest error / amplitude")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="center right")
    figure.get_layout_engine().set(rect=(0, 0, 0.86, 1))
    save(figure, bench.output / "work_precision.png")
    return results
