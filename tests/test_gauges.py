"""Gauges from a file and along lines, their names, their velocities, and their places."""
import numpy as np
import pytest
from sgn import read_gauges

from maps import BOX, HUMP, MAP, SAMPLES, convert, hump, write_raster
from runs import WAVE, solitary

POND = dict(sgn_n=(12, 10), sgn_length=(np.pi, 2 * np.pi), sgn_boundary="wall,periodic", sgn_depth=1, ts_max_time=0,
            sgn_zeta="0.1*cos(2*x)*sin(y)", sgn_dealias="none", ksp_rtol=1e-13)


def record(sgn, table=None, **options):
    """The columns after the time, by name."""
    if table:
        (sgn.folder / "list").write_text(table)
    assert sgn("run", **options, sgn_gauge_file=table and "list", sgn_gauge_output="g.csv").stderr == ""
    names, rows = read_gauges(sgn.folder / "g.csv")
    return dict(zip(names, rows.T[1:]))


def test_names_stay_text(sgn):
    names = ["007", "1e3", "=1+1", 'Pier "A", outer; west', "%s%n", "Gauge #2", "Töölö", "two\nlines"]
    rows = ["007", "1e3", "=1+1", '"Pier ""A"", outer; west"', "%s%n", "Gauge #2", "Töölö", '"two\nlines"']
    table = "Harbour\n\nName,depth,Y (cm),x\n" + "".join(f"{name},9,150,{i / 4}\n" for i, name in enumerate(rows))
    columns = record(sgn, table, **POND, ranks=2)
    assert list(columns) == [f"zeta({' '.join(name.split())} x={i / 4:g} y=1.5)" for i, name in enumerate(names)]
    exact = 0.1 * np.cos(np.arange(8) / 2) * np.sin(1.5)
    np.testing.assert_allclose(np.ravel(list(columns.values())), exact, atol=1e-14)


@pytest.mark.parametrize("table, name", [
    ("id,x\n7,1.5\n", "7 "), ("x\n1.5\n", ""), ("1.5\n", ""), ("# A list\nA 1.5\n", "A "),
    ("x;Pegel\nmm;\n1500,0;A\n", "A "), ("# station x (m)\n# B 2\nA 1.5", "A "),
])
def test_tables_in_1d(sgn, table, name):
    assert list(record(sgn, table, sgn_n=8, sgn_length=8, sgn_depth=1, ts_max_time=0)) == [f"zeta({name}x=1.5)"]


def test_velocities_along_lines_that_touch_a_wall(sgn):
    columns = record(sgn, **POND, sgn_u="0.2*sin(3*x)*cos(y)", sgn_v="0.3*cos(x)*sin(2*y)", sgn_gauge_velocity=True,
                     sgn_gauge_line=(0, 1, 3, 4, 7, 0.1, 6, 0.1, 5, 2), ranks=2)
    x, y = np.r_[np.linspace(0, 3, 7), 0.1, 0.1], np.r_[np.linspace(1, 4, 7), 6, 5]
    assert list(columns) == [f"{name}(x={a:g} y={b:g})" for name in ("zeta", "u", "v") for a, b in zip(x, y)]
    exact = np.r_[0.1 * np.cos(2 * x) * np.sin(y), 0.2 * np.sin(3 * x) * np.cos(y), 0.3 * np.cos(x) * np.sin(2 * y)]
    np.testing.assert_allclose(np.ravel(list(columns.values())), exact, atol=1e-11)


def test_a_restart_continues_named_velocities(sgn):
    options = dict(WAVE, sgn_gauge_velocity=True, sgn_gauge_interval=0.5, sgn_checkpoint="c")
    record(sgn, 'name,x\n"a, b",41.3\n', **options, ts_max_time=1)
    columns = record(sgn, 'name,x\n"a, b",41.3\n', **options, ts_max_time=2, sgn_restart="c")
    zeta = solitary(41.3, np.arange(5) / 2)
    np.testing.assert_allclose(columns["u(a, b x=41.3)"], np.sqrt(1.2) * zeta / (1 + zeta), atol=1e-7)


def test_degrees_over_a_projected_bed(sgn):
    write_raster(sgn.folder / "bed", np.full((20, 20), -100.0), convert(4326, 32654, 140, 35.03), 900, 32654)
    columns = record(sgn, "station,latitude,longitude\nA,35.13,-219.89\n", **{**MAP, "sgn_depth_file": "bed"},
                     sgn_zeta=HUMP, sgn_gauge_x=140.09, sgn_gauge_y=35.1)
    assert columns == {"zeta(lon=140.09 lat=35.1)": pytest.approx([hump(140.09, 35.1)], abs=1e-4),
                       "zeta(A lon=-219.89 lat=35.13)": pytest.approx([hump(140.11, 35.13)], abs=1e-4)}


@pytest.mark.parametrize("options, words", [
    (dict(MAP, sgn_gauge_x=140.25, sgn_gauge_y=35.1), BOX), (dict(MAP, sgn_gauge_x=35.1, sgn_gauge_y=140.1), BOX),
    (dict(MAP, sgn_depth_file=SAMPLES / "coast.asc", sgn_min_depth=3, sgn_gauge_x=(300, 700), sgn_gauge_y=500, ranks=2),
     "(x=700 y=500) stands on land"),
], ids=["beside the box", "swapped", "land"])
def test_a_doubtful_place_gets_a_warning(sgn, options, words):
    assert sgn("run", **options, sgn_gauge_output="g.csv").stderr.count(words) == 1


@pytest.mark.parametrize("table, options, words", [
    ("name,lon,lat\nA,140.25,35.1\n", MAP, BOX), ("lon,lat\n1,1\n", POND, "no place on the globe"),
    ("1,2,3\n", POND, "header"), ("name,x,y\nA,1,2\nB,1O,2\n", dict(POND, ranks=2), "line 3"),
    ("x,y\n1,1\n", dict(POND, sgn_gauge_line=(0, 1, 5)), "x0,y0,x1,y1,n"),
])
def test_refusals(sgn, table, options, words):
    (sgn.folder / "list").write_text(table)
    assert words in sgn.refuses("run", **options, sgn_gauge_file="list", sgn_gauge_output="g.csv")
