"""Dingemans' regular waves over a bar."""
import numpy as np
from scipy.interpolate import CubicSpline

from common import Array, panels
from laboratory.bench import MEASURED, Bench, Score, rms

DEPTH = 0.8
PERIOD = 2.8567
GAUGES = [3.04, 9.44, 20.04, 26.04, 30.44, 37.04]
WINDOWS = [(20, 30), (25, 35), (35, 45), (40, 50), (45, 55), (50, 60)]


def compare(bench: Bench, shifts: Array, target: float) -> list[Score]:
    """Takes the one of the time shifts that gives the least sum of squared errors."""
    time, *levels = bench.table("data_dingemans.csv")
    gauges = bench.run(sgn_gauge_x=GAUGES, sgn_gauge_output="gauges.csv")["gauges"]
    model = [CubicSpline(gauges[:, 0], column) for column in gauges[:, 1:].T]
    inside = [(time >= start) & (time <= end) for start, end in WINDOWS]
    records = [(time[chosen], level[chosen] - DEPTH) for chosen, level in zip(inside, levels)]
    table = np.array([[rms(curve(t + shift) - zeta) / rms(zeta) for curve, (t, zeta) in zip(model, records)]
                      for shift in shifts])
    best = np.square(table).sum(axis=1).argmin()

    figure, axes = panels(3, 2, size=(4.6, 1.9), sharey=True)
    for plot, x, curve, (t, zeta), error in zip(axes, GAUGES, model, records, table[best]):
        plot.plot(t, 100 * zeta, **MEASURED)
        plot.plot(t, 100 * curve(t + shifts[best]), label="sgn")
        plot.set_title(f"x = {x} m: error {error:.2f}")
    axes[0].legend(ncols=2)
    figure.supxlabel("time (s)")
    figure.supylabel("elevation (cm)")
    bench.save(figure)
    scores = [Score(f"relative L2 error at gauge {i + 1}", error, target) for i, error in enumerate(table[best])]
    return scores + ([Score("time shift (s)", shifts[best])] if shifts.size > 1 else [])


def wave_train(bench: Bench) -> list[Score]:
    """The train's published position already sets the phase, so nothing is shifted."""
    return compare(bench, np.zeros(1), 0.22)


def wavemaker(bench: Bench) -> list[Score]:
    return compare(bench, np.arange(-PERIOD / 2, PERIOD / 2, 0.002), 0.3)
