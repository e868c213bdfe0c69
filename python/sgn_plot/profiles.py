"""Pictures of 1D fields."""
from __future__ import annotations

from typing import Callable

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure

from .fields import QUANTITIES, Fields
from .page import GREY, INK, SAND, SHELF, WATER, Band, Film, peak
from .request import Array


def _legend(axes: Axes) -> None:
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=6, borderaxespad=0.1)


def _draw_bed(axes: Axes, fields: Fields, surface: Array, top: float) -> Callable[[Array], None]:
    """The water over the bed, to one scale. Returns the function that moves the surface."""
    deepest = peak(fields.depth)
    floor = -1.12 * deepest
    axes.fill_between(fields.x, floor, -fields.depth, color=SAND, linewidth=0, zorder=2)
    axes.plot(fields.x, -fields.depth, color=GREY, linewidth=0.8)
    shelf = fields.shelf()
    if shelf is not None:
        axes.fill_between(fields.x, floor, -fields.depth, where=shelf > 0.5, facecolor=SHELF, edgecolor=GREY,
                          hatch="///", linewidth=0, zorder=2, label="absorbing shelf")
        axes.legend(loc="lower center", frameon=True)
    water, = axes.fill([], [], color=WATER, linewidth=0)
    line, = axes.plot(fields.x, surface, color=INK)
    axes.set(xlabel=fields.label("x"), ylabel=fields.label("level"), ylim=(floor, top + 0.12 * deepest))

    def move(values: Array) -> None:
        line.set_ydata(values)
        water.set_xy(np.column_stack([np.r_[fields.x, fields.x[-1], fields.x[0]], np.r_[values, floor, floor]]))

    move(surface)
    return move


def _two_panels(part: SubFigure, fields: Fields, name: str) -> tuple[Axes, Axes]:
    upper, lower = part.subplots(2, 1, sharex=True, gridspec_kw={"height_ratios": (2, 1)})
    upper.set_ylabel(fields.label(name))
    upper.grid()
    part.align_ylabels()
    return upper, lower


def bed(fields: Fields) -> Band:
    return Band(3.2, lambda part: _draw_bed(part.subplots(), fields, np.zeros_like(fields.x), 0))


def snapshots(fields: Fields, name: str, records: list[int], limit: float | None) -> Band:
    def draw(part: SubFigure) -> None:
        upper, lower = _two_panels(part, fields, name)
        colours = matplotlib.colormaps["viridis"](np.linspace(0.1, 0.85, len(records)))[::-1]
        for record, colour in zip(records, colours):
            upper.plot(fields.x, fields.read(name, record), color=colour, label=fields.moment(record))
        if limit:
            upper.set_ylim(-limit, limit)
        _legend(upper)
        surface = fields.read("zeta", records[-1])
        _draw_bed(lower, fields, surface, peak(surface))
        lower.set_title(f"water and bed at {fields.moment(records[-1])}", loc="left")

    return Band(5.0, draw)


def extremes(fields: Fields, names: list[str]) -> Band:
    def draw(part: SubFigure) -> None:
        axes = part.subplots()
        for name in names:
            axes.plot(fields.x, fields.read(name), label=QUANTITIES[name][0])
        axes.set(xlabel=fields.label("x"), ylabel=fields.label("level"))
        axes.grid()
        _legend(axes)

    return Band(2.6, draw)


def film(fields: Fields, name: str, records: list[int], limit: float | None) -> Film:
    def draw(part: SubFigure) -> Callable[[int], None]:
        upper, lower = _two_panels(part, fields, name)
        line, = upper.plot(fields.x, fields.read(name, records[0]))
        for record in records:
            upper.update_datalim(np.column_stack([fields.x, fields.read(name, record)]))
        upper.autoscale_view()
        if limit:
            upper.set_ylim(-limit, limit)
        top = max(peak(fields.read("zeta", record)) for record in records)
        move_water = _draw_bed(lower, fields, fields.read("zeta", records[0]), top)

        def move(record: int) -> None:
            line.set_ydata(fields.read(name, record))
            move_water(fields.read("zeta", record))
            upper.set_title(fields.moment(record), loc="left")

        return move

    return Film(4.6, draw, records)
