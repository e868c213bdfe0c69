"""Matches the columns of measurements to gauges, and puts them on the run's clock and datum."""
from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .request import Array, BadInput, Request
from .tables import Table, read_measurements


class Record(NamedTuple):
    """One column of one file, without its gaps."""
    gauge: int  # counted from 1
    source: str  # the file's name
    time: Array
    values: Array


def _match(tables: list[Table], names: list[str], chosen: list[int]) -> list[list[int]] | None:
    """For each table, the gauge of each column, or 0 for none. None if the columns do not tell."""
    every = list(range(1, len(names) + 1))
    by_name = [[names.index(name) + 1 if names.count(name) == 1 else 0 for name in table.names] for table in tables]
    if all(map(all, by_name)):
        return by_name
    counts = [len(table.names) for table in tables]
    if all(count in (len(every), len(chosen)) for count in counts):
        return [every if count == len(every) else chosen for count in counts]
    for gauges in (chosen, every):
        if sum(counts) == len(gauges):
            return [gauges[end - count:end] for count, end in zip(counts, np.cumsum(counts))]
    return by_name if all(map(any, by_name)) else None


def _warn_if_crossed(path: Path, table: Table, gauges: list[int], names: list[str]) -> None:
    """Columns may go to gauges by their order, though their names, such as g2 and g1, suggest another."""
    numbers = [int(digits[0]) if (digits := re.findall(r"[0-9]{1,9}", name)) else 0 for name in table.names]
    if all(name == names[gauge - 1] for name, gauge in zip(table.names, gauges) if gauge):
        return
    if (numbers != gauges and sorted(numbers) == sorted(gauges)) or any(
            name in names and name != names[gauge - 1] for name, gauge in zip(table.names, gauges) if gauge):
        print(f"sgn-plot: warning: the columns {str(table.names)[1:-1]} of {str(path)!r} go to the gauges "
              f"{str(gauges)[1:-1]} in that order; if that is wrong, reorder the columns", file=sys.stderr)


def _read_matched(request: Request, paths: list[Path], names: list[str],
                  chosen: list[int]) -> tuple[list[Table], list[list[int]]]:
    try:
        tables = [read_measurements(path, request) for path in paths]
        if gauges := _match(tables, names, chosen):
            for path, table, numbers in zip(paths, tables, gauges):
                _warn_if_crossed(path, table, numbers, names)
            return tables, gauges
        counts = ", ".join(f"{path} has {len(table.names)} columns" for path, table in zip(paths, tables))
        raise BadInput(f"{counts} after the time, for {len(chosen)} gauges; name the gauge of each column with "
                       "--gauges, or pick one with --column")
    except BadInput as failure:
        if len(chosen) not in (1, len(paths)):
            raise
        try:  # a station's file holds other things beside its one surface
            tables = [read_measurements(path, request, surface_only=True) for path in paths]
        except BadInput:
            raise failure from None
    gauges = [[chosen[index % len(chosen)]] for index in range(len(paths))]
    for path, table, (number,) in zip(paths, tables, gauges):
        print(f"sgn-plot: gauge {number} takes the column {table.names[0]!r} of {str(path)!r}", file=sys.stderr)
    return tables, gauges


def _each(values: list[float] | None, option: str, paths: list[Path]) -> list[float]:
    if values and len(values) not in (1, len(paths)):
        raise BadInput(f"{option} has {len(values)} values for {len(paths)} --measured; give one, or one for each")
    return (values or [0.0]) * (len(paths) // len(values or [0.0]))


def read(request: Request, names: list[str], chosen: list[int]) -> list[Record]:
    """The records of the chosen gauges, given the names of all."""
    paths = request.measured or []
    tables, gauges = _read_matched(request, paths, names, chosen)
    first = min((table.epoch for table in tables if table.epoch is not None), default=0.0)
    distinct = len({path.name for path in paths}) == len(paths)
    records = []
    for path, table, numbers, shift, datum in zip(paths, tables, gauges, _each(request.shift, "--shift", paths),
                                                  _each(request.datum, "--datum", paths)):
        if table.epoch is not None and request.start is None:
            shift += table.epoch - first
        for number, values in zip(numbers, table.values.T):
            known = ~np.isnan(values)
            if number in chosen and known.any():
                records.append(Record(number, path.name if distinct else str(path), table.time[known] + shift,
                                      values[known] - datum))
    if not records:
        raise BadInput("the measurements hold no values for these gauges; check --gauges and --column")
    return records


def within(records: list[Record], time: Array, shift: float) -> list[Record]:
    """The records, shifted, and cut to the gauges' times. Every file must keep some."""
    kept = []
    for record in records:
        inside = (record.time + shift >= time[0]) & (record.time + shift <= time[-1])
        if inside.any():
            kept.append(record._replace(time=record.time[inside] + shift, values=record.values[inside]))
    for record in records:
        if all(other.source != record.source for other in kept):
            raise BadInput(f"the measurements of {record.source} (t = {record.time[0] + shift:g} to "
                           f"{record.time[-1] + shift:g}) miss the gauges' times ({time[0]:g} to {time[-1]:g}); move "
                           "them with --shift or --start")
    return kept
