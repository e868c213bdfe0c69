"""Checkpoints and restarts: signals, kills, a full disk, and what a restart refuses."""
import json
import random
import resource
import shutil
import signal
import subprocess
import time

import netCDF4
import numpy as np
import pytest

from conftest import ROOT, Program
from runs import WAVE, contents, has_gauge_rows, is_written, read_gauges, solitary, start, wait_for

BASIN = dict(sgn_n=(16, 9), sgn_length=(20, 12), sgn_gravity=1, sgn_depth="1 + 0.05*cos(pi*x/10)*cos(pi*y/6)",
             sgn_zeta="0.02*cos(pi*x/10) + 0.01*sin(pi*y/6)", ts_dt=0.03, ksp_rtol=1e-13)
OUTPUTS = dict(sgn_output="f.nc", sgn_output_interval=0.5, sgn_gauge_x=(1, 7.3), sgn_gauge_y=2,
               sgn_gauge_output="g.csv", sgn_map_window=0.2, sgn_summary="s.json")
LONG = dict(**BASIN, **OUTPUTS, sgn_checkpoint="c")


def checkpoint_time(sgn):
    if not is_written(sgn.folder / "c"):
        return 0
    with netCDF4.Dataset(sgn.folder / "c") as checkpoint:
        return checkpoint.time


def assert_equals_unbroken_run(sgn, **options):
    """Compares the files in the folder with those of a run that has no checkpoints."""
    sgn("run", **{**BASIN, **OUTPUTS, "sgn_output": "ref.nc", "sgn_gauge_output": "ref.csv", "sgn_summary": "ref.json",
                  **options})
    out, reference = sgn.fields("f.nc"), sgn.fields("ref.nc")
    assert out.keys() == reference.keys() and list(out["time"]) == list(reference["time"])
    for name in out:
        np.testing.assert_allclose(out[name], reference[name], rtol=0, atol=1e-10, err_msg=name)
    gauges = [read_gauges(sgn.folder / name)[1] for name in ("g.csv", "ref.csv")]
    np.testing.assert_allclose(*gauges, rtol=0, atol=1e-10)
    summary, expected = (json.loads((sgn.folder / name).read_text()) for name in ("s.json", "ref.json"))
    assert summary["steps"] == expected["steps"]
    assert summary["energy_drift"] == pytest.approx(expected["energy_drift"], abs=1e-10)


@pytest.mark.parametrize("scheme, ranks", [("rk4", 1), ("ab3", 3), ("sbdf2", 2)])
def test_kills_at_seeded_moments(sgn, scheme, ranks):
    moments = random.Random(scheme)
    options = dict(**LONG, ts_type=scheme, sgn_checkpoint_interval=0.13)
    for restart in None, "c", "c":
        before = checkpoint_time(sgn)
        process = start(sgn, **options, ts_max_time=1e6, sgn_restart=restart)
        wait_for(lambda: checkpoint_time(sgn) > before, process)
        time.sleep(moments.uniform(0, 0.04))
        process.kill()
        process.communicate()
        out = sgn.fields("f.nc")
        assert list(out["time"]) == [0.5 * i for i in range(len(out["time"]))] and (out["energy"] > 0).all()
    end = float(np.ceil(checkpoint_time(sgn))) + 1
    sgn("run", **options, ts_max_time=end, sgn_restart="c", ranks=ranks)
    assert_equals_unbroken_run(sgn, ts_type=scheme, ts_max_time=end)
    assert not (sgn.folder / "c.partial").exists()


@pytest.mark.parametrize("number, ranks", [(signal.SIGINT, 1), (signal.SIGTERM, 1), (signal.SIGUSR1, 2)])
def test_a_signal_writes_a_checkpoint(sgn, number, ranks):
    process = start(sgn, **LONG, ts_max_time=1e6, ranks=ranks)
    wait_for(lambda: has_gauge_rows(sgn), process)
    process.send_signal(number)
    errors = process.communicate(timeout=120)[1]
    assert process.returncode == 3 and errors.count(f"stopped by {number.name}") == 1 and "-sgn_restart c" in errors
    summary = json.loads((sgn.folder / "s.json").read_text())
    assert not summary["completed"] and summary["time"] == checkpoint_time(sgn)
    end = float(np.ceil(summary["time"])) + 1
    sgn("run", **LONG, ts_max_time=end, sgn_restart="c")
    assert_equals_unbroken_run(sgn, ts_max_time=end)


def test_a_signal_without_a_checkpoint_keeps_the_last_state(sgn):
    process = start(sgn, **WAVE, ts_max_time=1e6, sgn_output="f.nc", sgn_gauge_x=1, sgn_gauge_output="g.csv")
    wait_for(lambda: has_gauge_rows(sgn), process)
    process.terminate()
    process.communicate(timeout=120)
    out, table = sgn.fields("f.nc"), read_gauges(sgn.folder / "g.csv")[1]
    assert process.returncode == 3 and len(out["time"]) == 2 and out["time"][1] == pytest.approx(table[-1, 0])


