"""The chart of a summary of converge: the error of each trial against its grid, and against its step."""
from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from .page import ACCENT, GREY, INK, plain
from .request import Array

NUMBERS = ("accuracy",)
LISTS = ("trial_nx", "trial_ny", "trial_step", "trial_error", "trial_change", "trial_steps", "n")


def _frame(axes: Axes, summary: dict[str, Any], places: Array, failed: Array) -> None:
    """What both panels have: the aim, and the trials that failed."""
    axes.axhline(summary["accuracy"], color=ACCENT, linestyle="--", label="accuracy asked for")
    if len(failed):
        axes.plot(failed, np.full(len(failed), 0.97), "x", color=ACCENT, transform=axes.get_xaxis_transform(),
                  label="failed")
    axes.set(xscale="log", yscale="log", ylabel="share of the waves' size")
    low, high = np.nanmin(places) / 1.15, np.nanmax(places) * 1.15
    axes.set_xlim(low, high)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7) if high < 8 * low else (1, 2, 5) if
                                            high < 200 * low else (1,)))
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid()


def _curve(axes: Axes, places: Array, errors: Array, style: str, **look: Any) -> None:
    order = np.argsort(places)
    if np.isfinite(errors).any():
        axes.plot(places[order], errors[order], style, **look)


def chart(axes: Axes, summary: dict[str, Any]) -> None:
    nx, ny, step, error, change, steps, n = (np.array(summary[key], dtype=float) for key in LISTS)
    stage = np.array(summary["trial_stage"])
    points, failed, coarsened, stepped = nx * ny, np.isnan(steps), stage == "grid", stage == "step"
    grids = axes
    if stepped.any():
        axes.axis("off")
        grids, fixed = axes.inset_axes([0, 0.58, 1, 0.42]), axes.inset_axes([0, 0, 1, 0.42])
        _curve(fixed, step[stepped], error[stepped], "o-", color=INK, markersize=4, label="error")
        _frame(fixed, summary, step[stepped], step[stepped & failed])
        fixed.set(xlabel="step, on the chosen grid")
        if summary.get("converged"):
            fixed.plot(summary["step"], summary["error_estimate"], "*", color=ACCENT, markersize=13, label="chosen")
        fixed.legend(fontsize=8, frameon=True)
    measured, label = (error, "error, refining") if stepped.any() else (change, "change from the grid before")
    _curve(grids, points[stage == "refine"], measured[stage == "refine"], "s-", color=GREY, markersize=4, label=label)
    _curve(grids, points[coarsened], error[coarsened], "o", color=INK, markersize=4, label="error, coarsening")
    _frame(grids, summary, points, points[~stepped & failed])
    verdict = " ".join(map(str, summary["options"])) if summary.get("converged") else "Does not converge"
    grids.set(xlabel="grid points, with a short step", title=plain(verdict[:110]))
    if summary.get("converged"):
        grids.axvline(n.prod(), color=ACCENT, linewidth=0.8, label="chosen")
    grids.legend(fontsize=8, frameon=True)
