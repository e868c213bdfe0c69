"""The Python package, in this process, against exact solutions and the program."""
import ctypes
import gc
import os
import re
import signal
import sys
import warnings

import matplotlib
import numpy as np
import pytest
import sgn as package
import xarray
from scipy.sparse.linalg import cg

from conftest import BUILD, ROOT
from runs import WAVE, solitary

SMALL = dict(sgn_n=32, sgn_length=12, sgn_depth=1, sgn_zeta="0.01*sin(pi*x/6)")
pytestmark = pytest.mark.filterwarnings("error::sgn.SGNWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def test_a_run_is_the_exact_wave_and_the_programs_file(sgn, capfd):
    options = dict(WAVE, ts_max_time=1, sgn_map_window=0)
    result = package.run(**options, sgn_gauge_x=np.array([39.5, 42]), sgn_gauge_velocity=True)
    assert capfd.readouterr() == ("", "") and set(os.listdir()) <= {"cache"}
    assert abs(result.zeta[-1] - solitary(result.x, 1)).max() < 1e-6
    assert abs(result.gauge_zeta.sel(gauge="x=42") - solitary(42, result.gauge_time)).max() < 1e-6
    speed = np.sqrt(1.2) * result.gauge_zeta / (1 + result.gauge_zeta)
    assert abs(result.gauge_u - speed).max() < 1e-6 and result.attrs["steps"] == 50
    sgn("run", **options, sgn_output="program.nc")
    xarray.testing.assert_allclose(result.drop_dims(["gauge", "gauge_time"]), xarray.load_dataset("program.nc"))


def test_arrays_take_the_place_of_formulas_and_of_a_cases(tmp_path):
    (tmp_path / "case").write_text("-sgn_length 12,8\n-sgn_depth 7\n-sgn_zeta 1\n-ts_max_time 0.2\n")
    x, y = np.meshgrid(*package.coordinates("case", sgn_n=(24, 16)))
    depth = 1 + 0.1 * np.cos(np.pi * x / 6) * np.sin(np.pi * y / 4)
    arrays = package.run("case", sgn_depth=xarray.DataArray(depth.T, dims=("x", "y")),
                         sgn_eta=depth + 0.01 * np.sin(np.pi * x / 6), sgn_v=0.01 * np.cos(np.pi * x[:1] / 6))
    formulas = package.run("case", sgn_n=(24, 16), sgn_depth="1+0.1*cos(pi*x/6)*sin(pi*y/4)",
                           sgn_zeta="0.01*sin(pi*x/6)", sgn_v="0.01*cos(pi*x/6)")
    xarray.testing.assert_allclose(arrays, formulas, atol=1e-10)
    assert arrays.attrs["sgn_depth"] == "given as a field"


def test_studies_on_a_flat_bed_at_rest_find_that_a_is_g():
    flat = dict(sgn_n=32, sgn_length=12, sgn_depth=1)
    assert package.solve(**flat, sgn_rhs_x=np.cos(np.arange(32.0)))["iterations"] == 1
    assert package.spectrum(**flat, sgn_spectrum_all=True)["eigenvalues"] == pytest.approx([1] * 32)


def test_a_problem_advances_saves_and_continues():
    with package.Problem(**WAVE) as problem:
        energy, seen = problem["energy"], []
        problem.advance(0.5, lambda now: seen.append(abs(problem["zeta"] - solitary(problem.x, now.time)).max()))
        assert len(seen) == 25 and max(seen) < 1e-6
        problem.save("half")
    with pytest.raises(package.Error, match="closed"):
        problem["zeta"]
    problem = package.Problem(**WAVE, sgn_restart="half")
    assert problem.time == 0.5
    problem.advance(1)
    assert abs(problem["zeta"] - solitary(problem.x, 1)).max() < 1e-6 and problem["energy"] == pytest.approx(energy)


def test_the_operators_have_their_symbols_and_serve_scipy():
    """Over a flat bed, G u = h u - h^3 / 3 grad div u."""
    problem = package.Problem(sgn_n=(16, 12), sgn_length=(2 * np.pi, 2 * np.pi), sgn_depth=2)
    x, y = np.meshgrid(problem.x, problem.y)
    u = np.ravel([np.sin(3 * x), np.sin(x)])
    assert problem.G @ u == pytest.approx(np.ravel([(2 + 8 / 3 * 9) * np.sin(3 * x), 2 * np.sin(x)]), abs=1e-11)
    assert problem.A_inverse @ (problem.A @ u) == pytest.approx(u, abs=1e-12)
    problem = package.Problem(**{**SMALL, "sgn_depth": "1+0.3*cos(pi*x/6)"})
    u, steps = np.cos(np.arange(32.0) ** 2), []
    solution, failed = cg(problem.G, problem.G @ u, M=problem.A_inverse, atol=0, callback=steps.append)
    assert not failed and len(steps) < 20 and solution == pytest.approx(u, abs=1e-3)


@pytest.mark.parametrize("error, options, cause", [
    (package.InputError, dict(sgn_lenght=3), "did you mean -sgn_length"),
    (package.InputError, dict(ksp_type="none_such"), "-ksp_type none_such"),
    (package.InputError, dict(sgn_depth=np.ones(31)), r"shape \(31,\)"),
    (package.InputError, dict(sgn_depth=np.full(32, np.nan)), "not finite"),
    (package.InputError, dict(sgn_depth=lambda x: x), "function"),
    (package.InputError, dict(sgn_depth="1\0+x"), "zero byte"),
    (package.InputError, dict(case="absent"), "absent"),
    (package.OutputError, dict(sgn_output="absent/f.nc"), "folder"),
    (package.ComputationError, dict(ts_dt=5, ts_max_time=1000), "t = "),
])
@pytest.mark.filterwarnings("ignore::sgn.SGNWarning")
def test_errors_are_exceptions(error, options, cause, capfd):
    with pytest.raises(error, match=cause):
        package.run(**{**SMALL, "ts_max_time": 1, **options})
    assert capfd.readouterr() == ("", "")


def test_warnings_are_pythons_and_options_do_not_carry_over():
    with pytest.warns(package.SGNWarning, match="no effect.*-sgn_rhs_x") as caught:
        first = package.run(**SMALL, ts_max_time=1, ts_type="ab3", sgn_rhs_x=1)
    assert caught[0].filename == __file__
    assert (first.attrs["ts_type"], package.run(**SMALL, ts_max_time=1).attrs["ts_type"]) == ("ab3", "rk4")
    with pytest.raises(package.SGNWarning):
        package.run(**SMALL, ts_max_time=1, sgn_rhs_x=1)


def test_ctrl_c_stops_the_work_and_loses_nothing():
    def interrupt(progress):
        if progress.steps == 5 or progress.done is None:
            os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        options = dict(SMALL, ts_dt=0.1, ts_max_time=2, sgn_checkpoint="c")
        with pytest.raises(KeyboardInterrupt, match="t = 0.5; to continue"):
            package.run(**options, progress=interrupt)
        assert package.run(**options, sgn_restart="c").time.values == pytest.approx([0.5, 2])
        with pytest.raises(KeyboardInterrupt):
            package.spectrum(**SMALL, progress=interrupt)
        problem = package.Problem(**SMALL, ts_dt=0.1)
        with pytest.raises(KeyboardInterrupt):
            problem.advance(2, interrupt)
        assert problem.time == pytest.approx(0.5)
        problem.advance(2)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)


