"""Runs against exact and reference solutions, and against what the equations conserve."""
import numpy as np
import pytest

from cases import B2, S1, S2, V1, solitary_wave

BUMPY = dict(sgn_gravity=1, sgn_length=(20, 15), sgn_depth="1 + 0.4*cos(2*pi*x/20)*sin(2*pi*y/15)", ts_max_time=4)
SWIRL = dict(sgn_zeta="0.1*exp(cos(2*pi*x/20) + sin(2*pi*y/15))/3", sgn_u="0.1*sin(2*pi*y/15)",
             sgn_v="0.1*cos(2*pi*x/20)")


def error(sgn, case, **options):
    return case.error(sgn.run(**{**case.options, **options}))


def test_error_falls_spectrally_on_s1(sgn):
    errors = [error(sgn, S1, sgn_n=n, ts_dt=0.005, ts_max_time=10) for n in (256, 385, 512, 769)]
    assert all(fine < coarse / 30 for coarse, fine in zip(errors, errors[1:]))
    assert errors[-1] < 1e-9


def test_error_falls_spectrally_on_s2(sgn):
    errors = [error(sgn, S2, sgn_n=n, ts_dt=0.0125, ts_max_time=0.5) for n in ((64, 64), (96, 99), (135, 144),
                                                                               (192, 189))]
    assert all(fine < coarse / 30 for coarse, fine in zip(errors, errors[1:]))
    assert errors[-1] < 1e-9


@pytest.mark.parametrize("options", [{}, dict(sgn_form="momentum", sgn_constraint="pressure"),
                                     dict(sgn_n=1125, sgn_dealias="filter", ranks=2)])
def test_shelf_matches_its_reference(sgn, options):
    assert error(sgn, V1, **{"sgn_n": 1024, "ts_dt": 0.04, **options}) < 1e-5


@pytest.mark.parametrize("options", [dict(sgn_n=(256, 256)), dict(sgn_n=(225, 240), sgn_constraint="pressure",
                                                                  ranks=2)])
def test_bump_matches_its_reference(sgn, options):
    assert error(sgn, B2, **options) < 1e-5


def test_large_wave_keeps_its_energy(sgn):
    run = sgn.run(sgn_n=128, sgn_length=60, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.7, sgn_soliton_x=30,
                  ts_dt=0.05, ts_max_time=1000)
    assert abs(run["summary"]["energy_drift"]) < 1e-4
    assert run["zeta"][-1].max() == pytest.approx(0.7, rel=0.05)


@pytest.mark.parametrize("options", [{}, dict(sgn_form="momentum", ts_type="sbdf2"),
                                     dict(sgn_constraint="pressure", sgn_boundary="wall", ranks=3)])
def test_lake_stays_at_rest(sgn, options):
    run = sgn.run(**BUMPY, sgn_n=(24, 17), **options)
    assert run["summary"]["steps"] > 1
    assert max(np.abs(run[name]).max() for name in ("zeta", "u", "v")) < 1e-14


@pytest.mark.parametrize("options", [{}, dict(sgn_form="momentum", ts_type="ab3"),
                                     dict(sgn_dealias="filter", ts_type="sbdf2"),
                                     dict(sgn_constraint="pressure", sgn_dealias="none")])
def test_ranks_agree_and_mass_holds(sgn, options):
    runs = [sgn.run(**BUMPY, **SWIRL, sgn_n=(27, 20), ts_dt=0.05, ranks=ranks, **options) for ranks in (1, 2, 3)]
    for run in runs:
        volume = (run["zeta"] + run["depth"]).sum(axis=(1, 2))
        assert abs(volume[-1] / volume[0] - 1) < 1e-12
        assert abs(run["summary"]["mass_drift"]) < 1e-12
        assert np.abs(run["zeta"] - runs[0]["zeta"]).max() < 1e-10


def test_more_ranks_than_rows(sgn):
    run = sgn.run(**{**S1.options, "sgn_length": (200, 1), "ts_max_time": 5}, sgn_n=(512, 2), ranks=3)
    assert np.abs(run["zeta"][-1] - solitary_wave(run["x"] - 50, 5, 200)).max() < 1e-6


def test_energy_is_the_integral_of_its_density(sgn):
    run = sgn.run(**{**S1.options, "ts_max_time": 0}, sgn_n=1024)
    zeta = solitary_wave(run["x"] - 50, 0, 200)
    u = np.sqrt(1.2) * zeta / (1 + zeta)
    slope = np.fft.irfft(2j * np.pi * np.fft.rfftfreq(1024, 200 / 1024) * np.fft.rfft(u))
    density = zeta**2 + (1 + zeta) * u**2 + (1 + zeta)**3 * slope**2 / 3
    assert run["energy"][0] == pytest.approx(100 * density.mean(), rel=1e-11)
    assert run["momentum_x"][0] == pytest.approx(200 * ((1 + zeta) * u).mean(), rel=1e-11)
    assert np.abs(run["u"][0] - u).max() < 1e-11


def test_gravity_and_depth_only_scale_the_solution(sgn):
    depth, gravity = 4000, 9.81
    run = sgn.run(sgn_n=512, sgn_length=200 * depth, sgn_depth=depth, sgn_soliton_amplitude=0.2 * depth,
                  sgn_soliton_x=150 * depth, sgn_soliton_angle=180, ts_max_time=20 * np.sqrt(depth / gravity),
                  sgn_constraint="pressure")
    assert np.abs(run["zeta"][-1] / depth - solitary_wave(150 - run["x"] / depth, 20, 200)).max() < 2e-6
