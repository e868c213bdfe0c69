"""Pictures with a time axis, for 1D and 2D fields alike: the invariants and the space-time diagram."""
from __future__ import annotations

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import SubFigure
from matplotlib.patches import Patch

from .fields import Fields
from .maps import colours, overflow
from .page import BREAKING, GREY, SAND, SHORE, WATER, Band, keyed, peak
from .request import BadInput, spread

_MOST_RECORDS = 1500


def invariants(fields: Fields) -> Band:
    """The change of each since the first record."""
    def draw(part: SubFigure) -> None:
        groups = (["mass"], ["momentum_x", "momentum_y"] if fields.is_2d else ["momentum_x"], ["energy"])
        for axes, names in zip(part.subplots(1, 3), groups):
            title = f"change of {names[0].split('_')[0]}"
            for name, line in zip(names, ("-", "--")):
                values = fields.series(name)
                change = values - values[0]
                if name == "energy" and peak(change) < values[0]:
                    change, title = change / values[0], "relative " + title
                axes.plot(fields.time, change, line, marker="." if len(change) < 30 else "", label=name[-1])
            if len(names) > 1:
                axes.legend()
            axes.set(xlabel=fields.label("time"), ylabel=title)
            axes.grid()

    return Band(2.5, draw)


def space_time(fields: Fields, name: str, section: float | None, limit: float | None) -> Band:
    """A field along x against time, above the bed; in 2D, along the row nearest to y = section."""
    row = len(fields.y) // 2
    if section is not None:
        if not fields.is_2d:
            raise BadInput(f"--section does not apply to {fields.name}, which is 1D; leave it out")
        spacing = np.diff(fields.y).max(initial=0.0)
        if not fields.y[0] - spacing <= section <= fields.y[-1] + spacing:
            raise BadInput(f"--section {section:.8g} is outside the grid, whose y runs from {fields.y[0]:.8g} to "
                           f"{fields.y[-1]:.8g}")
        row = int(np.abs(fields.y - section).argmin())

    records = spread(len(fields.time), _MOST_RECORDS)
    breaking = np.array([fields.breaking(record, row) for record in records])

    def draw(part: SubFigure) -> None:
        upper, lower = part.subplots(2, 1, sharex=True, gridspec_kw={"height_ratios": (5, 1)})
        values = np.array([fields.read(name, record, row) for record in records])
        size = limit or fields.size(name, values, row)
        mesh = upper.pcolormesh(fields.x, fields.time[records], values, shading="nearest", rasterized=True,
                                **colours(name, size))
        if fields.shoreline and len(fields.x) > 1:
            upper.set_facecolor(SAND)
            upper.contour(fields.x, fields.time[records], np.isnan(values), [0.5], colors=SHORE, linewidths=0.7)
        if breaking.any():
            upper.pcolormesh(fields.x, fields.time[records], np.where(breaking, 1, np.nan), shading="nearest",
                             cmap=ListedColormap([BREAKING]), rasterized=True)
        part.colorbar(mesh, ax=upper, label=fields.label(name), aspect=30, pad=0.02,
                      extend=overflow(size, peak(values)))
        upper.set(ylabel=fields.label("time"), ylim=(fields.time[0], fields.time[-1]),
                  title=f"along {fields.label('y')} = {fields.y[row]:.8g}" if fields.is_2d else "")
        depth = fields.read("depth", row=row)
        top = max(-1.1 * depth.min(), 0)
        lower.fill_between(fields.x, -depth, top, color="white", linewidth=0)
        lower.fill_between(fields.x, np.minimum(-depth, 0), 0, color=WATER, linewidth=0)
        lower.plot(fields.x, -depth, color=GREY, linewidth=0.8)
        lower.set(xlabel=fields.label("x"), ylabel=fields.label("level"), xlim=(fields.x[0], fields.x[-1]),
                  ylim=(-max(depth.max(), 0) - 0.15 * peak(depth), top), facecolor=SAND)
        part.align_ylabels()

    shown = [(SAND, "land", fields.shoreline), (BREAKING, "breaking", breaking.any())]
    return keyed(Band(6.4, draw), [Patch(facecolor=colour, label=label) for colour, label, used in shown if used])
