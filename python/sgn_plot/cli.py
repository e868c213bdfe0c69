"""The command line: recognises the file, and writes its picture."""
from __future__ import annotations

import argparse
import logging
import math
import os
import sys
import warnings
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator, NoReturn

from matplotlib.figure import Figure

from . import fields, gauges, page, summaries, tables, views
from .request import BadInput, CannotWrite, Request

_STILLS = ("png", "pdf", "svg", "jpg", "jpeg")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message}; see sgn-plot --help")


def _real(least: float = -math.inf, most: float = math.inf) -> Callable[[str], float]:
    def number(text: str) -> float:
        value = float(text)
        if not math.isfinite(value):
            raise ValueError(text)
        if not least <= value <= most:
            allowed = f"from {least:g} to {most:g}" if most < math.inf else "positive"
            raise argparse.ArgumentTypeError(f"must be {allowed}, not {text}")
        return value

    return number


def _numbers(text: str) -> list[float]:
    try:
        return [_real()(entry) for entry in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"takes numbers like 0,2.5,10, not '{text}'") from None


def _gauges(text: str) -> list[int]:
    if not all(entry.strip().isdecimal() and int(entry) > 0 for entry in text.split(",")):
        raise argparse.ArgumentTypeError(f"takes gauge numbers like 1,2,5, not '{text}'")
    return [int(entry) for entry in text.split(",")]


def _parse(arguments: list[str]) -> Request:
    parser = _Parser(prog="sgn-plot", usage="sgn-plot FILE [-o PICTURE] [options]", allow_abbrev=False,
                     description="Draws any file that sgn writes: fields, a bed, a checkpoint, gauges or a summary.")
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="recognised from its content")
    add("-o", "--output", metavar="PICTURE", type=Path,
        help="a .png, .pdf, .svg or .jpg, or a .gif for an animation (default: FILE's name with .png)")
    add("--title", metavar="TEXT", help="(default: FILE's name)")
    add("--dpi", metavar="N", type=_real(20, 600), help="dots an inch; the width is 10 inches (default: 130; GIF: 80)")
    add("--tlim", metavar=("T0", "T1"), nargs=2, type=_real(), help="only these times, of fields or gauges")
    add = parser.add_argument_group("fields").add_argument
    add("--show", metavar="VIEW", choices=views.VIEWS, help=", ".join(views.VIEWS) + " (default: overview)")
    add("--field", metavar="NAME", choices=("zeta", "u", "v", "speed", "uplift"),
        help="zeta, u, v, speed or uplift (default: zeta)")
    add("--times", metavar="T,...", type=_numbers, help="the records nearest to these (default: six, evenly spread)")
    add("--xlim", metavar=("X0", "X1"), nargs=2, type=_real(), help="only this range of x, or of longitude")
    add("--ylim", metavar=("Y0", "Y1"), nargs=2, type=_real(), help="only this range of y, or of latitude")
    add("--limit", metavar="A", type=_real(sys.float_info.min), help="the field's scale ends at this magnitude")
    add("--section", metavar="Y", type=_real(), help="the y of a 2D space-time diagram (default: the middle)")
    add("--fps", metavar="N", type=_real(0.1, 50), help="an animation's frames a second (default: 12)")
    add = parser.add_argument_group("gauges").add_argument
    add("--gauges", metavar="N,...", type=_gauges, help="only these, counted from 1")
    add = parser.add_argument_group("measurements").add_argument
    add("--measured", metavar="TABLE", type=Path, action="append", help="a table to draw over the gauges; repeatable")
    add("--time", metavar="NAME", help="its time's column, by name or number (default: found by name or content)")
    add("--column", metavar="NAME", help="only this column of values, by name or number")
    add("--order", metavar="ORDER", choices=("dmy", "mdy", "ymd"), help="dmy, mdy or ymd, for dates like 01/02/2020")
    add("--start", metavar="DATE", help="the date that is the run's time 0 (default: the earliest)")
    add("--shift", metavar="DT,...", type=_numbers, help="added to the times: one value, or one for each table")
    add("--datum", metavar="Z,...", type=_numbers, help="the still level in metres, which is subtracted; likewise")
    add("--errors", action="store_const", const=True, help="print each gauge's error")
    add("--fit", metavar="DT", type=_real(sys.float_info.min), help="fit a further shift of up to DT; print errors")
    return Request(**vars(parser.parse_args(arguments)))


