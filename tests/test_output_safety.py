"""Outputs are never mixed, never stale, and never replaced by a run that is then refused."""
import fcntl
import json
import shutil

import netCDF4
import pytest

from conftest import ROOT, Program
from runs import contents, has_gauge_rows, is_written, read_gauges, start, wait_for

POOL = dict(sgn_n=(16, 12), sgn_length=(20, 12), sgn_gravity=1, sgn_depth=1, ts_dt=0.1)
HUMP = "0.01*exp(cos(pi*(x - {})/10))"
FILES = dict(sgn_output="f.nc", sgn_gauge_output="g.csv", sgn_summary="s.json", sgn_checkpoint="c")
RUN = dict(**POOL, **FILES, sgn_zeta=HUMP.format(0), sgn_gauge_x=3, sgn_gauge_y=2)
STUDY = dict(sgn_n=16, sgn_length=1, sgn_depth=1, sgn_summary="s.json")


def summary(sgn):
    return json.loads((sgn.folder / "s.json").read_text())


def test_a_living_run_holds_each_output_and_a_dead_one_none(sgn):
    sgn("run", **RUN, ts_max_time=0.2)
    process = start(sgn, **RUN, ts_max_time=1e6)
    try:
        wait_for(lambda: has_gauge_rows(sgn), process)
        (sgn.folder / "link.nc").symlink_to("f.nc")
        (sgn.folder / "mine.json").write_text("mine")
        names = set(contents(sgn.folder))
        free = {**RUN, "sgn_output": "new.nc", "sgn_gauge_output": "new.csv", "sgn_summary": "mine.json",
                "sgn_checkpoint": "new", "ts_max_time": 1}
        for ranks, (option, name) in zip((1, 1, 1, 1, 2), [*FILES.items(), ("sgn_output", "link.nc")]):
            assert "being written by another run" in sgn.refuses("run", **{**free, option: name}, ranks=ranks)
        assert "another run" in sgn.refuses("solve", **STUDY, sgn_rhs_x=1)
        assert set(contents(sgn.folder)) == names and (sgn.folder / "mine.json").read_text() == "mine"
        with open(sgn.folder / "f.nc") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)  # as HDF5 does
        assert list(sgn.fields("f.nc")["time"]) == [0]
    finally:
        process.kill()
        process.communicate()
    assert summary(sgn)["completed"] is False and not (sgn.folder / "c").exists()
    sgn("run", **RUN, ts_max_time=0.2)
    assert summary(sgn)["completed"] and not (sgn.folder / "c.partial").exists()


def test_the_lock_follows_a_checkpoint_that_is_replaced(sgn):
    options = dict(**POOL, sgn_checkpoint="c", sgn_checkpoint_interval=0.1, ts_max_time=1e6)
    process = start(sgn, **options)
    try:
        wait_for(lambda: is_written(sgn.folder / "c"), process)
        for _ in range(3):
            assert "another run" in sgn.refuses("run", **options, sgn_restart="c", ts_max_steps=1)
        assert process.poll() is None
    finally:
        process.kill()
        process.communicate()


@pytest.mark.parametrize("command, good, failure", [
    ("run", dict(**RUN, ts_max_time=0.2), dict(sgn_u="0.1*exp(sin(pi*x/10))", ksp_max_it=1, ksp_rtol=1e-13)),
    ("run", dict(**RUN, ts_max_time=0.2), dict(sgn_u="90*sin(pi*x/10)")),
    ("spectrum", STUDY, dict(sgn_n=128, sgn_depth="1 + 0.5*sin(2*pi*x)", eps_max_it=1, eps_tol=1e-14))])
def test_a_failure_leaves_no_earlier_summary(sgn, command, good, failure):
    sgn(command, **good)
    sgn.refuses(command, **{**good, **failure}, status=3)
    assert summary(sgn)["completed"] is False and summary(sgn)["command"] == command


def test_a_summary_in_a_pipe_is_one_object(sgn):
    assert sgn("run", **POOL, ts_max_time=0.1, sgn_summary="/dev/stdout").stdout.count('"completed"') == 1


def test_a_refusal_in_the_first_step_changes_no_file(sgn):
    """PETSc finds only then that this scheme has no estimate of its error to adapt the step by."""
    sgn("run", **RUN, ts_max_time=0.2)
    (sgn.folder / "g.csv").unlink()
    before = contents(sgn.folder)
    sgn.refuses("run", **RUN, ts_max_time=1, ts_type="ssp", ts_adapt_type="basic")
    assert contents(sgn.folder) == before


