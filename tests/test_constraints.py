"""The two forms of the constraint inside a run, the warm start, and PETSc's options."""
import numpy as np
import pytest

from cases import B2, S1, V1


def per_solve(summary):
    return summary["iterations"] / summary["solves"]


@pytest.mark.parametrize("options", [
    dict(V1.options, sgn_n=1024, ts_dt=0.025),
    dict(sgn_n=(32, 28), sgn_length=(20, 16), sgn_gravity=1, sgn_depth="1 + 0.2*cos(pi*x/10)*cos(pi*y/8)",
         sgn_zeta="0.002*cos(pi*x/10) + 0.001*sin(pi*y/8)", ts_dt=0.1, ts_max_time=200),
], ids=["shelf", "basin"])
def test_constraints_agree_over_thousands_of_steps(sgn, options):
    velocity, pressure = (sgn.run(**options, sgn_constraint=form, ksp_rtol=1e-10) for form in ("velocity", "pressure"))
    assert pressure["summary"]["steps"] >= 2000
    for name in ("zeta", "u"):
        assert np.abs(velocity[name] - pressure[name]).max() < 1e-7 * np.abs(velocity[name]).max()


@pytest.mark.parametrize("form", ["velocity", "pressure"])
@pytest.mark.parametrize("scheme, step", [("rk4", 0.2), ("rk4", 0.05), ("ab3", 0.02)])
def test_default_tolerance_hides_below_the_time_error(sgn, form, scheme, step):
    options = dict(V1.options, sgn_n=1024, sgn_constraint=form, ts_type=scheme, ts_dt=step)
    default, tight = sgn.run(**options), sgn.run(**options, ksp_rtol=1e-12)
    assert np.abs(default["zeta"] - tight["zeta"]).max() / 0.2 < 0.1 * V1.error(tight)
    assert per_solve(default["summary"]) < 0.6 * per_solve(tight["summary"])


@pytest.mark.parametrize("form, most", [("velocity", 7), ("pressure", 2.5)])
def test_warm_start_on_the_bump(sgn, form, most):
    options = dict(B2.options, sgn_n=(96, 96), ts_dt=0.02, ksp_rtol=1e-6, sgn_constraint=form)
    warm, cold = (per_solve(sgn.summary("run", **options, sgn_warm_start=depth)) for depth in (None, 0))
    assert warm < min(most, 0.6 * cold)


def test_a_slow_run_names_the_faster_constraint(sgn):
    steep = dict(sgn_n=256, sgn_length=100, sgn_gravity=1, sgn_depth="2.1 + 2*cos(pi*x/50)",
                 sgn_zeta="0.005*exp(-(x - 30)^2/9)", ts_max_time=20)
    assert "-sgn_constraint pressure" in sgn("run", **steep).stdout
    assert "-sgn_constraint" not in sgn("run", **steep, sgn_constraint="pressure").stdout
    assert "-sgn_constraint" not in sgn("run", **S1.options, sgn_n=512).stdout


@pytest.mark.parametrize("options", [
    dict(pc_type="none"), dict(pc_type="none", sgn_constraint="pressure"), dict(ksp_type="gmres"),
    dict(ksp_type="pipecg"), dict(ksp_norm_type="unpreconditioned"), dict(ksp_guess_type="fischer"),
    dict(sgn_coefficients="simple"), dict(sgn_sigma=3, sgn_alpha=0.1), dict(sgn_constraint="pressure",
                                                                            sgn_pressure_rank=4),
])
def test_solver_options_change_only_the_work(sgn, options):
    base = dict(S1.options, sgn_n=512, ts_max_time=3, ksp_rtol=1e-9)
    run = sgn.run(**base, **options)
    assert S1.error(run) < 2e-6
    assert run["summary"]["iterations"] != sgn.summary("run", **base)["iterations"]


@pytest.mark.parametrize("guess, options", [("fischer", {}), ("pod", {}),
                                            ("pod", dict(sgn_constraint="pressure", pc_type="jacobi"))])
def test_petscs_guesses_outlive_a_change_of_the_water(sgn, guess, options):
    base = dict(S1.options, sgn_n=512, ts_max_time=3, ksp_rtol=1e-9, **options)
    run = sgn.run(**base, ksp_guess_type=guess)
    assert S1.error(run) < 2e-6
    assert run["summary"]["iterations"] < 0.9 * sgn.summary("run", **base, sgn_warm_start=0)["iterations"]


@pytest.mark.parametrize("options", [dict(sgn_warm_start=0), dict(ksp_guess_type="pod")])
def test_a_coast_says_that_it_makes_its_own_guess(sgn, options):
    base = dict(S1.options, sgn_n=512, ts_max_time=0.1, sgn_breaking=True)
    assert "have no effect" in sgn("run", **base, **options).stderr
    assert "no effect" not in sgn("run", **base).stderr


def test_views_name_the_shells_and_the_events(sgn):
    printed = sgn("run", **dict(S1.options, ts_max_time=0.1), sgn_n=512, ksp_view=True, log_view=True).stdout
    for word in ("type: cg", "type: shell", "sigma", "SGNApplyG", "SGNSolveA", "SGNRate", "SGNFFT"):
        assert word in printed


@pytest.mark.parametrize("form", ["velocity", "pressure"])
@pytest.mark.parametrize("scheme", ["rk4", "ab3"])
def test_warm_start_from_a_velocity_that_is_round_off(sgn, form, scheme):
    options = dict(sgn_n=(24, 18), sgn_length=(20, 16), sgn_boundary="wall", sgn_gravity=1, sgn_constraint=form,
                   sgn_depth="1 + 0.2*cos(pi*x/10)", sgn_zeta="0.02*cos(pi*x/10)", sgn_u="1e-20*sin(pi*x/10)",
                   ts_type=scheme, ts_dt=0.02, ts_max_time=0.4, ksp_rtol=1e-12)
    warm, cold = sgn.run(**options), sgn.run(**options, sgn_warm_start=0)
    assert np.abs(warm["u"] - cold["u"]).max() < 1e-10 * np.abs(cold["u"]).max()
