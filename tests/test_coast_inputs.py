"""Beds and initial states from files, with a shoreline."""
import shutil

import numpy as np
import pytest

from conftest import ROOT
from runs import read_gauges
from test_coast import BREAKER, ISLAND, WALLS, run
from test_initial_file import write

DIKE = "x,elevation\n0,-5\n400,-5\n480,0\n496,0\n499,2\n501,2\n504,-1\n1000,-1\n"
NO_WAVE = dict(sgn_zeta=None, sgn_soliton_amplitude=None, sgn_soliton_x=None, sgn_soliton_angle=None,
               sgn_soliton_depth=None, sgn_initial_file="first.nc")


@pytest.mark.parametrize("case, ranks", [(dict(BREAKER, ts_max_time=58), 1), (dict(ISLAND, ts_max_time=3), 2)])
def test_an_output_starts_a_run_on_its_own_grid_unchanged(sgn, case, ranks):
    first = run(sgn, **case)
    (sgn.folder / "fields.nc").rename(sgn.folder / "first.nc")
    second = run(sgn, **{**case, **NO_WAVE, "ts_max_time": 0}, ranks=ranks, ksp_rtol=1e-10)
    assert np.isnan(first["zeta"][-1]).any()
    np.testing.assert_allclose(second["zeta"][0], first["zeta"][-1], atol=1e-12)
    np.testing.assert_allclose((second["eta"] * second["u"])[0], (first["eta"] * first["u"])[-1], atol=1e-3)


@pytest.mark.parametrize("n", [(50, 44), (14, 12)])
def test_lakes_and_a_dry_polder_stay_at_rest_on_another_grid(sgn, n):
    """Three basins between dikes: at level 0.2, at level -0.3, and empty."""
    basins = dict(WALLS, sgn_length=(30, 10), sgn_depth="0.1*cos(y) - 1.5*cos(pi*x/5) - 0.2")
    sgn("run", **basins, sgn_n=(36, 16), sgn_zeta="0.2 if x < 10 else -0.3 if x < 20 else -9", ts_max_time=0,
        sgn_output="first.nc")
    result = run(sgn, **basins, sgn_n=n, sgn_initial_file="first.nc", ts_max_time=5)
    level = np.select([result["x"] < 10, result["x"] < 20], [0.2, -0.3], -9)
    assert np.abs(result["eta"] - np.maximum(level + result["depth"], 0)).max() < 1e-3


def test_a_nested_run_goes_on_as_the_whole_one(sgn):
    beach = dict(BREAKER, sgn_manning=0.04)
    sgn("run", **beach, ts_max_time=22, sgn_output="first.nc")
    whole = run(sgn, **{**beach, "sgn_n": 640}, ts_max_time=45)
    nested = run(sgn, **{**beach, **NO_WAVE, "sgn_n": 400, "sgn_length": 40}, ts_max_time=23)
    assert nested["summary"]["run_up"] == pytest.approx(whole["summary"]["run_up"], rel=0.05)


def test_missing_values_are_dry_only_with_a_shoreline(sgn):
    x = np.arange(32) + 0.5
    zeta = np.ma.masked_where(x > 16, 0 * x + 0.1)
    box = dict(sgn_n=32, sgn_length=32, sgn_boundary="wall", sgn_depth=1, ts_max_time=0)
    write(sgn.folder / "foreign.nc", {"x": x}, zeta=zeta, u=zeta)
    result = run(sgn, **box, sgn_shoreline=True, sgn_initial_file="foreign.nc")
    np.testing.assert_allclose(result["eta"][0], 1.1 * (x < 16), atol=1e-12)
    for name in "foreign.nc", "fields.nc":
        message = sgn.refuses("run", **box, sgn_initial_file=name)
        assert "missing at x = 16.5" in message and "-sgn_shoreline" in message
    write(sgn.folder / "gap.nc", {"x": x}, zeta=zeta, u=np.ma.masked_where(x > 8, zeta))
    assert "u is missing at x = 8.5" in sgn.refuses("run", **box, sgn_shoreline=True, sgn_initial_file="gap.nc")


def test_a_dike_that_the_grid_lowers_is_warned_of(sgn):
    (sgn.folder / "dike.csv").write_text(DIKE)
    dike = dict(WALLS, sgn_depth_file="dike.csv", sgn_dry_run=True)
    assert "must rise to 2 to reach x = " in sgn("run", **dike, sgn_n=64).stderr
    assert not sgn("run", **dike, sgn_n=1024).stderr


@pytest.mark.parametrize("length, warned", [(60, True), (40, False)])
def test_only_land_that_keeps_water_out_is_a_barrier(sgn, length, warned):
    x, y = np.meshgrid(np.arange(60), np.arange(60))
    write(sgn.folder / "bed.nc", {"y": y[:, 0], "x": x[0]}, elevation=np.where((x == 30) & (y < length), 2.0, -1.0))
    result = sgn("run", **WALLS, sgn_depth_file="bed.nc", sgn_depth_coordinates="metres", sgn_n=(16, 16),
                 sgn_dry_run=True)
    assert ("lowered a barrier" in result.stderr) == warned


def test_a_lake_above_level_0(sgn):
    (sgn.folder / "lake.csv").write_text("x,elevation\n0,110\n200,95\n300,95\n500,110\n")
    lake = dict(WALLS, sgn_depth_file="lake.csv", sgn_n=128, ts_max_time=50)
    result = run(sgn, **lake, sgn_zeta=100)
    assert result["eta"].max() == pytest.approx(5) and np.nanmax(np.abs(result["zeta"] - 100)) < 1e-11
    assert "sign" in sgn.refuses("run", **lake)


def test_a_hump_under_the_land_is_warned_of(sgn):
    beach = dict(WALLS, sgn_n=64, sgn_length=40, sgn_depth="min((x - 15)/5, 1)", ts_max_time=0)
    assert "under dry land" in sgn("run", **beach, sgn_zeta="0.1*exp(-(x-4)^2)").stderr
    assert "under dry land" not in sgn("run", **beach, sgn_zeta="0.1*exp(-(x-30)^2)").stderr


def test_the_first_files_with_a_shoreline_are_continued(sgn):
    """The fixtures were written as beach.opts says. Never write them again."""
    shutil.copytree(ROOT / "tests" / "fixtures" / "format_1_coast", sgn.folder, dirs_exist_ok=True)
    sgn("run", "beach.opts", sgn_restart="beach.checkpoint")
    continued, gauges = sgn.fields("beach.nc"), read_gauges(sgn.folder / "beach.csv")[1]
    sgn("run", "beach.opts")
    unbroken = sgn.fields("beach.nc")
    assert list(continued["time"]) == [0, 12, 24]
    for name in ("zeta", "zeta_max"):
        np.testing.assert_allclose(continued[name][..., :64], unbroken[name][..., :64], atol=1e-3)
    np.testing.assert_allclose(gauges, read_gauges(sgn.folder / "beach.csv")[1], atol=5e-3)
