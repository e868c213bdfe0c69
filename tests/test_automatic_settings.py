"""The automatic step and tolerances on flows that are mostly something else than waves, and after a restart."""
import re

import numpy as np
import pytest

from runs import solitary

WAVE = dict(sgn_n=256, sgn_length=80, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2, sgn_soliton_x=40,
            ts_max_time=10)
NO_WAVE = dict(WAVE, sgn_soliton_amplitude=None, sgn_soliton_x=None)


def linear_hump(x, time, current=0):
    """exp(-(x - 50)^2 / 4) at rest in water of depth 1, carried by a current."""
    k = 2 * np.pi * np.fft.rfftfreq(x.size, x[1] - x[0])
    omega = k * np.sqrt(9.81 / (1 + k**2 / 3))
    return np.fft.irfft(np.fft.rfft(np.exp(-(x - 50)**2 / 4)) * np.cos(omega * time) * np.exp(-1j * k * current * time))


def difference(run, reference, amplitude):
    return np.abs(run["zeta"][-1] - reference["zeta"][-1]).max() / amplitude


def test_a_ripple_on_a_current(sgn):
    run = sgn.run(sgn_n=256, sgn_length=100, sgn_depth=1, sgn_u=1, sgn_zeta="1e-7*exp(-(x-50)^2/4)", ts_max_time=20)
    assert np.abs(run["zeta"][-1] / 1e-7 - linear_hump(run["x"], 20, 1)).max() < 2e-5


@pytest.mark.parametrize("constraint", ["velocity", "pressure"])
def test_a_ripple_on_a_sheared_current_along_a_ridge(sgn, constraint):
    options = dict(sgn_n=(32, 16), sgn_length=(20, 20), sgn_gravity=1, sgn_depth="1 + 0.1*cos(pi*y/10)", ts_max_time=4,
                   sgn_u="0.3*cos(pi*y/10)", sgn_zeta="1e-4*cos(pi*x/2)", sgn_constraint=constraint)
    assert difference(sgn.run(**options), sgn.run(**options, ts_dt=0.02, ksp_rtol=1e-14), 1e-4) < 2e-5


def test_a_tsunami_with_the_adaptive_scheme(sgn):
    options = dict(sgn_n=512, sgn_length=5e5, sgn_boundary="wall", sgn_depth="4000-1950*(1+tanh((x-380000)/20000))",
                   sgn_zeta="0.1*exp(-((x-150000)/30000)^2)", ts_max_time=1800, sgn_constraint="pressure")
    assert difference(sgn.run(**options, ts_type="rk", ts_rk_type="5dp"), sgn.run(**options, ts_dt=1), 0.1) < 2e-5


@pytest.mark.parametrize("options", [
    dict(sgn_depth=0.1, sgn_manning=0.1, sgn_zeta="0.02*exp(-(x-50)^2/50)", ts_max_time=10),
    dict(sgn_depth=1, sgn_boundary="wall", sgn_sponge_x=(10, 0), sgn_zeta="0.02*exp(-(x-3)^2/200)", ts_max_time=1),
], ids=["friction", "sponge"])
def test_the_step_resolves_damping(sgn, options):
    options = dict(options, sgn_n=256, sgn_length=100)
    assert difference(sgn.run(**options), sgn.run(**options, ts_dt=options["ts_max_time"] / 2000), 0.02) < 2e-5


def test_friction_on_a_current_has_five_digits(sgn):
    run = sgn.run(sgn_n=8, sgn_length=1000, sgn_depth=0.1, sgn_u=0.5, sgn_manning=0.1, ts_max_time=5)
    assert run["u"][-1] == pytest.approx(0.5 / (1 + 9.81 * 0.01 * 0.5 * 5 / 0.1**(4 / 3)), rel=1e-5)


def test_a_tide_is_not_a_breaking_wave(sgn):
    shoal = dict(sgn_n=64, sgn_length=100, sgn_depth="1 - 0.5*exp(-(x-50)^2/100)", ts_max_time=1)
    assert "warning" not in sgn("run", **shoal, sgn_zeta=0.5).stderr
    assert "break" in sgn("run", **shoal, sgn_zeta="-0.4 + 0.15*exp(-(x-50)^2/100)").stderr


def test_another_scheme_is_set_up_from_the_restored_state(sgn):
    sgn("run", **dict(WAVE, ts_max_time=2), ts_type="ab4", sgn_checkpoint="run.chk")
    printed = sgn("run", **NO_WAVE, sgn_restart="run.chk", sgn_output="fields.nc").stdout
    fields = sgn.fields("fields.nc")
    assert float(re.search(r"dt = ([0-9.e-]+)", printed)[1]) < 0.15
    assert np.abs(fields["zeta"][-1] - solitary(fields["x"], 10)).max() < 1e-5 * 0.2


@pytest.mark.parametrize("scheme", [dict(ts_type="sbdf2", sgn_sbdf_frozen=True), dict(ts_type="sbdf4"),
                                    dict(ts_type="rk", ts_rk_type="5dp")], ids=["frozen", "delta", "adaptive"])
def test_a_scheme_keeps_its_choices_without_the_initial_options(sgn, scheme):
    unbroken = sgn.run(**WAVE, **scheme, sgn_output_interval=2)
    sgn("run", **dict(WAVE, ts_max_time=2), **scheme, sgn_checkpoint="run.chk")
    sgn("run", **NO_WAVE, **scheme, sgn_restart="run.chk", sgn_output="rest.nc", sgn_output_interval=2)
    assert difference(sgn.fields("rest.nc"), unbroken, 0.2) < 2e-7


@pytest.mark.parametrize("options, named", [
    (dict(ts_max_time=1e12), "-ts_max_time"), (dict(ts_init_time=10, ts_max_time=5), "-ts_init_time"),
    (dict(ksp_norm_type="none"), "-ksp_max_it"), (dict(ksp_type="preonly"), "preonly"),
])
def test_hopeless_runs_are_refused_before_any_output(sgn, options, named):
    assert named in sgn.refuses("run", **{**WAVE, **options}, sgn_output="fields.nc")
    assert not (sgn.folder / "fields.nc").exists()


@pytest.mark.parametrize("options", [dict(ksp_norm_type="none"), dict(ksp_converged_maxits=True, ksp_rtol=1e-30)])
def test_a_fixed_count_of_iterations(sgn, options):
    run = sgn.run(**WAVE, **options, ksp_max_it=6)
    assert run["summary"]["iterations"] == 6 * run["summary"]["solves"]
    assert np.abs(run["zeta"][-1] - solitary(run["x"], 10)).max() < 1e-5 * 0.2
    assert "true relative residual" in sgn("run", **WAVE, **options, ksp_max_it=1, sgn_warm_start=0).stderr


def test_both_names_of_the_step(sgn):
    for name in ("ts_dt", "ts_time_step"):
        result = sgn("run", **WAVE, **{name: 0.25})
        assert "40 steps" in result.stdout and "deprecat" not in result.stdout and not result.stderr
