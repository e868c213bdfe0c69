"""Reads sgn's outputs, and plain tables of numbers, into NumPy arrays."""
from __future__ import annotations

import csv
import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .options import PathLike

Array = NDArray[np.float64]


def read_fields(path: PathLike) -> dict[str, Any]:
    """Every variable of a NetCDF file, as it is stored: a missing value is the file's fill value."""
    import netCDF4

    with netCDF4.Dataset(Path(path).absolute()) as data:
        data.set_auto_mask(False)
        return {name: variable[...] for name, variable in data.variables.items()}


def read_summary(path: PathLike) -> dict[str, Any]:
    return json.loads(Path(path).read_text(encoding="utf-8"))


def read_table(path: PathLike) -> Array:
    """The rows of numbers that follow any lines of text. Commas or blanks separate them, and # starts a comment."""
    rows: list[list[float]] = []
    for number, line in enumerate(Path(path).read_text("utf-8-sig", errors="replace").splitlines(), 1):
        line = line.partition("#")[0].strip()
        try:
            row = [float(cell) for cell in (line.split(",") if "," in line else line.split())]
        except ValueError:
            if rows:
                raise InputError(f"{path}, line {number}: {line[:40]!r} is not a row of numbers") from None
            continue
        if row and rows and len(row) != len(rows[0]):
            raise InputError(f"{path}, line {number}: {len(row)} columns, where the lines above have {len(rows[0])}")
        if row:
            rows.append(row)
    if not rows:
        raise InputError(f"{path} holds no rows of numbers")
    return np.array(rows)


def read_gauges(path: PathLike) -> tuple[list[str], Array]:
    """The names of the columns after the time in a file of -sgn_gauge_output, and the table, with the time first."""
    with open(path, newline="", encoding="utf-8", errors="replace") as stream:
        return next(csv.reader(stream), ["time"])[1:], read_table(path)
