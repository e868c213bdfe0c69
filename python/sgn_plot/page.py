"""The look of every picture: a title above a stack of bands, and its writing as a still or an animation."""
from __future__ import annotations

import io
import math
from contextlib import contextmanager
from typing import Any, Callable, Iterator, NamedTuple, TypeVar

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, SubFigure
from PIL import Image

from .request import Array

WIDTH = 10.0  # inches
INK, WATER, SAND, SHELF, ACCENT, GREY = "#17527e", "#cfe6f5", "#cdb891", "#aaa699", "#d1491c", "#555555"
SHORE, BREAKING = "#1b1b1b", "#ffc400"

STYLE = {
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.formatter.limits": (-3, 7),  # the northings of a map are written out
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.prop_cycle": matplotlib.cycler(color=[INK, ACCENT]),
    "axes.xmargin": 0,
    "contour.negative_linestyle": "solid",
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "lines.linewidth": 1.4,
    "agg.path.chunksize": 10000,
    "figure.constrained_layout.w_pad": 0.08,
    "figure.constrained_layout.h_pad": 0.06,
}


class Band(NamedTuple):
    height: float  # inches
    draw: Callable[[SubFigure], object]


class Film(NamedTuple):
    """A band whose drawing returns the function that moves it to a frame."""
    height: float
    draw: Callable[[SubFigure], Callable[[int], None]]
    frames: list[int]


Drawing = TypeVar("Drawing", Band, Film)


def keyed(drawing: Drawing, entries: list[Artist]) -> Drawing:
    """The same with a legend beneath, where it hides nothing."""
    height = 0.26 * math.ceil(len(entries) / 4)

    def draw(part: SubFigure) -> Any:
        picture, key = part.subfigures(2, 1, height_ratios=(drawing.height, height))
        key.legend(entries, [entry.get_label() for entry in entries], loc="center", ncol=4, borderaxespad=0)
        return drawing.draw(picture)

    return drawing._replace(height=drawing.height + height, draw=draw) if entries else drawing


def plain(text: str) -> str:
    """Users' text, safe from being read as mathematics."""
    return "".join(letter if letter.isprintable() else "?" for letter in text).replace("$", r"\$")


def peak(values: Array) -> float:
    """The greatest magnitude, ignoring gaps."""
    return float(np.abs(np.nan_to_num(values)).max(initial=0.0))


class _Page(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows this, even though pyplot does not know the figure."""
        return _encode(self, "png")


@contextmanager
def _style() -> Iterator[None]:
    """The caller's own settings come back afterwards."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE)
        yield


def _page(title: str, heights: list[float], dpi: float) -> tuple[Figure, list[SubFigure]]:
    figure = _Page(figsize=(WIDTH, sum(heights) + 0.4), dpi=dpi, constrained_layout=True)
    FigureCanvasAgg(figure)
    figure.suptitle(plain(title), fontsize=12, fontweight="bold")
    return figure, list(figure.subfigures(len(heights), 1, height_ratios=heights, squeeze=False)[:, 0])


@_style()
def figure(title: str, bands: list[Band], dpi: float) -> Figure:
    page, parts = _page(title, [band.height for band in bands], dpi)
    for band, part in zip(bands, parts):
        band.draw(part)
    # Around a map of fixed proportions, one pass of the layout can leave a label outside the page.
    page.get_layout_engine().execute(page)
    return page


@_style()
def _encode(page: Figure, file_format: str) -> bytes:
    picture = io.BytesIO()
    page.savefig(picture, format=file_format)
    return picture.getvalue()


def still(title: str, bands: list[Band], file_format: str, dpi: float) -> bytes:
    return _encode(figure(title, bands, dpi), file_format)


@_style()
def animation(title: str, film: Film, fps: float, dpi: float) -> bytes:
    figure, parts = _page(title, [film.height], dpi)
    move = film.draw(parts[0])

    def shoot(frame: int) -> Image.Image:
        move(frame)
        figure.canvas.draw()
        return Image.fromarray(np.asarray(figure.canvas.buffer_rgba())).convert("RGB")

    # One layout and one palette for all frames, so that nothing jumps or flickers.
    palette = shoot(film.frames[len(film.frames) // 2]).quantize(method=Image.MAXCOVERAGE)
    figure.set_layout_engine("none")
    frames = [shoot(frame).quantize(palette=palette, dither=Image.NONE) for frame in film.frames]
    picture = io.BytesIO()
    frames[0].save(picture, format="GIF", save_all=True, append_images=frames[1:], duration=round(1000 / fps), loop=0)
    return picture.getvalue()
