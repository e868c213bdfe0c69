"""Fixtures of the end-to-end tests. SGN_BUILD names the build folder."""
import json
import os
import subprocess
from pathlib import Path

import netCDF4
import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("SGN_BUILD", ROOT / "build")).resolve()

# Open MPI: start quickly, stay on this machine, and allow root and more ranks than cores.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "HWLOC_COMPONENTS": "-gl",
}


class Program:
    """Runs the program in a test's own folder."""

    def __init__(self, folder):
        self.folder = folder
        self.environment = {**os.environ, **MPI_ENVIRONMENT, "XDG_CACHE_HOME": str(folder / "cache"),
                            "OMPI_MCA_orte_tmpdir_base": str(folder.parent)}

    def command(self, *arguments, ranks=1, program=BUILD / "sgn", **options):
        """Keywords are options: sgn_n=(8, 4) gives -sgn_n 8,4; True gives a bare flag and None nothing."""
        words = ["mpiexec", "-q", "-n", str(ranks)] if ranks > 1 else []
        words += [str(program), *map(str, arguments)]
        for name, value in options.items():
            if value is not None:
                words.append("-" + name)
            if isinstance(value, (list, tuple)):
                words.append(",".join(map(str, value)))
            elif value is not None and value is not True:
                words.append(str(value))
        return words

    def __call__(self, *arguments, status=0, timeout=240, **options):
        result = subprocess.run(self.command(*arguments, **options), cwd=self.folder, env=self.environment,
                                stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
                                timeout=timeout)
        assert result.returncode == status, result.stdout + result.stderr
        return result

    def refuses(self, *arguments, status=2, **options):
        """Returns the message, which must be short."""
        lines = self(*arguments, status=status, **options).stderr.splitlines()
        lines = [line for line in lines if not line.startswith("sgn: warning")]
        assert 1 <= len(lines) <= 2, lines
        return "\n".join(lines)

    def summary(self, *arguments, **options):
        self(*arguments, sgn_summary="summary.json", **options)
        return json.loads((self.folder / "summary.json").read_text())

    def fields(self, name):
        with netCDF4.Dataset(self.folder / name) as data:
            data.set_auto_mask(False)
            return {key: variable[...] for key, variable in data.variables.items()}

    def run(self, *arguments, **options):
        """Returns a run's NetCDF variables, and its summary under the key "summary"."""
        summary = self.summary("run", *arguments, sgn_output="fields.nc", **options)
        return {**self.fields("fields.nc"), "summary": summary}


@pytest.fixture
def sgn(tmp_path):
    return Program(tmp_path)
