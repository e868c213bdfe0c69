"""Pictures of gauge records, with measurements over them."""
from __future__ import annotations

import math
import re

import numpy as np
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D

from . import measurements, scores
from .maps import colours
from .measurements import Record
from .page import ACCENT, INK, Band, keyed, peak, plain
from .request import BadInput, Request, window
from .tables import Table, read_gauges

_MOST_PANELS = 24
_MEASURED = (ACCENT, "#2a9d5c", "#8e4fb0", "#d9a000", "#333333", "#e377c2")
_OF_MEASUREMENTS = ("measured", "time", "column", "order", "start", "shift", "datum", "errors", "fit")


def _title(number: int, name: str) -> str:
    if re.fullmatch(r"((x|y|lon|lat)=\S+ ?)+", name):
        name = name.replace(" ", ", ").replace("=", " = ")
    return plain(f"gauge {number}: {name}")


def _panels(gauges: Table, chosen: list[int], records: list[Record], fitted: float | None) -> Band:
    columns = 1 if len(chosen) <= 6 else 2 if len(chosen) <= 16 else 3
    rows = math.ceil(len(chosen) / columns)
    # Files are told apart only where they share a panel.
    overlaid = len({record.gauge for record in records}) < len(records)
    labels = {record.source: plain(record.source) if overlaid else "measured" for record in records}
    colour = {label: _MEASURED[index % len(_MEASURED)] for index, label in enumerate(dict.fromkeys(labels.values()))}

    def draw(part: SubFigure) -> None:
        first = None
        for index, number in enumerate(chosen, 1):
            axes = part.add_subplot(rows, columns, index, sharex=first, sharey=first)
            first = first or axes
            axes.plot(gauges.time, gauges.values[:, number - 1], marker="." if len(gauges.time) < 30 else "")
            for record in records:
                if record.gauge == number:
                    axes.plot(record.time, record.values, ".", color=colour[labels[record.source]],
                              markersize=2.5 if len(record.time) > 300 else 5)
            lowest, leftmost = index + columns > len(chosen), (index - 1) % columns == 0
            axes.set_title(_title(number, gauges.names[number - 1]), loc="right", pad=3)
            axes.set(xlabel="time" if lowest else "", ylabel="surface ζ" if leftmost else "")
            axes.tick_params(labelbottom=lowest, labelleft=leftmost)
            axes.grid()

    shifted = "" if fitted is None else f", shifted by {fitted:.4g}"
    # A label that starts with an underscore would be left out.
    marks = [Line2D([], [], linestyle="", marker="o", markersize=4, color=value, label=f" {label}{shifted}")
             for label, value in colour.items()]
    key = [Line2D([], [], color=INK, label="sgn"), *marks] if marks else []
    return keyed(Band(max(1.45 * rows + 0.5, 3.2), draw), key)


def _image(gauges: Table, chosen: list[int]) -> Band:
    """Too many gauges for a panel each."""
    def draw(part: SubFigure) -> None:
        axes = part.subplots()
        values = gauges.values.T[np.array(chosen) - 1]
        mesh = axes.pcolormesh(gauges.time, np.arange(len(chosen)), values, shading="nearest", rasterized=True,
                               **colours("zeta", peak(values)))
        ticks = range(0, len(chosen), math.ceil(len(chosen) / 12))
        axes.set(xlabel="time", ylabel="gauge", yticks=ticks, yticklabels=[chosen[tick] for tick in ticks])
        part.colorbar(mesh, label="surface ζ", aspect=30, pad=0.02)

    return Band(5.5, draw)


def bands(request: Request) -> list[Band]:
    request.allow("gauges", "gauges", "tlim", *_OF_MEASUREMENTS)
    gauges = read_gauges(request.file)
    chosen = request.gauges or list(range(1, len(gauges.names) + 1))
    if max(chosen) > len(gauges.names):
        raise BadInput(f"--gauges {max(chosen)}: {request.file} has gauges 1 to {len(gauges.names)}")
    times = window(gauges.time, request.tlim, "--tlim")
    gauges = Table(gauges.names, gauges.time[times], gauges.values[times])
    if request.measured is None:
        request.allow("gauges without --measured", "gauges", "tlim")
        return [_panels(gauges, chosen, [], None) if len(chosen) <= _MOST_PANELS else _image(gauges, chosen)]

    scored = request.errors or request.fit
    if len(chosen) > _MOST_PANELS and not scored:
        raise BadInput(f"measurements go over at most {_MOST_PANELS} gauges; choose them with --gauges")
    records = measurements.read(request, gauges.names, chosen)
    fitted = scores.fit_shift(gauges, records, request.fit) if request.fit else None
    drawn = measurements.within(records, gauges.time, fitted or 0)
    if scored:
        print(scores.report(gauges, records, fitted))
    return [_panels(gauges, chosen, drawn, fitted) if len(chosen) <= _MOST_PANELS else _image(gauges, chosen)]
