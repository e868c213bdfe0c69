"""Pictures of gauge records, with measurements over them."""
from __future__ import annotations

import math

import numpy as np
from matplotlib.figure import SubFigure

from .maps import colours
from .page import ACCENT, Band, peak, plain
from .request import Array, BadInput, Request, window
from .tables import read_gauges, read_measurements

_MOST_PANELS = 24


def _measurements(request: Request, total: int, chosen: list[int], time: Array) -> Array | None:
    """Time and the chosen gauges' columns, on the model's clock and datum, and within its times."""
    if request.measured is None:
        request.allow("gauges without --measured", "gauges", "tlim")
        return None
    table = read_measurements(request.measured)
    count = table.shape[1] - 1
    if count == total:
        table = table[:, [0, *chosen]]
    elif count != len(chosen):
        raise BadInput(f"{request.measured} has {count} columns after the time, for {len(chosen)} gauges; name the "
                       "gauge of each column with --gauges")
    table[:, 0] += request.shift or 0
    table[:, 1:] -= request.datum or 0
    inside = (table[:, 0] >= time[0]) & (table[:, 0] <= time[-1])
    if not inside.any():
        raise BadInput(f"the measurements (t = {table[0, 0]:g} to {table[-1, 0]:g}) miss the gauges' times "
                       f"({time[0]:g} to {time[-1]:g}); move them with --shift")
    return table[inside]


def _panels(table: Array, titles: list[str], measured: Array | None) -> Band:
    columns = 1 if len(titles) <= 6 else 2 if len(titles) <= 16 else 3
    rows = math.ceil(len(titles) / columns)

    def draw(part: SubFigure) -> None:
        first = None
        for index, title in enumerate(titles, 1):
            axes = part.add_subplot(rows, columns, index, sharex=first, sharey=first)
            first = first or axes
            axes.plot(table[:, 0], table[:, index], marker="." if len(table) < 30 else "", label="sgn")
            if measured is not None:
                axes.plot(measured[:, 0], measured[:, index], ".", color=ACCENT, label="measured",
                          markersize=2.5 if len(measured) > 300 else 5)
            lowest, leftmost = index + columns > len(titles), (index - 1) % columns == 0
            axes.set_title(plain(title), loc="right", pad=3)
            axes.set(xlabel="time" if lowest else "", ylabel="surface ζ" if leftmost else "")
            axes.tick_params(labelbottom=lowest, labelleft=leftmost)
            axes.grid()
        if measured is not None:
            part.axes[0].legend(loc="lower left", bbox_to_anchor=(0.08, 1), ncol=2, borderaxespad=0, markerscale=2)

    return Band(max(1.45 * rows + 0.5, 3.2), draw)


def _image(table: Array, chosen: list[int]) -> Band:
    """Too many gauges for a panel each."""
    def draw(part: SubFigure) -> None:
        axes = part.subplots()
        values = table[:, 1:].T
        mesh = axes.pcolormesh(table[:, 0], np.arange(len(chosen)), values, shading="nearest", rasterized=True,
                               **colours("zeta", peak(values)))
        ticks = range(0, len(chosen), math.ceil(len(chosen) / 12))
        axes.set(xlabel="time", ylabel="gauge", yticks=ticks, yticklabels=[chosen[tick] for tick in ticks])
        part.colorbar(mesh, label="surface ζ", aspect=30, pad=0.02)

    return Band(5.5, draw)


def bands(request: Request) -> list[Band]:
    request.allow("gauges", "gauges", "tlim", "measured", "shift", "datum")
    places, table = read_gauges(request.file)
    chosen = request.gauges or list(range(1, len(places) + 1))
    if max(chosen) > len(places):
        raise BadInput(f"--gauges {max(chosen)}: {request.file} has gauges 1 to {len(places)}")
    table = table[window(table[:, 0], request.tlim, "--tlim")][:, [0, *chosen]]
    measured = _measurements(request, len(places), chosen, table[:, 0])
    if len(chosen) <= _MOST_PANELS:
        return [_panels(table, [f"gauge {number}: {places[number - 1]}" for number in chosen], measured)]
    if measured is not None:
        raise BadInput(f"measurements go over at most {_MOST_PANELS} gauges; choose them with --gauges")
    return [_image(table, chosen)]
