"""Cases and wave records as people save them, through the program. tests/unit covers the forms one by one."""
import numpy as np
import pytest
from sgn import read_table

TIME = np.arange(0, 4, 0.125)
ZETA = np.round(0.01 * np.sin(np.pi * TIME), 5)
TANK = {"sgn_n": 64, "sgn_length": 20, "sgn_depth": 0.5, "sgn_wave_zone": (0, 5), "sgn_wave_file": "record",
        "ts_max_time": 2}


def record(header, row):
    return header + "".join(row(t, z) + "\r\n" for t, z in zip(TIME, ZETA))


def test_a_saved_record_gives_the_clean_result(sgn):
    def surface(text, encoding, **options):
        (sgn.folder / "record").write_bytes(text.encode(encoding))
        return sgn.run(**TANK, **options)["zeta"][-1]

    clean = surface(record("", lambda t, z: f"{t},{z}"), "ascii")
    assert np.abs(clean).max() > 1e-3
    saved = record("Messung 3\r\n\r\nη (cm);TIME (ms)\r\n", lambda t, z: f"{100 * z:.3f};{1000 * t}".replace(".", ","))
    np.testing.assert_allclose(surface(saved, "utf-16", ranks=2), clean, rtol=0, atol=1e-9)
    gauges = record("t g1 g2\n", lambda t, z: f"{t} 0 {z}")
    np.testing.assert_allclose(surface(gauges, "ascii", sgn_wave_column="G2"), clean, rtol=0, atol=1e-12)


@pytest.mark.parametrize("text, words", [
    ("t,g1,g2\n0,0,0\n1,0,0\n", "-sgn_wave_column"),
    ("t,zeta\n0,0\n1,0\n1,0.1\n", "line 4"),
    ("t,zeta\n0,0\n1,-9999\n2,0\n", "line 3"),
    ("t,zeta\n0,4718.1\n1,4718.2\n2,4718\n", "-sgn_wave_datum"),
    ("t,zeta\n01/02/2020 06:00,0\n01/02/2020 06:01,0.1\n", "-sgn_wave_date_order"),
])
def test_a_doubtful_record_is_refused(sgn, text, words):
    (sgn.folder / "record").write_text(text)
    assert words in sgn.refuses("run", **TANK)


def tide(header, row, minutes=range(120)):
    """A sine of 0.3 m and 1200 s, each minute."""
    return header + "".join(row(m, round(0.3 * np.sin(np.pi * m / 10), 3)) + "\n" for m in minutes)


def seconds(minute, level):
    return f"{60.0 * minute},{level}"


TIDES = {
    "stamped": (tide("Date Time, Water Level, Sigma\n",
                     lambda m, z: f"2020-01-02 {6 + m // 60:02}:{m % 60:02},{z},0.003"), {}, ""),
    "split": (tide("#YY MM DD hh mm ss T HEIGHT\n#yr mo dy hr mn s - m\n",
                   lambda m, z: f"2020 01 02 {6 + m // 60:02} {m % 60:02} 00 2 {z}"), {}, ""),
    "level first": (tide("", lambda m, z: f"1 {60.0 * m} {z}"), {}, ""),
    "titled": (tide("120 samples from 0 to 7140 s at 1 gauge\nTime eta\n", lambda m, z: f"{60.0 * m} {z}"), {}, ""),
    "twice": (tide("time,level\n", seconds, sorted([10, *range(120)])), {}, ""),
    "marker": (tide("time,level\n", lambda m, z: seconds(m, "99.00" if m == 50 else z)), {"ranks": 2}, "line 52"),
    "hole": (tide("time,level\n", seconds, [*range(42), *range(67, 120)]), {}, "line 44: the record has a hole"),
    "buoy": (tide("", lambda m, z: f"{4718 + z:.3f};01/02/2020 {6 + m // 60}:{m % 60:02}", range(120, -1, -1)),
             dict(sgn_wave_time_column=2, sgn_wave_date_order="dmy", sgn_wave_datum="mean",
                  sgn_wave_start="2020-02-01T06:20"), ""),
}


@pytest.mark.parametrize("name", TIDES)
def test_a_published_record_makes_its_wave(sgn, name):
    text, options, warning = TIDES[name]
    (sgn.folder / "record").write_text(text)
    result = sgn("run", sgn_n=256, sgn_length=200000, sgn_depth=100, sgn_boundary="wall", sgn_wave_zone=(0, 40000),
                 sgn_sponge_x=(0, 80000), ts_max_time=6000, sgn_wave_file="record", sgn_gauge_x=40000,
                 sgn_gauge_output="gauge.csv", **options)
    assert warning in result.stderr and len(result.stderr.splitlines()) == bool(warning)
    time, zeta = read_table(sgn.folder / "gauge.csv").T
    recorded = (np.abs(time - 3240) > 900) | (name != "hole")
    assert np.abs(zeta - 0.3 * np.sin(np.pi * time / 600))[recorded].max() < 0.006


def test_a_spike_is_warned_of(sgn):
    (sgn.folder / "record").write_text(record("", lambda t, z: f"{t},{0.055 if t == 1 else z}"))
    assert "line 9: 0.055 stands far outside" in sgn("run", **TANK, sgn_dispersion=1.159).stderr


@pytest.mark.parametrize("text, encoding, ranks", [
    ("# Höhe\r\n-sgn_n 16\r\n-sgn_depth_file my bed.csv\r\n-sgn_zeta -0.1 * cos(2*pi*x / 8)\r\n", "utf-16-be", 2),
    ("# Höhe\nsgn:\n  n: 16\n  depth:\n    file: my bed.csv\n  zeta: -0.1 * cos(2*pi*x / 8)\n", "cp1252", 1),
])
def test_a_case_in_another_folder(sgn, text, encoding, ranks):
    folder = sgn.folder / "cases"
    folder.mkdir()
    (folder / "my bed.csv").write_text("0,3\n8,3\n")
    (folder / "case").write_bytes(text.encode(encoding))
    run = sgn.run("cases/case", ts_max_time=0.1, ranks=ranks)
    np.testing.assert_allclose(run["depth"], 3)
    np.testing.assert_allclose(run["zeta"][0], -0.1 * np.cos(2 * np.pi * np.arange(16) / 16), atol=1e-12)
    np.testing.assert_allclose(sgn.run("cases/case", ts_max_time=0.1, sgn_depth=2, sgn_length=8)["depth"], 2)


def test_included_cases(sgn):
    (sgn.folder / "base.yaml").write_text("sgn: {n: 8, length: 1, depth: 5}\nts_max_time: 0.01\n")
    (sgn.folder / "case").write_text("-options_file base.yaml\n-sgn_depth 2\n")
    np.testing.assert_array_equal(sgn.run("case")["depth"], np.full(8, 2))
    (sgn.folder / "case").write_text("-options_file case\n")
    assert "includes itself" in sgn.refuses("run", "case")
