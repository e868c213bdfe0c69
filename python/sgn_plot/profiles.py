"""Pictures of 1D fields."""
from __future__ import annotations

from typing import Any, Callable, Sequence

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from . import coast
from .fields import QUANTITIES, Fields
from .page import BREAKING, GREY, INK, SAND, SHELF, WATER, Band, Film, keyed, peak
from .request import Array

_WATERLINE = {"linestyle": "", "marker": "o", "markersize": 5, "markeredgecolor": "white", "zorder": 4}
_FOAM = {"color": BREAKING, "linewidth": 6, "marker": "o", "markersize": 6, "markeredgewidth": 0, "zorder": 2.5}


def _legend(axes: Axes) -> None:
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=6, borderaxespad=0.1)


def _to_the_shore(fields: Fields, depth: Array, surface: Array) -> tuple[Array, Array, Array]:
    """The surface's x and level, with a point added wherever it meets the bed, and a mask of those points."""
    if not fields.shoreline:
        return fields.x, surface, np.zeros(len(surface), bool)
    signed = coast.signed_depth(depth[None], surface[None])[0]
    left = np.flatnonzero((signed[:-1] > 0) != (signed[1:] > 0))
    shore = fields.x[left] + np.diff(fields.x)[left] * signed[left] / (signed[left] - signed[left + 1])
    level = np.interp(shore, fields.x, -depth)
    return (np.insert(fields.x, left + 1, shore), np.insert(surface, left + 1, level),
            np.insert(np.zeros(len(surface), bool), left + 1, True))


def _draw_curve(axes: Axes, fields: Fields, name: str, record: int, **style: Any) -> Callable[[int], None]:
    """A field, with its waterlines and breaking. Returns the function that moves it to another record."""
    line, = axes.plot([], [], zorder=3, **style)
    ends = axes.plot([], [], color=line.get_color(), **_WATERLINE) if fields.shoreline and name == "zeta" else []
    foam = axes.plot([], [], **_FOAM) if fields.has("breaking") else []

    def move(record: int) -> None:
        values = fields.read(name, record)
        line.set_data(fields.x, values)
        for marks in ends:
            x, level, shore = _to_the_shore(fields, fields.depth_at(record), values)
            line.set_data(x, level)
            marks.set_data(x[shore], level[shore])
        for marks in foam:
            marks.set_data(fields.x, np.where(fields.breaking(record), values, np.nan))

    move(record)
    axes.update_datalim(line.get_xydata())
    axes.autoscale_view()
    return move


def _draw_land(axes: Axes, fields: Fields, records: Sequence[int | None]) -> None:
    """The ground behind curves of the surface, which have set the scale. Ground that moves is drawn at its lowest."""
    if fields.shoreline:
        low, high = axes.get_ylim()
        ground = -np.max([fields.depth_at(record) for record in records], axis=0)
        axes.fill_between(fields.x, low, np.maximum(ground, low), color=SAND, alpha=0.6, linewidth=0)
        axes.set_ylim(low, high)


def _key(fields: Fields, records: list[int]) -> list[Artist]:
    entries = [Patch(facecolor=SAND, label="ground"), Line2D([], [], color=INK, label="waterline", **_WATERLINE)]
    breaks = fields.has("breaking") and any(fields.breaking(record).any() for record in records)
    return entries * fields.shoreline + [Line2D([], [], label="breaking", **_FOAM)] * breaks