@pytest.fixture(scope="module")
def twins(tmp_path_factory):
    """a and b are mirror images with the same mass and energy, from files of the same name. a2 is a on two ranks."""
    sgn = Program(tmp_path_factory.mktemp("twins"))
    options = dict(**POOL, sgn_gauge_x=(3, 4), sgn_gauge_y=2, sgn_gauge_interval=0.2, ts_max_time=0.6)
    for name, place, ranks in ("a", 2, 1), ("a2", None, 2), ("b", -2, 1):
        if place:
            sgn("run", **POOL, sgn_zeta=HUMP.format(place), ts_max_time=0, sgn_output="start.nc")
        sgn("run", **options, sgn_initial_file="start.nc", sgn_output=f"{name}.nc", sgn_gauge_output=f"{name}.csv",
            sgn_checkpoint=name, ranks=ranks)
    sgn("run", **options, sgn_zeta=HUMP.format(2), sgn_u="1e-9*sin(pi*x/10)", sgn_output="moving.nc",
        sgn_gauge_output="moving.csv")
    sgn("run", **POOL, sgn_zeta=HUMP.format(2), ts_max_time=0.3, sgn_checkpoint="no_gauges")
    lines = (sgn.folder / "a.csv").read_text().splitlines(keepends=True)
    (sgn.folder / "spliced.csv").write_text("".join([*lines[:2], "0.2,0.01,0.01\n", *lines[3:]]))
    shutil.copy(sgn.folder / "b.nc", sgn.folder / "old.nc")
    with netCDF4.Dataset(sgn.folder / "old.nc", "a") as old:
        del old.run_identity
    return sgn.folder, {**options, "ts_max_time": 1, "sgn_restart": "a"}


@pytest.mark.parametrize("change, expected", [
    (dict(sgn_output="b.nc"), "another run"), (dict(sgn_output="b.nc", ranks=2), "another run"),
    (dict(sgn_output="moving.nc"), "another run"), (dict(sgn_output="old.nc"), "another run"),
    (dict(sgn_gauge_output="b.csv", ranks=2), "another run"), (dict(sgn_gauge_output="spliced.csv"), "another run"),
    (dict(sgn_gauge_output="b.csv", sgn_restart="no_gauges"), "another run"),
    (dict(sgn_initial_file="start.nc"), "-sgn_initial_file is not the state")], ids=str)
def test_a_restart_refuses_the_files_of_another_run(sgn, twins, change, expected):
    shutil.copytree(twins[0], sgn.folder, dirs_exist_ok=True)
    before = contents(sgn.folder)
    assert expected in sgn.refuses("run", **{"sgn_gauge_output": "new.csv", **twins[1], **change})
    assert contents(sgn.folder) == before


def test_a_run_knows_its_files_under_other_names_and_from_other_ranks(sgn, twins):
    shutil.copytree(twins[0], sgn.folder, dirs_exist_ok=True)
    sgn("run", **twins[1], sgn_output="a2.nc", sgn_gauge_output="a2.csv")
    assert list(sgn.fields("a2.nc")["time"]) == [0, 0.6, 1]
    assert list(read_gauges(sgn.folder / "a2.csv")[1][:, 0]) == [0, 0.2, 0.4, 0.6, 0.8, 1]
    (sgn.folder / "start.nc").rename(sgn.folder / "moved.nc")
    sgn("run", **{**twins[1], "sgn_restart": "b"}, sgn_initial_file="moved.nc", sgn_output="old.nc",
        sgn_gauge_output="b.csv", ranks=3)


def test_a_checkpoint_of_format_1_refuses_other_gauges_and_goes_on_twice(sgn):
    shutil.copytree(ROOT / "tests" / "fixtures" / "format_1", sgn.folder, dirs_exist_ok=True)
    (sgn.folder / "other.csv").write_text("time,zeta(x=41)\n0,0.1\n0.5,0.1\n1,0.1\n")
    options = dict(sgn_restart="wave.checkpoint", ts_max_time=1.5)
    assert "another run" in sgn.refuses("run", "wave.opts", **options, sgn_gauge_output="other.csv")
    sgn("run", "wave.opts", **options)
    sgn("run", "wave.opts", **{**options, "ts_max_time": 2})
    assert list(read_gauges(sgn.folder / "wave.csv")[1][:, 0]) == [0, 0.5, 1, 1.5, 2]
