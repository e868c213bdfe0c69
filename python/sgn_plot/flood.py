"""Pictures of flooding: the greatest depth of water on land that began dry."""
from __future__ import annotations

import dataclasses

import matplotlib
import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from . import coast, maps
from .fields import Fields
from .page import ACCENT, GREY, INK, SAND, SHORE, WATER, Band, keyed, peak
from .request import Array, Request

_FLOOD = ListedColormap(matplotlib.colormaps["plasma_r"](np.linspace(0.03, 0.95, 256)))
_LIMIT = {"color": "#7a1010", "linewidth": 1.0, "linestyle": "-"}
_SHORE = {"color": SHORE, "linewidth": 0.9, "linestyle": "-"}


def _around(axis: Array, flooded: Array, least: float) -> list[float]:
    """The range that holds the flood with a margin, and at least this share of the axis."""
    first, last = np.flatnonzero(flooded)[[0, -1]]
    margin = int(max(0.2 * (last - first), (least * len(axis) - (last - first)) / 2, 6))
    return [axis[max(first - margin, 0)], axis[min(last + margin, len(axis) - 1)]]


def _zoomed(fields: Fields, request: Request) -> Fields:
    flooded = ~np.isnan(np.atleast_2d(fields.read("flood_depth")))
    if request.xlim or request.ylim or not flooded.any():
        return fields
    columns, rows = flooded.any(axis=0), flooded.any(axis=1)
    spans = [int(np.ptp(np.flatnonzero(axis))) for axis in (columns, rows)]
    xlim = _around(fields.x, columns, 0.7 * spans[1] / len(columns))
    ylim = _around(fields.y, rows, 0.4 * spans[0] / len(rows)) if fields.is_2d else None
    return Fields(dataclasses.replace(request, xlim=xlim, ylim=ylim))


def _highest(fields: Fields, flood: Array) -> tuple[tuple[int, ...], str]:
    """The highest point that was flooded, and its label."""
    ground = np.where(np.isnan(flood), -np.inf, -fields.depth)
    place = tuple(map(int, np.unravel_index(ground.argmax(), ground.shape)))
    return place, f"highest flooded point: {fields.length(ground[place])}"


def _map(fields: Fields, limit: float | None) -> Band:
    flood, highest = fields.read("flood_depth"), fields.read("zeta_max")
    flooded = ~np.isnan(flood)
    began_wet = ~np.isnan(highest) & ~flooded
    # Water that began wet stands at the still level, unless the bed there is higher, as in a lake.
    sea = coast.signed_depth(fields.depth, np.where(began_wet, np.maximum(-fields.depth, 0), np.nan))
    reach = coast.signed_depth(fields.depth, np.where(flooded, flood - fields.depth, highest))
    entries = [Patch(facecolor=WATER, label="water at the start"), Line2D([], [], label="its shore", **_SHORE)]
    if flooded.any():
        (row, column), label = _highest(fields, flood)
        star = {"marker": "*", "markersize": 12, "color": "white", "markeredgecolor": "black", "linestyle": ""}
        entries += [Line2D([], [], label="limit of flooding", **_LIMIT), Line2D([], [], label=label, **star)]

    def draw(part: SubFigure) -> None:
        axes, = maps.panels(part, fields, 1)
        frame = {"origin": "lower", "extent": maps.extent(fields), "aspect": "auto"}
        axes.imshow(coast.ground_colours(fields), **frame)
        depths = np.where(coast.refined(reach) > 0, coast.refined(np.nan_to_num(coast.extended(flood))), np.nan)
        size = limit or peak(flood) or 1.0
        image = axes.imshow(depths, cmap=_FLOOD, vmin=0, vmax=size, **frame)
        wet = coast.refined(sea) > 0
        axes.imshow(np.dstack([np.broadcast_to(matplotlib.colors.to_rgb(WATER), (*wet.shape, 3)), wet]), **frame)
        axes.set_box_aspect(maps.shape(fields))
        top = -float(fields.depth.min())
        if levels := [level for level in MaxNLocator(5).tick_values(0, top) if 0 < level < 0.98 * top]:
            contours = axes.contour(fields.x, fields.y, -fields.depth, levels, colors="#333333", linewidths=0.4)
            axes.clabel(contours, fmt="%g", fontsize=7)
        coast.outline(axes, fields, reach, _LIMIT)
        coast.outline(axes, fields, sea, _SHORE)
        if flooded.any():
            axes.plot(fields.x[column], fields.y[row], zorder=5, clip_on=False, **star)
            maps.draw_scale(axes, image, fields.label("flood_depth"), "max" if size < peak(flood) else "neither")
        axes.set_title("flooding, with contours of the land's height" if flooded.any() else "no land was flooded")

    return keyed(Band(maps.layout(fields, 1)[2], draw), entries)


def _profile(fields: Fields, limit: float | None) -> Band:
    flood, highest, ground = fields.read("flood_depth"), fields.read("zeta_max"), -fields.depth
    flooded = ~np.isnan(flood)

    def draw(part: SubFigure) -> None:
        upper, lower = part.subplots(2, 1, sharex=True, gridspec_kw={"height_ratios": (2, 1)})
        level = np.where(flooded, ground + flood, highest)
        top = np.nanmax(np.r_[level, 0])
        span = top - ground.min()
        floor = ground.min() - 0.08 * span
        upper.fill_between(fields.x, floor, 0, where=ground < 0, color=WATER, linewidth=0, label="still water")
        upper.fill_between(fields.x, ground, level, where=flooded, color=ACCENT, alpha=0.45, linewidth=0, label="flood")
        upper.fill_between(fields.x, floor, ground, color=SAND, linewidth=0)
        upper.plot(fields.x, ground, color=GREY, linewidth=0.8)
        upper.plot(fields.x, level, color=INK, label="greatest elevation")
        if flooded.any():
            place, label = _highest(fields, flood)
            upper.plot(fields.x[place], ground[place], "*", markersize=12, color="white", markeredgecolor="black",
                       label=label, clip_on=False)
        upper.set(ylabel=fields.label("level"), ylim=(floor, top + 0.15 * span))
        upper.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=4, borderaxespad=0.1)
        lower.fill_between(fields.x, 0, flood, color=ACCENT, alpha=0.45, linewidth=0)
        lower.plot(fields.x, flood, color=ACCENT)
        lower.set(xlabel=fields.label("x"), ylabel=fields.label("flood_depth"), ylim=(0, limit),
                  title="" if flooded.any() else "no land was flooded")
        lower.grid()
        part.align_ylabels()

    return Band(4.6, draw)


def band(fields: Fields, request: Request, limit: float | None) -> Band:
    """It closes in on the flood, unless the user chose a part of the box."""
    fields = _zoomed(fields, request)
    return (_map if fields.is_2d else _profile)(fields, limit)
