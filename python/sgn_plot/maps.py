"""Pictures of 2D fields: maps with depth contours."""
from __future__ import annotations

import math
from typing import Any, Callable

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import SubFigure
from matplotlib.image import AxesImage
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from . import coast
from .fields import Fields
from .page import GREY, SHELF, WIDTH, Band, Film, keyed, peak
from .request import Array

_FLATTEST, _TALLEST = 0.15, 2.5  # a box of a more extreme shape is stretched
_DEPTHS = ListedColormap(matplotlib.colormaps["GnBu"](np.linspace(0.05, 0.8, 256)))  # light enough to show contours
_COASTAL = ListedColormap(matplotlib.colormaps["Blues"](np.linspace(0.12, 0.7, 256)))  # land has the greens


def colours(name: str, limit: float) -> dict[str, Any]:
    """Signed fields are white at zero."""
    limit = limit or 1.0
    if name in ("zeta", "u", "v", "uplift", "zeta_mean"):
        return {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit}
    if name == "arrival_time":
        return {"cmap": "viridis", "vmax": limit}
    return {"cmap": "YlOrRd", "vmin": 0, "vmax": limit}


def overflow(size: float, greatest: float) -> str:
    """Arrows on a colour bar that does not reach the greatest value."""
    return "both" if size < greatest else "neither"


def _edges(centres: Array) -> tuple[float, float]:
    half = (centres[-1] - centres[0]) / (len(centres) - 1) / 2 if len(centres) > 1 else 0.5
    return centres[0] - half, centres[-1] + half


def extent(fields: Fields) -> tuple[float, ...]:
    return (*_edges(fields.x), *_edges(fields.y))


def shape(fields: Fields) -> float:
    """A map's height over its width."""
    ratio = np.ptp(_edges(fields.y)) / np.ptp(_edges(fields.x))
    if fields.geographic:
        ratio /= math.cos(math.radians(fields.y.mean()))
    return float(np.clip(ratio, _FLATTEST, _TALLEST))


def layout(fields: Fields, count: int, margin: float = 0.4) -> tuple[int, int, float]:
    """The rows, columns and height of a band of maps, each with a margin in inches beside it."""
    ratio = shape(fields)
    columns = min(count, 1 if ratio < 0.35 else 2 if ratio < 0.7 or count == 4 else 3)
    rows = math.ceil(count / columns)
    return rows, columns, rows * (min(((WIDTH - 1.4) / columns - margin) * ratio, 6.8) + 0.45) + 0.5


def panels(part: SubFigure, fields: Fields, count: int) -> list[Axes]:
    rows, columns, _ = layout(fields, count)
    grid = [part.add_subplot(rows, columns, index + 1) for index in range(count)]
    for index, axes in enumerate(grid):
        lowest, leftmost = index + columns >= count, index % columns == 0
        axes.set(xlabel=fields.label("x") if lowest else "", ylabel=fields.label("y") if leftmost else "")
        axes.tick_params(labelbottom=lowest, labelleft=leftmost)
        axes.locator_params(nbins=4 if fields.geographic else 6)
    return grid


def _depth_range(fields: Fields) -> tuple[float, float] | None:
    """Under the still water. None for a flat bed."""
    shallowest, deepest = max(float(np.nanmin(fields.depth)), 0), float(np.nanmax(fields.depth))
    return (shallowest, deepest) if deepest - shallowest > 1e-6 * abs(deepest) else None


def _pixels(fields: Fields, values: Array) -> Array:
    """Interpolation would draw back from the gaps that land leaves, so values go on a little way under it."""
    return coast.extended(coast.extended(values)) if fields.shoreline else values


def _draw_map(axes: Axes, fields: Fields, values: Array, scale: dict[str, Any], annotate: bool) -> AxesImage:
    image = axes.imshow(_pixels(fields, values), origin="lower", extent=extent(fields), aspect="auto",
                        interpolation="bilinear" if max(values.shape) < 400 else "antialiased", **scale)
    axes.set_box_aspect(shape(fields))
    if min(values.shape) < 2:
        return image
    if depths := _depth_range(fields):
        shallowest, deepest = depths
        margin = 0.02 * (deepest - shallowest)  # a contour at a plateau's own depth would trace round-off
        levels = [level for level in MaxNLocator(6).tick_values(shallowest, deepest)
                  if shallowest + margin < level < deepest - margin]
        contours = axes.contour(fields.x, fields.y, fields.depth, levels, colors="#333333", linewidths=0.5, alpha=0.7)
        if annotate:
            axes.clabel(contours, fmt="%g", fontsize=7)
    shelf = fields.shelf()
    if shelf is not None:
        axes.contourf(fields.x, fields.y, shelf, [0.5, 2], colors=[SHELF], alpha=0.85, zorder=3)
        if annotate:
            axes.legend(handles=[Patch(facecolor=SHELF, edgecolor=GREY, label="absorbing shelf")], loc="lower left",
                        frameon=True, fontsize=8)
    return image


