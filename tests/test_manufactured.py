"""The orders of the time steppers, and the accuracy in space, on the paper's manufactured solution."""
import numpy as np
import pytest
from conftest import ROOT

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
