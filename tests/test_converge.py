"""sgn converge: the options that it prints meet the accuracy, and it says so where none do."""
import json
import signal
import subprocess

import numpy as np
import pytest
import sgn as package
from cases import solitary_wave
from runs import contents, is_written, wait_for

WAVE = dict(sgn_n=96, sgn_length=80, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2, sgn_soliton_x=40,
            ts_max_time=4)
BEACH = dict(sgn_n=60, sgn_length=30, sgn_boundary="wall", sgn_gravity=1, sgn_depth="1 - x^2/625", sgn_shoreline=True,
             sgn_zeta="0.01*exp(-x^2/25)", ts_max_time=36)


def write_case(sgn, options):
    (sgn.folder / "case.opts").write_text("".join(f'-{name} "{value}"\n' for name, value in options.items()))


def test_the_options_override_the_case_meet_the_accuracy_and_waste_little(sgn):
    write_case(sgn, dict(WAVE, ts_dt=2, ksp_rtol=0.1, sgn_output="f.nc", sgn_gauge_x=45, sgn_gauge_output="g.csv",
                         sgn_checkpoint="run.chk", sgn_summary="run.json"))
    for name in "f.nc", "g.csv", "run.chk", "run.json":
        (sgn.folder / name).write_text("results")
    before = contents(sgn.folder)
    result = sgn("converge", "case.opts", sgn_accuracy=1e-5)
    assert contents(sgn.folder) == before
    assert not result.stderr and result.stdout.count("sgn 1") == 1
    label, *options = result.stdout.splitlines()[-1].split()
    assert label == "options"
    assert "overwrite" in sgn.refuses("converge", "case.opts", sgn_summary="f.nc")

    def error(*words):
        run = sgn.run("case.opts", *options, *words, sgn_checkpoint="new.chk")
        return np.abs(run["zeta"][-1] - solitary_wave(run["x"] - 40, 4, 80)).max() / 0.2

    assert error() < 1e-5
    assert error("-sgn_n", int(0.7 * int(options[1]))) > 1e-5
    assert error("-ts_dt", 1.6 * float(options[options.index("-ts_dt") + 1])) > 1e-5


def test_a_standing_wave_in_2d_on_two_ranks(sgn):
    """So low that it is linear, and with so few modes that the coarsest grids hold it."""
    case = dict(sgn_n=(16, 8), sgn_length=(10, 20), sgn_boundary=("wall", "periodic"), sgn_gravity=1, sgn_depth=1,
                sgn_zeta="1e-6*cos(pi*x/2)*cos(pi*y/10)", ts_max_time=2.5)
    summary = sgn.summary("converge", **case, ranks=2)
    assert summary["converged"] and summary["accuracy"] == 1e-3 and 6 <= summary["n"][0] <= 10 and summary["n"][1] == 4
    run = sgn.run(*package.options.words(case), *summary["options"])
    k = np.hypot(np.pi / 2, np.pi / 10)
    frequency = k / np.sqrt(1 + k**2 / 3)
    exact = np.outer(np.cos(np.pi * run["y"] / 10), np.cos(np.pi * run["x"] / 2)) * np.cos(2.5 * frequency)
    error = np.abs(1e6 * run["zeta"][-1] - exact).max() / np.abs(exact).max()
    assert summary["error_estimate"] / 2 < error < 1e-3


def test_a_wavemaker_over_a_profile_keeps_its_box_and_outlives_grids_that_fail(sgn):
    (sgn.folder / "bed.csv").write_text("x,depth\n0,1\n15,1\n25,0.6\n40,0.6\n")
    case = dict(sgn_n=(12, 1), sgn_boundary="wall", sgn_depth_file="bed.csv", sgn_depth_smoothing=2,
                sgn_wave_zone=(0, 10), sgn_wave_amplitude=0.01, sgn_wave_period=3, sgn_sponge_x=(0, 10), ts_max_time=9)
    summary = sgn.summary("converge", **case, sgn_accuracy=0.02)
    assert summary["trial_steps"][0] is None
    chosen = sgn.run(*package.options.words(case), *summary["options"])
    assert chosen["y"][0] == pytest.approx(40 / 12 / 2)
    fine = sgn.run(**dict(case, sgn_n=5 * summary["n"][0]), sgn_accuracy=1e-5)["zeta"][-1].ravel()
    assert np.abs(chosen["zeta"][-1].ravel() - fine[2::5]).max() < 0.02 * np.abs(fine).max()


def test_run_up_meets_a_loose_accuracy_but_not_a_tight_one(sgn):
    summary = sgn.summary("converge", **BEACH, sgn_accuracy=0.1)
    chosen = sgn.summary("run", *package.options.words(BEACH), *summary["options"])
    assert chosen["run_up"] == pytest.approx(sgn.summary("run", **dict(BEACH, sgn_n=900))["run_up"], rel=0.1)
    assert "does not converge" in sgn("converge", **BEACH, sgn_accuracy=1e-5, sgn_max_points=140, status=1).stdout


def test_a_step_in_the_bed_does_not_converge(sgn):
    result = sgn("converge", sgn_n=48, sgn_length=20, sgn_boundary="wall", sgn_depth="x < 10 ? 1 : 0.3", ts_max_time=2,
                 sgn_zeta="0.05*exp(-(x - 6)^2/2)", sgn_max_points=170, sgn_summary="s.json", status=1)
    summary = json.loads((sgn.folder / "s.json").read_text())
    assert not summary["converged"] and summary["options"] == [] and summary["error_estimate"] > 1e-3
    assert max(summary["trial_nx"]) <= 170
    assert "does not converge" in result.stdout and len(result.stderr.splitlines()) <= 2
    assert float(result.stdout.partition("at x = ")[2].partition(",")[0]) == pytest.approx(10, abs=0.5)


def test_python_and_the_plot():
    summary = package.converge(**WAVE, ts_type="rk", ts_rk_type="5dp")
    assert summary["error_estimate"] < 1e-3 and "-ts_adapt_type" in summary["options"]
    panels = package.plot(summary).get_axes()[0].child_axes
    drawn = {error for panel in panels for line in panel.lines for error in line.get_ydata()}
    assert drawn >= set(summary["trial_error"]) - {None}
    with pytest.raises(package.InputError, match="array"):
        package.converge(**dict(WAVE, sgn_depth=np.ones(96)))


@pytest.mark.parametrize("change, message", [
    (dict(ts_max_time=None), "-ts_max_time"), (dict(sgn_accuracy=1e-12), "from 1e-10"),
    (dict(sgn_max_points=50), "-sgn_max_points"), (dict(sgn_depth="1 +"), "-sgn_depth"),
    (dict(ts_tipe="rk4"), "-ts_type"), (dict(sgn_soliton_amplitude=None, sgn_max_points=96), "stays level")])
def test_bad_input(change, message):
    with pytest.raises(package.InputError, match=message):
        package.converge(**{**WAVE, "sgn_soliton_x": None, **change})


def test_an_interrupt_stops_it(sgn):
    command = sgn.command("converge", **dict(WAVE, ts_max_time=1e5), sgn_summary="s.json")
    with subprocess.Popen(command, cwd=sgn.folder, env=sgn.environment, text=True, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE) as process:
        wait_for(lambda: is_written(sgn.folder / "s.json"), process)
        process.send_signal(signal.SIGINT)
        assert "stopped by SIGINT" in process.communicate(timeout=60)[1] and process.returncode == 3
    assert json.loads((sgn.folder / "s.json").read_text())["completed"] is False
