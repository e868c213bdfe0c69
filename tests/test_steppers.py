"""The schemes: their orders, their starts, their automatic steps, and the linearly implicit ones' choices."""
import re

import numpy as np
import pytest

from cases import S1, V1

SHORT = {**S1.options, "sgn_n": 768, "ts_max_time": 12}
ORDERS = {"rk4": 4, "ab2": 2, "ab3": 3, "ab4": 4, "sbdf2": 2, "sbdf3": 3, "sbdf4": 4}
COLLISION = dict(sgn_n=512, sgn_length=80, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=(0.5, 0.5),
                 sgn_soliton_x=(28, 52), sgn_soliton_angle=(0, 180), ts_max_time=18)


def observed_order(sgn, step, **options):
    coarse, fine = (S1.error(sgn.run(**SHORT, ts_dt=dt, **options)) for dt in (step, step / 2))
    return np.log2(coarse / fine)


@pytest.mark.parametrize("form", ["hamiltonian", "momentum"])
@pytest.mark.parametrize("scheme", ORDERS)
def test_order(sgn, scheme, form):
    step = 0.1 if scheme == "rk4" else 0.04
    assert observed_order(sgn, step, ts_type=scheme, sgn_form=form) == pytest.approx(ORDERS[scheme], abs=0.25)


@pytest.mark.parametrize("scheme", ["ab4", "sbdf2", "sbdf4"])
def test_uneven_record_times_cost_no_order(sgn, scheme):
    order = observed_order(sgn, 0.04, ts_type=scheme, sgn_output_interval=1.7, sgn_gauge_x=60,
                           sgn_gauge_interval=1.1333,
                           sgn_gauge_output="gauges.csv")
    assert order > ORDERS[scheme] - 0.3


@pytest.mark.parametrize("scheme", [*ORDERS, "ssp"])
def test_automatic_step_is_stable_accurate_and_printed(sgn, scheme):
    printed = sgn("run", **S1.options, sgn_n=512, ts_type=scheme, sgn_output="fields.nc").stdout
    assert 0.005 < float(re.search(r"dt = ([0-9.e-]+)", printed)[1]) < 0.2
    assert S1.error(sgn.fields("fields.nc")) < (2e-3 if ORDERS.get(scheme, 2) == 2 else 2e-5)


@pytest.mark.parametrize("scheme", ["rk4", "sbdf2", "sbdf3"])
def test_automatic_step_follows_waves_that_shorten(sgn, scheme):
    assert V1.error(sgn.run(**V1.options, sgn_n=1024, ts_type=scheme)) < (1e-2 if scheme == "sbdf2" else 1e-4)


def test_adaptive_scheme_follows_its_tolerance(sgn):
    loose, tight = (sgn.run(**SHORT, ts_type="rk", ts_rk_type="5dp", ts_rtol=tolerance, ts_atol=tolerance / 100,
                            sgn_output_interval=5) for tolerance in (1e-5, 1e-8))
    assert list(tight["time"]) == [0, 5, 10, 12]
    assert loose["summary"]["steps"] < tight["summary"]["steps"]
    assert S1.error(tight) < min(1e-6, S1.error(loose) / 30)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_sbdf_solves_only_at_the_start(sgn, order):
    summary = sgn.summary("run", **SHORT, ts_type=f"sbdf{order}", ts_dt=0.04, sgn_output="fields.nc",
                          sgn_output_interval=2.5)
    assert summary["steps"] > 299
    assert summary["solves"] == 1 + 4 * (order - 1)


def test_sbdf2_keeps_its_order_through_a_collision(sgn):
    reference = sgn.run(**COLLISION, ts_dt=0.02)["zeta"][-1]
    coarse, fine = (np.abs(sgn.run(**COLLISION, ts_type="sbdf2", ts_dt=dt)["zeta"][-1] - reference).max()
                    for dt in (0.01, 0.005))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.15)


def test_sbdf2_in_two_dimensions(sgn):
    options = dict(sgn_n=(32, 25), sgn_length=(20, 16), sgn_gravity=1, sgn_depth="1 + 0.2*cos(pi*x/10)*cos(pi*y/8)",
                   sgn_zeta="0.02*exp(cos(pi*x/10) + cos(pi*y/8))", sgn_boundary="periodic,wall", ts_max_time=5)
    reference = sgn.run(**options, ts_dt=0.05)["zeta"][-1]
    coarse, fine = (np.abs(sgn.run(**options, ts_type="sbdf2", ts_dt=dt, ranks=2)["zeta"][-1] - reference).max()
                    for dt in (0.04, 0.02))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.15)


def test_frozen_coefficients_hold_for_one_wave_but_not_for_two(sgn):
    assert S1.error(sgn.run(**SHORT, ts_type="sbdf2", ts_dt=0.02, sgn_sbdf_frozen=True)) < 2e-3
    message = sgn.refuses("run", **COLLISION, ts_type="sbdf2", ts_dt=0.01, sgn_sbdf_frozen=True, status=3)
    assert "no longer hold" in message and "-sgn_sbdf_frozen" in message


@pytest.mark.parametrize("options, cure", [
    (dict(sgn_depth="1 + 0.9*cos(pi*x/100)", ts_type="sbdf4"), "sbdf2"),
    (dict(ts_type="sbdf4", sgn_sbdf_delta=1), "-sgn_sbdf_delta"),
    (dict(ts_type="sbdf2", sgn_sigma=0.5), "-sgn_sigma"),
    (dict(ts_type="beuler"), "rk4"),
    (dict(ts_adapt_type="basic"), "5dp"),
])
def test_schemes_that_cannot_work_are_refused(sgn, options, cure):
    assert cure in sgn.refuses("run", **{**SHORT, **options})


@pytest.mark.parametrize("scheme, form", [("sbdf3", "momentum"), ("sbdf4", "hamiltonian")])
def test_the_filter_keeps_a_small_delta_stable(sgn, scheme, form):
    options = dict(sgn_n=192, sgn_length=80, sgn_gravity=1, sgn_depth="1 - 0.7*exp(-((x - 45)/8)^2)",
                   sgn_zeta="0.005*exp(-((x - 25)/4)^2)", sgn_dealias="filter", sgn_form=form, ts_max_time=5)
    run, reference = sgn.run(**options, ts_type=scheme), sgn.run(**options, ts_dt=0.02)
    assert np.abs(run["zeta"] - reference["zeta"]).max() < 1e-5 * 0.005
