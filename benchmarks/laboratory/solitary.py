"""Solitary waves that meet each other, or a wall."""
import numpy as np
from scipy.interpolate import CubicSpline

from common import COLOURS, panels
from laboratory.bench import MEASURED, Bench, Score, crest, rms

# In hundredths of a second on the laboratory's clock.
SNAPSHOTS = [1850, 1860, 1870, 1880, 1892, 1900, 1905, 1910, 1915, 1919, 1933, 1950, 1985, 2000]
DRAWN = [1850, 1880, 1892, 1900, 1910, 1919, 1950, 1985]

# For each height: the files' prefix, and the times of the files named by CURVES.
CURVES = ["dotted", "red", "green", "blue", "black"]
REFLECTIONS = {0.075: ("6_1", [0, 45, 48, 53, 90]), 0.65: ("6_2", [0, 38, 40, 42, 70])}


def collision(bench: Bench) -> list[Score]:
    """Henderson's snapshots."""
    run = bench.run()
    figure, axes = panels(2, 4, size=(2.4, 2.0), sharex=True, sharey=True)
    misfit, measured = [], []
    for clock in SNAPSHOTS:
        x, zeta = bench.table(f"{clock}.csv")
        model = run["zeta"][np.abs(run["time"] - (clock - SNAPSHOTS[0]) / 100).argmin()]
        misfit.append(CubicSpline(run["x"], model)(x) - zeta)
        measured.append(zeta)
        if clock in DRAWN:
            plot = axes[DRAWN.index(clock)]
            plot.plot(x, 100 * zeta, **{**MEASURED, "markersize": 1.5})
            plot.plot(run["x"], 100 * model, label="sgn")
            plot.set(title=f"t = {clock / 100:.2f} s", xlim=(0, 1.6))
    axes[0].legend()
    figure.supxlabel("x (m)")
    figure.supylabel("elevation (cm)")
    bench.save(figure)
    peak = max(crest(run["x"], zeta)[1] for zeta in run["zeta"])
    return [Score("relative error of the peak", peak / np.hstack(measured).max() - 1, 0.05, ceiling=0.075),
            Score("relative L2 error over the 14 snapshots", rms(np.hstack(misfit)) / rms(np.hstack(measured)))]


def reflection(bench: Bench) -> list[Score]:
    """The computed profiles of Mitsotakis, Synolakis and McGuinness."""
    figure, axes = panels(2, 1, size=(9, 2.4), sharex=True)
    scores = []
    for plot, (height, (prefix, times)) in zip(axes, REFLECTIONS.items()):
        run = bench.run(sgn_soliton_amplitude=height, ts_max_time=times[-1])
        mirrored = np.hstack([run["x"], -run["x"][::-1]])
        peaks, misfit = [], []
        for curve, time, colour in zip(CURVES, times, COLOURS):
            x, zeta = bench.table(f"{prefix}_{curve}.csv")
            model = run["zeta"][np.abs(run["time"] - time).argmin()]
            image = np.hstack([model, model[::-1]])
            peaks.append((crest(mirrored, image)[1], zeta.max()))
            misfit.append(rms(CubicSpline(mirrored, image)(x) - zeta) / rms(zeta))
            plot.plot(x, zeta, "o", color=colour, markersize=2.5, markerfacecolor="none")
            plot.plot(run["x"], model, color=colour, linewidth=1, label=f"t = {time}")
        plot.set(title=f"height {height}: sgn (lines) and the reference (circles)", xlim=(-60, 0), ylabel="elevation")
        plot.legend(ncols=5, loc="upper left")
        ours, theirs = np.max(peaks, axis=0)
        scores += [Score(f"height {height}: relative error of the peak", ours / theirs - 1, 0.02),
                   Score(f"height {height}: worst relative L2 error of 5 profiles", max(misfit))]
    axes[-1].set_xlabel("x")
    bench.save(figure)
    return scores
