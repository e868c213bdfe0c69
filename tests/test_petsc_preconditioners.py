"""PETSc's own preconditioners, on the pressure form's finite differences."""
import numpy as np
import pytest

from runs import solitary

WAVE = dict(sgn_n=192, sgn_length=80, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2, sgn_soliton_x=40,
            sgn_constraint="pressure", ts_max_time=1, ts_dt=0.05, ksp_rtol=1e-9)
BASIN = dict(sgn_n=(20, 15), sgn_length=(8, 6), sgn_boundary="wall,periodic", sgn_gravity=1, sgn_dispersion=1.159,
             sgn_depth="1 - 0.6*cos(pi*x/4)*sin(pi*y/3)", sgn_zeta="0.1*cos(pi*x/8)", sgn_constraint="pressure")


@pytest.mark.parametrize("ranks, options", [
    (1, dict(pc_type="jacobi")), (1, dict(pc_type="icc")), (2, dict(pc_type="gamg", mg_levels_pc_type="sor")),
    (2, dict(pc_type="bjacobi", sub_pc_type="icc")), (2, dict(pc_type="asm", ksp_type="fgmres")),
])
def test_they_change_only_the_work(sgn, ranks, options):
    base = dict(BASIN, ts_max_time=0.3, ts_dt=0.1, ksp_rtol=1e-11)
    own, other = sgn.run(**base), sgn.run(**base, **options, ranks=ranks)
    assert np.abs(own["u"] - other["u"]).max() < 1e-8 * np.abs(own["u"]).max()
    assert own["summary"]["iterations"] != other["summary"]["iterations"]


@pytest.mark.parametrize("guess", [{}, dict(ksp_guess_type="pod")])
def test_the_factors_follow_the_water_unless_they_are_reused(sgn, guess):
    fresh = sgn("run", **WAVE, **guess, pc_type="lu", log_view=True, sgn_output="fields.nc").stdout
    fields = sgn.fields("fields.nc")
    assert np.abs(fields["zeta"][-1] - solitary(fields["x"], 1)).max() < 1e-6
    assert "lu on finite differences" in fresh
    reused = sgn("run", **WAVE, **guess, pc_type="lu", log_view=True, ksp_reuse_preconditioner=True).stdout
    factorisations = [int(printed.split("MatLUFactorNum")[1].split()[0]) for printed in (fresh, reused)]
    assert factorisations[0] >= 80 and factorisations[1] == 1


def test_the_spectrum_over_a_flat_bed_is_the_ratio_of_the_symbols(sgn):
    summary = sgn.summary("spectrum", sgn_n=16, sgn_length=4, sgn_depth=1, sgn_constraint="pressure", pc_type="lu")
    assert summary["pressure_lambda_min"] == pytest.approx(1, rel=1e-4)
    assert summary["pressure_lambda_max"] == pytest.approx((3 + (4 * np.pi)**2) / (3 + 8**2), rel=1e-4)


def test_a_direct_solve_of_the_differences_bounds_the_iterations(sgn):
    """The two symbols differ by at most pi^2/4 on any grid, for which CG gains a factor of 4.5 an iteration."""
    summary = sgn.summary("solve", **dict(BASIN, sgn_n=(48, 40)), sgn_rhs_x="x*(8 - x)", pc_type="cholesky",
                          ksp_rtol=1e-8)
    assert summary["converged"] and summary["iterations"] <= 14


@pytest.mark.parametrize("ranks, options, cure", [
    (1, dict(pc_type="lu", ksp_type="preonly", ksp_norm_type="preconditioned", sgn_warm_start=0), "only approximate"),
    (1, dict(pc_type="sor", ksp_type="richardson"), "only approximate"),
    (1, dict(pc_type="sor", pc_sor_forward=True), "fgmres"),
    (1, dict(pc_type="bddc"), "use another"),
    (1, dict(pc_type="redistribute"), "use another"),
    (1, dict(pc_type="lu", sgn_constraint="velocity"), "-sgn_constraint pressure"),
    (1, dict(pc_type="lu", sgn_shoreline=True), "-sgn_shoreline"),
    (2, dict(pc_type="icc"), "-sub_pc_type icc"),
])
def test_what_cannot_serve_is_refused_before_any_output(sgn, ranks, options, cure):
    message = sgn.refuses("run", **{**WAVE, **options}, ranks=ranks, sgn_output="fields.nc")
    assert cure in message and options["pc_type"] in message
    assert not (sgn.folder / "fields.nc").exists()


def test_the_spectrum_needs_a_symmetric_preconditioner(sgn):
    assert "eigensolver" in sgn.refuses("spectrum", **BASIN, pc_type="sor", pc_sor_forward=True, ksp_type="gmres")
