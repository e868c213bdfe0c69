"""sgn record, and the measurements that sgn-plot gets from it: their units, their gauges and their errors."""
import numpy as np
import pytest

from conftest import BUILD
from sgn_plot import cli, gauges, measurements, tables
from sgn_plot.request import BadInput


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Saves the tables, and returns their records as (gauge, times, values), for gauges named a and b."""
    monkeypatch.setenv("SGN_PROGRAM", str(BUILD / "sgn"))
    monkeypatch.chdir(tmp_path)

    def call(*contents, options=""):
        for index, data in enumerate(contents):
            (tmp_path / f"-{index}").write_bytes(data if isinstance(data, bytes) else data.encode())
        request = cli._parse(["run", *(f"--measured=-{index}" for index in range(len(contents))), *options.split()])
        records = measurements.read(request, ["a", "b"], request.gauges or [1, 2])
        return [(record.gauge, list(record.time), list(record.values.round(12))) for record in records]

    return call


@pytest.mark.parametrize("data", [
    b"0.5,1,\n1.5,2.25,-3\n",
    b"\xef\xbb\xbf0.5, 1, NaN\r\n\r\n1.5, 2.25, -3\r\n",
    "Run 3, gauges 1 2\nZeit;Höhe;Höhe\n0,5;1;\n;;\n1,5;2,25;-3\n".encode("cp1252"),
    "time\ta\tb\n0,5\t1\t\n1,5\t2,25\t\N{MINUS SIGN}3\n".encode("utf-16"),
    b"# flume\n  0.5   1   nan\n  1.5   2.25  -3e0\n",
    b'"0.5","1","",\r"1.5","2.25","-3",\r',
    b"time,WG1 (left),WG2 (offshore)\n0.5,1,\n1.5,2.25,-3\n",
    b"t,a,b\n0.5,1,\n,7,7\n1.5,2.25,-3\nNaN,8,8\n",
    b"t/T,eta1/h,eta2/h\n0.5,1,\n1.5,2.25,-3\n",
    b"t (ms),left (cm),period (s),right (mm)\n500,100,7,\n1500,225,8,-3000\n",
])
def test_measurements_as_people_save_them(read, data):
    assert read(data) == [(1, [0.5, 1.5], [1, 2.25]), (2, [1.5], [-3])]


@pytest.mark.parametrize("text, cause", [("0,1,1\n1,x,1\n2,1,1\n", "line 2.*'x'"), ("0,1\n1,2,3\n", "line 2"),
                                         ("0,1,(2)\n1,2,3\n", "line 1"), ("0,1\n2,2\n1,3\n3,1\n", "in order"),
                                         ("time,a\n", "not a row"), ("t,a (furlong)\n0,1\n1,2\n", "furlong"),
                                         ("date,a\n01/02/2020 06:00,1\n01/02/2020 07:00,2\n", "--order")])
def test_bad_measurements_are_refused(read, text, cause):
    with pytest.raises(BadInput, match=cause):
        read(text)


@pytest.mark.parametrize("contents, options, expected", [
    (["t,b,a\n0,1,2\n1,1,2\n"], "", [(2, 1), (1, 2)]),
    (["0,,2\n1,,2\n"], "", [(2, 2)]),
    (["0,1,2\n1,1,2\n", "0,3,4\n1,3,4\n"], "--gauges 2 --datum 0,1", [(2, 2), (2, 3)]),
    (["0,1\n1,1\n", "0,3\n1,3\n"], "--gauges 2,1", [(2, 1), (1, 3)]),
    (["t,c,b,d\n0,1,2,3\n1,1,2,3\n"], "", [(2, 2)]),
    (["t,sigma,Water Level\n0,1,2\n1,1,2\n", "t,level\n0,3\n1,3\n"], "--column 2", [(1, 1), (2, 3)]),
    (["t,wind (m/s),Water Level\n0,1,2\n1,1,2\n", "t,level\n0,3\n1,3\n"], "", [(1, 2), (2, 3)]),
])
def test_columns_find_their_gauges(read, contents, options, expected):
    assert [(gauge, values[0]) for gauge, _, values in read(*contents, options=options)] == expected


@pytest.mark.parametrize("header, warns", [("t,g2,g1", True), ("t,b,c", True), ("t,g1,g2", False), ("t,b,a", False),
                                           ("t,g7,g4", False), ("t,a,c", False)])
def test_columns_whose_names_suggest_another_order_get_a_warning(read, capsys, header, warns):
    read(f"{header}\n0,1,2\n1,1,2\n")
    assert ("reorder the columns" in capsys.readouterr().err) == warns


def test_digitised_points_may_share_a_time_or_stand_alone(read):
    assert read("0,1\n1,2\n1,3\n1,3\n", "5,4\n") == [(1, [0, 1, 1], [1, 2, 3]), (2, [5], [4])]


def test_dated_tables_share_a_clock(read):
    dated = ["2020-02-01T00:10Z,1\n2020-02-01T00:20Z,2\n", "2020-01-31T22:50-01:00,1\n2020-01-31T23:00-01:00,2\n"]
    assert [time for _, time, _ in read(*dated)] == [[1200, 1800], [0, 600]]
    assert [time for _, time, _ in read(*dated, options="--start 2020-02-01T00:00Z")] == [[600, 1200], [-600, 0]]


def test_errors_without_and_with_the_fitted_shift(read, tmp_path, capsys):
    time, sampled = np.linspace(0, 12, 1201), 2 + np.arange(160) / 20
    np.savetxt("run.csv", np.c_[time, np.sin(np.pi * time), np.cos(np.pi * time)], delimiter=",", comments="",
               header="time,zeta(a),zeta(b)")
    np.savetxt("probes", np.c_[sampled, np.sin(np.pi * (sampled + 0.237)), 1.25 * np.cos(np.pi * (sampled + 0.237))])
    gauges.bands(cli._parse("run.csv --measured probes --fit 0.9".split()))
    shift, _, first, second = (line.split() for line in capsys.readouterr().out.splitlines())
    assert float(shift[-1]) == pytest.approx(0.237, abs=1e-3)  # a tenth of the gauges' interval
    lag = 2 * np.sin(np.pi * 0.237 / 2)
    assert list(map(float, first[:-1])) == pytest.approx([1, 160, lag / np.sqrt(2), lag, 160, 0, 0], abs=2e-3)
    assert list(map(float, second[-3:-1])) == pytest.approx([0.25 / np.sqrt(2), 0.2], abs=3e-4)

    gauges.bands(cli._parse("run.csv --measured probes --errors".split()))
    assert capsys.readouterr().out.splitlines()[1].split() == [*first[:4], "probes"]
    gauges.bands(cli._parse("run.csv --measured probes --fit 0.1".split()))
    assert "raise --fit" in capsys.readouterr().err


def test_gauges_keep_their_names_and_lose_their_velocities(tmp_path):
    (tmp_path / "g").write_text('time,"zeta(Pier 3, ""north"")",zeta(x=1),"u(Pier 3, ""north"")",u(x=1),\n'
                                's,m,m,,,\n0,1,2,3,n/a,\n')
    table = tables.read_gauges(tmp_path / "g")
    assert table.names == ['Pier 3, "north"', "x=1"] and table.values.tolist() == [[1, 2]]


def test_sgn_record_prints_once_and_refuses_on_all_ranks(sgn):
    (sgn.folder / "tide").write_text("time (min),level (cm)\n0,10\n2,\n3,-25\n")
    assert sgn("record", "tide", ranks=2).stdout == 'time,"level"\n0,0.1\n120,nan\n180,-0.25\n'
    assert "absent" in sgn.refuses("record", "absent", ranks=2)
    assert "no value" in sgn.refuses("record", "tide", "--start")
