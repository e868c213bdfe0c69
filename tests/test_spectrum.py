"""sgn spectrum, against the paper's problem and dense linear algebra."""
import json
import re

import numpy as np
import pytest
import scipy.optimize
from conftest import ROOT
from dense_operators import LAMBDA_MINUS, LAMBDA_PLUS, Problem, paper_problem, random_problem
from library_types import attempt, listed_types


def ends(summary, prefix=""):
    return [summary[prefix + "lambda_min"], summary[prefix + "lambda_max"]]


# From an independent NumPy implementation.
@pytest.mark.parametrize("n, sigma, expected", [(64, 674.16732, [0.00583424, 0.43160114]),
                                                (256, 679.69168, [0.00579201, 0.43036483])])
def test_eigenvalues_of_the_1d_problem(sgn, n, sigma, expected):
    summary = sgn.summary("spectrum", **paper_problem(n))
    assert ends(summary) == pytest.approx(expected, rel=2e-6)
    assert [summary["sigma"], summary["kappa_ub"], summary["alpha"]] == pytest.approx([sigma, sigma, 10.140735])
    assert summary["kappa"] == pytest.approx(expected[1] / expected[0], rel=4e-6)
    assert summary["within_bound"] and summary["quasi_optimal"]


@pytest.mark.parametrize("seed, n, boundary, dispersion, ranks, coefficients", [
    (1, (200,), None, 1, 1, "paper"),
    (2, (151,), None, 1.159, 2, "simple"),
    (3, (128,), ["wall"], 1, 1, "paper"),
    (4, (20, 16), None, 1, 1, "paper"),
    (5, (15, 17), None, 1.5, 3, "paper"),
    (6, (16, 15), ["wall", "periodic"], 1, 2, "simple"),
    (7, (14, 16), ["wall", "wall"], 1.159, 1, "paper"),
])
def test_bound_on_random_fields(sgn, seed, n, boundary, dispersion, ranks, coefficients):
    problem = random_problem(seed, n, boundary=boundary, dispersion=dispersion)
    summary = sgn.summary("spectrum", ranks=ranks, sgn_coefficients=coefficients, **problem.options)
    exact = problem.eigenvalues(summary)
    assert ends(summary) == pytest.approx(exact[[0, -1]], rel=1e-6)
    assert abs(summary["lambda_min"] - exact[0]) <= summary["lambda_min_error"] + 1e-13
    assert 1 / summary["kappa_ub"] <= exact[0] and exact[-1] <= 1
    assert summary["within_bound"]


@pytest.mark.parametrize("n, ranks", [((60,), 1), ((9, 8), 3)])
def test_all_eigenvalues(sgn, n, ranks):
    problem = random_problem(8, n)
    summary = sgn.summary("spectrum", ranks=ranks, sgn_spectrum_all=True, **problem.options)
    assert summary["eigenvalues"] == pytest.approx(problem.eigenvalues(summary), rel=1e-10)
    assert ends(summary) == [summary["eigenvalues"][0], summary["eigenvalues"][-1]]


def test_a_1d_problem_extended_in_y_keeps_its_eigenvalues(sgn):
    case = ROOT / "options" / "eigenvalues_1d.opts"
    line = sgn.summary("spectrum", case, sgn_n=64)
    plane = sgn.summary("spectrum", case, sgn_n=(64, 4), sgn_length=(1, 1))
    assert np.abs(np.subtract.outer(line["eigenvalues"], plane["eigenvalues"])).min(axis=1).max() < 1e-11


def test_a_clustered_end_converges(sgn):
    """The two smallest eigenvalues differ by less than 1e-6 of the spectrum's width."""
    options = paper_problem(400, eta_0=10)
    summary = sgn.summary("spectrum", eps_nev=3, **options)
    exact = Problem((400,), options["sgn_depth"], options["sgn_eta"]).eigenvalues(summary)
    assert exact[1] - exact[0] < 1e-6 * exact[-1]
    assert ends(summary) == pytest.approx(exact[[0, -1]], rel=1e-6)
    assert summary["lowest_eigenvalues"] == pytest.approx(exact[:3], rel=1e-6)
    assert summary["highest_eigenvalues"] == pytest.approx(exact[:-4:-1], rel=1e-6)


