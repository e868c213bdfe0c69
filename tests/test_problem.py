"""Stating a problem: formulas, solitary waves, refusals, warnings, failures, and the cache of plans."""
import numpy as np
import pytest

from cases import S1, S2
from conftest import ROOT

POND = dict(sgn_n=32, sgn_length=10, sgn_depth=1, ts_max_time=0)


def test_formulas(sgn):
    run = sgn.run(**{**POND, "sgn_depth": "2 + sech(cos(pi*x/5))**2 - (x < -1 ? 5 : erf(0.5))"}, sgn_eta="3",
                  sgn_u="-sin(pi*x/5)^2/10", sgn_dealias="none")
    assert run["depth"] == pytest.approx(2 + np.cosh(np.cos(np.pi * run["x"] / 5))**-2 - 0.5204998778130465)
    assert run["zeta"][0] == pytest.approx(3 - run["depth"])
    assert run["u"][0] == pytest.approx(-np.sin(np.pi * run["x"] / 5)**2 / 10, abs=1e-10)


def test_smoothing_damps_a_mode_as_a_gaussian_does(sgn):
    run = sgn.run(**{**POND, "sgn_depth": "1 + 0.5*cos(pi*x/5)"}, sgn_depth_smoothing=2, sgn_boundary="wall")
    assert run["depth"] == pytest.approx(1 + 0.5 * np.exp(-2 * (np.pi / 5)**2) * np.cos(np.pi * run["x"] / 5))


def test_solitary_wave_takes_the_depth_at_its_crest(sgn):
    run = sgn.run(**{**S1.options, "sgn_depth": "1.5 + sin(pi*x/100)/2", "ts_max_time": 0}, sgn_n=512)
    assert run["zeta"][0] == pytest.approx(0.2 / np.cosh(np.sqrt(0.6 / 2.2) / 4 * ((run["x"] + 50) % 200 - 100))**2,
                                           abs=1e-9)


@pytest.mark.parametrize("options, words", [
    (dict(sgn_n=None), "-sgn_n is required"), (dict(sgn_length=None), "-sgn_length is required"),
    (dict(sgn_depth=None), "-sgn_depth"), (dict(sgn_n="4294967328"), "whole numbers"),
    (dict(sgn_n="32.5"), "whole numbers"),
    (dict(sgn_n="8,8,8"), "at most 2"), (dict(sgn_n="100000,100000"), "limit"), (dict(sgn_length="10,5"), "two values"),
    (dict(sgn_length="nan"), "finite"), (dict(sgn_gravity="9,81"), "decimals with a point"),
    (dict(ts_dt=0), "positive"),
    (dict(sgn_dispersion=0.9), "1 or more"), (dict(sgn_form="lagrangian"), "hamiltonian, momentum"),
    (dict(sgn_depth="0,5"), "comma"), (dict(sgn_depth="x=5"), "single '='"),
    (dict(sgn_depth="1 + %s%n"), "not a valid formula"),
    (dict(sgn_depth="1 + y"), "1D"), (dict(sgn_zeta="1/x"), "not finite at x = 0"),
    (dict(sgn_depth="1+" * 9000 + "1"), "longer"),
    (dict(sgn_depth="cos(pi*x/5)"), "-1 at x = 5"), (dict(sgn_zeta=-2), "total depth"),
    (dict(sgn_zeta=0, sgn_eta=1), "keep one"),
    (dict(sgn_v=1), "2D"), (dict(sgn_soliton_amplitude=(1, 1), sgn_soliton_x=1), "every wave"),
    (dict(sgn_soliton_amplitude=0.1, sgn_soliton_angle=45), "in 1D"), (dict(pc_type="jacobi"), "matrix-free"),
    (dict(sgn_n=(8, 6), sgn_depth="y < 8 ? 1 : sqrt(-1)", ranks=3), "not finite"),
    (dict(sgn_depth="1 +", ranks=2), "formula"),
])
def test_refusals(sgn, options, words):
    assert words in sgn.refuses("run", **{**POND, **options})


@pytest.mark.parametrize("options, words", [
    (dict(S2.options, sgn_n=(96, 96), sgn_soliton_angle=30, ts_max_time=0), "does not close"),
    (dict(POND, sgn_depth="1 + x/20"), "jumps"),
    (dict(S1.options, sgn_n=96), "no longer resolves"),
    (dict(S1.options, sgn_n=2048, sgn_soliton_amplitude=1.2, ts_max_time=3), "enough to break"),
])
def test_warnings_come_once(sgn, options, words):
    assert sgn("run", **options, ranks=2).stderr.count(words) == 1


@pytest.mark.parametrize("options", [
    dict(S1.options, sgn_n=320), dict(POND, sgn_depth="1 + x/20", sgn_boundary="wall"),
    dict(S2.options, sgn_n=(256, 128), sgn_length=(200, 100), ts_max_time=1),
])
def test_sound_problems_get_no_warning(sgn, options):
    assert sgn("run", **options).stderr == ""


@pytest.mark.parametrize("options, words", [
    (dict(S1.options, sgn_n=512, ts_dt=3), "try -ts_dt"),
    (dict(POND, sgn_n=128, sgn_depth=0.01, sgn_u="sin(pi*x/5)", ts_max_time=20, ranks=2), "ran dry"),
    (dict(S1.options, sgn_n=512, ksp_max_it=1), "-ksp_max_it"),
])
def test_failures_say_when_where_and_what_to_try(sgn, options, words):
    message = sgn.refuses("run", **options, sgn_output="fields.nc", status=3)
    assert words in message and "t = " in message and "x = " in message


def test_plans_are_cached_and_the_cache_is_harmless(sgn):
    options = dict(S1.options, sgn_n=512, ts_max_time=2)
    cache = sgn.folder / "cache" / "sgn" / "fftw-wisdom"
    sgn("run", **options)
    assert not cache.exists()
    sgn("run", **options, sgn_fftw_planning="measure")
    whole = cache.read_bytes()
    for content in (whole, whole[:len(whole) // 2], bytes(range(256))):
        cache.write_bytes(content)
        assert S1.error(sgn.run(**options)) < 1e-5
    sgn.environment["XDG_CACHE_HOME"] = str(cache)
    assert S1.error(sgn.run(**options, sgn_fftw_planning="measure")) < 1e-5


@pytest.mark.parametrize("case", ["soliton_1d", "soliton_2d", "shelf", "shelf_high", "bump_2d", "dingemans"])
def test_shipped_cases_start(sgn, case):
    summary = sgn.summary("run", ROOT / "options" / f"{case}.opts", ts_max_steps=3)
    assert summary["steps"] == 3 and abs(summary["energy_drift"]) < 1e-5
