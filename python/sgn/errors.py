"""What can go wrong. Each message names the cause and the cure."""
from __future__ import annotations

from typing import Sequence


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error, ValueError):
    """A bad option, array or input file."""


class ComputationError(Error, RuntimeError):
    """The water ran dry, the solution blew up, or a solver failed."""


class OutputError(Error, OSError):
    """A file could not be written."""


class LibraryError(Error, ImportError):
    """libsgn is missing, or does not go with this package."""


class ProgramError(Error):
    """A process ended with another status than was expected."""

    def __init__(self, command: Sequence[str], status: int, message: str) -> None:
        super().__init__(command, status, message)
        self.status = status

    def __str__(self) -> str:
        command, status, message = self.args
        return f"{' '.join(command)}\nended with status {status}: {message.strip()}"


class SGNWarning(UserWarning):
    """What the program would print after "sgn: warning:"."""
