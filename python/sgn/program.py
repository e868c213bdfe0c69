"""The program sgn as a process of its own: for runs on several ranks, for timings, and for tests."""
from __future__ import annotations

import os
import subprocess
from pathlib import Path
from typing import Any, Mapping

from . import locations
from .errors import ProgramError
from .files import read_fields, read_summary
from .options import PathLike, words


class Program:
    """Runs the program in a folder. Arguments are the command and the case, and keywords are options, as in sgn.run.

    ranks=N runs it under mpiexec.
    """
    launcher = ("mpiexec",)

    def __init__(self, folder: PathLike = ".", path: PathLike | None = None,
                 environment: Mapping[str, str] | None = None) -> None:
        self.folder = Path(folder)
        self.path = Path(path).resolve() if path else locations.program()
        self.environment = {**os.environ, **(environment or {})}

    def command(self, *arguments: Any, ranks: int = 1, program: PathLike | None = None, **options: Any) -> list[str]:
        launcher = [*self.launcher, "-n", str(ranks)] if ranks > 1 else []
        return [*launcher, str(program or self.path), *map(str, arguments), *words(options)]

    def __call__(self, *arguments: Any, status: int | None = 0, timeout: float | None = None,
                 **options: Any) -> subprocess.CompletedProcess[str]:
        """Raises ProgramError unless it ends with this status; None allows any."""
        result = subprocess.run(self.command(*arguments, **options), cwd=self.folder, env=self.environment,
                                stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
                                timeout=timeout, check=False)
        if status is not None and result.returncode != status:
            raise ProgramError(result.args, result.returncode, result.stderr or result.stdout)
        return result

    def summary(self, *arguments: Any, **options: Any) -> dict[str, Any]:
        """The summary of any command, which stays in the folder as summary.json."""
        self(*arguments, sgn_summary="summary.json", **options)
        return read_summary(self.folder / "summary.json")

    def fields(self, name: PathLike) -> dict[str, Any]:
        return read_fields(self.folder / name)

    def run(self, *arguments: Any, **options: Any) -> dict[str, Any]:
        """A run's variables, which stay in the folder as fields.nc, and its summary under the key "summary"."""
        summary = self.summary("run", *arguments, sgn_output="fields.nc", **options)
        return {**self.fields("fields.nc"), "summary": summary}
