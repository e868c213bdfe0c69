"""The shoreline, bores and breaking, against exact solutions and conservation laws. Gravity is 1 unless given."""
import netCDF4
import numpy as np
import pytest

from runs import read_gauges, solitary

COAST = dict(sgn_shoreline=True, sgn_gravity=1)
WALLS = dict(COAST, sgn_boundary="wall")
BEACH = dict(WALLS, sgn_origin=-5, sgn_length=80, sgn_depth="min(x/19.85, 1)", sgn_soliton_angle=180,
             sgn_soliton_depth=1)
BREAKER = dict(BEACH, sgn_origin=-20, sgn_length=64, sgn_n=320, sgn_soliton_amplitude=0.3, sgn_soliton_x=24.4)
ISLAND = dict(COAST, sgn_n=(40, 30), sgn_length=(20, 18), sgn_depth="1 - 1.5*exp(-((x-12)^2 + (y-8)^2)/8)",
              sgn_zeta="0.25*exp(-((x-5)^2 + (y-10)^2)/4)", sgn_manning=0.02, sgn_dispersion=1.159, ts_max_time=8)


def run(sgn, **options):
    """The run's variables, with NaN where they are missing, and the total depth."""
    summary = sgn.summary("run", sgn_output="fields.nc", **options)
    with netCDF4.Dataset(sgn.folder / "fields.nc") as data:
        result = {name: np.ma.filled(variable[...], np.nan) for name, variable in data.variables.items()}
    return dict(result, summary=summary, eta=np.nan_to_num(result["zeta"] + result["depth"]))


def rough_bed(seed, dim, length):
    """A sum of random cosines, with about a third of it land."""
    random = np.random.default_rng(seed)
    terms = []
    for _ in range(24):
        m, n = random.integers(1, 14), random.integers(-8, 9) * (dim - 1)
        phase = f"{2 * np.pi / length}*({m}*x + {n}*y) + {random.uniform(0, 6.3):.3f}"
        terms.append(f"{0.6 / np.hypot(m, n):.4f}*cos({phase})")
    return "0.25 + " + " + ".join(terms).replace(" + 0*y", "")


@pytest.mark.parametrize("n, boundary", [(128, "periodic"), ((32, 27), "wall,periodic"), ((24, 24), "periodic")])
def test_rest_stays_rest_over_rough_land(sgn, n, boundary):
    result = run(sgn, **COAST, sgn_n=n, sgn_length=20, sgn_boundary=boundary, sgn_depth=rough_bed(1, np.size(n), 20),
                 sgn_zeta=0.1, sgn_dispersion=1.159, sgn_manning=0.02, ts_max_time=20)
    assert 0.1 < np.isnan(result["zeta"][-1]).mean() < 0.6
    assert np.array_equal(np.isnan(result["zeta"][-1]), np.isnan(result["zeta"][0]))
    assert np.nanmax(np.abs(result["zeta"] - 0.1)) < 1e-12 and np.nanmax(np.abs(result["u"])) < 1e-12
    assert result["summary"]["run_up"] == pytest.approx(0.1, abs=1e-12)
    assert result["summary"]["flooded_area"] == 0


@pytest.mark.parametrize("seed", [1, 6])
def test_the_longest_step_is_stable_over_a_rough_deep_bed(sgn, seed):
    result = run(sgn, **COAST, sgn_n=128, sgn_length=20, sgn_depth=rough_bed(seed, 1, 20), sgn_zeta=0.1,
                 sgn_dispersion=1.159, ts_dt=1, ts_max_time=30)
    assert np.nanmax(np.abs(result["zeta"] - 0.1)) < 1e-12


def test_a_lake_behind_a_dike_keeps_its_level(sgn):
    dike = dict(WALLS, sgn_n=256, sgn_length=40, sgn_depth="1 - 1.8*exp(-(x-20)^2/4)", ts_max_time=100)
    calm = run(sgn, **dike, sgn_zeta="0.3*(x > 20)")
    assert np.nanmax(np.abs(calm["zeta"][-1] - 0.3 * (calm["x"] > 20))) < 1e-12
    stormy = run(sgn, **dike, sgn_zeta="0.3*(x > 20) + 0.1*exp(-(x-5)^2/4)")
    lake = stormy["x"] > 20
    assert np.nanmax(np.abs(stormy["zeta"][-1][lake] - 0.3)) < 1e-3


def test_volume_holds_through_breaking_and_backwash(sgn):
    result = run(sgn, **BREAKER, ts_max_time=80, sgn_output_interval=1)
    assert result["breaking"].any() and result["summary"]["run_up"] > 0.4
    assert abs(result["summary"]["mass_drift"]) < 1e-13
    assert np.ptp(result["mass"]) < 1e-12
    # The fields leave out films under 1e-4.
    assert np.ptp(result["eta"].sum(axis=1)) * 0.2 < 1e-4 * 20


