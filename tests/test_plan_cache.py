"""The cache of FFTW's plans."""
import numpy as np
import pytest

from runs import WAVE

SHORT = dict(WAVE, ts_max_time=0.2)


def cache(sgn):
    return sgn.folder / "cache" / "sgn" / "fftw-wisdom"


def test_plans_are_measured_once_and_never_for_a_short_run(sgn):
    sgn("run", **SHORT)
    assert not cache(sgn).exists()
    sgn("run", **SHORT, sgn_fftw_planning="measure")
    written = cache(sgn).stat()
    sgn("run", **SHORT, sgn_fftw_planning="measure")
    assert written.st_size > 0 and cache(sgn).stat().st_mtime_ns == written.st_mtime_ns


@pytest.mark.parametrize("fault", ["noise", "cut", "folder", "blocked"])
def test_a_bad_cache_is_harmless(sgn, fault):
    expected = sgn.run(**SHORT, sgn_fftw_planning="measure")["zeta"]
    whole = cache(sgn).read_bytes()
    cache(sgn).unlink()
    if fault == "folder":
        cache(sgn).mkdir()
    elif fault == "blocked":
        cache(sgn).parent.rmdir()
        cache(sgn).parent.touch()
    else:
        cache(sgn).write_bytes(whole[:len(whole) // 2] if fault == "cut" else np.random.default_rng(1).bytes(999))
    assert np.abs(sgn.run(**SHORT, sgn_fftw_planning="measure", ranks=2)["zeta"] - expected).max() < 1e-11
