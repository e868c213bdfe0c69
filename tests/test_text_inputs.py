"""Cases and wave records as people save them, through the program. tests/unit covers the forms one by one."""
import numpy as np
import pytest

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
    ("t,zeta\n0,0\n1,0\n1,0\n", "line 4"),
    ("t,zeta\n0,0\n1,-9999\n2,0\n", "line 3"),
])
def test_a_doubtful_record_is_refused(sgn, text, words):
    (sgn.folder / "record").write_text(text)
    assert words in sgn.refuses("run", **TANK)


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
