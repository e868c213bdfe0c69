"""Fixtures of the end-to-end tests. SGN_BUILD names the build folder."""
import os
from pathlib import Path

import pytest
import sgn as package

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


class Program(package.Program):
    """The build's program in a test's own folder, with a cache of its own."""
    launcher = ("mpiexec", "-q")

    def __init__(self, folder):
        super().__init__(folder, BUILD / "sgn", {**MPI_ENVIRONMENT, "XDG_CACHE_HOME": str(folder / "cache"),
                                                 "OMPI_MCA_orte_tmpdir_base": str(folder.parent)})

    def __call__(self, *arguments, timeout=240, **options):
        return super().__call__(*arguments, timeout=timeout, **options)

    def refuses(self, *arguments, status=2, **options):
        """Returns the message, which must be short."""
        lines = self(*arguments, status=status, **options).stderr.splitlines()
        lines = [line for line in lines if not line.startswith("sgn: warning")]
        assert 1 <= len(lines) <= 2, lines
        return "\n".join(lines)


@pytest.fixture
def sgn(tmp_path):
    return Program(tmp_path)