def test_progress_appears_once_a_run_is_slow(monkeypatch, capfd):
    monkeypatch.setattr(package.progress, "_QUIET_SECONDS", 0)
    package.run(**SMALL, ts_dt=0.25, ts_max_time=1)
    assert capfd.readouterr().err.startswith("sgn: 25%, t = 0.25, step 1,")


def test_figures_leave_matplotlibs_settings_alone():
    settings = dict(matplotlib.rcParams)
    result = package.run(**SMALL, ts_max_time=1, sgn_gauge_x=3)
    np.savetxt("measured", [[0, 0.01], [0.5, 0.002], [1, -0.003]])
    line, marks = package.plot(result, show="gauges", tlim=(-1e-9, 2), measured=["measured"]).axes[0].lines
    assert list(marks.get_ydata()) == [0.01, 0.002, -0.003]
    assert list(line.get_ydata()) == list(result.gauge_zeta.values[:, 0])
    assert package.plot(result, show="bed", dpi=40)._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(package.InputError, match="the result does not hold v"):
        package.plot(result, field="v")
    assert dict(matplotlib.rcParams) == settings


def test_an_array_lifts_the_bed_through_kajiuras_filter():
    uplift = 1e-6 * np.cos(2 * np.pi * np.arange(32) / 32)
    sea = dict(sgn_length=12, sgn_depth=2, ts_max_time=0.1)
    result = package.run(**sea, sgn_uplift=uplift, sgn_checkpoint="run.chk")
    assert result.zeta.values[0] == pytest.approx(uplift / np.cosh(np.pi / 3), abs=1e-11)
    with pytest.raises(package.InputError, match="do not move the bed as"):
        package.run(**sea, sgn_uplift=2 * uplift, sgn_restart="run.chk")