def draw_scale(axes: Axes, image: AxesImage, label: str, extend: str = "neither") -> None:
    """A colour bar as tall as its map."""
    width = 0.035 * min(axes.get_box_aspect(), 1.5) ** 0.7
    axes.figure.colorbar(image, cax=axes.inset_axes([1 + 0.7 * width, 0, width, 1]), label=label, extend=extend)


def bed(fields: Fields) -> Band:
    def draw(part: SubFigure) -> None:
        axes, = panels(part, fields, 1)
        shallowest, deepest = _depth_range(fields) or (0, 2 * peak(fields.depth))
        scale = {"cmap": _COASTAL if fields.shoreline else _DEPTHS, "vmin": shallowest, "vmax": deepest}
        draw_scale(axes, _draw_map(axes, fields, fields.depth, scale, True), fields.label("depth"))
        coast.Overlay(axes, fields, extent(fields)).show_land(np.where(fields.depth > 0, 0, np.nan))

    return keyed(Band(layout(fields, 1)[2], draw), coast.key(fields, "still waterline"))


def snapshots(fields: Fields, name: str, records: list[int], limit: float | None) -> Band:
    values = [fields.read(name, record) for record in records]
    peaks = [limit or fields.size(name, value) for value in values]
    # One scale serves all, unless it would hide a wave that has spread out.
    shared = len(records) > 1 and all(size == 0 or size > max(peaks) / 4 for size in peaks)

    def draw(part: SubFigure) -> None:
        grid = panels(part, fields, len(records))
        for axes, record, value, size in zip(grid, records, values, peaks):
            image = _draw_map(axes, fields, value, colours(name, max(peaks) if shared else size), axes is grid[0])
            coast.Overlay(axes, fields, extent(fields), still_line=True).show_record(record)
            axes.set_title(fields.moment(record))
            if not shared:
                ends_row = axes.get_subplotspec().is_last_col() or axes is grid[-1]
                draw_scale(axes, image, fields.label(name) if ends_row else "", overflow(size, peak(value)))
        if shared:
            part.colorbar(image, ax=grid, label=fields.label(name), shrink=0.8, aspect=30, pad=0.02,
                          extend=overflow(max(peaks), max(map(peak, values))))

    band = Band(layout(fields, len(records), 0.3 if shared else 0.8)[2], draw)
    return keyed(band, coast.key(fields, "waterline", True, records))


def extremes(fields: Fields, names: list[str]) -> Band:
    def draw(part: SubFigure) -> None:
        for axes, name in zip(panels(part, fields, len(names)), names):
            values = fields.read(name)
            draw_scale(axes, _draw_map(axes, fields, values, colours(name, peak(values)), name == names[0]), "")
            if fields.shoreline:
                coast.Overlay(axes, fields, extent(fields), still_line=True).show_land(fields.read("zeta_max"))
            axes.set_title(fields.label(name))

    return keyed(Band(layout(fields, len(names), 0.8)[2], draw), coast.key(fields, "furthest waterline", True))


def film(fields: Fields, name: str, records: list[int], limit: float | None) -> Film:
    def draw(part: SubFigure) -> Callable[[int], None]:
        axes, = panels(part, fields, 1)
        frames = (fields.read(name, record) for record in records)
        peaks, greatest = zip(*((fields.size(name, values), peak(values)) for values in frames))
        size = limit or min(max(peaks), 2 * float(np.median(peaks))) or max(peaks)
        image = _draw_map(axes, fields, fields.read(name, records[0]), colours(name, size), True)
        draw_scale(axes, image, fields.label(name), overflow(size, max(greatest)))
        overlay = coast.Overlay(axes, fields, extent(fields), still_line=True)

        def move(record: int) -> None:
            image.set_data(_pixels(fields, fields.read(name, record)))
            overlay.show_record(record)
            axes.set_title(fields.moment(record), loc="left")

        return move

    return keyed(Film(layout(fields, 1)[2], draw, records), coast.key(fields, "waterline", True, records))
