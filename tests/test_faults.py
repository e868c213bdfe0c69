"""Earthquakes from tables of faults. unit/test_okada.c has Okada's own check values."""
import numpy as np
import pytest

HEADER = "x,y,depth,length,width,strike,dip,rake,slip"
BOX = dict(sgn_n=(40, 40), sgn_length=(40, 40), sgn_origin=(-20.5, -20.5), sgn_boundary="wall", sgn_depth=0.5,
           sgn_gravity=1, ts_max_time=0, sgn_fault_file="faults.csv")


def write(sgn, header, *rows):
    (sgn.folder / "faults.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")


@pytest.mark.parametrize("reference, along, up, deep, strike", [
    ("top", 1.5, 2, 2, 90), ("centroid", 1.5, 1, 1, 30), ("bottom", 1.5, 0, 0, 200), ("corner", 0, 2, 2, -75),
    ("sift", 1.5, 0, 2, 0)])
def test_conventions_place_okadas_second_case(sgn, reference, along, up, deep, strike):
    """His point (2, 3) is put at the origin. The fault dips to the right of its strike."""
    dip, heading = np.radians(70), 1j * np.exp(-1j * np.radians(strike))
    place = (along - 2 + 1j * (up * np.cos(dip) - 3)) * heading
    write(sgn, HEADER, (place.real, place.imag, 4 - deep * np.sin(dip), 3, 2, strike, 70, 30, 2))
    out = sgn.run(**BOX, sgn_fault_reference=reference)
    assert out["uplift"][0, 20, 20] == pytest.approx(np.sqrt(3) * -2.747e-3 - 3.564e-2, rel=2e-4)
    assert abs(out["mass"][0]) < 1e-12


def test_a_fault_in_degrees_and_km_raises_the_volume_that_theory_gives(sgn):
    """By reciprocity with a uniform load, the volume is (1 - 2 nu) slip area sin(rake) sin(2 dip) / 4."""
    (sgn.folder / "bed.asc").write_text("ncols 3\nnrows 3\nxllcorner 197\nyllcorner 17\ncellsize 2\n" + "-999 " * 9)
    write(sgn, "Longitude,Latitude,Centroid depth (km),Length (km),Width (km),Strike,Dip,Rake,Slip (cm),mu",
          (-160.1, 20.2, 8, 30, 12, 40, 35, 70, 300, 4e10))
    out = sgn.run(sgn_n=(160, 160), sgn_depth_file="bed.asc", sgn_depth_coordinates="degrees", sgn_boundary="wall",
                  sgn_fault_file="faults.csv", ts_max_time=0, ranks=2)
    cell = np.diff(out["x"])[0] * np.diff(out["y"])[0]
    volume = 3 * 30e3 * 12e3 * np.sin(np.radians(70))**2 / 8
    distance = np.hypot(out["x"] - np.interp(199.9, out["lon"], out["x"]),
                        (out["y"] - np.interp(20.2, out["lat"], out["y"]))[:, None])
    far, near = ((out["uplift"][0] * np.exp(-(distance / radius)**8)).sum() * cell for radius in (220e3, 110e3))
    assert 2 * far - near == pytest.approx(volume, rel=0.01)  # what lies beyond a radius falls as its inverse
    assert out["zeta"][0].sum() == pytest.approx(out["uplift"][0].sum(), rel=1e-9)
    row, column = np.unravel_index(out["uplift"][0].argmax(), (160, 160))
    assert abs(out["lon"][column] - 199.87) < 0.05 and abs(out["lat"][row] - 20.22) < 0.05


@pytest.mark.parametrize("options", [{}, dict(sgn_shoreline=True)])
def test_start_and_rise_times_give_the_linear_solution(sgn, options):
    """Each mode of each fault's uplift is filtered, and then rings from the moments at which it rose."""
    box = {**BOX, "sgn_n": 128, "sgn_length": 64, "sgn_origin": -32, "sgn_depth": 1}
    faults = [(-4, 0, 3, 500, 3, 0, 45, 90, 1e-6), (5, 0, 4, 500, 2, 180, 60, -90, 1e-6)]
    modes, k = [], np.pi * np.arange(129) / 64
    for fault in faults:
        write(sgn, HEADER, fault)
        uplift = sgn.run(**box)["uplift"][0]
        modes.append(np.fft.rfft([*uplift, *uplift[::-1]]) / np.cosh(k))
    write(sgn, HEADER + ",rupture_time,rise_time", (*faults[0], 1.1, 2.5), (*faults[1], 2, 0))
    out = sgn.run(**{**box, "ts_max_time": 6}, **options)
    omega = k / np.sqrt(1 + k**2 / 3)
    zeta = np.fft.irfft(modes[0] * np.cos(omega * (6 - 2.35)) * np.sinc(omega * 1.25 / np.pi)
                        + modes[1] * np.cos(omega * 4))[:128]
    assert abs(out["zeta"][-1] - zeta).max() < 5e-5 * abs(zeta).max()


def test_a_long_rupture_is_thinned_but_arrives_whole(sgn):
    box = {**BOX, "sgn_n": 32, "sgn_length": 64, "sgn_origin": -32}
    write(sgn, HEADER, (0, 0, 3, 100, 3, 0, 45, 90, 1e-3))
    whole = sgn.run(**box)["uplift"][0]
    write(sgn, HEADER + ",start,rise",
          *((0, 0, 3, 100, 3, 0, 45, 90, 1e-5, k / 50, 0.013 * (k % 3)) for k in range(100)))
    out = sgn.run(**{**box, "ts_max_time": 3}, sgn_output_interval=1)
    assert abs(out["uplift"][-1] - whole).max() < 1e-14 and abs(out["uplift"][1] - whole / 2).max() < 0.02 * whole.max()


def test_a_restart_knows_the_faults_by_their_content(sgn):
    fault = (0, 0, 3, 8, 3, 0, 45, 90, 0.01)
    write(sgn, HEADER, fault)
    sgn("run", **BOX, sgn_checkpoint="c")
    write(sgn, "# again\n" + ",".join(HEADER.split(",")[::-1]), fault[::-1])
    sgn("run", **BOX, sgn_restart="c")
    write(sgn, HEADER, (*fault[:-1], 0.02))
    assert "do not move the bed as in" in sgn.refuses("run", **BOX, sgn_restart="c")


@pytest.mark.parametrize("header, row, options, words", [
    (HEADER.replace("rake", "angle"), (0, 0, 3, 8, 3, 0, 45, 90, 1), {}, "no column named rake"),
    (HEADER, (0, 0, 0.5, 8, 3, 0, 45, 90, 1), dict(sgn_fault_reference="centroid", ranks=2), "above the ground"),
    (HEADER, (0, 0, 3, 8, 3, 0, 95, 90, 1), {}, "line 2: the dip"),
    (HEADER, (0, 0, 20, 80, 30, 0, 45, 90, 1), dict(sgn_length=(4e5, 4e5)), "may be in km"),
    (HEADER.replace("x,y", "lon,lat"), (0, 0, 3, 8, 3, 0, 45, 90, 1), {}, "no place on the globe")])
def test_doubtful_tables_are_refused(sgn, header, row, options, words):
    write(sgn, header, row)
    assert words in sgn.refuses("run", **{**BOX, **options})
