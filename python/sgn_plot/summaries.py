"""Pictures of the JSON summaries of the commands: a chart beside the table of figures."""
from __future__ import annotations

import json
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.ticker import MaxNLocator

from . import convergence
from .page import ACCENT, GREY, INK, WATER, Band, plain
from .request import Array, BadInput, Request, reading
from .tables import decode

FORMAT_VERSION = 1


def _series(summary: dict[str, Any], key: str) -> Array:
    """For a logarithmic axis: null, and what is not positive, become gaps."""
    values = np.array(summary.get(key) or [], dtype=float)
    return np.where(values > 0, values, np.nan)


def _run(axes: Axes, summary: dict[str, Any]) -> None:
    bars = axes.bar(["set-up", "time loop"], [summary["setup_seconds"], summary["step_seconds"]], width=0.55,
                    color=[WATER, INK], edgecolor=INK)
    axes.bar_label(bars, fmt="%.3g s", padding=3)
    axes.margins(x=0.2, y=0.1)
    axes.set(ylabel="wall time (s)", title="Where the time went")


def _solve(axes: Axes, summary: dict[str, Any]) -> None:
    error, bound = _series(summary, "error_history"), _series(summary, "bound_history")
    axes.semilogy(error, marker="." if len(error) < 100 else "", label="error ε")
    if np.isfinite(bound).any():
        label = "a-priori bound" if summary.get("bound_applies", True) else "bound for CG with G and A"
        axes.semilogy(bound, "--", label=label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="iteration", ylabel="error ε", title="Convergence of the constraint's solve")
    axes.margins(x=0.02)
    axes.grid()
    axes.legend()


def _spectrum(axes: Axes, summary: dict[str, Any]) -> None:
    axes.axhspan(summary["bound_lower"], summary["bound_upper"], color=WATER, label="a-priori bound")
    colour = ACCENT if summary.get("within_bound") is False else INK
    eigenvalues = _series(summary, "eigenvalues")
    if len(eigenvalues):
        axes.plot(np.arange(1, len(eigenvalues) + 1), eigenvalues, ".", color=colour, label="eigenvalues")
        axes.set_xlabel("index, in ascending order")
        axes.margins(x=0.02)
    else:
        ends = [summary["lambda_min"], summary["lambda_max"]]
        axes.plot([0, 0], ends, "o-", color=colour, linewidth=3, markersize=8, label="the spectrum's extent")
        for name, value in zip(("smallest", "largest"), ends):
            axes.annotate(f"{name}: {value:.6g}", (0, value), xytext=(10, 0), textcoords="offset points", va="center")
        axes.set(xlim=(-1, 1), xticks=[])
    axes.set(yscale="log", ylabel="eigenvalue λ", title="Spectrum of the preconditioned operator")
    axes.legend(loc="best", frameon=True)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.6g}" if isinstance(value, float) else str(value)[:30]


def _table(axes: Axes, rows: list[tuple[str, str]]) -> None:
    axes.set(ylim=(max(len(rows), 12), -0.5))
    axes.axis("off")
    for index, (key, text) in enumerate(rows):
        axes.text(0.04, index, plain(key), color=GREY, va="center")
        axes.text(1, index, plain(text), ha="right", va="center")
        axes.axhline(index + 0.5, 0.04, 1, color="#e4e4e4", linewidth=0.8)


# Each command's chart, with the numbers and the lists that it needs.
_CHARTS = {"run": (_run, ("setup_seconds", "step_seconds"), ()),
           "converge": (convergence.chart, convergence.NUMBERS, convergence.LISTS),
           "solve": (_solve, ("iterations",), ("error_history", "bound_history")),
           "spectrum": (_spectrum, ("bound_lower", "bound_upper", "lambda_min", "lambda_max"), ("eigenvalues",))}


def _read(request: Request) -> dict[str, Any]:
    summary: dict[str, Any] = json.loads(decode(request.file.read_bytes()))
    if summary.get("command") not in _CHARTS:
        raise BadInput(f"{request.file} is JSON, but not a summary; give a file that -sgn_summary wrote")
    if summary["format_version"] > FORMAT_VERSION:
        raise BadInput(f"{request.file} has format version {summary['format_version']}; draw it with the sgn-plot of "
                       "the sgn that wrote it")
    _, numbers, lists = _CHARTS[summary["command"]]
    if summary.get("completed") is False and not any(key in summary for key in numbers):
        raise BadInput(f"{request.file} is unfinished: sgn {summary['command']} is still going, or it failed or was "
                       "killed before it had results")
    summary.update({key: summary[key] + 0 for key in numbers})
    summary.update({key: _series(summary, key).reshape(-1).tolist() for key in lists})
    return summary


def bands(request: Request) -> list[Band]:
    request.allow("a summary")
    with reading(request.file):
        summary = _read(request)
    rows = [(key[:30], _text(value)) for key, value in summary.items()
            if value is not None and not isinstance(value, (list, dict)) and key != "format_version"][:40]

    def draw(part: SubFigure) -> None:
        left, right = part.subplots(1, 2, gridspec_kw={"width_ratios": (2, 1)})
        _CHARTS[summary["command"]][0](left, summary)
        _table(right, rows)

    return [Band(max(4.6, 0.24 * len(rows) + 1), draw)]
