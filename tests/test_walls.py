"""Walls and the improved dispersion."""
import numpy as np
import pytest

BASIN = dict(sgn_gravity=1, sgn_depth="1 + 0.3*cos(pi*x/12)*cos(pi*y/9)",
             sgn_zeta="0.03*exp(cos(pi*x/12) - cos(pi*y/9))",
             sgn_u="0.1*sin(pi*x/12)*cos(pi*y/9)", sgn_v="0.05*sin(pi*y/9)", ts_max_time=3, ts_dt=0.05, ksp_rtol=1e-13)


@pytest.mark.parametrize("walls, options", [
    ((True, True), {}),
    ((True, False), dict(sgn_constraint="pressure", ranks=2)),
    ((False, True), dict(sgn_form="momentum", sgn_dispersion=1.159, sgn_dealias="filter", ranks=3)),
    ((True, True), dict(ts_type="sbdf2", sgn_dealias="none")),
    ((True, True), dict(ts_type="ab4", sgn_constraint="pressure", sgn_dispersion=1.159)),
])
def test_walled_run_equals_the_mirrored_one(sgn, walls, options):
    points, length = np.array([18, 15]), np.array([12, 9])
    copies = np.where(walls, 1, 2)
    walled = sgn.run(**BASIN, **options, sgn_n=tuple(copies * points), sgn_length=tuple(copies * length),
                     sgn_origin=tuple(np.where(walls, 0, length / points / 2)),
                     sgn_boundary=["wall" if wall else "periodic" for wall in walls])
    mirrored = sgn.run(**BASIN, **{**options, "ranks": 1}, sgn_n=tuple(2 * points), sgn_length=tuple(2 * length),
                       sgn_origin=tuple(length / points / 2))
    nx, ny = copies * points
    for name in ("zeta", "u", "v"):
        assert np.abs(walled[name] - mirrored[name][:, :ny, :nx]).max() < 1e-10


@pytest.mark.parametrize("dispersion", [1, 1.159])
@pytest.mark.parametrize("dimensions", [1, 2])
def test_seiche_has_the_period_of_the_dispersion_relation(sgn, dispersion, dimensions):
    k = np.pi * np.hypot(1 / 2, (dimensions - 1) / 3)
    frequency = np.sqrt(9.81 * k**2 * (1 + (dispersion - 1) * k**2 / 3) / (1 + dispersion * k**2 / 3))
    run = sgn.run(sgn_n=(16, 9)[:dimensions], sgn_length=(2, 3)[:dimensions], sgn_boundary="wall", sgn_depth=1,
                  sgn_zeta="1e-7*cos(pi*x/2)" + "*cos(pi*y/3)" * (dimensions - 1), sgn_dispersion=dispersion,
                  ts_max_time=10, sgn_output_interval=0.5)
    corner = run["zeta"].reshape(len(run["time"]), -1)[:, 0]
    assert np.abs(corner / corner[0] - np.cos(frequency * run["time"])).max() < 1e-4


@pytest.mark.parametrize("options", [dict(sgn_boundary="wall"), dict(sgn_dispersion=1.159),
                                     dict(sgn_boundary="wall", sgn_dispersion=1.5, sgn_constraint="pressure")])
def test_energy_is_conserved(sgn, options):
    run = sgn.run(**{**BASIN, "ts_dt": 0.02}, sgn_n=(24, 20), sgn_length=(24, 18), sgn_output_interval=1, **options)
    potential = (run["zeta"]**2).sum(axis=(1, 2))
    assert np.ptp(potential) > 0.05 * potential[0]
    assert np.ptp(run["energy"]) < 1e-9 * run["energy"][0]