def test_a_picture_shows_the_bed_where_it_has_moved():
    result = package.run(**SMALL, sgn_uplift="0.2*sin(pi*x/6)*sin(t)^2", ts_max_time=1)
    panel = next(axes for axes in package.plot(result).axes if axes.get_title("left").startswith("water and bed"))
    x, bed = panel.lines[0].get_data()
    assert bed == pytest.approx(0.2 * np.sin(np.pi * x / 6) * np.sin(1) ** 2 - 1, abs=1e-6)


def test_the_page_runs_and_a_missing_library_is_named(sgn):
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL))
    sgn.environment.update(PYTHONPATH=str(ROOT / "python"), SGN_BUILD=str(BUILD))
    sgn("-W", "error::UserWarning", "-c", code + "assert not failed", program=sys.executable)
    assert (sgn.folder / "gauges.png").exists()
    sgn.environment["SGN_LIBRARY"] = "absent.so"
    assert "needs the library libsgn" in sgn("-c", code, program=sys.executable, status=1).stderr
    assert sgn("--version").stdout.split() == ["sgn", package.__version__]


def in_use():
    """The bytes that malloc has handed out, and the open files."""
    class Usage(ctypes.Structure):
        _fields_ = [("counts", ctypes.c_size_t * 10)]

    gc.collect()
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = Usage
    counts = mallinfo().counts
    return np.array([counts[4] + counts[7], len(os.listdir("/proc/self/fd"))], float)


@pytest.mark.skipif(not hasattr(ctypes.CDLL(None), "mallinfo2"), reason="it needs the GNU C library")
def test_many_runs_leak_no_field_and_no_file():
    """A field takes 128 kB here, so one that any of these leaked would show."""
    large = dict(SMALL, sgn_n=(128, 128), ts_max_steps=1, ts_max_time=1, sgn_output="f.nc",
                 sgn_fftw_planning="estimate")

    def round_of_runs():
        package.run(**large, sgn_checkpoint="c")
        for bad in (dict(sgn_depth="1/(x-x)"), dict(sgn_zeta=-2), dict(ts_type="none_such"), dict(sgn_gauge_x=99),
                    dict(sgn_restart="c", sgn_gravity=1), dict(sgn_restart="f.nc", sgn_output=None)):
            with pytest.raises(package.InputError), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                package.run(**{**large, **bad})

    round_of_runs()
    before = in_use()
    for _ in range(3):
        round_of_runs()
    grown = in_use() - before
    assert grown[0] < 2 * 128e3 and grown[1] == 0
