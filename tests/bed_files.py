"""Writes small bed files for the tests, and reads back the bed that the program made of one."""
import netCDF4
import numpy as np

# A grid in metres whose samples are the centres of the cells of [100, 340] x [-50, 110].
X, Y = 105 + 10.0 * np.arange(24), -45 + 10.0 * np.arange(16)


def slope(x, y):
    """Bilinear, so that interpolation is exact, and changed by every flip, shift and transposition."""
    return 10 + (x - 100) / 40 + (y + 50) / 16 + (x - 100) * (y + 50) / 6400


DEPTH = slope(*np.meshgrid(X, Y))


def lines(values, delimiter=" "):
    return "".join(delimiter.join(f"{value:.12g}" for value in row) + "\n" for row in values)


def esri(values, x=100, y=-50, cell=10, where="corner", nodata=-9999):
    """values has its southern row first, as have all arrays here."""
    ny, nx = np.shape(values)
    return (f"NCOLS {nx}\nNROWS {ny}\nXLL{where.upper()} {x}\nYLL{where.upper()} {y}\nCELLSIZE {cell}\n"
            f"NODATA_value {nodata}\n" + lines(values[::-1]))


def geoclaw(values, topotype, x=105, y=-45, cell="10"):
    ny, nx = np.shape(values)
    return (f"{nx} ncols\n{ny} nrows\n{x} xlower\n{y} ylower\n{cell} cellsize\n-9999 nodata_value\n"
            + lines(values[::-1].reshape(-1, 1 if topotype == 2 else nx)))


def xyz(values, header, x=X, y=Y, delimiter=","):
    """The rows are shuffled, and points that are NaN are left out."""
    rows = np.column_stack([array.ravel() for array in (*np.meshgrid(x, y), values)])
    return header + lines(np.random.default_rng(1).permutation(rows[~np.isnan(rows[:, 2])]), delimiter)


def netcdf(path, axes, variables, format="NETCDF4"):
    """axes maps names to (values, attributes), and variables to (stored values, attributes), on all the axes."""
    with netCDF4.Dataset(path, "w", format=format) as data:
        for name, (values, _) in axes.items():
            data.createDimension(name, len(values))
        for name, (values, attributes) in {**axes, **variables}.items():
            values, attributes = np.asarray(values), dict(attributes)
            variable = data.createVariable(name, values.dtype, (name,) if name in axes else tuple(axes),
                                           fill_value=attributes.pop("_FillValue", None))
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[...] = values


def options(sgn, content, given):
    """Writes the content, if any, to a file whose name says nothing of its format."""
    if content is not None:
        (sgn.folder / "bed").write_text(content)
    return {"sgn_depth_file": "bed", "sgn_n": (24, 16), "sgn_boundary": "wall", "sgn_depth_smoothing": 0,
            "sgn_dry_run": True, "sgn_output": "bed.nc", "ts_max_time": 1, **given}


def load(sgn, content=None, **given):
    """The variables of a dry run's file, and what it printed under "header" and "warnings"."""
    result = sgn("run", **options(sgn, content, given))
    return {**sgn.fields("bed.nc"), "header": result.stdout, "warnings": result.stderr.splitlines()}


def refusal(sgn, content=None, **given):
    return sgn.refuses("run", **options(sgn, content, given))
