"""What a step and a solve cost: in FFT pairs, in iterations, in memory and on two ranks."""
import re
from typing import Any

import numpy as np
from cases import B2, seamount, shelf
from common import panels, progress, save
from fft_pair import pair_seconds
from suite import Bench, Results, rounded

CONSTRAINTS = ("velocity", "pressure")


def bump(bench: Bench, n: int, steps: int, **options: Any) -> Results:
    """RK4 steps of B2, with a step of 0.02 at 256 points and in proportion elsewhere."""
    step = 0.02 * 256 / n
    settings: dict[str, Any] = {
        **B2.options, "sgn_n": (n, n), "ts_dt": step, "ts_max_time": steps * step, "ksp_rtol": 1e-6,
        "sgn_fftw_planning": "estimate" if bench.quick else "measure", **options}
    return bench.sgn.summary("run", **settings)


def logged(summary: Results, pattern: str) -> float:
    match = re.search(pattern, summary["printed"], re.MULTILINE)
    assert match, f"PETSc printed nothing like {pattern}"
    return float(match[1])


def fftw_share(bench: Bench, n: int, steps: int, constraint: str) -> float:
    """The SGNFFT event holds FFTW's execution alone. A run of no steps gives the part that belongs to the set-up."""
    setup, run = (bump(bench, n, count, sgn_constraint=constraint, log_view=True) for count in (0, steps))
    event = r"^SGNFFT +\d+ +\S+ +(\S+)"
    return float((logged(run, event) - logged(setup, event)) / run["step_seconds"])


def step_cost(bench: Bench) -> Results:
    """an RK4 step of B2 in FFT pairs, and the share of the loop inside FFTW; the median, and the range"""
    results: Results = {}
    for n, steps, repeats in ((96, 10, 1),) if bench.quick else ((256, 40, 7), (1024, 30, 3)):
        for constraint in CONSTRAINTS:
            pairs, shares = [], []
            for _ in progress(f"{n} x {n}, {constraint}", range(repeats)):
                before, run = pair_seconds(n), bump(bench, n, steps, sgn_constraint=constraint)
                pairs.append(run["step_seconds"] / steps / ((before + pair_seconds(n)) / 2))
                shares.append(100 * fftw_share(bench, n, steps, constraint))
            results[f"{n} x {n}, {constraint}"] = {
                "iterations a solve": rounded(run["iterations"] / run["solves"], 2),
                "FFT pairs a step": [round(value) for value in np.percentile(pairs, [50, 0, 100])],
                "% in FFTW": [round(value) for value in np.percentile(shares, [50, 0, 100])]}
    return results


def solver_options(bench: Bench) -> Results:
    """iterations a solve over 40 steps of B2, and the time against the defaults'"""
    pressure = dict(sgn_constraint="pressure")
    trials: list[dict[str, Any]] = [
        {}, dict(sgn_coefficients="paper"), dict(sgn_warm_start=0), dict(sgn_warm_start=6),
        dict(ksp_guess_type="fischer"), dict(pc_type="none"), dict(sgn_form="momentum"), pressure,
        dict(pressure, sgn_warm_start=0), dict(pressure, sgn_pressure_rank=1), dict(pressure, sgn_pressure_rank=3)]
    n, steps, repeats = (48, 4, 1) if bench.quick else (256, 40, 3)
    rounds = [[bump(bench, n, steps, **trial) for trial in trials] for _ in progress("rounds", range(repeats))]
    seconds = np.median([[run["step_seconds"] for run in runs] for runs in rounds], axis=0)
    return {" ".join(f"-{name} {value}" for name, value in trial.items()) or "defaults":
            [rounded(run["iterations"] / run["solves"], 2), rounded(time / seconds[0], 2)]
            for trial, run, time in zip(trials, rounds[0], seconds)}


def cold_solves(bench: Bench) -> Results:
    """iterations from zero to -ksp_rtol 1e-8, for slopes of 0.1 and 0.5"""
    results: Results = {}
    for bed in (shelf,) if bench.quick else (shelf, seamount):
        for contrast in progress(bed.__name__, (3, 20, 100)):
            counts = {constraint: [bench.sgn.summary("solve", sgn_constraint=constraint, ksp_rtol=1e-8,
                                                     **bed(contrast, slope))["iterations"] for slope in (0.1, 0.5)]
                      for constraint in CONSTRAINTS}
            bench.expect(max(counts["pressure"]) <= 15, f"the pressure form needs 15 iterations at most: {counts}")
            results[f"{bed.__name__}, contrast {contrast}"] = counts
    return results


def sizes(bench: Bench) -> Results:
    """the time of a step of B2 and the peak memory, against the grid"""
    grids = np.array([64, 128] if bench.quick else [128, 256, 512, 1024, 2048])
    figure, (left, right) = panels(1, 2, size=(4.2, 3.0))
    results: Results = {"n": grids.tolist()}
    for constraint in CONSTRAINTS:
        runs = [bump(bench, n, 8, sgn_constraint=constraint, memory_view=True)
                for n in progress(constraint, grids.tolist())]
        seconds = np.array([run["step_seconds"] / run["steps"] for run in runs])
        memory = np.array([logged(run, r"^Maximum .* process memory: +total (\S+)") for run in runs])
        left.loglog(grids**2, seconds, "o-", label=constraint)
        right.loglog(grids**2, memory / 2**20, "o-")
        results[constraint] = {"seconds a step": [rounded(value, 2) for value in seconds],
                               "MiB": [round(value / 2**20) for value in memory],
                               "bytes a point": [round(value) for value in memory / grids**2]}
    left.set(xlabel="points", ylabel="seconds an RK4 step")
    right.set(xlabel="points", ylabel="peak memory (MiB)")
    left.legend()
    save(figure, bench.output / "sizes.png")
    return results


def ranks(bench: Bench) -> Results:
    """how much faster two ranks are than one; the median, and the range"""
    results: Results = {}
    for n, steps, repeats in ((96, 4, 1),) if bench.quick else ((256, 40, 5), (1024, 16, 5)):
        for constraint in CONSTRAINTS:
            seconds = np.array([[bump(bench, n, steps, sgn_constraint=constraint, ranks=count)["step_seconds"]
                                 for count in (1, 2)] for _ in progress(f"{n} x {n}, {constraint}", range(repeats))])
            results[f"{n} x {n}, {constraint}"] = [
                rounded(value) for value in np.percentile(seconds[:, 0] / seconds[:, 1], [50, 0, 100])]
    return results
