"""Reads sgn's NetCDF files: fields, a dry run's bed, and checkpoints. Records are read only when drawn."""
from __future__ import annotations

import os
from typing import Any

import netCDF4
import numpy as np

from .page import peak
from .request import Array, BadInput, Request, reading, spread, window

FORMAT_VERSION = 1
_DRY = 1e-4  # a checkpoint is drawn as dry under this share of the greatest depth, or of ten cells if less
SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")

# Name: (label, SI unit)
QUANTITIES = {
    "x": ("x", "m"),
    "y": ("y", "m"),
    "time": ("time", "s"),
    "flood_depth": ("flood depth", "m"),
    "depth": ("still depth h", "m"),
    "level": ("level", "m"),
    "zeta": ("surface ζ", "m"),
    "u": ("velocity u", "m/s"),
    "v": ("velocity v", "m/s"),
    "speed": ("speed |u|", "m/s"),
    "zeta_max": ("greatest elevation", "m"),
    "wave_height": ("wave height", "m"),
    "zeta_mean": ("mean level", "m"),
    "significant_height": ("significant height", "m"),
    "speed_max": ("greatest speed", "m/s"),
    "arrival_time": ("time of arrival", "s"),
    "uplift": ("uplift of the bed", "m"),
}
# The maps of -sgn_map_window, in the order in which they are drawn.
MAPS = ("zeta_max", "arrival_time", "speed_max", "wave_height", "significant_height", "zeta_mean")


def _numbers(values: Any) -> Array:
    """What is missing or not finite becomes NaN, which is not drawn."""
    numbers: Array = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    return np.where(np.isfinite(numbers), numbers, np.nan)


class Fields:
    """A file cropped to --xlim, --ylim and --tlim. A geographic bed has its axes in degrees."""

    def __init__(self, request: Request) -> None:
        self.name = str(request.file)
        with reading(self.name):
            self._open(request)

    def _open(self, request: Request) -> None:
        # An absolute path cannot be taken for a URL, and Latin-1 carries any bytes of a name unchanged.
        self._data = netCDF4.Dataset(os.fsencode(request.file.resolve()).decode("latin-1"), encoding="latin-1")
        self._check()
        self.is_2d = self.has("y")
        self.shoreline = getattr(self._data, "sgn_shoreline", "false") == "true"
        self.geographic = self.has("lon") and self.has("lat")
        self._si = self.geographic or 9.7 < float(getattr(self._data, "sgn_gravity", 9.81)) < 9.9

        x = _numbers(self._data["lon" if self.geographic else "x"][:])
        y = _numbers(self._data["lat" if self.geographic else "y"][:]) if self.is_2d else np.zeros(1)
        if not (x.size and y.size and np.isfinite(x).all() and np.isfinite(y).all()):
            raise ValueError("its coordinates are missing")
        if request.ylim and not self.is_2d:
            raise BadInput(f"--ylim does not apply to {self.name}, which is 1D; leave it out")
        self._columns, self._rows = window(x, request.xlim, "--xlim"), window(y, request.ylim, "--ylim")
        self.x, self.y = x[self._columns], y[self._rows]

        time = self._complete_times()
        self._records = window(time, request.tlim, "--tlim")
        self.time = time[self._records]
        self.depth = self.read("depth")

    def _check(self) -> None:
        if "sgn_format_version" not in self._data.ncattrs() or not (self.has("x") and self.has("depth")):
            raise BadInput(f"{self.name} is a NetCDF file that sgn did not write; to see a bed, draw the output of "
                           "sgn run -sgn_dry_run")
        version = int(self._data.sgn_format_version)
        if version > FORMAT_VERSION:
            raise BadInput(f"{self.name} has format version {version}; draw it with the sgn-plot of the sgn that "
                           "wrote it")

    def _complete_times(self) -> Array:
        """A killed run may end in a record that has no time yet."""
        if not self.has("zeta"):
            return np.zeros(0)
        time = np.atleast_1d(_numbers(self._data["time"][...] if self.has("time") else self._data.time))
        missing = np.flatnonzero(np.isnan(time))
        return time[:missing[0]] if len(missing) else time

    def has(self, name: str) -> bool:
        return self.has("u") if name == "speed" else name in self._data.variables

    def read(self, name: str, record: int = 0, row: int | None = None) -> Array:
        """A field on the grid, or along one row of it."""
        if not self.has(name):
            raise BadInput(f"{self.name} does not hold {name}; choose another --field")
        if name == "speed":
            return np.sqrt(sum(self.read(part, record, row) ** 2 for part in "uv" if self.has(part)))
        variable = self._data[name]
        where = {"time": self._records.start + record, "x": self._columns,
                 "y": self._rows if row is None else self._rows.start + row}
        with reading(self.name):
            values = _numbers(variable[tuple(where[dimension] for dimension in variable.dimensions)])
        if name == "zeta" and self.shoreline and "time" not in variable.dimensions:  # a checkpoint's is the ground
            water = values + self.read("depth", row=row)
            values[water <= _DRY * min(water.max(), 10 * np.diff(self.x).max(initial=0.0))] = np.nan
        return values

    def depth_at(self, record: int | None) -> Array:
        """The still depth once the bed has moved as far as in a record; without one, before it moves."""
        return self.depth if record is None or not self.has("uplift") else self.depth - self.read("uplift", record)

    def size(self, name: str, values: Array, row: int | None = None) -> float:
        """Where a scale should end. On land the surface is as high as the ground, which would dwarf the waves."""
        at_sea = name == "zeta" and self.shoreline
        return (peak(values * (self.read("depth", row=row) > 0)) if at_sea else 0) or peak(values)

    def breaking(self, record: int, row: int | None = None) -> Array:
        """1 where waves break, and otherwise 0."""
        if not self.has("breaking"):
            return np.zeros_like(self.depth if row is None else self.x)
        return np.where(np.isnan(self.read("zeta", record, row)), 0.0, self.read("breaking", record, row) > 0.5)

    def series(self, name: str) -> Array:
        with reading(self.name):
            return _numbers(self._data[name][self._records])

    def shelf(self) -> Array | None:
        """1 where -sgn_min_depth made a shelf, if it did anywhere."""
        shelf = self.read("shelf") if self.has("shelf") else None
        return shelf if shelf is not None and (shelf > 0.5).any() else None

    def pick(self, times: list[float] | None, most: int) -> list[int]:
        """The records nearest to the times, or without times an even spread."""
        if times is None:
            return spread(len(self.time), most)
        slack = 1e-3 * np.abs(self.time).max()
        for time in times:
            if not self.time[0] - slack <= time <= self.time[-1] + slack:
                raise BadInput(f"--times {time:g} is outside the records, which run from {self.time[0]:g} to "
                               f"{self.time[-1]:g}")
        return sorted({int(np.abs(self.time - time).argmin()) for time in times})

    def label(self, name: str) -> str:
        """Units appear only with the Earth's gravity; other problems are in the user's own units."""
        if self.geographic and name in ("x", "y"):
            return "longitude (°E)" if name == "x" else "latitude (°N)"
        label, unit = QUANTITIES[name]
        return f"{label} ({unit})" if self._si else label

    def length(self, value: float) -> str:
        return f"{value:.3g}" + (" m" if self._si else "")

    def moment(self, record: int) -> str:
        return f"t = {self.time[record]:.5g}" + (" s" if self._si else "")
