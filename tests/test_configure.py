"""CMake's choice of PETSc, tried on copies of the installed one's description with a doctored petscconf.h."""
import os
import re
import subprocess
from pathlib import Path

import pytest

from conftest import BUILD, ROOT


def cached(build, name):
    return re.search(rf"^{name}:\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.MULTILINE)[1]


def own_petsc(folder, old="", new=""):
    """Lays out PETSC_DIR/arch as a build in place does."""
    includes = [Path(path) for path in cached(BUILD, "PETSC_INCLUDE_DIRS").split(";")]
    header = next(path / "petscconf.h" for path in includes if (path / "petscconf.h").exists()).read_text()
    assert old in header
    arch = folder / "petsc" / "arch"
    (arch / "include").mkdir(parents=True)
    (arch / "include" / "petscconf.h").write_text(header.replace(old, new))
    (arch / "lib" / "pkgconfig").mkdir(parents=True)
    (arch / "lib" / "pkgconfig" / "petsc.pc").write_text(
        f"prefix={arch}\nName: PETSc\nDescription: a copy\nVersion: {cached(BUILD, 'PETSC_VERSION')}\n"
        f"Cflags: -I{arch}/include {cached(BUILD, 'PETSC_CFLAGS').replace(';', ' ')}\n"
        f"Libs: {cached(BUILD, 'PETSC_LDFLAGS').replace(';', ' ')}\n")
    return {"PETSC_DIR": str(arch.parent), "PETSC_ARCH": "arch"}


def own_slepc(folder, version):
    (folder / "slepc" / "lib" / "pkgconfig").mkdir(parents=True)
    (folder / "slepc" / "lib" / "pkgconfig" / "slepc.pc").write_text(
        f"prefix={folder}/slepc\nName: SLEPc\nDescription: a copy\nVersion: {version}\n"
        f"Libs: {cached(BUILD, 'SLEPC_LDFLAGS').replace(';', ' ')}\n")
    return {"SLEPC_DIR": str(folder / "slepc")}


def configure(folder, variables, *arguments):
    """Returns the exit status, and the messages on one line."""
    result = subprocess.run(["cmake", "-S", ROOT, "-B", folder / "build", "-G", cached(BUILD, "CMAKE_GENERATOR"),
                             *arguments], env={**os.environ, **variables}, capture_output=True, text=True)
    return result.returncode, " ".join(result.stderr.split())


def test_a_users_own_petsc_and_slepc_are_found(tmp_path):
    variables = {**own_petsc(tmp_path), **own_slepc(tmp_path, cached(BUILD, "SLEPC_VERSION"))}
    assert configure(tmp_path, variables) == (0, "")
    assert cached(tmp_path / "build", "SLEPC_PREFIX") == variables["SLEPC_DIR"]
    for name in ("compile_commands.json", "install-files/sgn.pc"):
        assert f"{tmp_path}/petsc/arch/include" in (tmp_path / "build" / name).read_text()

    status, message = configure(tmp_path, variables, "-DPETSC_ARCH=other")
    assert status and "empty build folder" in message


@pytest.mark.parametrize("new, cause", [
    ("#define PETSC_USE_COMPLEX 1\n#define PETSC_USE_REAL_DOUBLE", "has complex scalars"),
    ("#define PETSC_USE_REAL_SINGLE", "not in double precision"),
])
def test_the_wrong_scalar_is_refused(tmp_path, new, cause):
    status, message = configure(tmp_path, own_petsc(tmp_path, "#define PETSC_USE_REAL_DOUBLE", new))
    assert status and cause in message


def test_a_wrong_folder_does_not_fall_back_on_the_systems_petsc(tmp_path):
    status, message = configure(tmp_path, {"PETSC_DIR": str(tmp_path)})
    assert status and "has no lib/pkgconfig/petsc.pc" in message


def test_slepc_of_another_release_is_refused(tmp_path):
    status, message = configure(tmp_path, own_slepc(tmp_path, "3.99.0"))
    assert status and "SLEPc 3.99.0 does not go with PETSc" in message
