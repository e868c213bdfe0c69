"""Reads tables of numbers: sgn's gauges, and measurements as people and spreadsheets save them."""
from __future__ import annotations

import codecs
import math
import re
import unicodedata
from pathlib import Path

import numpy as np

from .request import Array, BadInput

GAUGE_HEADER = re.compile(r'"?time"?[,;\t]"?zeta')
_MISSING = ("", "na", "n/a", "#n/a")
_COMMA_DECIMAL = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")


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


def _cells(line: str) -> list[str]:
    """Beside semicolons, tabs or blanks between whole cells, a comma is a decimal mark."""
    if ";" in line:
        cells = line.split(";")
    elif "\t" in line.strip() and not re.search(r",\s|\S +\S", line):
        cells = line.split("\t")
    elif "," not in line or (len(line.split()) > 1 and all(map(_COMMA_DECIMAL.fullmatch, line.split()))):
        cells = line.split()
    else:
        cells = line.split(",")
    return [cell.strip().strip('"').strip() for cell in cells]


def _number(cell: str) -> float | None:
    if cell.lower() in _MISSING:
        return math.nan
    try:
        value = float(unicodedata.normalize("NFKC", cell).replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else math.nan


def _rows(path: Path, lines: list[str]) -> Array:
    """The table starts at the first line that opens with a number and is mostly numbers. An empty cell is a gap."""
    rows: list[list[float]] = []
    for number, line in enumerate(lines, 1):
        cells = _cells(line)
        if line.lstrip().startswith(("#", "%")) or not any(cells):
            continue
        row = [value for value in map(_number, cells) if value is not None]
        if not rows and (len(row) <= max(len(cells) / 2, 1) or _number(cells[0]) is None or math.isnan(row[0])):
            continue
        if len(row) < len(cells):
            word = next(cell for cell in cells if _number(cell) is None)
            raise BadInput(f"{path}, line {number}: '{word[:40]}' is not a number; correct it or leave the cell empty")
        if rows and len(row) != len(rows[0]):
            raise BadInput(f"{path}, line {number}: {len(row)} columns, where the lines above have {len(rows[0])}")
        rows.append(row)
    if not rows:
        raise BadInput(f"{path} holds no rows of numbers; it needs a time and then a value for each gauge")
    return np.array(rows)


def read_measurements(path: Path) -> Array:
    table = _rows(path, decode(path.read_bytes()).splitlines())
    while table.shape[1] > 2 and np.isnan(table[:, -1]).all():  # left by a separator at the end of each line
        table = table[:, :-1]
    if (np.diff(table[:, 0]) < 0).any():
        raise BadInput(f"{path}: the first column must be the time, in ascending order")
    return table


def read_gauges(path: Path) -> tuple[list[str], Array]:
    """The gauges' places, and the table with time as its first column."""
    text = decode(path.read_bytes())
    lines = text.splitlines()
    if not text.endswith(("\n", "\r")) and len(lines) > 2:  # a run that is going, or was killed, may end in mid-line
        lines.pop()
    names = [name.strip('" ') for name in re.split(r"[,;\t]", lines[0])[1:]]
    table = _rows(path, lines)
    if table.shape[1] != len(names) + 1:
        raise BadInput(f"{path}: the header has {len(names) + 1} columns, but the rows have {table.shape[1]}")
    return [re.sub(r"^zeta\((.*)\)$", r"\1", name).replace(" ", ", ").replace("=", " = ") for name in names], table