def _destination(request: Request) -> Path:
    """Checked before the drawing starts, which can take a while."""
    ending = ".gif" if request.show == "animation" else f"_{request.show}.png" if request.show else ".png"
    path = request.output or request.file.with_name(request.file.stem + ending)
    if os.path.isdir(path):
        raise CannotWrite(f"cannot write {path}, which is a folder; give -o a file's name")
    if not os.path.isdir(path.parent):
        raise CannotWrite(f"cannot write {path}: there is no folder {path.parent}")
    suffix = path.suffix.lower()[1:]
    if suffix not in (*_STILLS, "gif"):
        raise BadInput(f"{path} must end in .png, .pdf, .svg or .jpg, or in .gif for an animation")
    if request.show and (request.show == "animation") != (suffix == "gif"):
        raise BadInput(f"--show {request.show} cannot make {path}: an animation, and nothing else, goes to a .gif")
    if os.path.exists(path) and any(path.samefile(source) for source in (request.file, *(request.measured or []))):
        raise BadInput(f"the picture {path} would overwrite an input; give -o another name")
    return path


def _recognise(path: Path) -> Callable[[Request], list[page.Band]]:
    if path.exists() and not path.is_file():
        raise BadInput(f"{path} is not a regular file; give one that sgn wrote")
    with path.open("rb") as file:
        start = file.read(256)
    if start.startswith(fields.SIGNATURES):
        return views.bands
    text = tables.decode(start).lstrip()
    if text.startswith("{"):
        return summaries.bands
    if tables.GAUGE_HEADER.match(text):
        return gauges.bands
    raise BadInput(f"{path} is {'not a file that sgn wrote' if start else 'empty'}; give the fields, checkpoint, "
                   "gauges or summary of a run")


@contextmanager
def _opening(request: Request) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        name = error.filename if isinstance(error.filename, str) else request.file
        raise BadInput(f"cannot read {name}: {error.strerror}") from error


def _title(request: Request) -> str:
    return request.file.name if request.title is None else request.title


def figure(arguments: list[str]) -> Figure:
    """The still picture that this command line asks for."""
    request = _parse(arguments)
    with _opening(request):
        return page.figure(_title(request), _recognise(request.file)(request), request.dpi or 130)


def _plot(request: Request) -> Path:
    with _opening(request):
        bands = _recognise(request.file)
        path = _destination(request)
        title = _title(request)
        suffix = path.suffix.lower()[1:]
        if suffix != "gif":
            picture = page.still(title, bands(request), suffix, request.dpi or 130)
        elif bands is views.bands:
            picture = page.animation(title, views.film(request), request.fps or 12, request.dpi or 80)
        else:
            raise BadInput(f"only fields can be animated; draw {request.file} to a .png")
    try:
        path.write_bytes(picture)
    except OSError as error:
        raise CannotWrite(f"cannot write {path}: {error.strerror}") from error
    return path


def _line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def main(arguments: list[str]) -> int:
    if not sys.warnoptions:  # missing glyphs and empty ranges are nothing that a user could act on
        warnings.simplefilter("ignore")
        logging.getLogger("matplotlib").setLevel(logging.ERROR)
    try:
        print(_line(f"Wrote {_plot(_parse(arguments))}"))
    except (BadInput, CannotWrite) as error:
        print(_line(f"sgn-plot: {error}"), file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return 130
    return 0


def script() -> int:
    """The entry point that pip installs."""
    return main(sys.argv[1:])
