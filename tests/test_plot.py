"""sgn-plot on files that sgn wrote. Most tests call it in this process, to inspect what it drew."""
import os
import subprocess
import sys

import netCDF4
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from conftest import BUILD, Program
from sgn_plot import cli, summaries

LINE = dict(sgn_n=128, sgn_length=80, sgn_gravity=1, sgn_depth="1-0.3*sin(pi*x/80)^8", sgn_soliton_amplitude=0.1,
            sgn_soliton_x=20)
PLANE = dict(sgn_n=(36, 24), sgn_length=(60, 40), sgn_boundary="wall", sgn_depth="2-exp(-((x-20)^2+(y-15)^2)/80)",
             sgn_zeta="0.05*exp(-((x-45)^2+(y-30)^2)/30)")
BEACH = dict(sgn_shoreline=True, sgn_gravity=1, sgn_boundary="wall", sgn_n=96, sgn_origin=-8, sgn_length=24,
             sgn_depth="min(x/8, 1)", sgn_zeta="0.8*(1 + tanh(x - 11))", ts_max_time=9, sgn_output_interval=3,
             sgn_map_window=0)
BAY = dict(sgn_n=(48, 16), sgn_length=(24, 12), sgn_depth="min((x + y/4)/8, 1)")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plot")
    sgn = Program(folder)
    sgn("run", **LINE, ts_max_time=4, sgn_output="line.nc", sgn_output_interval=1, sgn_map_window=0,
        sgn_gauge_x=(20, 25), sgn_gauge_output="gauges.csv", sgn_summary="run.json", sgn_checkpoint="line.ckpt")
    diagonal = list(range(1, 31))
    sgn("run", **PLANE, ts_max_time=2, sgn_output="plane.nc", sgn_output_interval=1, sgn_map_window=0,
        sgn_gauge_x=diagonal, sgn_gauge_y=diagonal, sgn_gauge_output="many.csv", sgn_checkpoint="plane.ckpt")
    rows = "\n".join(" ".join(str(3 * column + row - 55) for column in range(20)) for row in range(16))
    (folder / "coast.asc").write_text(f"ncols 20\nnrows 16\nxllcorner -65.3\nyllcorner 39.4\ncellsize 0.001\n{rows}\n")
    sgn("run", sgn_n=(20, 16), sgn_boundary="wall", sgn_depth_file="coast.asc", sgn_depth_positive="up",
        sgn_depth_coordinates="degrees", sgn_min_depth=5, ts_max_time=1, sgn_dry_run=True, sgn_output="coast.nc")
    sgn("solve", **LINE, sgn_rhs_x="sin(pi*x/40)", sgn_summary="solve.json")
    sgn("spectrum", **LINE, sgn_summary="ends.json")
    sgn("spectrum", **LINE, sgn_spectrum_all=True, sgn_summary="all.json")
    sgn("run", **BEACH, sgn_output="beach.nc", sgn_checkpoint="beach.ckpt")
    sgn("run", **{**BEACH, **BAY}, sgn_output="bay.nc")
    (folder / "empty").touch()
    (folder / "other.json").write_text('{"name": "not a summary"}')
    (folder / "cut.json").write_text((folder / "run.json").read_text()[:60])
    (folder / "killed.json").write_text('{"command": "run", "version": "1", "format_version": 1, "completed": false}')
    (folder / "text.json").write_text((folder / "ends.json").read_text().replace('min": ', 'min": "a", "b": '))
    (folder / "cut.nc").write_bytes((folder / "line.nc").read_bytes()[:200])
    (folder / "late.csv").write_text("100,1,2\n101,1,2\n")
    (folder / "wide.csv").write_text("0,1,2,3\n1,1,2,3\n")
    netCDF4.Dataset(folder / "foreign.nc", "w").close()
    return folder


@pytest.fixture(autouse=True)
def program(monkeypatch):
    monkeypatch.setenv("SGN_PROGRAM", str(BUILD / "sgn"))


@pytest.fixture
def plot(files, tmp_path, monkeypatch):
    """Draws, and returns the figure."""
    figures = []
    save = Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda self, *a, **k: (figures.append(self), save(self, *a, **k)))
    monkeypatch.chdir(files)

    def call(*arguments, output="picture.png"):
        assert cli.main([*map(str, arguments), "-o", str(tmp_path / output), "--dpi", "40"]) == 0
        return figures[-1] if figures else None

    return call


def words(figure):
    return "\n".join(text.get_text() for text in figure.findobj(Text))