@pytest.mark.parametrize("constraint", ["velocity", "pressure"])
def test_still_water_on_a_flat_bed_attains_the_bound(sgn, constraint):
    summary = sgn.summary("spectrum", sgn_n=(15, 12), sgn_length=(9, 7), sgn_depth=2, sgn_constraint=constraint)
    assert [*ends(summary), summary["kappa_ub"], summary["gamma_p"]] == pytest.approx([1, 1, 1, 1], abs=1e-9)
    assert summary["within_bound"] and summary["quasi_optimal"]
    if constraint == "pressure":
        assert 1 - 1e-4 <= summary["pressure_kappa"] < 1.2


@pytest.mark.parametrize("sigma, alpha, ranks", [(1, 0.1, 2), (1e6, 1e5, 1)])
def test_bad_coefficients_fail_the_check(sgn, sigma, alpha, ranks):
    summary = sgn.summary("spectrum", status=1, ranks=ranks, sgn_sigma=sigma, sgn_alpha=alpha, **paper_problem(64))
    assert not summary["within_bound"]
    assert summary["lambda_max"] > 1 or summary["lambda_min"] < 1 / summary["kappa_ub"]


def test_balanced_coefficients_are_held_to_their_own_interval(sgn):
    summary = sgn.summary("spectrum", sgn_coefficients="balanced", **random_problem(9, (64,)).options)
    assert summary["bound_lower"] <= summary["lambda_min"] < 1 < summary["lambda_max"] <= summary["bound_upper"]
    assert summary["bound_upper"] / summary["bound_lower"] == pytest.approx(summary["kappa_ub"])


@pytest.mark.parametrize("n, dispersion", [((64,), 1), ((14, 12), 1.159)])
def test_optimum_of_problem_p(sgn, n, dispersion):
    problem = random_problem(10, n, dispersion=dispersion)
    summary = sgn.summary("spectrum", **problem.options)
    densities = problem.energy_densities()

    def extremes(sigma, alpha):
        scale = np.array([sigma, sigma, alpha])**-0.5
        values = np.linalg.eigvalsh(densities * np.outer(scale, scale))
        return values.max(), values.min()

    best = scipy.optimize.minimize_scalar(lambda t: np.divide(*extremes(np.exp(t), 1)), tol=1e-12)
    assert summary["gamma_p"] == pytest.approx(best.fun, rel=1e-7)
    assert extremes(summary["sigma_p"], summary["alpha_p"]) == pytest.approx((1, 1 / best.fun), rel=1e-7)
    assert best.fun <= summary["kappa_ub"] <= LAMBDA_PLUS / LAMBDA_MINUS * best.fun
    assert summary["quasi_optimal"]


@pytest.mark.parametrize("eta, plain, family", [("1+0.05*cos(x)", [True] * 3 + [False], True),
                                                ("1+0.3*cos(x)", [True, True, False, False], True),
                                                ("1+0.9*cos(x)", [True, True, False, False], False)])
def test_zero_stability_agrees_with_the_roots(sgn, eta, plain, family):
    summary = sgn.summary("spectrum", sgn_n=64, sgn_length=2 * np.pi, sgn_depth=1, sgn_eta=eta)

    def stable(order, delta, scale=1):
        difference, c = np.poly([1] * order), np.poly([1 - delta] * order)
        return all(abs(np.roots(difference + scale * value * (c - difference))).max() < 1 for value in ends(summary))

    assert [summary[f"sbdf{order}_zero_stable"] for order in (1, 2, 3, 4)] == plain
    assert [stable(order, 1) for order in (1, 2, 3, 4)] == plain
    for order in (3, 4):
        delta, scales = summary[f"sbdf{order}_delta"], np.geomspace(0.5, 20, 200)
        assert (delta > 0) == family
        assert not family or any(stable(order, 0.9 * delta, scale) for scale in scales)
        assert delta == 1 or not any(stable(order, max(1.1 * delta, 0.05), scale) for scale in scales)


