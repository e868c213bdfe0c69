"""The pictures of sgn-plot, as Matplotlib figures."""
from __future__ import annotations

import csv
import json
import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import locations
from .errors import InputError
from .options import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _write_gauges(data: Any, path: Path) -> None:
    if "gauge_zeta" not in data:
        raise InputError("this run has no gauges; place some with sgn_gauge_x")
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(["time", *(f"zeta({place})" for place in data.gauge.values)])
        writer.writerows(np.column_stack([data.gauge_time, data.gauge_zeta]).tolist())


def _words(options: dict[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        if name in ("xlim", "ylim", "tlim") and value is not None:
            words += ["--" + name, *(np.format_float_positional(limit) for limit in np.ravel(value).astype(float))]
        elif name == "measured" and isinstance(value, (list, tuple)):
            words += [f"--measured={text(table)}" for table in value]
        elif value is not None and value is not False:
            words.append("--" + name.replace("_", "-") + ("" if value is True else f"={text(value)}"))
    return words


def plot(source: Any, **options: Any) -> Figure:
    """Draws the result of run, solve or spectrum, or any file that sgn wrote. The keywords are sgn-plot's options, such
    as show="bed" or xlim=(0, 50); show="gauges" draws a result's gauges."""
    from sgn_plot import cli
    from sgn_plot.request import BadInput

    if options.get("output") or options.get("show") == "animation":
        raise InputError("plot returns a figure: save it with its savefig, or make an animation with sgn-plot")
    with tempfile.TemporaryDirectory(prefix="sgn-") as scratch:
        path = Path(scratch, "result")
        if isinstance(source, (str, os.PathLike)):
            path = Path(source).absolute()
        elif isinstance(source, dict):
            path.write_text(json.dumps(source))
        elif not hasattr(source, "data_vars"):
            raise InputError(f"cannot draw a {type(source).__name__}; give the result of run, solve or spectrum, "
                             "or a file's name")
        elif options.get("show") == "gauges":
            _write_gauges(source, path)
            del options["show"]
        else:
            source.to_netcdf(path, engine="netcdf4")
        named = "SGN_PROGRAM" in os.environ
        os.environ.setdefault("SGN_PROGRAM", str(locations.program()))  # which reads measurements
        try:
            return cli.figure([str(path), *_words({"title": "" if path.parent == Path(scratch) else None, **options})])
        except BadInput as error:
            raise InputError(str(error).replace(os.path.join(scratch, "result"), "the result")) from None
        finally:
            if not named:
                del os.environ["SGN_PROGRAM"]