@pytest.mark.parametrize("arguments, expected", [
    ("line.nc", ["t = 0", "t = 4", "greatest elevation", "wave height", "relative change of energy"]),
    ("plane.nc", ["t = 2 s", "y (m)", "wave height (m)", "change of momentum"]),
    ("plane.nc --show surface --field speed --times 1", ["speed |u| (m/s)", "t = 1 s"]),
    ("coast.nc", ["longitude", "still depth h (m)", "absorbing shelf"]),
    ("beach.nc --show flood", ["highest flooded point", "flood depth"]),
    ("beach.nc --show spacetime", ["land", "breaking"]),
    ("bay.nc --show maps", ["furthest waterline"]),
    ("bay.nc --show bed", ["land"]),
    ("line.ckpt", ["t = 4"]),
    ("plane.ckpt", ["t = 2 s"]),
    ("gauges.csv", ["gauge 2: x = 25"]),
    ("many.csv", ["gauge", "surface ζ"]),
    ("many.csv --gauges 3", ["gauge 3: x = 3, y = 3"]),
    ("run.json", ["time loop", "energy_drift"]),
    ("solve.json", ["error ε", "a-priori bound"]),
    ("ends.json", ["smallest: ", "a-priori bound"]),
    ("all.json", ["eigenvalues", "within_bound"]),
])
def test_every_kind_of_file_is_drawn(plot, arguments, expected):
    text = words(plot(*arguments.split()))
    assert [word for word in expected if word not in text] == []


def test_a_map_is_the_right_way_up(plot, tmp_path):
    axes = plot("plane.nc", "--show", "surface", "--times", 0).axes[0]
    pixels = np.asarray(Image.open(tmp_path / "picture.png").convert("RGB"))[::-1]
    for place, is_white in [((45, 30), False), ((45, 10), True), ((5, 30), True)]:
        column, row = axes.transData.transform(place).astype(int)
        assert (pixels[row, column, 2] > 200) == is_white


def test_curves_and_diagrams_hold_the_files_values(plot, files):
    line, plane = Program(files).fields("line.nc"), Program(files).fields("plane.nc")
    curve, = plot("line.nc", "--show", "surface", "--field", "u", "--times", 2.9, "--xlim", 10, 40, "--tlim", 2, 4
                  ).axes[0].lines
    assert np.array_equal(curve.get_ydata(), line["u"][3, 16:65])
    mesh, = plot("plane.nc", "--show", "spacetime", "--section", 31).axes[0].collections
    assert np.array_equal(mesh.get_array().ravel(), plane["zeta"][:, 18].ravel())


def test_the_waterline_is_where_still_water_meets_the_beach(plot):
    _, marks, _ = plot("beach.nc", "--show", "surface", "--times", 0).axes[0].lines
    assert marks.get_xydata() == pytest.approx(np.zeros((1, 2)), abs=1e-6)
    lines = plot("bay.nc", "--show", "surface", "--times", 0).axes[0].collections[-1]
    x, y = np.concatenate([path.vertices for path in lines.get_paths()]).T
    assert np.abs(x + y / 4).max() < 1e-5 and np.ptp(y) > 11


def test_a_checkpoint_is_dry_where_the_fields_are(plot):
    stored, written = (plot(name, "--show", "surface", "--times", 9).axes[0].lines[0].get_ydata()
                       for name in ("beach.ckpt", "beach.nc"))
    assert np.isnan(written).any()
    np.testing.assert_allclose(stored, written, atol=1e-12)


def test_land_sea_flood_and_breaking_have_their_colours(plot, files, tmp_path):
    with netCDF4.Dataset(files / "bay.nc") as data:
        x, y, flood, breaking = (data[name][:] for name in ("x", "y", "flood_depth", "breaking"))
        ground = -data["depth"][:]

    def colour(axes, row, column):
        pixels = np.asarray(Image.open(tmp_path / "picture.png").convert("RGB"), int)[::-1]
        across, up = axes.transData.transform((x[column], y[row])).astype(int)
        return np.median(pixels[up - 1:up + 2, across - 2:across + 3], axis=(0, 1))  # past any thin line

    figure = plot("bay.nc", "--show", "flood", "--xlim", -8, 16)
    assert f"highest flooded point: {ground[~flood.mask].max():.3g}" in words(figure)
    assert tuple(colour(figure.axes[0], 8, 40)) == pytest.approx((0xcf, 0xe6, 0xf5), abs=1)
    row, column = np.unravel_index(np.abs(flood[1:-1] - flood.max() / 2).argmin(), flood[1:-1].shape)
    expected = figure.axes[0].images[1].to_rgba(flood[row + 1, column], bytes=True)[:3]
    assert colour(figure.axes[0], row + 1, column) == pytest.approx(expected, abs=25)

    axes = plot("bay.nc", "--show", "surface", "--times", 6).axes[0]
    assert colour(axes, 2, 1)[2] < 150
    red, _, blue = colour(axes, 8, round(np.flatnonzero(breaking[2, 8] > 0.5).mean()))
    assert red > 220 and blue < 70


