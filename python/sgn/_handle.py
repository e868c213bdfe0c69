"""One problem of libsgn: its options, its arrays and its end."""
from __future__ import annotations

import contextlib
import ctypes
import os
import weakref
from ctypes import byref, c_char_p, c_double, c_void_p
from typing import Any, Iterator, Mapping

import numpy as np

from . import _library
from ._callbacks import Callbacks
from .errors import Error, InputError
from .files import Array
from .options import Case, text

_FIELDS = ("sgn_depth", "sgn_zeta", "sgn_eta", "sgn_u", "sgn_v", "sgn_uplift", "sgn_rhs_x", "sgn_rhs_y")


def encode(word: Any) -> bytes:
    encoded = os.fsencode(word)
    if b"\0" in encoded:
        raise InputError(f"{word!r} holds a zero byte; remove it")
    return encoded


def _as_field(name: str, value: Any) -> Array:
    if set(getattr(value, "dims", ())) == {"x", "y"}:
        value = value.transpose("y", "x")
    try:
        if np.iscomplexobj(value):
            raise TypeError("it is complex")
        return np.ma.filled(np.ma.asarray(value, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a formula, a number or an array of real numbers: {error}") from None


def _is_array(value: Any) -> bool:
    return isinstance(value, (list, tuple, range)) or np.ndim(value) > 0


def _destroy(library: _library.Library, pointer: c_void_p, callbacks: Callbacks) -> None:
    """The callbacks are an argument so that they live as long as the library may call them."""
    if not library.ended:
        library.call("SGNDestroy", byref(pointer))


class Handle:
    """Use it in a with statement, which destroys the problem."""

    def __init__(self, case: Case, options: Mapping[str, Any], verbose: bool = False) -> None:
        self.library = _library.load()
        self.callbacks = Callbacks()
        self.busy = False
        self._pointer = c_void_p()
        self.library.call("SGNCreate", self.library.comm_self, byref(self._pointer))
        self._finalizer = weakref.finalize(self, _destroy, self.library, self._pointer, self.callbacks)
        self._arrays = {name: _as_field(name, value) for name, value in options.items()
                        if name in _FIELDS and _is_array(value)}
        self.shape: tuple[int, ...] = ()
        self.call("SGNSetQuiet", not verbose)
        self.call("SGNSetWarningHandler", self.callbacks.warning_handler, None)
        self.call("SGNSetProgressHandler", self.callbacks.progress_handler, None)
        cases = [case] if isinstance(case, (str, bytes, os.PathLike)) else [] if case is None else case
        if not isinstance(cases, (list, tuple)):
            raise InputError(f"the case must be a file's name, not {type(case).__name__}; give options as keywords")
        for path in cases:
            self.call("SGNAddCase", encode(path))
        given = {name: value for name, value in options.items() if value is not None and name not in self._arrays}
        for name, value in (given or ({} if cases else {"sgn_gravity": 9.81})).items():  # never PETSc's global ones
            self.set(name, value)

    def __enter__(self) -> Handle:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        with _library.lock:
            if self.busy:
                raise Error("the problem is at work; raise an exception to stop it")
            self._finalizer()

    def call(self, name: str, *arguments: Any) -> None:
        """Calls a function whose first argument is the problem."""
        with _library.lock:
            if not self._pointer:
                raise Error("the problem has been closed")
            self.library.call(name, self._pointer, *arguments)

    def work(self, name: str, *arguments: Any, progress: Any = False) -> None:
        """The same for a function that may warn or take long."""
        with _library.lock:
            if self.busy:
                raise Error("the problem is at work, and a function that it calls may only read it")
            self.busy = True
            try:
                with self.callbacks.working(progress):
                    self.call(name, *arguments)
            finally:
                self.busy = False

    def set(self, name: str, value: Any) -> None:
        if callable(value) or isinstance(value, Mapping):
            raise InputError(f"{name} cannot be given as {type(value).__name__}; options take text, numbers and lists, "
                             f"and arrays on the grid serve for {', '.join(_FIELDS)}")
        word = text(value)
        self.call("SGNSetOption", encode("-" + name), None if word is None else encode(word))

    def get(self, name: str) -> str | None:
        value = c_char_p()
        self.call("SGNGetOption", encode("-" + name), byref(value))
        return None if value.value is None else os.fsdecode(value.value)

    def make_grid(self) -> None:
        """Fixes the options, and hands over the arrays. Without sgn_n, they give the grid's size."""
        if self._arrays and self.get("sgn_n") is None:
            self.set("sgn_n", max((array.shape for array in self._arrays.values()), key=np.prod)[::-1])
        self.work("SGNSetFromOptions")
        dim, n = self.library.Int(), (self.library.Int * 2)()
        self.call("SGNGetGrid", byref(dim), n, None, None, None)
        self.shape = tuple(n[:dim.value][::-1])
        for name, array in self._arrays.items():
            if array.ndim != len(self.shape) or any(size not in (1, n) for size, n in zip(array.shape, self.shape)):
                raise InputError(f"{name} has the shape {array.shape}, but the grid's is {self.shape}"
                                 + (", which is (ny, nx)" if len(self.shape) == 2 else ""))
            with self.vector(self.shape) as (vector, values):
                values[...] = array
                self.call("SGNSetFieldByName", encode(name[len("sgn_"):]), vector)

    def perform(self, name: str, *arguments: Any, progress: Any = False) -> None:
        """Calls a command, or the set-up."""
        if self._arrays and not self.shape:
            self.make_grid()
        self.work(name, *arguments, progress=progress)

    @contextlib.contextmanager
    def vector(self, shape: tuple[int, ...]) -> Iterator[tuple[c_void_p, Array]]:
        """A Vec, and the array that holds its values."""
        values, vector = np.zeros(shape), c_void_p()
        size = self.library.Int(values.size)
        self.library.call("VecCreateMPIWithArray", self.library.comm_self, self.library.Int(1), size, size,
                          values.ctypes.data_as(ctypes.POINTER(c_double)), byref(vector))
        try:
            yield vector, values
        finally:
            self.library.call("VecDestroy", byref(vector))

    def axes(self) -> tuple[Array, ...]:
        """x, and in 2D y."""
        with self.vector(self.shape) as (along_x, x), self.vector(self.shape) as (along_y, y):
            self.call("SGNGetCoordinates", along_x, along_y)
        return (x,) if x.ndim == 1 else (x[0].copy(), y[:, 0].copy())
