"""Friction, sponges in 2D and the absorbing shelf."""
import numpy as np
import pytest

from conftest import ROOT


@pytest.mark.parametrize("choice", [
    {}, {"sgn_form": "momentum"}, {"sgn_constraint": "pressure"}, {"ts_type": "ab3"}, {"ts_type": "sbdf2"},
    {"sgn_n": (8, 6), "sgn_length": (50, 40), "sgn_v": -0.8, "ranks": 2},
], ids=["rk4", "momentum", "pressure", "ab3", "sbdf2", "2d"])
def test_a_current_decays_as_mannings_law_says(sgn, choice):
    """du/dt = -g n^2 |u| u / eta^(4/3), so the speed is s / (1 + g n^2 s t / eta^(4/3))."""
    run = sgn.run(**{**dict(sgn_n=8, sgn_length=50, sgn_depth=0.3, sgn_zeta=0.1, sgn_u=0.6, sgn_manning=0.04,
                            ts_dt=0.02, ts_max_time=30), **choice})
    start = {"u": 0.6, "v": choice.get("sgn_v", 0)}
    factor = 1 / (1 + 9.81 * 0.04**2 * np.hypot(*start.values()) * 30 / 0.4**(4 / 3))
    for name in start.keys() & run.keys():
        assert run[name][-1] == pytest.approx(start[name] * factor, rel=1e-5 if "ts_type" in choice else 1e-9)


def test_the_automatic_step_allows_for_strong_friction(sgn):
    run = sgn.run(sgn_n=8, sgn_length=1000, sgn_depth=0.01, sgn_u=0.1, sgn_manning=0.1, ts_max_time=20)
    assert run["u"][-1] == pytest.approx(0.1 / (1 + 9.81 * 0.01 * 0.1 * 20 / 0.01**(4 / 3)), rel=0.01)


@pytest.mark.parametrize("layer", [dict(sgn_sponge_x=(0, 20)), dict(sgn_min_depth=0.5, ranks=2)])
def test_a_tide_that_a_layer_would_drain_gets_a_warning(sgn, layer):
    sea = dict(sgn_n=(64, 4), sgn_length=(100, 10), sgn_boundary="wall", sgn_depth="0.7 + 0.5*cos(pi*x/100)",
               ts_max_time=0, **layer)
    hump = "0.1*exp(-((x - 30)/12)^2)"
    assert "starts at level 0.03 in" in sgn("run", **sea, sgn_zeta="0.03 + " + hump).stderr
    assert sgn("run", **sea, sgn_zeta=hump).stderr == ""


HUMP = dict(sgn_gravity=1, sgn_depth=1, sgn_length=(80, 80), sgn_origin=(-40, -40), sgn_n=(48, 45), ts_dt=0.5,
            sgn_zeta="0.01 * exp(-(x^2 + y^2) / 25)", sgn_sponge_x=(22, 22), sgn_sponge_y=(22, 22))


@pytest.mark.parametrize("boundary", [("wall", "periodic"), ("periodic", "wall")])
def test_a_ring_wave_leaves_through_all_four_sides(sgn, boundary):
    energy = sgn.run(**HUMP, sgn_boundary=boundary, ts_max_time=100, sgn_output_interval=5)["energy"]
    assert energy[1] == pytest.approx(energy[0], rel=1e-3)
    assert energy[-1] < 1e-4 * energy[0]


def island(sgn):
    """A cone that stands out of the water, in a basin with a sponge on one side."""
    x, y = np.meshgrid(np.arange(0, 2001, 25), np.arange(0, 1501, 25))
    elevation = np.maximum(-10, 15 - 0.04 * np.hypot(x - 1200, y - 700))
    np.savetxt(sgn.folder / "island.xyz", np.transpose([x.ravel(), y.ravel(), elevation.ravel()]))
    return dict(sgn_depth_file="island.xyz", sgn_depth_positive="up", sgn_min_depth=2, sgn_n=(48, 35),
                sgn_boundary=("wall", "wall"), sgn_zeta="0.01 * exp(-(x / 200)^2)", sgn_constraint="pressure")


def test_the_shelf_absorbs_and_only_the_shelf(sgn):
    run = sgn.run(**island(sgn), ts_max_time=600, sgn_output_interval=10)
    centre = np.hypot(run["x"] - 1200, run["y"][:, None] - 700) < 100
    assert run["shelf"][centre].all()
    assert run["energy"][2] == pytest.approx(run["energy"][0], rel=1e-3)
    assert run["energy"][-1] < 0.3 * run["energy"][0]
    assert np.abs(run["zeta"][:, centre]).max() < 0.05 * np.abs(run["zeta"]).max()


def test_all_sources_together_agree_on_any_ranks_form_and_constraint(sgn):
    options = {**island(sgn), "sgn_sponge_x": (0, 300), "sgn_sponge_y": (200, 0), "sgn_manning": 0.03, "ts_dt": 1,
               "sgn_wave_zone": (0, 500), "sgn_wave_period": 45, "sgn_wave_amplitude": 0.02, "sgn_wave_ramp": 30,
               "ts_max_time": 120, "ksp_rtol": 1e-11}
    zeta = sgn.run(**options)["zeta"][-1]
    assert np.abs(zeta).max() > 0.015
    assert np.abs(sgn.run(**options, ranks=3)["zeta"][-1] - zeta).max() < 1e-10
    assert np.abs(sgn.run(**{**options, "sgn_constraint": "velocity"})["zeta"][-1] - zeta).max() < 1e-5
    assert np.abs(sgn.run(**options, sgn_form="momentum")["zeta"][-1] - zeta).max() < 1e-3


@pytest.mark.parametrize("case", ["dingemans_wavemaker", "henderson", "favre_bore", "composite_beach",
                                  "wall_reflection", "whalin", "berkhoff"])
def test_the_laboratory_cases_start_without_complaint(sgn, case):
    window = {"sgn_map_window": 0} if case in ("whalin", "berkhoff") else {}
    assert "warning" not in sgn("run", ROOT / "options" / f"{case}.opts", ts_max_time=0.05, **window).stderr
