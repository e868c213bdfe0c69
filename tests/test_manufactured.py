"""The orders of the time steppers, and the accuracy in space, on the paper's manufactured solution and a 2D one."""
import numpy as np
import pytest
from conftest import ROOT
from variational_equations import Equations

CASE = ROOT / "options" / "manufactured.opts"


def errors(sgn, **options):
    """The greatest errors of eta and u at the final time, which the summary must state too."""
    result = sgn.run(CASE, **options)
    angle, phase = 2 * np.pi * result["x"], 10 * result["time"][-1]
    eta = result["depth"] + result["zeta"][-1]
    found = np.array([np.abs(eta - 2 - np.sin(angle) * np.sin(phase)).max(),
                      np.abs(result["u"][-1] - np.cos(angle) * np.cos(phase)).max()])
    assert [result["summary"]["error_eta"], result["summary"]["error_u"]] == pytest.approx(found, abs=1e-13)
    return found


@pytest.mark.parametrize("form", ["hamiltonian", "momentum"])
@pytest.mark.parametrize("scheme, order, step", [("rk4", 4, 2e-3), ("ab2", 2, 5e-4), ("ab3", 3, 5e-4),
                                                 ("ab4", 4, 5e-4), ("sbdf2", 2, 1e-4)])
def test_order(sgn, form, scheme, order, step):
    coarse, fine = (errors(sgn, sgn_n=32, sgn_form=form, ts_type=scheme, ts_dt=dt) for dt in (step, step / 2))
    assert np.log2(coarse / fine) == pytest.approx([order, order], abs=0.25)


@pytest.mark.parametrize("options", [dict(sgn_gravity=9.81, sgn_origin=0.3, sgn_n=33),
                                     dict(sgn_form="hamiltonian", sgn_constraint="pressure", sgn_n=64),
                                     dict(sgn_n=(32, 4), sgn_length=(1, 2), sgn_dealias="two_thirds", ranks=2)])
def test_forcing_is_exact(sgn, options):
    assert errors(sgn, ts_dt=5e-4, ts_max_time=0.1, **options).max() < 1e-8


@pytest.mark.parametrize("options, named", [(dict(sgn_length=2), "-sgn_length 1"), (dict(sgn_boundary="wall"), "walls"),
                                            (dict(sgn_dispersion=1.159), "-sgn_dispersion")])
def test_refuses_what_the_forcing_does_not_cover(sgn, options, named):
    assert named in sgn.refuses("run", CASE, **options)


# A state with no symmetry, a bed that slopes both ways, and vorticity, in a box of unequal sides.
LENGTHS, GRAVITY, FINEST = (2 * np.pi, np.pi), 2.5, 96
STATE = dict(sgn_depth="1+0.2*sin(x+0.4)*cos(2*y)+0.1*cos(x-2*y+1)", sgn_zeta="0.1*exp(sin(x+2*y))*cos(x-0.7)",
             sgn_u="0.2*sin(2*y+0.3)+0.1*exp(cos(x))*cos(2*y)", sgn_v="0.15*cos(x+1.1)*exp(sin(2*y)/2)-0.05")


def exact_rates(dispersion):
    x, y = np.meshgrid(*(length * np.arange(FINEST) / FINEST for length in LENGTHS))
    depth, zeta, *u = (eval(formula, vars(np), dict(x=x, y=y)) for formula in STATE.values())
    return Equations(LENGTHS, depth, GRAVITY, dispersion).rates(zeta, np.array(u))


def rate_error(sgn, n, exact, dispersion, **options):
    """Of the initial rates of zeta and G u, from seven records by a difference of order 6, against each one's peak."""
    step = 4e-3
    run = sgn.run(sgn_n=(n, n), sgn_length=LENGTHS, sgn_gravity=GRAVITY, sgn_dispersion=dispersion, ts_dt=step,
                  ts_max_time=6 * step, sgn_output_interval=step, ksp_rtol=1e-14, **STATE, **options)
    equations = Equations(LENGTHS, run["depth"], GRAVITY, dispersion)
    states = [equations.state(zeta, np.array([u, v])) for zeta, u, v in zip(run["zeta"], run["u"], run["v"])]
    rates = np.tensordot([-147, 360, -450, 400, -225, 72, -10], states, 1) / (60 * step)
    return (abs(rates - exact[:, ::FINEST // n, ::FINEST // n]).max(axis=(1, 2)) / abs(exact).max(axis=(1, 2))).max()


@pytest.mark.parametrize("dispersion, options", [
    (1.159, dict(sgn_constraint="velocity")), (1.159, dict(sgn_constraint="pressure")),
    (1.5, dict(sgn_form="momentum"))])
def test_rates_in_2d_converge_spectrally(sgn, dispersion, options):
    exact = exact_rates(dispersion)
    found = np.array([rate_error(sgn, n, exact, dispersion, **options) for n in (12, 24, 48)])
    coarse, fine = np.log2(found[:-1] / found[1:])
    assert 5 < coarse < fine and found[-1] < 2e-8, found  # the order itself grows with n