def test_measurements_are_shifted_and_matched_to_their_gauge(plot, tmp_path):
    (tmp_path / "probe.csv").write_text("t,level\n11,0.9\n12,0.85\n99,0.8\n")
    figure = plot("gauges.csv", "--gauges", 2, "--measured", tmp_path / "probe.csv", "--shift", -10, "--datum", 0.8)
    assert "x = 25" in words(figure)
    assert figure.axes[0].lines[1].get_xydata() == pytest.approx(np.array([[1, 0.1], [2, 0.05]]))


@pytest.mark.parametrize("name, frames", [("line.nc", 5), ("plane.nc", 3), ("beach.nc", 4), ("bay.nc", 4)])
def test_an_animation_has_a_frame_for_each_record(plot, tmp_path, name, frames):
    plot(name, output="film.gif")
    assert Image.open(tmp_path / "film.gif").n_frames == frames


def test_text_is_never_mathematics(plot, files, tmp_path):
    path = tmp_path / os.fsdecode(b"$\\frac{$ \xe9.nc")
    path.write_bytes((files / "line.ckpt").read_bytes())
    assert r"\$\frac{\$" in words(plot(path))
    (tmp_path / "gauges").write_text("time,zeta($\\x$)\n0,1\n1,2\n2,")
    assert len(plot(tmp_path / "gauges", "--title", "$^$").axes[0].lines[0].get_xdata()) == 2


@pytest.mark.parametrize("arguments, status, cause", [
    ("", 2, "required: FILE"),
    ("absent.nc", 2, "No such file"),
    (".", 2, "not a regular file"),
    ("empty", 2, "is empty"),
    ("coast.asc", 2, "not a file that sgn wrote"),
    ("foreign.nc", 2, "sgn did not write"),
    ("other.json", 2, "not a summary"),
    ("cut.json", 2, "damaged"),
    ("text.json", 2, "damaged"),
    ("killed.json", 2, "unfinished"),
    ("cut.nc", 2, "cut.nc"),
    ("line.nc --times 9", 2, "run from 0 to 4"),
    ("line.nc --field v", 2, "does not hold v"),
    ("line.nc --xlim 90 99", 2, "fewer than two"),
    ("line.nc --dpi nan", 2, "--dpi"),
    ("line.nc --measured late.csv", 2, "does not apply"),
    ("line.nc --show flood", 2, "-sgn_shoreline"),
    ("gauges.csv --errors", 2, "without --measured"),
    ("gauges.csv --measured late.csv --shift 1,2", 2, "one for each"),
    ("line.nc -o picture.doc", 2, "must end in"),
    ("line.ckpt --show spacetime", 2, "too few time records"),
    ("run.json -o film.gif", 2, "only fields"),
    ("gauges.csv --gauges 3", 2, "gauges 1 to 2"),
    ("gauges.csv --measured late.csv", 2, "--shift"),
    ("gauges.csv --measured wide.csv", 2, "3 columns"),
    ("gauges.csv --measured absent.csv", 2, "absent.csv"),
    ("line.nc -o absent/picture.png", 4, "no folder absent"),
    (f"run.json -o {'long' * 70}.png", 4, "too long"),
])
def test_a_mistake_gets_one_line(files, monkeypatch, capsys, arguments, status, cause):
    monkeypatch.chdir(files)
    assert cli.main(arguments.split()) == status
    line, = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list(files.glob("*.png"))


def test_a_bug_is_not_blamed_on_the_file(files, tmp_path, monkeypatch):
    monkeypatch.setattr(summaries, "_table", lambda *arguments: {}["a bug"])
    with pytest.raises(KeyError, match="a bug"):
        cli.main([str(files / "run.json"), "-o", str(tmp_path / "run.png")])


def test_a_picture_never_replaces_its_input(files, tmp_path):
    summary = (files / "run.json").read_text()
    (tmp_path / "run.png").write_text(summary)
    assert cli.main([str(tmp_path / "run.png")]) == 2
    assert (tmp_path / "run.png").read_text() == summary


def test_the_launcher_passes_over_a_python_without_the_packages(files, tmp_path):
    (tmp_path / "python3").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "python3").chmod(0o755)
    (tmp_path / "numpy.py").write_text("raise SystemExit('the working folder was imported')")
    (tmp_path / "a run.csv").write_bytes((files / "gauges.csv").read_bytes())
    environment = {**os.environ, "PATH": f"{tmp_path}:{os.path.dirname(sys.executable)}:/usr/bin:/bin", "DISPLAY": ""}
    del environment["SGN_PROGRAM"]
    (tmp_path / "link").symlink_to(BUILD / "sgn-plot")
    command = [tmp_path / "link", "a run.csv", "--measured", "a run.csv"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert Image.open(tmp_path / "a run.png").width == 1300

    result = subprocess.run(command, env={**environment, "SGN_PYTHON": tmp_path / "python3"}, capture_output=True)
    assert result.returncode == 2 and b"SGN_PYTHON" in result.stderr
