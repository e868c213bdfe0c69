"""-sgn_accuracy: the error that it reaches, the step that follows the flow, and the choices that it makes."""
import re

import numpy as np
import pytest

from runs import solitary

WAVE = dict(sgn_n=384, sgn_length=100, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2, sgn_soliton_x=40,
            ts_max_time=10)
# A long wave that is quick on the shelf, and slow again beyond it.
SHELF = dict(sgn_n=384, sgn_length=120, sgn_gravity=1, sgn_depth="1 - 0.3*(tanh((x - 45)/3) - tanh((x - 60)/3))",
             sgn_soliton_amplitude=0.08, sgn_soliton_x=22, ts_max_time=70)


def steps_taken(printed):
    return [float(word) for word in re.search(r"^steps +from (\S+) to (\S+) long", printed, re.M).groups()]


@pytest.mark.parametrize("scheme", ["rk4", "ab4"])
@pytest.mark.parametrize("accuracy", [1e-3, 1e-5, 1e-7])
def test_the_error_is_near_what_was_asked(sgn, accuracy, scheme):
    run = sgn.run(**WAVE, sgn_accuracy=accuracy, ts_type=scheme)
    error = np.abs(run["zeta"][-1] - solitary(run["x"], 10)).max() / 0.2
    assert accuracy / 30 < error < 2 * accuracy


def test_the_step_shrinks_on_a_shelf_and_grows_beyond_it(sgn):
    exact = sgn.run(**SHELF, ts_dt=0.04, ksp_rtol=1e-10, sgn_constraint="pressure")["zeta"][-1]
    printed = sgn("run", **SHELF, sgn_accuracy=1e-4, sgn_output="fields.nc", ts_monitor=True).stdout
    assert np.abs(sgn.fields("fields.nc")["zeta"][-1] - exact).max() < 2e-4 * 0.08
    steps = np.diff([float(time) for time in re.findall(r"TS dt \S+ time (\S+)", printed)])
    assert steps[0] > 1.3 * steps.min() and steps[-1] > 1.2 * steps.min()
    assert steps_taken(printed) == pytest.approx([steps.min(), steps.max()], rel=0.01)


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_step_after_cg_gives_less_error_from_fewer_iterations(sgn, ranks):
    basin = dict(sgn_n=(48, 40), sgn_length=(24, 20), sgn_boundary="wall", sgn_gravity=1, ts_dt=0.25, ts_max_time=15,
                 sgn_depth="1 - 0.7*exp(-((x - 14)^2 + (y - 9)^2)/12)", sgn_zeta="0.02*exp(-((x - 5)/3)^2)",
                 sgn_accuracy=1e-3, ranks=ranks)
    automatic = sgn.run(**basin)
    tolerance = re.search(r"cg to (\S+)", sgn("run", **basin).stdout)[1]
    exact, plain = (sgn.run(**basin, ksp_rtol=rtol) for rtol in (1e-10, tolerance))
    errors = [np.abs(run["zeta"][-1] - exact["zeta"][-1]).max() for run in (automatic, plain)]
    assert errors[0] < min(1e-4 * 0.02, errors[1] / 2)
    assert automatic["summary"]["iterations"] < plain["summary"]["iterations"]


@pytest.mark.parametrize("option", ["-ksp_cg_single_reduction", "-ksp_initial_guess_nonzero 0", "-ksp_knoll",
                                    "-ksp_norm_type unpreconditioned", "-ksp_type gmres", "-pc_type lu",
                                    "-sgn_warm_start 0", "-ksp_monitor_true_residual", "-ksp_min_it 2"])
def test_other_solvers_reach_the_accuracy_or_are_refused(sgn, option):
    result = sgn("run", *option.split(), **WAVE, sgn_accuracy=1e-5, sgn_output="fields.nc", status=None)
    if result.returncode:
        assert option.split()[0] in ("-ksp_knoll", "-ksp_min_it") and "-ksp_" in result.stderr
        return
    run = sgn.fields("fields.nc")
    assert np.abs(run["zeta"][-1] - solitary(run["x"], 10)).max() < 2e-5 * 0.2


def test_the_solvers_error_does_not_shorten_the_step_on_a_steep_bed(sgn):
    ridges = dict(sgn_n=512, sgn_length=30, sgn_boundary="wall", sgn_gravity=1, sgn_depth="1 + 0.6*cos(pi*x)",
                  sgn_zeta="0.01*exp(-(x - 8)^2)", ts_max_time=30, sgn_accuracy=1e-4)
    assert sgn.summary("run", **ridges)["steps"] < 1.2 * sgn.summary("run", **ridges, ksp_rtol=1e-10)["steps"]


def test_the_choices_and_what_overrides_them(sgn):
    assert re.search("two_thirds.*velocity form", sgn("run", **WAVE).stdout, re.S)
    assert re.search("two_thirds.*pressure form", sgn("run", **WAVE, sgn_accuracy=1e-3).stdout, re.S)
    coarse = dict(WAVE, sgn_n=48, sgn_accuracy=1e-3)
    assert "dealiasing filter" in sgn("run", **coarse).stdout
    printed = sgn("run", **coarse, sgn_dealias="two_thirds", sgn_constraint="velocity", ts_dt=0.25,
                  ksp_rtol=1e-9).stdout
    assert re.search("two_thirds.*velocity form.*cg to 1e-09.*all 0.25 long", printed, re.S)


@pytest.mark.parametrize("stop", [3, 30, 32])
def test_a_restart_in_the_middle_of_a_measurement_takes_the_same_steps(sgn, stop):
    options = dict(SHELF, ts_max_time=30, sgn_accuracy=1e-3, ksp_rtol=1e-12)
    unbroken = sgn.run(**options)
    sgn("run", **options, ts_max_steps=stop, sgn_checkpoint="run.chk")
    summary = sgn.summary("run", **options, sgn_restart="run.chk", sgn_output="rest.nc")
    assert summary["steps"] == unbroken["summary"]["steps"]
    assert np.abs(sgn.fields("rest.nc")["zeta"][-1] - unbroken["zeta"][-1]).max() < 1e-10


@pytest.mark.parametrize("accuracy", [0, -1, 3, 1e-20, "nan"])
def test_an_accuracy_that_is_no_share_is_refused(sgn, accuracy):
    assert "-sgn_accuracy" in sgn.refuses("run", **WAVE, sgn_accuracy=accuracy)


def test_an_accuracy_replaces_the_step_and_the_tolerance_of_a_case(sgn):
    (sgn.folder / "case.opts").write_text("-ts_dt 0.5\n-ksp_rtol 1e-2\n")
    run = sgn.run("case.opts", **WAVE, sgn_accuracy=1e-5)
    assert np.abs(run["zeta"][-1] - solitary(run["x"], 10)).max() < 2e-5 * 0.2
