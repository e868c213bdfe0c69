"""The maps of arrival, speed and the surface's statistics, against exact waves."""
import netCDF4
import numpy as np
import pytest
from conftest import BUILD
from runs import WAVE, solitary

MISSING = netCDF4.default_fillvals["f8"]


@pytest.mark.parametrize("given, threshold", [(None, 0.002), (0.05, 0.05)])
def test_maps_of_a_solitary_wave(sgn, given, threshold):
    out = sgn.run(**{**WAVE, "ts_dt": 0.05}, ts_max_time=12, sgn_map_window=0, sgn_arrival_threshold=given)
    time = np.linspace(0, 12, 4801)
    zeta = solitary(out["x"], time[:, None])
    beyond = abs(zeta - zeta[0]) >= threshold
    arrived = beyond.any(axis=0)
    assert 50 < arrived.sum() < 200 and (out["arrival_time"][~arrived] == MISSING).all()
    assert abs(out["arrival_time"] - time[beyond.argmax(axis=0)])[arrived].max() < 0.03
    assert abs(out["speed_max"] - np.sqrt(1.2) * (zeta / (1 + zeta)).max(axis=0)).max() < 1e-4
    middles = (zeta[1:] + zeta[:-1]) / 2
    assert abs(out["zeta_mean"] - middles.mean(axis=0)).max() < 3e-5
    assert abs(out["significant_height"] - 4 * middles.std(axis=0)).max() < 3e-5
    if given:
        sgn("fields.nc", "--show", "maps", program=BUILD / "sgn-plot")


def test_maps_of_a_tiny_standing_wave_on_a_tide_in_2d(sgn):
    omega = 1 / np.sqrt(1 + 1 / 3)
    out = sgn.run(sgn_n=(8, 6), sgn_length=(np.pi / 0.6, np.pi / 0.8), sgn_boundary="wall", sgn_gravity=1,
                  sgn_depth=0.5, sgn_zeta="0.5 + 1e-8*cos(0.6*x)*cos(0.8*y)", ts_max_time=2 * np.pi / omega,
                  ts_dt=2 * np.pi / omega / 64, sgn_map_window=0, ranks=2)
    x, y = 0.6 * out["x"], 0.8 * out["y"][:, None]
    assert abs(out["significant_height"] / 1e-8 - np.sqrt(8) * abs(np.cos(x) * np.cos(y))).max() < 1e-4
    assert abs(out["zeta_mean"] - 0.5).max() < 1e-12
    speed = omega * np.hypot(0.6 * np.sin(x) * np.cos(y), 0.8 * np.cos(x) * np.sin(y))
    assert abs(out["speed_max"] / 1e-8 - speed).max() < 1e-4
    sgn("fields.nc", "--show", "maps", program=BUILD / "sgn-plot")
