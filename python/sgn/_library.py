"""Loads libsgn, starts PETSc once, and turns error codes into exceptions."""
from __future__ import annotations

import atexit
import ctypes
import itertools
import os
import threading
from ctypes import byref, c_char_p, c_int, c_void_p
from typing import Any

from . import locations
from .errors import ComputationError, Error, InputError, LibraryError, OutputError

# The codes of petscerror.h.
STOPPED = 83
_ERRORS: dict[int, type[Exception]] = {55: MemoryError, 65: OutputError, 67: OutputError, 91: ComputationError,
                                       95: InputError}
_ErrorHandler = ctypes.CFUNCTYPE(c_int, c_void_p, c_int, c_char_p, c_char_p, c_int, c_int, c_char_p, c_void_p)

# As in src/cli/launch.c: they save a lone process most of a second in Open MPI.
_LONE_PROCESS = {b"OMPI_MCA_ess_singleton_isolated": b"1", b"OMPI_MCA_orte_create_session_dirs": b"0",
                 b"OMPI_MCA_pml": b"ob1", b"OMPI_MCA_btl": b"self", b"HWLOC_COMPONENTS": b"-gl"}
_LAUNCHERS = ("OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID", "ALPS_APP_PE")
_MPICH_COMM_SELF = 0x44000001

lock = threading.RLock()  # PETSc is not thread-safe


def _environment() -> set[bytes]:
    """The names in C's environment, of which os.environ is only an early copy."""
    entries = ctypes.POINTER(c_char_p).in_dll(ctypes.CDLL(None), "environ")
    return {entry.split(b"=")[0] for entry in itertools.takewhile(bool, (entries[i] for i in itertools.count()))}


class Library:
    """libsgn, and through it PETSc."""

    def __init__(self) -> None:
        path = locations.library()
        try:
            self._dll = ctypes.CDLL(path)
        except OSError as error:
            raise LibraryError(f"this package needs the library libsgn, which could not be loaded ({error}). Build it "
                               "with scripts/build, install it or the Debian package sgn, or set SGN_LIBRARY to "
                               f"the path of {locations.SONAME}") from None
        if not hasattr(self._dll, "SGNRun"):
            raise LibraryError(f"{path} is not a libsgn as new as this package; install the one that goes with it")
        self._message = ""
        self._handler = _ErrorHandler(self._keep_message)
        self.ended = False
        self._start()

        kind, size = c_int(), ctypes.c_size_t()
        self.call("PetscDataTypeFromString", b"INT", byref(kind), byref(c_int()))
        self.call("PetscDataTypeGetSize", kind, byref(size))
        self.Int: Any = ctypes.c_int64 if size.value == 8 else ctypes.c_int32
        open_mpi = getattr(self._dll, "ompi_mpi_comm_self", None)
        self.comm_self = ctypes.cast(open_mpi, c_void_p) if open_mpi else c_void_p(_MPICH_COMM_SELF)

    def _start(self) -> None:
        """What MPI leaves in the environment would mislead an mpiexec that this process starts, so it is removed."""
        started = c_int()
        self._dll.PetscInitialized(byref(started))
        if started:
            return
        before = _environment()
        if not any(name in os.environ for name in _LAUNCHERS):
            for name in _LONE_PROCESS.keys() - before:
                os.putenv(name, _LONE_PROCESS[name])
        self._words = (c_char_p * 4)(b"sgn", b"-skip_petscrc", b"-no_signal_handler", None)  # PETSc keeps them
        code = self._dll.PetscInitializeNoPointers(3, self._words, None, None)
        for name in _environment() - before:
            os.unsetenv(name)
        if code:
            raise LibraryError(f"PETSc did not start (error {code}); check PETSC_OPTIONS")
        atexit.register(self._end)

    def _end(self) -> None:
        if lock.acquire(blocking=False):  # or else a daemon thread is still at work
            self.ended = True
            self._dll.PetscFinalize()
            lock.release()

    def _keep_message(self, comm: int, line: int, function: bytes, file: bytes, code: int, repeated: int,
                      message: bytes | None, context: None) -> int:
        if not repeated:
            self._message = (message or b"").decode(errors="replace")
        return code

    def call(self, name: str, *arguments: Any) -> None:
        """Calls a function of libsgn or of PETSc. Pointers and reals must come as ctypes objects."""
        with lock:
            if self.ended:
                raise Error("PETSc has ended with the interpreter")
            self._dll.PetscPushErrorHandler(self._handler, None)
            try:
                code = getattr(self._dll, name)(*arguments)
            finally:
                self._dll.PetscPopErrorHandler()
            if code:
                message, self._message = self._message, ""
                raise _ERRORS.get(code, Error)(message or f"{name} failed with PETSc's error {code}")


_loaded: list[Library] = []


def load() -> Library:
    with lock:
        if not _loaded:
            _loaded.append(Library())
        return _loaded[0]
