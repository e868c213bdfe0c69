"""What a shoreline and breaking add to a map: land, the waterline, and where waves break."""
from __future__ import annotations

import math
from typing import Callable, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LightSource, LinearSegmentedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from PIL import Image

from .fields import Fields
from .page import BREAKING, GREY, SHORE
from .request import Array

# Greens and browns, which no scale of the water uses.
_GROUND = LinearSegmentedColormap.from_list("ground", ["#c5cba8", "#a9b083", "#8b8a66", "#756a55"])
_PIXELS = 700  # at least so many across the land's image, so that its edge follows the waterline and not the cells
_WATERLINE = {"color": SHORE, "linewidth": 0.9, "linestyle": "-"}
_STILL_LINE = {"color": SHORE, "linewidth": 0.9, "linestyle": "--"}


def extended(values: Array) -> Array:
    """Gives each gap that touches known points their mean."""
    padded = np.pad(values, 1, constant_values=np.nan)
    rows, columns = values.shape
    total, count = np.zeros(values.shape), np.zeros(values.shape)
    for row, column in np.ndindex(3, 3):
        neighbours = padded[row:row + rows, column:column + columns]
        total += np.nan_to_num(neighbours)
        count += ~np.isnan(neighbours)
    return np.where(np.isnan(values) & (count > 0), total / np.maximum(count, 1), values)


def signed_depth(depth: Array, level: Array) -> Array:
    """Positive where the level is known, and negative elsewhere. It is 0 where the level, carried on, meets the bed."""
    water, wet = extended(level) + depth, ~np.isnan(level)
    thin = max(1e-6 * float(np.ptp(depth)), 1e-30)
    # Ahead of a front that runs downhill or over a flat, the level never meets the bed: take the middle of the cell.
    return np.where(wet, np.maximum(water, thin), -np.fmax(np.abs(water), thin))


def refined(values: Array) -> Array:
    factor = math.ceil(_PIXELS / max(values.shape))
    size = (factor * values.shape[1], factor * values.shape[0])
    return np.asarray(Image.fromarray(values.astype(np.float32)).resize(size, Image.BILINEAR), dtype=float)


def ground_colours(fields: Fields) -> Array:
    """Red, green and blue at the refined points: darker with height, and lit from the north-west."""
    height = -fields.depth
    tint = _GROUND(np.clip(height / max(float(height.max()), 1e-30), 0, 1))[..., :3]
    slope = max(float(np.abs(np.gradient(height)).max()), 1e-30)
    light = LightSource(315, 45)
    normals = np.dstack([*(-part / slope for part in np.gradient(height)[::-1]), np.ones(height.shape)])
    shade = normals @ light.direction / np.linalg.norm(normals, axis=2) - light.direction[2]
    return np.dstack([refined(np.clip(tint[..., index] * (1 + 0.3 * shade), 0, 1)) for index in range(3)])


def outline(axes: Axes, fields: Fields, signed: Array, style: dict[str, object]) -> list[Artist]:
    """The line on which a field is 0, if it changes sign."""
    if not signed.min() < 0 < signed.max():
        return []
    return _artists(axes, lambda: axes.contour(fields.x, fields.y, signed, [0], zorder=4,
                                               **{key + "s": [value] for key, value in style.items()}))


def _artists(axes: Axes, draw: Callable[[], object]) -> list[Artist]:
    """What a contour plot adds: one artist or several, by Matplotlib's version."""
    before = len(axes.collections)
    draw()
    return list(axes.collections)[before:]


class Overlay:
    """Land and breaking over a map's image. It draws nothing for a run that has neither."""

    def __init__(self, axes: Axes, fields: Fields, extent: tuple[float, ...], still_line: bool = False) -> None:
        self._axes, self._fields = axes, fields
        self._moving: list[Artist] = []
        self._land = None
        if fields.shoreline:
            if still_line:
                outline(axes, fields, fields.depth, _STILL_LINE)
            self._ground = ground_colours(fields)
            self._land = axes.imshow(np.zeros((1, 1, 4)), origin="lower", extent=extent, aspect="auto", zorder=2.5)

    def show_land(self, level: Array, record: int | None = None) -> None:
        """Land is where the level is missing."""
        if self._land:
            signed = signed_depth(self._fields.depth_at(record), level)
            self._land.set_data(np.dstack([self._ground, refined(signed) < 0]))
            self._moving += outline(self._axes, self._fields, signed, _WATERLINE)

    def show_record(self, record: int) -> None:
        for artist in self._moving:
            artist.remove()
        self._moving = []
        axes, fields = self._axes, self._fields
        if self._land:
            self.show_land(fields.read("zeta", record), record)
        breaking = fields.breaking(record)
        if breaking.any():
            self._moving += _artists(axes, lambda: axes.contourf(fields.x, fields.y, breaking, [0.5, 2], zorder=2.2,
                                                                 colors=[BREAKING], alpha=0.8))


def key(fields: Fields, edge: str, still_line: bool = False, records: Sequence[int] = ()) -> list[Artist]:
    """The legend's entries. `edge` says what the land's edge is."""
    entries: list[Artist] = []
    if fields.shoreline:
        entries += [Patch(facecolor=_GROUND(0.3), edgecolor=GREY, linewidth=0.5, label="land"),
                    Line2D([], [], label=edge, **_WATERLINE)]
        entries += [Line2D([], [], label="still waterline", **_STILL_LINE)] if still_line else []
    breaks = fields.has("breaking") and any(fields.breaking(record).any() for record in records)
    return entries + ([Patch(facecolor=BREAKING, label="breaking")] if breaks else [])
