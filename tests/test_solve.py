"""sgn solve, against the paper's problems and dense linear algebra."""
import json

import numpy as np
import pytest
from conftest import ROOT
from cases import iterations_to, seamount, shelf
from dense_operators import Problem, paper_problem, random_problem
from library_types import attempt, listed_types

CASES = ROOT / "options"
WAVE = "cos(4*pi*x)"


def assert_below_bound(summary):
    assert summary["bound_applies"]
    assert len(summary["error_history"]) == len(summary["bound_history"]) == summary["iterations"] + 1
    assert np.all(np.array(summary["error_history"]) <= np.array(summary["bound_history"]) + 1e-15)


# From an independent NumPy implementation, for n = 64, 256, 1024 and 4096.
@pytest.mark.parametrize("eta_0, h_0, counts", [(1, 0, (8, 23, 23, 23)), (1, 1, (28, 29, 29, 29)),
                                                (10, 1, (51, 177, 280, 291)), (1, 10, (45, 63, 65, 65))])
def test_iteration_counts_of_the_1d_problem(sgn, eta_0, h_0, counts):
    for n, expected in zip((64, 256, 1024, 4096), counts):
        summary = sgn.summary("solve", sgn_rhs_x=WAVE, **paper_problem(n, eta_0, h_0))
        assert abs(iterations_to(summary) - expected) <= max(2, expected / 10)
        assert_below_bound(summary)


def test_counts_level_off_in_2d(sgn):
    bump = "1-cos(pi*min(0.5,sqrt((x-0.5)^2+(y-0.5)^2)))^2/2"
    coarse, fine = (sgn.summary("solve", CASES / "elliptical_bump.opts", sgn_depth=bump, sgn_n=(n, n), ksp_rtol=1e-9)
                    for n in (96, 192))
    assert iterations_to(fine) == pytest.approx(iterations_to(coarse), rel=0.05)
    assert_below_bound(fine)


def test_optimal_coefficients_beat_simple_ones_on_the_square_wave(sgn):
    optimal, simple = (iterations_to(sgn.summary("solve", CASES / "square_wave.opts", sgn_coefficients=name))
                       for name in ("paper", "simple"))
    assert (optimal, simple) == pytest.approx((56, 73), rel=0.1)


@pytest.mark.parametrize("n, boundary, dispersion, ranks, coefficients", [
    ((45,), None, 1, 1, dict(sgn_coefficients="simple")),
    ((40,), ["wall"], 1.159, 2, dict(sgn_coefficients="balanced")),
    ((16, 11), None, 1.159, 3, dict(sgn_sigma=0.5, sgn_alpha=0.01)),
    ((12, 14), ["periodic", "wall"], 1, 2, {}),
    ((13, 12), ["wall", "wall"], 1, 1, {}),
])
def test_history_is_that_of_the_best_krylov_approximation(sgn, n, boundary, dispersion, ranks, coefficients):
    problem = random_problem(1, n, boundary=boundary, dispersion=dispersion)
    rhs = dict(zip(("sgn_rhs_x", "sgn_rhs_y"), ("sin(2*pi*x)+0.2", "sin(2*pi*y)*cos(2*pi*x)")[:len(n)]))
    summary = sgn.summary("solve", ranks=ranks, **problem.options, **rhs, **coefficients)
    b = np.concatenate([problem.evaluate(formula) for formula in rhs.values()])
    assert summary["error_history"][:8] == pytest.approx(problem.errors(summary, b, 8), rel=1e-7)
    assert summary["error_history"][-1] < 1e-10 * summary["error_history"][0]
    root = np.sqrt(summary["kappa_ub"])
    assert summary["bound_history"][5] == pytest.approx(2 * ((root - 1) / (root + 1))**5 * summary["error_history"][0])
    assert_below_bound(summary)


def test_a_1d_problem_extended_in_y_gives_the_1d_history(sgn):
    line = sgn.summary("solve", CASES / "pcg_1d.opts")
    plane = sgn.summary("solve", CASES / "pcg_1d.opts", sgn_n=(256, 6), sgn_length=(1, 0.3))
    assert plane["kappa_ub"] == pytest.approx(line["kappa_ub"], rel=1e-12)
    assert plane["error_history"][:8] == pytest.approx(line["error_history"][:8], rel=1e-7)
    assert abs(iterations_to(plane) - iterations_to(line)) <= 1


@pytest.mark.parametrize("boundary, ranks", [(None, 1), (["wall", "periodic"], 2)])
def test_pressure_form_finds_the_solution_of_G(sgn, boundary, ranks):
    problem = random_problem(2, (21, 15), boundary=boundary, dispersion=1.159)
    summary = sgn.summary("solve", ranks=ranks, sgn_constraint="pressure", sgn_rhs_x="sin(2*pi*x)", **problem.options)
    b = np.concatenate([problem.evaluate("sin(2*pi*x)"), problem.evaluate("0")])
    assert summary["bound_history"][0] / 2 == pytest.approx(problem.errors(summary, b, 1)[0], rel=1e-7)
    assert summary["error_history"][-1] < 1e-10
    assert not summary["bound_applies"]


@pytest.mark.parametrize("bed, contrast, slope", [
    (shelf, 3, 0.5), (shelf, 20, 0.5), (shelf, 100, 0.1), (shelf, 100, 0.5), (seamount, 20, 0.5),
    (seamount, 100, 0.1), (seamount, 100, 0.5)])
def test_pressure_form_needs_at_most_15_iterations(sgn, bed, contrast, slope):
    summary = sgn.summary("solve", sgn_constraint="pressure", ksp_rtol=1e-8, **bed(contrast, slope))
    assert summary["iterations"] <= 15
    assert summary["error_history"][-1] < 1e-7 * summary["bound_history"][0] / 2


