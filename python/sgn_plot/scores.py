"""The error of gauges against measurements, and the shift of the clock that makes it least."""
from __future__ import annotations

import math
import sys

import numpy as np

from .measurements import Record
from .request import Array, BadInput
from .tables import Table

_MOST_TRIALS, _MOST_SAMPLES = 20000, 2000  # of the first, coarse search


def _pairs(gauges: Table, record: Record, shift: float) -> tuple[Array, Array]:
    """The gauge and the measurements, at those of the measurements' times that the gauge covers."""
    run = np.interp(record.time + shift, gauges.time, gauges.values[:, record.gauge - 1], left=np.nan, right=np.nan)
    covered = ~np.isnan(run)
    return run[covered], record.values[covered]


def _best(gauges: Table, records: list[Record], shifts: Array) -> float:
    """The misfit is relative, and half the overlap must stay, so that moving the waves out of it gains nothing."""
    sums = np.zeros((len(shifts), 3))
    for row, shift in zip(sums, shifts):
        for record in records:
            run, measured = _pairs(gauges, record, shift)
            row += len(run), np.sum((run - measured) ** 2), np.sum(run ** 2 + measured ** 2)
    count, squares, size = sums.T
    misfit = np.where((2 * count >= count.max()) & (size > 0), squares / np.maximum(size, sys.float_info.min), np.inf)
    return float(shifts[np.lexsort((np.abs(shifts), misfit))[0]])


def fit_shift(gauges: Table, records: list[Record], reach: float) -> float:
    """One shift for all the records, of at most `reach` either way."""
    if len(gauges.time) < 2:
        raise BadInput("--fit needs gauges with more than one time")
    low = max(-reach, gauges.time[0] - max(record.time[-1] for record in records))
    high = min(reach, gauges.time[-1] - min(record.time[0] for record in records))
    if low > high:
        return 0.0
    gauges = gauges._replace(time=np.ascontiguousarray(gauges.time), values=np.asfortranarray(gauges.values))
    near, thinned = [], []
    for record in records:
        reached = (record.time + high >= gauges.time[0]) & (record.time + low <= gauges.time[-1])
        near.append(record._replace(time=record.time[reached], values=record.values[reached]))
        stride = 1 + int(reached.sum()) // _MOST_SAMPLES
        thinned.append(record._replace(time=near[-1].time[::stride], values=near[-1].values[::stride]))
    step = max(min(float(np.median(np.diff(gauges.time))), reach / 10), (high - low) / _MOST_TRIALS)
    shift = _best(gauges, thinned, np.linspace(low, high, math.ceil((high - low) / step) + 1))
    for _ in range(4):
        shift = _best(gauges, near, np.clip(shift + np.linspace(-step, step, 21), low, high))
        step /= 10
    if abs(shift) >= reach:
        print(f"sgn-plot: warning: the best shift is at the end of its range; raise --fit {reach:g}", file=sys.stderr)
    return shift


def _cells(gauges: Table, record: Record, shift: float) -> list[str]:
    run, measured = _pairs(gauges, record, shift)
    if not len(run):
        return ["0", "-", "-"]
    error, size = math.sqrt(np.mean((run - measured) ** 2)), math.sqrt(np.mean(measured ** 2))
    return [str(len(run)), f"{error:.4g}", f"{error / size:.4g}" if size else "-"]


def report(gauges: Table, records: list[Record], fitted: float | None) -> str:
    """A line for each record: its errors as given, and then with the fitted shift if there is one."""
    shifts = [0.0] if fitted is None else [0.0, fitted]
    header = ["gauge", "samples", "rms", "relative", "fit_samples", "fit_rms", "fit_relative"][:1 + 3 * len(shifts)]
    rows = [[*header, "file"]]
    for record in sorted(records, key=lambda record: record.gauge):
        cells = [cell for shift in shifts for cell in _cells(gauges, record, shift)]
        rows.append([str(record.gauge), *cells, ascii(record.source)[1:-1] if not record.source.isprintable()
                     else record.source])
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in rows]
    return "\n".join(lines if fitted is None else [f"fitted shift {fitted:.6g}", *lines])