@pytest.mark.parametrize("n, ranks", [((64,), 1), ((16, 15), 2)])
def test_pressure_form_reports_its_condition_number(sgn, n, ranks):
    """Without a preconditioner the eigenvalues are those of S; with it, they bound CG's own estimates closely."""
    problem = random_problem(11, n)
    options = dict(problem.options, sgn_constraint="pressure")
    bare = sgn.summary("spectrum", ranks=ranks, pc_type="none", **options)
    assert ends(bare, "pressure_") == pytest.approx(problem.pressure_eigenvalues()[[0, -1]], rel=1e-4)

    summary = sgn.summary("spectrum", ranks=ranks, **options)
    noise = "sin(1000*x^2+777*y^2)" if len(n) == 2 else "sin(1000*x^2)"
    output = sgn("solve", sgn_rhs_x=noise, ksp_rtol=1e-14, ksp_view_singularvalues=True,
                 **options).stdout
    greatest, least = map(float, re.search(r"values: max (\S+) min (\S+)", output).groups())
    assert 0.95 * least < summary["pressure_lambda_min"] < 1.0002 * least
    assert 0.9998 * greatest < summary["pressure_lambda_max"] < 1.05 * greatest
    assert summary["pressure_kappa"] == pytest.approx(greatest / least, rel=0.1)
    assert summary["pressure_kappa"] < summary["kappa"] and summary["within_bound"]


@pytest.mark.parametrize("options", [dict(eps_type="lobpcg"), dict(eps_type="lapack"), dict(eps_type="jd"),
                                     dict(eps_type="lanczos"), dict(eps_conv_abs=True),
                                     dict(eps_tol=1e-11, eps_ncv=30)])
def test_eps_options(sgn, options):
    problem = random_problem(12, (48,))
    output = sgn("spectrum", eps_view=True, sgn_summary="s.json", **problem.options, **options).stdout
    summary = json.loads((sgn.folder / "s.json").read_text())
    assert f"type: {options.get('eps_type', 'krylovschur')}" in output
    assert ends(summary) == pytest.approx(problem.eigenvalues(summary)[[0, -1]], rel=options.get("eps_tol", 1e-6))


# Of an accepted option, either -eps_view shows this text, or a warning names the option.
EFFECTS = {
    **{f"-eps_type {name}": f"type: {name}" for name in listed_types("slepceps.h", "EPS")},
    **{f"-st_type {name}": f"type: {name}" for name in listed_types("slepcst.h", "ST")},
    **dict.fromkeys(f"-eps_{name}" for name in """
        largest_magnitude smallest_magnitude largest_real smallest_real largest_imaginary smallest_imaginary all
        target_imaginary hermitian non_hermitian harmonic_relative harmonic_right harmonic_largest refined
        refined_harmonic conv_norm conv_user stop_user two_sided""".split()),
    **dict.fromkeys(["-eps_balance oneside", "-eps_ncv 2", "-eps_tol 0", "-eps_tol 2", "-eps_target nan",
                     "-eps_threshold_absolute 0.5", "-eps_conv_abs -eps_type lanczos", "-st_pc_type jacobi",
                     "-st_transform 0", "-rg_type interval -rg_interval_endpoints 0.4,2,-1,1", "-ksp_type gmres",
                     "-pc_type none"]),
    "-eps_gen_non_hermitian": "generalized non-symmetric", "-eps_pos_gen_non_hermitian": "positive definite B",
    "-eps_gen_indefinite": "symmetric-indefinite", "-eps_conv_abs": "test: absolute", "-eps_ncv 9": "(ncv): 9",
    "-eps_mpd 7": "(mpd): 7", "-eps_tol 1e-9": "tolerance: 1e-09", "-eps_true_residual": "true residuals",
    "-eps_harmonic": "harmonic Ritz", "-eps_max_it 77": "iterations: 77", "-st_shift 0.01": "shift: 0.01",
    "-st_ksp_type cg": "type: cg", "-eps_target 0.5 -eps_target_real": "along the real axis",
    "-eps_target 0.5 -st_type cayley": "type: cayley", "-eps_target 0.5 -eps_type jd": "closest to target",
    "-eps_target 0.5 -st_type shift": "closest to target",
}
MUST_WORK = {f"-eps_type {name}" for name in ("krylovschur", "arnoldi", "lanczos", "lobpcg", "gd", "jd", "lapack")}


