"""Where the library, the program and the shipped cases are."""
from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

from .errors import InputError

SONAME = "libsgn.so.1"
_PACKAGE = Path(__file__).resolve().parent


def _folders() -> list[Path]:
    """The folders that may hold the library, the likeliest first."""
    note = _PACKAGE / "library_folder.txt"  # written by cmake --install
    if note.is_file():
        return [(_PACKAGE / note.read_text().strip()).resolve()]
    if (_PACKAGE.parents[1] / "include" / "sgn.h").is_file():
        return [Path(os.environ.get("SGN_BUILD", _PACKAGE.parents[1] / "build")).resolve()]
    found = shutil.which("sgn")
    beside = [Path(found).resolve().parent] if found else []
    prefixes = [Path(sys.prefix), *(folder.parent for folder in beside)]
    return beside + [prefix / name for prefix in prefixes for name in ("lib", "lib64")]


def library() -> str:
    """A path, or else the bare name, for the system's loader to find."""
    paths = (str(folder / SONAME) for folder in _folders() if (folder / SONAME).is_file())
    found = next(paths, SONAME)
    return os.environ.get("SGN_LIBRARY") or found


def _near_library(*names: str) -> list[Path]:
    """The names that exist in the library's folder or in one of the two above it."""
    folders = Path(library()).parents if os.sep in library() else [Path("/usr/local"), Path("/usr")]
    return [folder / name for folder in list(folders)[:3] for name in names if (folder / name).is_file()]


def program() -> Path:
    """The program sgn that goes with the library."""
    return next(iter(_near_library("sgn", "bin/sgn")), Path(shutil.which("sgn") or "sgn"))


def example(name: str) -> Path:
    """The path of a shipped case, such as "bump_2d"."""
    file = name if name.endswith(".opts") else name + ".opts"
    shipped = _PACKAGE.parents[1] / "options"
    found = [shipped / file] if (shipped / file).is_file() else _near_library(f"share/sgn/options/{file}",
                                                                              f"options/{file}")
    if not found:
        raise InputError(f"no shipped case is called {name!r}; they are in options/, or in share/sgn/options")
    return found[0]