def test_ksp_options_reach_only_the_users_solve(sgn):
    plain = sgn.summary("solve", CASES / "pcg_1d.opts")
    output = sgn("solve", CASES / "pcg_1d.opts", ksp_rtol=1e-4, ksp_monitor=True, ksp_view=True,
                 ksp_converged_reason=True, sgn_summary="loose.json").stdout
    loose = json.loads((sgn.folder / "loose.json").read_text())
    assert 0 < loose["iterations"] < plain["iterations"]
    assert loose["error_history"] == pytest.approx(plain["error_history"][:loose["iterations"] + 1])
    assert output.count("KSP Residual norm") == loose["iterations"] + 1
    assert output.count("KSP Object") == output.count("Linear solve converged") == 1


def test_without_a_preconditioner_the_count_grows_with_n(sgn):
    coarse, fine = (sgn.summary("solve", CASES / "pcg_1d.opts", sgn_n=n, pc_type="none") for n in (64, 256))
    assert iterations_to(fine) > 3 * iterations_to(coarse) > 3 * 28
    assert not fine["bound_applies"]


def test_another_krylov_method_has_a_history(sgn):
    summary = sgn.summary("solve", CASES / "pcg_1d.opts", ksp_type="gmres", ksp_norm_type="preconditioned")
    assert summary["error_history"][-1] < 1e-10 < summary["error_history"][10]


GENTLE = dict(sgn_n=16, sgn_length=1, sgn_depth="0.1-0.02*cos(2*pi*x)", sgn_eta="0.1-0.02*cos(2*pi*x)")
# These need a matrix or a preconditioner of another kind, a library that may be absent, or do not iterate.
UNSUITED = {"pipecgrr", "qcg", "python", "tsirm", "fetidp", "hpddm", "preonly", "none"}
FRAGILE = {"pipelcg"}  # it may break down
NORMS = "none", "preconditioned", "unpreconditioned", "natural"


@pytest.mark.parametrize("method", listed_types("petscksp.h", "KSP(?!GUESS)"))
def test_every_method_and_norm_solves_or_is_named(sgn, method):
    problem = Problem((16,), GENTLE["sgn_depth"], GENTLE["sgn_eta"])
    b = problem.evaluate("exp(sin(2*pi*x))")
    solved = []
    for norm in [None, *NORMS] if method in ("cg", "gmres", "bcgsl", "richardson") else [None]:
        result, summary = attempt(sgn, "solve", sgn_rhs_x="exp(sin(2*pi*x))", ksp_type=method, ksp_norm_type=norm,
                                  ksp_rtol=1e-8, ksp_max_it=10 if norm == "none" else 300, **GENTLE)
        if summary and summary["converged"]:
            assert result.returncode == 0
            assert summary["error_history"][0] == pytest.approx(problem.errors(summary, b, 1)[0], rel=1e-9)
            assert summary["error_history"][-1] < 1e-6 * summary["error_history"][0], norm
            solved.append(norm)
        else:
            assert result.returncode in (2, 3) or norm == "none", norm
            assert (result.returncode == 2) == (summary is None), norm  # a refusal changes no file
            assert f"-ksp_type {method}" in result.stderr and (not norm or f"-ksp_norm_type {norm}" in result.stderr)
    assert (None in solved) == (method not in UNSUITED) or method in FRAGILE


@pytest.mark.parametrize("constraint, ranks", [("velocity", 1), ("pressure", 2)])
def test_the_preconditioner_alone_has_not_converged(sgn, constraint, ranks):
    message = sgn.refuses("solve", CASES / "pcg_1d.opts", ksp_type="preonly", sgn_constraint=constraint,
                          sgn_summary="s.json", status=3, ranks=ranks)
    assert "-ksp_type preonly did not converge" in message
    assert not json.loads((sgn.folder / "s.json").read_text())["converged"]


@pytest.mark.parametrize("fixed", [dict(ksp_convergence_test="skip"), dict(ksp_norm_type="none"),
                                   dict(ksp_converged_maxits=True)])
def test_a_fixed_count_is_done_but_not_converged(sgn, fixed):
    result, summary = attempt(sgn, "solve", CASES / "pcg_1d.opts", ksp_max_it=5, **fixed)
    assert result.returncode == 0 and "short of -ksp_rtol" in result.stderr
    assert summary["iterations"] == 5 and not summary["converged"]


@pytest.mark.parametrize("method", ["fbcgs", "fbcgsr", "bcgs"])
def test_the_history_holds_the_iterates_when_preconditioned_on_the_right(sgn, method):
    options = dict(ksp_type=method, ksp_norm_type="unpreconditioned")
    whole, cut = (attempt(sgn, "solve", CASES / "pcg_1d.opts", ksp_max_it=most, **options)[1] for most in (500, 3))
    assert whole["converged"] and whole["error_history"][3] == pytest.approx(cut["error_history"][-1], rel=1e-6)


def test_failure_to_converge_keeps_the_history(sgn):
    message = sgn.refuses("solve", CASES / "pcg_1d.opts", ksp_max_it=5, sgn_summary="short.json", status=3, ranks=2)
    assert "-ksp_max_it" in message
    summary = json.loads((sgn.folder / "short.json").read_text())
    assert not summary["converged"] and len(summary["error_history"]) == 6


@pytest.mark.parametrize("options, named", [({}, "-sgn_rhs_x"), (dict(sgn_rhs_y="1"), "2D"),
                                            (dict(sgn_rhs_x="1e200"), "scale")])
def test_bad_right_hand_sides(sgn, options, named):
    assert named in sgn.refuses("solve", **paper_problem(32), **options)