def thacker(sgn, dim, n):
    """A plane surface in a shallow paraboloid, which rocks in 1D and circles in 2D, after one period."""
    depth, shift = 0.01, 0.2
    omega = np.sqrt(2 * depth)
    result = run(sgn, **WALLS, sgn_n=(n,) * dim, sgn_length=2.6, sgn_origin=-1.3, ts_max_time=2 * np.pi / omega,
                 sgn_depth=f"{depth}*(1 - x^2{' - y^2' * (dim - 1)})", sgn_zeta=f"{depth}*({2 * shift}*x - {shift**2})",
                 sgn_v=shift * omega if dim == 2 else None, ts_dt=1, ksp_rtol=1e-4, sgn_fftw_planning="estimate")
    exact = np.maximum(result["depth"] + depth * (2 * shift * result["x"] - shift**2), 0)
    return np.sqrt(np.mean((result["eta"][-1] - exact)[exact > 0]**2)) / depth


@pytest.mark.parametrize("dim, sizes", [(1, (100, 400)), (2, (48, 240))])
def test_thackers_oscillations_converge(sgn, dim, sizes):
    coarse, fine = (thacker(sgn, dim, n) for n in sizes)
    assert fine < min(1e-3, coarse / 3)


def test_run_up_follows_the_long_wave_law(sgn):
    result = sgn("run", **BEACH, sgn_n=1280, sgn_soliton_amplitude=0.0185, sgn_soliton_x=38.34, ts_max_time=62,
                 sgn_summary="summary.json")
    run_up = float(result.stdout.split("run-up")[1].split(",")[0])
    assert run_up == pytest.approx(2.831 * np.sqrt(19.85) * 0.0185**1.25, rel=0.03)
    assert not result.stderr


@pytest.mark.parametrize("behind, cell", [(1.3, 4), (2, 0.25), (4, 1), (6, 0.5)])
def test_a_bore_keeps_the_jump_conditions(sgn, behind, cell):
    speed, length = np.sqrt(behind * (behind + 1) / 2), 1024 * cell
    surface = f"{behind - 1}*(1 - tanh((x - {length / 2})/{2 * cell}))*(1 + tanh((x/{length} - 0.1)*60))/4"
    result = run(sgn, sgn_breaking=True, sgn_gravity=1, sgn_n=1024, sgn_length=length, sgn_depth=1, sgn_zeta=surface,
                 sgn_u=f"{speed}*(1 - 1/(1 + {surface}))", ts_max_time=length / speed / 4,
                 sgn_output_interval=length / speed / 8)
    fronts = []
    for zeta in result["zeta"][1:]:
        last = np.nonzero(zeta[:870] > (behind - 1) / 2)[0][-1]
        fronts.append(np.interp((behind - 1) / 2, zeta[[last + 1, last]], result["x"][[last + 1, last]]))
    assert np.diff(fronts)[0] == pytest.approx(length / 8, rel=0.02)


@pytest.mark.parametrize("options, bound", [(dict(ts_dt=0.02), 1e-7), ({}, 1e-5)])
def test_a_resolved_solitary_wave_keeps_its_accuracy(sgn, options, bound):
    result = run(sgn, **COAST, sgn_breaking=True, sgn_n=256, sgn_length=80, sgn_depth=1, sgn_soliton_amplitude=0.2,
                 sgn_soliton_x=40, ts_max_time=10, sgn_gauge_x=47.77, sgn_gauge_output="gauges.csv", **options)
    assert np.abs(result["zeta"][-1] - solitary(result["x"], 10)).max() < bound * 0.2
    time, gauge = read_gauges(sgn.folder / "gauges.csv")[1].T
    assert np.abs(gauge - solitary(47.77, time)).max() < bound * 0.2


def test_open_water_far_from_a_beach_has_the_spectral_equations(sgn):
    """In 2D, with a current, a varied bed, unequal cells and a_d > 1."""
    options = dict(sgn_gravity=1, sgn_n=(48, 36), sgn_length=(20, 18), sgn_depth="1 + 0.2*cos(pi*x/10)*cos(pi*y/9)",
                   sgn_zeta="0.03*exp(cos(pi*x/10) + cos(pi*y/9))", sgn_u="0.1*cos(pi*y/9)", sgn_dispersion=1.159,
                   sgn_boundary="periodic,wall", ts_max_time=3, ts_dt=0.05, ksp_rtol=1e-10, sgn_manning=0.01)
    plain, hybrid = run(sgn, **options, sgn_dealias="filter"), run(sgn, **options, sgn_shoreline=True)
    for name in ("zeta", "u", "v", "energy", "momentum_x"):
        assert np.abs(hybrid[name] - plain[name]).max() < 1e-6 * np.abs(plain[name]).max()


