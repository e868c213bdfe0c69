"""A problem that is advanced step by step."""
from __future__ import annotations

import ctypes
import itertools
from ctypes import byref, c_char_p, c_double, c_int, c_void_p
from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from . import _library
from ._handle import Handle, encode
from .errors import Error
from .files import Array
from .options import Case, PathLike
from .progress import Progress, Reporter

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator


class Problem:
    """Takes the case and the options of sgn.run, and writes no outputs. With sgn_restart it continues a checkpoint.

    problem["zeta"] is a copy of any field, of the shape (nx,) or (ny, nx), and problem["energy"] any number.
    """

    def __init__(self, case: Case = None, **options: Any) -> None:
        self._handle = handle = Handle(case, options)
        try:
            checkpoint = handle.get("sgn_restart")
            handle.make_grid()
            if checkpoint is None:
                handle.work("SGNSetUp")
            else:
                handle.work("SGNLoad", encode(checkpoint))
        except BaseException:
            handle.close()
            raise
        self.shape = handle.shape
        axes = handle.axes()
        self.x, self.y = axes[0], axes[1] if len(axes) == 2 else None
        self._is_field: dict[str, bool] = {}
        for index in itertools.count():
            name, is_field = c_char_p(), c_int()
            handle.call("SGNGetQuantityName", handle.library.Int(index), byref(name), byref(is_field))
            if name.value is None:
                break
            self._is_field[name.value.decode()] = bool(is_field)

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the problem now, rather than when nothing refers to it any more."""
        self._handle.close()

    @property
    def time(self) -> float:
        time = c_double()
        self._handle.call("SGNGetTime", byref(time))
        return time.value

    def advance(self, time: float, progress: Reporter = True) -> None:
        """Steps to exactly this time. A function given as progress is called after each step, and may read the problem.

        If it raises an exception, or after Ctrl-C, the problem stays at the last step, and can go on from there.
        """
        handle, start = self._handle, self.time

        def monitor(problem: int, step: int, now: float, context: None) -> int:
            stop = handle.callbacks.report(Progress((now - start) / (time - start), now, step))
            return _library.STOPPED if stop else 0

        pointer = ctypes.CFUNCTYPE(c_int, c_void_p, handle.library.Int, c_double, c_void_p)(monitor)
        with _library.lock:
            if handle.busy:
                raise Error("the problem is advancing already")
            handle.call("SGNSetMonitor", pointer, None)
            try:
                handle.work("SGNAdvance", c_double(time), progress=progress)
            finally:
                handle.call("SGNSetMonitor", None, None)

    def save(self, path: PathLike) -> None:
        """Writes a checkpoint, for sgn_restart."""
        self._handle.call("SGNSave", encode(path))

    def keys(self) -> list[str]:
        """The names of the fields and the numbers, which are those in the output files."""
        return list(self._is_field)

    def __contains__(self, name: object) -> bool:
        return name in self._is_field

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(f"this problem has no {name!r}; choose from {', '.join(self.keys())}")
        if self._is_field[name]:
            with self._handle.vector(self.shape) as (vector, values):
                self._handle.call("SGNGetFieldByName", encode(name), vector)
            return values
        number = c_double()
        self._handle.call("SGNGetNumberByName", encode(name), byref(number))
        return number.value

    def option(self, name: str) -> str | None:
        """The value in force of an option, such as "ts_type"."""
        return self._handle.get(name)

    @property
    def coefficients(self) -> dict[str, float]:
        """sigma and alpha of A, and kappa_ub, the bound on the condition number of A_inverse @ G."""
        values = {name: c_double() for name in ("sigma", "alpha", "kappa_ub")}
        self._handle.call("SGNGetCoefficients", *map(byref, values.values()))
        return {name: value.value for name, value in values.items()}

    @property
    def G(self) -> LinearOperator:
        """The constraint's operator. Like A and A_inverse it follows the problem as that advances, and acts on a
        velocity: the flattened u, and after it v."""
        return self._operator(lambda x, y: self._handle.library.call("MatMult", self._matrices()[0], x, y))

    @property
    def A(self) -> LinearOperator:
        return self._operator(lambda x, y: self._handle.library.call("MatMult", self._matrices()[1], x, y))

    @property
    def A_inverse(self) -> LinearOperator:
        """The preconditioner, applied by FFT."""
        return self._operator(self._precondition)

    def _matrices(self) -> tuple[c_void_p, c_void_p]:
        G, A = c_void_p(), c_void_p()
        self._handle.call("SGNGetOperators", byref(G), byref(A))
        return G, A

    def _precondition(self, x: c_void_p, y: c_void_p) -> None:
        library, pc, G = self._handle.library, c_void_p(), self._matrices()[0]
        library.call("PCCreate", library.comm_self, byref(pc))
        try:
            library.call("PCSetOperators", pc, G, G)
            self._handle.call("SGNConfigurePC", pc)
            library.call("PCApply", pc, x, y)
        finally:
            library.call("PCDestroy", byref(pc))

    def _operator(self, apply: Callable[[c_void_p, c_void_p], None]) -> LinearOperator:
        from scipy.sparse.linalg import LinearOperator

        size = len(self.shape) * int(np.prod(self.shape))

        def multiply(values: Any) -> Any:
            if np.iscomplexobj(values):
                return multiply(values.real) + 1j * multiply(values.imag)
            result: Array
            with _library.lock, self._handle.vector((size,)) as (x, given), self._handle.vector((size,)) as (y, result):
                given[:] = np.ravel(values)
                apply(x, y)
            return result

        return LinearOperator((size, size), matvec=multiply, rmatvec=multiply, dtype=float)
