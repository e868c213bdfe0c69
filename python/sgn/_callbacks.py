"""The ways from libsgn back into Python. No exception may cross C, so each is kept, stops the work, and is raised once
the library has returned."""
from __future__ import annotations

import contextlib
import ctypes
import functools
import inspect
import os
import signal
import threading
import warnings
from ctypes import c_char_p, c_double, c_int, c_void_p
from typing import Any, Callable, Iterator

from .errors import Error, SGNWarning
from .progress import Progress, ProgressLine, Reporter


class _Progress(ctypes.Structure):
    _fields_ = [("done", c_double), ("time", c_double), ("steps", ctypes.c_int64), ("last", c_int)]


_WarningHandler = ctypes.CFUNCTYPE(None, c_char_p, c_void_p)
_ProgressHandler = ctypes.CFUNCTYPE(c_void_p, ctypes.POINTER(_Progress), c_void_p)
_STOPPER = ctypes.create_string_buffer(b"Ctrl-C")
_SIGNALS = signal.valid_signals()


def _caller_level() -> int:
    """The stacklevel of the nearest frame outside this package, for a warning from the function that calls this."""
    level, frame = 0, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    return level


class Callbacks:
    def __init__(self) -> None:
        self.raised: BaseException | None = None
        self._report: Callable[[Progress], object] | None = None
        self.warning_handler = _WarningHandler(self._warn)
        self.progress_handler = _ProgressHandler(self._progress)

    def _keep(self, function: Callable[..., object], *arguments: Any) -> None:
        try:
            function(*arguments)
        except BaseException as error:
            self.raised = self.raised or error

    def _warn(self, message: bytes, context: None) -> None:
        if isinstance(self._report, ProgressLine):
            self._keep(self._report.wipe)
        self._keep(warnings.warn, message.decode(errors="replace"), SGNWarning, _caller_level() + 1)

    def report(self, progress: Progress) -> bool:
        """Returns whether the work must stop."""
        if self._report and not self.raised:
            self._keep(self._report, progress)
        return self.raised is not None

    def _progress(self, pointer: Any, context: None) -> int | None:
        now = pointer[0]
        stop = self.report(Progress(now.done if now.done >= 0 else None, now.time, now.steps))
        return ctypes.addressof(_STOPPER) if stop else None

    def raise_kept(self, failure: Exception | None = None) -> None:
        error, self.raised = self.raised, None
        if isinstance(error, KeyboardInterrupt) and str(failure).startswith("stopped by"):
            error.args = (str(failure),)  # which says how to continue
        if error:
            raise error from None

    @contextlib.contextmanager
    def working(self, progress: Reporter = False) -> Iterator[None]:
        """Around a call that may take long. Python runs a signal's handler wherever it next can, which is on entering
        a callback, so for now what the handlers raise is kept too: KeyboardInterrupt, above all."""
        line = ProgressLine()
        self._report = line if progress is True else progress or None
        main = threading.current_thread() is threading.main_thread()
        handlers: dict[int, Any] = {number: signal.getsignal(number) for number in (_SIGNALS if main else ())}
        wrappers: dict[int, Any] = {number: functools.partial(self._keep, handler)
                                    for number, handler in handlers.items() if callable(handler)}
        failure = None
        try:
            for number, wrapper in wrappers.items():
                signal.signal(number, wrapper)
            yield
        except Error as error:
            if not self.raised:
                raise
            failure = error
        finally:
            for number, wrapper in wrappers.items():
                if signal.getsignal(number) is wrapper:
                    signal.signal(number, handlers[number])
            self._report = None
            line.wipe()
        self.raise_kept(failure)
