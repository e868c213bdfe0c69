"""Synolakis' solitary waves on a plane beach. Lengths are in depths, and x is seaward."""
from typing import Any

import numpy as np
from scipy.fft import next_fast_len
from scipy.interpolate import interp1d

from common import panels, save
from laboratory.bench import MEASURED, Bench, Score, rms

COTANGENT, CELL, MANNING = 19.85, 0.1, 0.01
# For each height: the files' name, the depth in metres, the profiles' times and the target.
PROFILES = {0.0185: ("Case0_0185", 0.3, [30, 40, 50, 60, 70], 0.08), 0.3: ("Case0_3", 0.15, [15, 20, 25, 30], 0.055)}
SHIFTS = np.linspace(-2, 2, 41)


def wave(height: float, depth: float) -> dict[str, Any]:
    """The benchmark's wave, in a box that holds its tail and its run-up, and for as long as it takes to run up."""
    k = np.sqrt(0.75 * height)
    start, land = COTANGENT + np.arccosh(np.sqrt(20)) / k, 4 + 50 * height
    points = next_fast_len(int((land + start + 4 / k) / CELL), real=True)
    return dict(sgn_n=points, sgn_origin=-land, sgn_length=points * CELL, sgn_soliton_amplitude=height,
                sgn_soliton_x=start, sgn_manning=MANNING * np.sqrt(9.81) / depth**(1 / 6), ts_max_time=start + 32)


def profiles(bench: Bench) -> list[Score]:
    """A profile's error is the RMS over its measured range. Each wave has one time shift."""
    figure, axes = panels(5, 2, size=(4.6, 1.5), sharex="col", sharey="col")
    scores = []
    for column, (height, (name, depth, times, target)) in enumerate(PROFILES.items()):
        run = bench.run(**{**wave(height, depth), "ts_max_time": times[-1] + SHIFTS[-1], "sgn_output_interval": 0.25})
        x, ground = run["x"], -run["depth"]
        surface = interp1d(run["time"], np.where(np.abs(run["zeta"]) < 1e30, run["zeta"], ground), axis=0)
        measured = [bench.table(f"{name}.t={time}") for time in times]
        errors = [np.mean([rms(np.interp(place, x, surface(time + shift)) - zeta) / np.ptp(zeta)
                           for time, (place, zeta) in zip(times, measured)]) for shift in SHIFTS]
        shift = SHIFTS[np.argmin(errors)]
        for plot, time, points in zip(axes[column::2], times, measured):
            plot.plot(*points, **{**MEASURED, "markersize": 1.5})
            plot.plot(x, surface(time + shift), label="sgn")
            plot.fill_between(x, -1, ground, color="0.8", zorder=2)
            plot.set(title=f"H/d = {height}, t = {time}", xlim=(-4 - 25 * height, 20),
                     ylim=(-0.03, 0.09) if height < 0.1 else (-0.1, 0.5))
        scores += [Score(f"H/d = {height}: mean error of {len(times)} profiles", min(errors), target),
                   Score("  time shift", shift), Score("  error with no shift", errors[SHIFTS.size // 2])]
    axes[0].legend()
    axes[-1].remove()
    axes[-3].tick_params(labelbottom=True)
    figure.supxlabel("x / d")
    figure.supylabel("elevation / d")
    bench.save(figure)
    return scores


def table(bench: Bench) -> list[Score]:
    """Every fourth run by height, with the lowest and the highest, each at its own depth."""
    heights, measured, centimetres = bench.table("Lab_runup.txt")
    model = np.array([bench.run(**wave(height, depth / 100))["summary"]["run_up"]
                      for height, depth in zip(heights[::4], centimetres[::4])])
    errors = model / measured[::4] - 1

    figure, (plot,) = panels(size=(5.5, 3.6))
    plot.loglog(heights, measured, **MEASURED)
    plot.loglog(heights[::4], model, "o", markerfacecolor="none", markersize=7, label="sgn")
    plot.set(xlabel="H / d", ylabel="R / d")
    plot.legend()
    save(figure, bench.output / f"{bench.name}_run_up.png")
    return [Score(f"mean size of the run-up's relative error, {errors.size} runs", np.abs(errors).mean(), 0.1),
            Score("worst relative error", max(errors, key=abs))]


def plane_beach(bench: Bench) -> list[Score]:
    return profiles(bench) + table(bench)