@pytest.mark.parametrize("spare, full", [(40000, "f.nc"), (2000, "c")])
def test_a_full_disk(sgn, spare, full):
    """A limit on the size of files stands in for it. The checkpoint outgrows it when the maps begin."""
    options = {**LONG, "sgn_checkpoint_interval": 0.13, "sgn_map_window": 0.4, "ts_max_time": 10, "ts_type": "ab4"}
    sgn("run", **options, ts_max_steps=8)
    limit = (sgn.folder / "c").stat().st_size + spare
    (sgn.folder / "c").unlink()
    result = subprocess.run(sgn.command("run", **options), cwd=sgn.folder, env=sgn.environment, capture_output=True,
                            text=True, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert result.returncode == 4 and result.stderr.count("\n") == 1 and f"'{full}'" in result.stderr
    assert (sgn.fields("f.nc")["energy"] > 0).all() and not (sgn.folder / "c.partial").exists()
    sgn("run", **options, sgn_restart="c")
    assert_equals_unbroken_run(sgn, ts_max_time=10, sgn_map_window=0.4, ts_type="ab4")


def test_a_full_disk_leaves_whole_gauge_lines(sgn):
    words = sgn.command("run", **WAVE, ts_max_time=5, sgn_gauge_x=(41, 42), sgn_gauge_output="g.csv")
    result = subprocess.run(words, cwd=sgn.folder, env=sgn.environment, capture_output=True,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    table = read_gauges(sgn.folder / "g.csv")[1]
    assert result.returncode == 4 and len(table) > 90
    assert abs(table[:, 1:] - solitary(np.array([41, 42]), table[:, :1])).max() < 1e-7


def test_a_finished_run_goes_on_and_an_old_checkpoint_replaces_later_records(sgn):
    options = dict(**LONG, ts_type="rk", ts_rk_type="5dp")
    sgn("run", **options, ts_max_time=1)
    shutil.copy(sgn.folder / "c", sgn.folder / "old")
    sgn("run", **options, ts_max_time=3, sgn_restart="c")
    sgn("run", **options, ts_max_time=2, sgn_restart="old")
    sgn("run", **options, ts_max_time=2, sgn_restart="c")
    assert_equals_unbroken_run(sgn, ts_max_time=2, ts_type="rk", ts_rk_type="5dp")
    with netCDF4.Dataset(sgn.folder / "f.nc") as data:
        assert data.ts_max_time == "2"


def test_a_restart_may_change_the_scheme_and_start_new_files(sgn):
    sgn("run", **WAVE, ts_type="ab4", ts_max_time=1, sgn_checkpoint="c", sgn_output="first.nc")
    without_wave = {name: value for name, value in WAVE.items() if "soliton" not in name}
    out = sgn.run(**without_wave, ts_max_time=2, sgn_restart="c", sgn_map_window=1, ranks=2)
    assert list(out["time"]) == [1, 2] and abs(out["zeta"] - solitary(out["x"], out["time"][:, None])).max() < 1e-8
    assert abs(out["wave_height"] - np.ptp(solitary(out["x"], np.linspace(1, 2, 999)[:, None]), axis=0)).max() < 1e-5


@pytest.fixture(scope="module")
def stopped_run(tmp_path_factory):
    sgn = Program(tmp_path_factory.mktemp("stopped"))
    (sgn.folder / "bed.csv").write_text("x,depth\n0,1\n10,0.9\n20,1\n")
    (sgn.folder / "other.csv").write_text("x,depth\n0,1\n10,0.89\n20,1\n")
    options = dict(sgn_n=32, sgn_depth_file="bed.csv", sgn_zeta="0.01*sin(pi*x/10)", sgn_output="f.nc", sgn_gauge_x=3,
                   sgn_gauge_output="g.csv", sgn_checkpoint="c", sgn_map_window=0.1, ts_max_time=1)
    sgn("run", **options)
    sgn("run", **{**options, "sgn_gravity": 1, "sgn_output": "foreign.nc", "sgn_checkpoint": None,
                  "sgn_gauge_output": "early.csv", "ts_max_time": 0.5})
    data = (sgn.folder / "c").read_bytes()
    (sgn.folder / "cut").write_bytes(data[:-100])
    (sgn.folder / "flipped").write_bytes(data[:-5] + bytes([data[-5] ^ 1]) + data[-4:])
    shutil.copy(sgn.folder / "c", sgn.folder / "newer")
    with netCDF4.Dataset(sgn.folder / "newer", "a") as newer:
        newer.sgn_format_version = np.int32(2)
    return sgn.folder, options


CHANGES = [
    ({"sgn_n": 64}, "-sgn_n is 64, but was 32"),
    ({"sgn_manning": 0.02}, "-sgn_manning"),
    ({"sgn_form": "momentum"}, "-sgn_form"),
    ({"sgn_zeta": "0.02*sin(pi*x/10)"}, "-sgn_zeta"),
    ({"sgn_depth_file": "other.csv"}, "the bed of -sgn_depth_file differs"),
    ({"sgn_map_window": 0.2}, "-sgn_map_window"),
    ({"ts_max_time": 0.5}, "past -ts_max_time"),
    ({"sgn_gauge_x": 4}, "other gauges"),
    ({"sgn_gauge_output": "early.csv"}, "ends at t = 0.5"),
    ({"sgn_output": "foreign.nc"}, "another run"),
    ({"sgn_restart": "foreign.nc"}, "not an sgn checkpoint"),
    ({"sgn_restart": "cut"}, "cut short"),
    ({"sgn_restart": "flipped"}, "damaged"),
    ({"sgn_restart": "newer"}, "format version 2"),
]


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("change, expected", CHANGES, ids=[row[1] for row in CHANGES])
def test_a_restart_refuses_and_changes_no_file(sgn, stopped_run, change, expected, ranks):
    folder, options = stopped_run
    shutil.copytree(folder, sgn.folder, dirs_exist_ok=True)
    before = contents(sgn.folder)
    assert expected in sgn.refuses("run", **{**options, "ts_max_time": 2, "sgn_restart": "c", **change}, ranks=ranks)
    assert contents(sgn.folder) == before


def test_a_wave_record_is_known_by_its_content(sgn):
    def write(name, height):
        rows = "".join(f"{t:.2f},{height * np.sin(3 * t):.6f}\n" for t in np.arange(0, 20, 0.05))
        (sgn.folder / name).write_text("time,zeta\n" + rows)

    write("a.csv", 0.01)
    options = dict(sgn_n=128, sgn_length=40, sgn_depth=0.5, sgn_wave_type="file", sgn_wave_zone=(0, 10),
                   sgn_sponge_x=(0, 10), sgn_checkpoint="c")
    sgn("run", **options, sgn_wave_file="a.csv", ts_max_time=0.1)
    write("moved.csv", 0.01)
    write("a.csv", 0.02)
    assert "-sgn_wave_file" in sgn.refuses("run", **options, sgn_wave_file="a.csv", ts_max_time=1, sgn_restart="c")
    assert sgn.summary("run", **options, sgn_wave_file="moved.csv", ts_max_time=1, sgn_restart="c")["time"] == 1


@pytest.mark.parametrize("ranks", [1, 2])
def test_running_fields_go_by_name_and_may_be_absent(sgn, stopped_run, ranks):
    folder, options = stopped_run
    shutil.copytree(folder, sgn.folder, dirs_exist_ok=True)
    with netCDF4.Dataset(sgn.folder / "c", "a") as checkpoint:
        checkpoint.names = checkpoint.names.replace("zeta_lowest", "of_a_later_version")
    with netCDF4.Dataset(sgn.folder / "f.nc", "a") as fields:
        fields.renameVariable("momentum_y", "of_an_earlier_version")
    for end in 2, 3:
        assert "holds no zeta_" in sgn("run", **{**options, "ts_max_time": end}, sgn_restart="c", ranks=ranks).stderr
    with netCDF4.Dataset(sgn.folder / "f.nc") as fields:
        assert list(fields["time"][:]) == [0, 1, 2, 3] and fields["wave_height"][:].mask.all()


def test_files_of_format_version_1(sgn):
    """The fixtures were written by version 1.0.0, as wave.opts says. Never write them again."""
    shutil.copytree(ROOT / "tests" / "fixtures" / "format_1", sgn.folder, dirs_exist_ok=True)
    old = sgn.fields("wave.nc")
    assert list(old["time"]) == [0, 0.5, 1]
    assert abs(old["zeta"] - solitary(old["x"], old["time"][:, None])).max() < 2e-5
    fresh = sgn.run(**WAVE, ts_max_time=0, sgn_initial_file="wave.nc")
    assert abs(fresh["zeta"][0] - solitary(fresh["x"], 0) - solitary(fresh["x"], 1)).max() < 2e-5
    sgn("run", "wave.opts", sgn_restart="wave.checkpoint", ts_max_time=2)
    out, table = sgn.fields("wave.nc"), read_gauges(sgn.folder / "wave.csv")[1]
    assert list(out["time"]) == list(table[:, 0]) == [0, 0.5, 1, 1.5, 2]
    assert abs(out["zeta"] - solitary(out["x"], out["time"][:, None])).max() < 2e-5
    assert abs(table[:, 1] - solitary(41, table[:, 0])).max() < 2e-5
    assert abs(out["zeta_max"] - solitary(out["x"], np.linspace(0, 2, 999)[:, None]).max(axis=0)).max() < 2e-5
