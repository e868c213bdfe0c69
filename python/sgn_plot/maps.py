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

from .fields import Fields
from .page import GREY, SHELF, WIDTH, Band, Film, peak
from .request import Array

_FLATTEST, _TALLEST = 0.15, 2.5  # a box of a more extreme shape is stretched
_DEPTHS = ListedColormap(matplotlib.colormaps["GnBu"](np.linspace(0.05, 0.8, 256)))  # light enough to show contours


def colours(name: str, limit: float) -> dict[str, Any]:
    """Signed fields are white at zero."""
    limit = limit or 1.0
    if name in ("zeta", "u", "v"):
        return {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit}
    return {"cmap": "YlOrRd", "vmin": 0, "vmax": limit}


def _edges(centres: Array) -> tuple[float, float]:
    half = (centres[-1] - centres[0]) / (len(centres) - 1) / 2 if len(centres) > 1 else 0.5
    return centres[0] - half, centres[-1] + half


def _shape(fields: Fields) -> float:
    """A map's height over its width."""
    shape = np.ptp(_edges(fields.y)) / np.ptp(_edges(fields.x))
    if fields.geographic:
        shape /= math.cos(math.radians(fields.y.mean()))
    return float(np.clip(shape, _FLATTEST, _TALLEST))


def _layout(fields: Fields, count: int, margin: float = 0.4) -> tuple[int, int, float]:
    """The rows, columns and height of a band of maps, each with a margin in inches beside it."""
    shape = _shape(fields)
    columns = min(count, 1 if shape < 0.35 else 2 if shape < 0.7 or count == 4 else 3)
    rows = math.ceil(count / columns)
    return rows, columns, rows * (min(((WIDTH - 1.4) / columns - margin) * shape, 6.8) + 0.45) + 0.5


def _panels(part: SubFigure, fields: Fields, count: int) -> list[Axes]:
    rows, columns, _ = _layout(fields, count)
    panels = [part.add_subplot(rows, columns, index + 1) for index in range(count)]
    for index, axes in enumerate(panels):
        lowest, leftmost = index + columns >= count, index % columns == 0
        axes.set(xlabel=fields.label("x") if lowest else "", ylabel=fields.label("y") if leftmost else "")
        axes.tick_params(labelbottom=lowest, labelleft=leftmost)
        axes.locator_params(nbins=4 if fields.geographic else 6)
    return panels


def _depth_range(fields: Fields) -> tuple[float, float] | None:
    """None for a flat bed."""
    shallowest, deepest = float(np.nanmin(fields.depth)), float(np.nanmax(fields.depth))
    return (shallowest, deepest) if deepest - shallowest > 1e-6 * deepest else None


def _draw_map(axes: Axes, fields: Fields, values: Array, scale: dict[str, Any], annotate: bool) -> AxesImage:
    image = axes.imshow(values, origin="lower", extent=(*_edges(fields.x), *_edges(fields.y)), aspect="auto",
                        interpolation="bilinear" if max(values.shape) < 400 else "antialiased", **scale)
    axes.set_box_aspect(_shape(fields))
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


def _draw_scale(axes: Axes, image: AxesImage, label: str, extend: str = "neither") -> None:
    """A colour bar as tall as its map."""
    width = 0.035 * min(axes.get_box_aspect(), 1.5) ** 0.7
    axes.figure.colorbar(image, cax=axes.inset_axes([1 + 0.7 * width, 0, width, 1]), label=label, extend=extend)


def bed(fields: Fields) -> Band:
    def draw(part: SubFigure) -> None:
        axes, = _panels(part, fields, 1)
        shallowest, deepest = _depth_range(fields) or (0, 2 * peak(fields.depth))
        scale = {"cmap": _DEPTHS, "vmin": shallowest, "vmax": deepest}
        _draw_scale(axes, _draw_map(axes, fields, fields.depth, scale, True), fields.label("depth"))

    return Band(_layout(fields, 1)[2], draw)


def snapshots(fields: Fields, name: str, records: list[int], limit: float | None) -> Band:
    values = [fields.read(name, record) for record in records]
    peaks = [limit or peak(value) for value in values]
    # One scale serves all, unless it would hide a wave that has spread out.
    shared = len(records) > 1 and all(size == 0 or size > max(peaks) / 4 for size in peaks)

    def draw(part: SubFigure) -> None:
        panels = _panels(part, fields, len(records))
        for axes, record, value, size in zip(panels, records, values, peaks):
            image = _draw_map(axes, fields, value, colours(name, max(peaks) if shared else size), axes is panels[0])
            axes.set_title(fields.moment(record))
            if not shared:
                ends_row = axes.get_subplotspec().is_last_col() or axes is panels[-1]
                _draw_scale(axes, image, fields.label(name) if ends_row else "")
        if shared:
            part.colorbar(image, ax=panels, label=fields.label(name), shrink=0.8, aspect=30, pad=0.02)

    return Band(_layout(fields, len(records), 0.3 if shared else 0.8)[2], draw)


def extremes(fields: Fields, names: list[str]) -> Band:
    def draw(part: SubFigure) -> None:
        for axes, name in zip(_panels(part, fields, len(names)), names):
            values = fields.read(name)
            _draw_scale(axes, _draw_map(axes, fields, values, colours(name, peak(values)), name == names[0]), "")
            axes.set_title(fields.label(name))

    return Band(_layout(fields, len(names))[2], draw)


def film(fields: Fields, name: str, records: list[int], limit: float | None) -> Film:
    def draw(part: SubFigure) -> Callable[[int], None]:
        axes, = _panels(part, fields, 1)
        peaks = [peak(fields.read(name, record)) for record in records]
        size = limit or min(max(peaks), 2 * float(np.median(peaks))) or max(peaks)
        image = _draw_map(axes, fields, fields.read(name, records[0]), colours(name, size), True)
        _draw_scale(axes, image, fields.label(name), "both" if size < max(peaks) else "neither")

        def move(record: int) -> None:
            image.set_data(fields.read(name, record))
            axes.set_title(fields.moment(record), loc="left")

        return move

    return Film(_layout(fields, 1)[2], draw, records)
