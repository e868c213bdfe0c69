"""Reads the gauges that sgn writes, and gets measurements from sgn's own reader."""
from __future__ import annotations

import codecs
import csv
import math
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .request import Array, BadInput, Request

GAUGE_HEADER = re.compile(r'"?time"?([,;\t])"?zeta')


class Table(NamedTuple):
    names: list[str]
    time: Array
    values: Array  # a column for each name, with NaN in gaps
    epoch: float | None = None  # of a table with dates: time 0, in seconds from 1970


def decode(data: bytes) -> str:
    """Numbers read the same in every legacy code page, so Latin-1 stands for them all."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _number(cell: str) -> float:
    gap = cell.strip().lower() in ("", "na", "n/a", "#n/a")
    return math.nan if gap else float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))


def _parse(path: Path, text: str, delimiter: str) -> Table:
    """CSV that sgn wrote, perhaps saved again by a spreadsheet."""
    reader = csv.reader(text.splitlines(keepends=True), delimiter=delimiter)
    filled = (cells for cells in reader if any(map(str.strip, cells)) and not cells[0].startswith(("#", "%")))
    rows: list[list[float]] = []
    try:
        header: list[str] = next(filled, [])
        for cells in filled:
            if len(cells) != len(header):
                raise BadInput(f"{path}, line {reader.line_num}: {len(cells)} columns, where the header has "
                               f"{len(header)}; mend or delete the line")
            if rows or any(map(str.isdigit, cells[0])):  # and so is no row of units
                rows.append([_number(cell) for cell in cells])
                if not math.isfinite(rows[-1][0]):
                    raise ValueError("the time is missing")
    except (ValueError, csv.Error) as error:
        raise BadInput(f"{path}, line {reader.line_num}: {str(error)[:90]}; mend or delete the line") from error
    if not rows:
        raise BadInput(f"{path} holds no rows of numbers; draw it once the run has recorded some")
    table = np.array(rows)
    table[~np.isfinite(table)] = np.nan
    return Table([name.strip() for name in header[1:]], table[:, 0], table[:, 1:])


def read_gauges(path: Path) -> Table:
    """The surface at each gauge, under the gauge's name or place. Velocities are left out."""
    text = decode(path.read_bytes()).lstrip()
    whole = max(text.rfind("\n"), text.rfind("\r")) + 1  # a run that is going, or was killed, may end in mid-line
    header = GAUGE_HEADER.match(text)
    table = _parse(path, text[:whole] if len(text.splitlines()) > 2 else text, header[1] if header else ",")
    surfaces = [index for index, name in enumerate(table.names) if name and not name.startswith(("u(", "v("))]
    names = [re.sub(r"(?s)^zeta\((.*)\)$", r"\1", table.names[index]) for index in surfaces]
    return Table(names, table.time, table.values[:, surfaces])


def read_measurements(path: Path, request: Request, surface_only: bool = False) -> Table:
    """In seconds and metres. The launcher names the program in SGN_PROGRAM."""
    program = os.environ.get("SGN_PROGRAM") or "sgn"
    # A name that starts with a dash would be taken for an option.
    command = [program, "record", os.path.join(".", path) if str(path).startswith("-") else str(path)]
    for name in ("time", "column", "order", "start"):
        if (value := getattr(request, name)) is not None:
            command += [f"--{name}", value]
    try:
        result = subprocess.run(command + ["--surface"] * surface_only, capture_output=True)
    except OSError as error:
        raise BadInput(f"--measured needs {program} to read {path} ({error.strerror}); put sgn on PATH, or name it in "
                       "SGN_PROGRAM") from error
    messages = [line.removeprefix("sgn: ") for line in decode(result.stderr).splitlines()]
    if result.returncode:
        raise BadInput(messages[-1] if messages else f"{program} failed on {path} with status {result.returncode}")
    for message in messages:
        print(f"sgn-plot: {message}", file=sys.stderr)
    text = result.stdout.decode(errors="replace")
    epoch = re.match(r"# epoch (\S+)", text)
    return _parse(path, text, ",")._replace(epoch=float(epoch[1]) if epoch else None)
