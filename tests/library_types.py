"""For tests that try every type that PETSc or SLEPc lists, of which some must be refused."""
import json
import re
from pathlib import Path

from conftest import BUILD


def listed_types(header, prefix):
    """The names that a header of the build's own PETSc or SLEPc defines, as in #define KSPCG "cg"."""
    lists = re.findall(r"^(?:PETSC|SLEPC)_INCLUDE_DIRS:INTERNAL=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M)
    folders = [*";".join(lists).split(";"), "/usr/include"]
    path = next(path for folder in folders if (path := Path(folder) / header).exists())
    names = sorted(set(re.findall(rf'^#define {prefix}[A-Z0-9]+ +"(\w+)"', path.read_text(), re.M)))
    assert len(names) > 3, path
    return names


def attempt(sgn, *arguments, **options):
    """The finished process, whatever its status, and its summary or None."""
    path = sgn.folder / "attempt.json"
    path.unlink(missing_ok=True)
    result = sgn(*arguments, sgn_summary=path, status=None, **options)
    return result, json.loads(path.read_text()) if path.exists() else None