def _draw_bed(axes: Axes, fields: Fields, records: Sequence[int | None], top: float) -> Callable[[int | None], None]:
    """The water over the bed, to a scale that suits the records. Returns the function that shows one of them.

    None stands for still water over the bed before it moves.
    """
    deepest = max(float(fields.depth_at(record).max()) for record in records)
    span = deepest + top if fields.shoreline else deepest
    floor = -deepest - 0.12 * span
    ground, = axes.fill([], [], color=SAND, linewidth=0, zorder=2)
    bed_line, = axes.plot([], [], color=GREY, linewidth=0.8)
    shelf = fields.shelf()
    if shelf is not None:
        axes.fill_between(fields.x, floor, -fields.depth, where=shelf > 0.5, facecolor=SHELF, edgecolor=GREY,
                          hatch="///", linewidth=0, zorder=2, label="absorbing shelf")
        axes.legend(loc="lower center", frameon=True)
    water, = axes.fill([], [], color=WATER, linewidth=0)
    line, = axes.plot([], [], color=INK)
    axes.set(xlabel=fields.label("x"), ylabel=fields.label("level"), ylim=(floor, top + 0.12 * span))

    def under(x: Array, level: Array) -> Array:
        return np.column_stack([np.r_[x, x[-1], x[0]], np.r_[np.where(np.isnan(level), floor, level), floor, floor]])

    def move(record: int | None) -> None:
        depth = fields.depth_at(record)
        surface = np.where(depth > 0, 0, np.nan) if record is None else fields.read("zeta", record)
        x, level, _ = _to_the_shore(fields, depth, surface)
        line.set_data(x, level)
        water.set_xy(under(x, level))
        bed_line.set_data(fields.x, -depth)
        ground.set_xy(under(fields.x, -depth))

    move(records[0])
    axes.update_datalim(bed_line.get_xydata())
    axes.autoscale_view()
    return move


def _two_panels(part: SubFigure, fields: Fields, name: str) -> tuple[Axes, Axes]:
    upper, lower = part.subplots(2, 1, sharex=True, gridspec_kw={"height_ratios": (2, 1)})
    upper.set_ylabel(fields.label(name))
    upper.grid()
    part.align_ylabels()
    return upper, lower


def bed(fields: Fields) -> Band:
    top = max(-float(fields.depth.min()), 0)
    return Band(3.2, lambda part: _draw_bed(part.subplots(), fields, [None], top))


def snapshots(fields: Fields, name: str, records: list[int], limit: float | None) -> Band:
    def draw(part: SubFigure) -> None:
        upper, lower = _two_panels(part, fields, name)
        colours = matplotlib.colormaps["viridis"](np.linspace(0.1, 0.85, len(records)))[::-1]
        for record, colour in zip(records, colours):
            _draw_curve(upper, fields, name, record, color=colour, label=fields.moment(record))
        if limit:
            upper.set_ylim(-limit, limit)
        if name == "zeta":
            _draw_land(upper, fields, records)
        _legend(upper)
        _draw_bed(lower, fields, records[-1:], max(peak(fields.read("zeta", record)) for record in records))
        lower.set_title(f"water and bed at {fields.moment(records[-1])}", loc="left")

    return keyed(Band(5.0, draw), _key(fields, records))


def extremes(fields: Fields, names: list[str]) -> Band:
    def draw(part: SubFigure) -> None:
        axes = part.subplots()
        for index, name in enumerate(names):
            axes.plot(fields.x, fields.read(name), "-" if index < 2 else "--", label=QUANTITIES[name][0])
        axes.update_datalim([(fields.x[0], 0), (fields.x[-1], 0)], updatey=False)  # a map may have gaps at its ends
        axes.set(xlabel=fields.label("x"), ylabel=fields.label(names[0] if len(names) == 1 else "level"))
        if "zeta_max" in names:
            _draw_land(axes, fields, [None, *range(len(fields.time))[-1:]])
        axes.grid()
        _legend(axes)

    return Band(2.6, draw)


def film(fields: Fields, name: str, records: list[int], limit: float | None) -> Film:
    def draw(part: SubFigure) -> Callable[[int], None]:
        upper, lower = _two_panels(part, fields, name)
        move_curve = _draw_curve(upper, fields, name, records[0], color=INK)
        for record in records:
            upper.update_datalim(np.column_stack([fields.x, fields.read(name, record)]))
        upper.autoscale_view()
        if limit:
            upper.set_ylim(-limit, limit)
        if name == "zeta":
            _draw_land(upper, fields, records)
        top = max(peak(fields.read("zeta", record)) for record in records)
        move_water = _draw_bed(lower, fields, records, top)

        def move(record: int) -> None:
            move_curve(record)
            move_water(record)
            upper.set_title(fields.moment(record), loc="left")

        return move

    return keyed(Film(4.6, draw, records), _key(fields, records))