@pytest.mark.parametrize("n", [64, 512])
@pytest.mark.parametrize("height", [0.05, 0.5])
def test_energy_never_grows_between_cliffs(sgn, n, height):
    energy = run(sgn, **COAST, sgn_n=n, sgn_length=48, sgn_origin=-24, sgn_depth="abs(x) < 20 ? 1 : -3",
                 sgn_zeta=f"{height}*exp(-(x-3)^2/9)", ts_max_time=200, sgn_output_interval=2)["energy"]
    assert energy[-1] < energy[0]
    assert energy.max() < energy[0] * (1 + 1e-7)


@pytest.mark.parametrize("n", [48, 256])
def test_no_film_creeps_up_a_beach(sgn, n):
    """The basin sloshes about 100 times."""
    result = run(sgn, **WALLS, sgn_n=n, sgn_length=44, sgn_origin=-22, sgn_depth="min((20 - abs(x))/10, 1)",
                 sgn_zeta="0.02*sin(pi*x/40)", ts_max_time=9000, sgn_output_interval=20)
    highest = np.where(result["eta"] > 0, -result["depth"], -1).max(axis=1)
    assert highest[25:].max() <= highest[:25].max()
    assert result["summary"]["run_up"] < 0.05


@pytest.mark.parametrize("seed", range(12))
def test_random_rough_coasts_never_blow_up(sgn, seed):
    dim, length = 1 + seed % 2, (10, 30, 120)[seed % 3]
    bed = rough_bed(seed, dim, length)
    result = run(sgn, **COAST, sgn_n=(192, (32, 30))[dim - 1], sgn_length=length, sgn_depth=bed,
                 sgn_zeta=f"0.5*max({bed}, 0)*exp(-((x - {length / 2})/{length / 8})^2)", ts_max_time=length,
                 sgn_dispersion=(1, 1.159)[seed // 6], sgn_output_interval=length / 10)
    assert result["energy"].max() < 1.01 * result["energy"][0]
    assert abs(result["summary"]["mass_drift"]) < 1e-12


def test_cells_far_finer_than_the_depth_are_stable_in_2d(sgn):
    """A constraint with another derivative than the rates' leaves short oblique waves without their inertia."""
    result = run(sgn, **WALLS, sgn_n=(48, 8), sgn_origin=(-0.2, 0), sgn_length=(1.4, 0.25), sgn_dispersion=1.159,
                 sgn_depth="0.6*x - 0.05*exp(-30*((x - 0.55)^2 + y^2))", sgn_zeta="1e-4*exp(-(x-0.55)^2/0.01)",
                 ts_max_time=1.5)
    assert -0.05 < result["summary"]["energy_drift"] < 1e-2


@pytest.mark.parametrize("n", [256, 1024])
@pytest.mark.parametrize("shape", ["cliff", "mound"])
def test_a_dry_barrier_of_ten_cells_stops_a_wave(sgn, n, shape):
    half = 5 * 128 / n
    depth = f"abs(x - 64) < {half} ? -1 : 1" if shape == "cliff" else f"min(max(2*(abs(x - 64)/{half} - 1), -1), 1)"
    result = run(sgn, **WALLS, sgn_n=n, sgn_length=128, sgn_depth=depth, sgn_soliton_amplitude=0.2, sgn_soliton_x=30,
                 sgn_soliton_depth=1, ts_max_time=60, sgn_output_interval=0.5)
    assert np.nanmax(np.abs(result["zeta"][:, result["x"] > 64])) < 0.01 * 0.2


def ritter(sgn, n, depth):
    """The L1 error of a dam break, over the water that has moved. It is 40 sqrt(depth / g) later, in units of time."""
    result = run(sgn, **WALLS, sgn_n=n, sgn_length=200, sgn_origin=-100, sgn_depth=0, sgn_zeta=f"{depth}*(x < 0)",
                 ts_max_time=40 / np.sqrt(depth))
    exact = depth * np.clip((2 - result["x"] / 40) / 3, 0, 1)**2
    return np.abs(result["eta"][-1] - exact).sum() / exact[result["x"] > -40].sum()


def test_a_dam_break_converges_to_ritters_solution(sgn):
    coarse, fine = ritter(sgn, 100, 0.01), ritter(sgn, 800, 0.01)
    assert fine < min(0.005, coarse / 3)
    assert ritter(sgn, 800, 1) < 0.05  # with dispersion, which Ritter's solution lacks


@pytest.mark.parametrize("boundary", ["wall", "periodic"])
def test_ranks_and_restarts_change_nothing(sgn, boundary):
    options = dict(ISLAND, sgn_boundary=boundary, sgn_output_interval=4, sgn_map_window=0, sgn_sponge_x=(4, 0),
                   ksp_rtol=1e-10, sgn_n=(26, 18))
    whole = run(sgn, **options)
    run(sgn, **dict(options, ts_max_time=4), sgn_checkpoint="run.chk", ranks=3 if boundary == "wall" else 1)
    parts = run(sgn, **dict(options, sgn_zeta=None), sgn_restart="run.chk", ranks=2)
    assert whole["summary"]["flooded_area"] > 0
    for name in ("zeta", "u", "v", "flood_depth"):
        assert np.allclose(parts[name], whole[name], rtol=0, atol=1e-7, equal_nan=True), name
    for name in ("run_up", "flooded_area", "steps"):
        assert parts["summary"][name] == pytest.approx(whole["summary"][name], rel=1e-7)


def test_walls_are_mirrors(sgn):
    beach = dict(COAST, sgn_zeta="0.2*exp(-(x^2 + (abs(y) - 3)^2)/4)", ts_max_time=6,
                 sgn_depth="1 - 0.02*x^2 - 0.5*exp(-y^2)")
    quarter = run(sgn, **beach, sgn_n=(24, 16), sgn_length=(9, 8), sgn_boundary="wall")
    whole = run(sgn, **beach, sgn_n=(48, 32), sgn_length=(18, 16), sgn_origin=(-9, -8), sgn_boundary="wall")
    assert np.allclose(whole["zeta"][-1, 16:, 24:], quarter["zeta"][-1], rtol=0, atol=1e-4, equal_nan=True)


def test_land_is_land_in_every_output(sgn):
    result = run(sgn, **BREAKER, sgn_manning=0.04, ts_max_time=45, sgn_map_window=0, sgn_gauge_x=(-18.03, -3.03, 30),
                 sgn_gauge_output="gauges.csv")
    high, beach, sea = read_gauges(sgn.folder / "gauges.csv")[1][:, 1:].T
    assert high == pytest.approx(18.03 / 19.85) and beach[0] == pytest.approx(3.03 / 19.85)
    assert beach.max() > 3.03 / 19.85 + 0.05 and sea[0] < 0.02
    x, run_up = result["x"], result["summary"]["run_up"]
    assert np.array_equal(np.isnan(result["zeta"][0]), result["depth"] < -1e-3)
    assert np.array_equal(np.isnan(result["u"]), np.isnan(result["zeta"]))
    flooded = ~np.isnan(result["flood_depth"])
    assert -x[flooded].min() / 19.85 == pytest.approx(run_up, abs=0.015) and x[flooded].max() < 0
    assert flooded.sum() * 0.2 == pytest.approx(result["summary"]["flooded_area"])
    assert np.array_equal(np.isnan(result["zeta_max"]), x < x[flooded].min())


def test_the_header_and_the_warnings(sgn):
    result = sgn("run", **BEACH, sgn_n=100, sgn_soliton_amplitude=0.0185, sgn_soliton_x=38.34, ts_max_time=62)
    assert "land       6% of the box" in result.stdout and "pressure form" in result.stdout
    assert "too few" in result.stderr
    dike = dict(WALLS, sgn_length=40, sgn_depth="1 - 2*exp(-(x - 20)^2/0.5)", ts_max_time=0.1)
    for n in (128, (128, 20)):
        assert "barrier at x = 19" in sgn("run", **dike, sgn_n=n).stderr
    assert not sgn("run", **dike, sgn_n=512).stderr


@pytest.mark.parametrize("options, named", [
    (dict(ts_type="ab3"), "-ts_type ab3"), (dict(sgn_form="momentum"), "-sgn_form momentum"),
    (dict(sgn_constraint="velocity"), "-sgn_constraint velocity"), (dict(sgn_dealias="two_thirds"), "-sgn_dealias"),
    (dict(sgn_min_depth=0.1), "-sgn_min_depth"), (dict(sgn_shoreline=None), "-sgn_shoreline"),
    (dict(sgn_shoreline=None, sgn_breaking=True), "-sgn_shoreline"), (dict(sgn_depth=-1), "sign"),
    (dict(sgn_soliton_x=-10, sgn_soliton_depth=None), "on land"),
])
def test_what_cannot_serve_is_refused_by_name(sgn, options, named):
    assert named in sgn.refuses("run", **{**BREAKER, "ts_max_time": 1, **options})