@pytest.mark.parametrize("words", EFFECTS)
def test_every_slepc_option_works_or_is_named(sgn, words):
    problem, name = random_problem(12, (24,)), words.split()[0]
    result, summary = attempt(sgn, "spectrum", *words.split(), eps_nev=2, eps_view=True, **problem.options)
    if result.returncode:
        assert result.returncode in (2, 3) and name in result.stderr
        assert not summary if result.returncode == 2 else "lambda_min" not in summary
        assert words not in MUST_WORK and (not EFFECTS[words] or name in ("-eps_type", "-st_type"))
        return
    assert name in result.stderr or EFFECTS[words] and EFFECTS[words] in result.stdout
    exact = problem.eigenvalues(summary)
    assert summary["lowest_eigenvalues"] == pytest.approx(exact[:2], rel=1e-6)
    assert summary["highest_eigenvalues"] == pytest.approx(exact[:-3:-1], rel=1e-6)
    if name == "-eps_target":
        assert summary["selected_eigenvalues"] == pytest.approx(exact[np.argsort(abs(exact - 0.5))[:2]], rel=1e-6)


SQUARE = "0.1-0.05*exp(-20*((x-0.5)^2+(y-0.5)^2))"


@pytest.mark.parametrize("n, eta, count, options", [
    ((12, 12), SQUARE, 5, dict(eps_target=0.3)), ((12, 12), SQUARE, 9, dict(eps_type="lanczos")),
    ((48,), "0.1+0.03*cos(6*pi*x)", 6, {}), ((6, 6), SQUARE, 3, dict(ranks=2)), ((4, 4), SQUARE, 31, {})])
def test_a_multiple_eigenvalue_is_listed_as_often_as_it_occurs(sgn, n, eta, count, options):
    problem = Problem(n, eta, eta)
    summary = sgn.summary("spectrum", eps_nev=count, **problem.options, **options)
    exact = problem.eigenvalues(summary)
    lists = dict(lowest=exact[:count], highest=exact[::-1][:count])
    if "eps_target" in options:
        lists["selected"] = exact[np.argsort(abs(exact - options["eps_target"]))[:count]]
    assert any(abs(np.diff(values)).min() < 1e-12 for values in lists.values())
    for part, values in lists.items():
        assert summary[part + "_eigenvalues"] == pytest.approx(values, rel=1e-6), part


def test_eigenvalues_near_a_target(sgn):
    options = paper_problem(200)
    problem = Problem((200,), options["sgn_depth"], options["sgn_eta"])
    summary = sgn.summary("spectrum", eps_target=0.1, eps_nev=3, **problem.options)
    exact = problem.eigenvalues(summary)
    assert summary["selected_eigenvalues"] == pytest.approx(exact[np.argsort(abs(exact - 0.1))[:3]], rel=1e-6)
    assert summary["lowest_eigenvalues"] == pytest.approx(exact[:3], rel=1e-6)


@pytest.mark.parametrize("options", [dict(eps_max_it=1), dict(st_pc_type="none")])
def test_an_unconverged_value_is_never_reported(sgn, options):
    message = sgn.refuses("spectrum", status=3, sgn_summary="s.json", **paper_problem(512, eta_0=10), **options)
    assert "-eps_" in message
    assert "lambda" not in (sgn.folder / "s.json").read_text()


@pytest.mark.parametrize("options, named", [
    (dict(sgn_spectrum_all=True), "4096"),
    (dict(eps_interval="0.1,0.2"), "-sgn_spectrum_all"),
    (dict(eps_type="nonesuch"), "nonesuch"),
    (dict(eps_nev=6000), "-eps_nev"),
])
def test_refusals(sgn, options, named):
    assert named in sgn.refuses("spectrum", **paper_problem(5000), **options)
