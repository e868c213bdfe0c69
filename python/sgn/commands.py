"""The program's commands, in this process."""
from __future__ import annotations

import math
import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, Dict

from ._handle import Handle
from .errors import InputError
from .files import Array, read_gauges, read_summary
from .options import Case
from .progress import Reporter

if TYPE_CHECKING:
    import xarray

Summary = Dict[str, Any]


def _output(handle: Handle, option: str, scratch: str) -> Path:
    """The file that the options name, or else one in the scratch folder."""
    if handle.get(option) is None:
        handle.set(option, os.path.join(scratch, option))
    return Path(handle.get(option) or "").absolute()


def _read_summary(path: Path) -> Summary:
    """A dry run writes none, and one that went to a pipe is gone."""
    return read_summary(path) if path.is_file() else {}


def _add_gauges(data: xarray.Dataset, path: Path) -> None:
    names, table = read_gauges(path)
    places = [name[len("zeta("):-1] for name in names if name.startswith("zeta(")]
    data.coords["gauge"] = places
    data.coords["gauge_time"] = "gauge_time", table[:, 0], {"units": "s"}
    for first in range(0, len(names), len(places)):
        quantity = names[first].partition("(")[0]
        data["gauge_" + quantity] = (("gauge_time", "gauge"), table[:, 1 + first:1 + first + len(places)],
                                     {"units": "m" if quantity == "zeta" else "m s-1"})


def run(case: Case = None, *, progress: Reporter = True, verbose: bool = False, **options: Any) -> xarray.Dataset:
    """Evolves the equations, and returns what the file of sgn_output holds, with the gauges and the summary's figures.

    case is a file of options, or several, which the keywords override. A field's formula may be an array on the grid.
    progress is True for a line on standard error once a run is slow, False, or a function of a Progress. verbose prints
    the program's report.
    """
    import xarray

    with tempfile.TemporaryDirectory(prefix="sgn-") as scratch:
        with Handle(case, options, verbose) as handle:
            fields, summary = _output(handle, "sgn_output", scratch), _output(handle, "sgn_summary", scratch)
            gauged = any(handle.get("sgn_gauge_" + name) is not None for name in ("x", "line", "file", "output"))
            gauges = _output(handle, "sgn_gauge_output", scratch) if gauged else None
            handle.perform("SGNRun", progress=progress)
            dry = handle.get("sgn_dry_run") == "true"
        data = xarray.load_dataset(fields, engine="netcdf4")
        if dry and "zeta" in data:
            raise InputError(f"{fields} holds an earlier run, not this bed; name another sgn_output")
        data.attrs = {name: value for name, value in data.attrs.items() if scratch not in str(value)}
        data.encoding.pop("source", None)
        for name, value in ({} if dry else _read_summary(summary)).items():
            if name not in ("command", "version", "format_version", "completed", "time"):
                data.attrs[name] = math.nan if value is None else int(value) if isinstance(value, bool) else value
        if gauges and gauges.is_file() and not dry:
            _add_gauges(data, gauges)
        return data


def _study(function: str, *arguments: Any, case: Case, progress: Reporter = True, verbose: bool = False,
           **options: Any) -> Summary:
    """Calls a function of libsgn whose results are its summary."""
    with tempfile.TemporaryDirectory(prefix="sgn-") as scratch, Handle(case, options, verbose) as handle:
        summary = _output(handle, "sgn_summary", scratch)
        handle.perform(function, *arguments, progress=progress)
        return _read_summary(summary)


def solve(case: Case = None, **options: Any) -> Summary:
    """Solves G u = b once, and returns the summary, with the error at each iteration. The keywords are as in run."""
    return _study("SGNSolve", case=case, **options)


def spectrum(case: Case = None, **options: Any) -> Summary:
    """Finds the eigenvalues of G u = lambda A u, and returns the summary. The keywords are as in run."""
    return _study("SGNSpectrum", None, case=case, **options)


def converge(case: Case = None, **options: Any) -> Summary:
    """Finds the cheapest grid and step that meet sgn_accuracy, and returns the summary. The keywords are as in run,
    but for arrays, which cannot be refined."""
    with tempfile.TemporaryDirectory(prefix="sgn-") as scratch:
        options["sgn_summary"] = options.get("sgn_summary") or os.path.join(scratch, "summary")  # never the case's
        return _study("SGNConverge", None, case=case, **options)


def coordinates(case: Case = None, **options: Any) -> tuple[Array, ...]:
    """The positions of the grid's points, (x,) or (x, y), on which to build arrays."""
    with Handle(case, options) as handle:
        handle.make_grid()
        return handle.axes()
