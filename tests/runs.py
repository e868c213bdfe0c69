"""Small problems with exact solutions, for the tests of the program's outputs and restarts."""
import numpy as np

WAVE = dict(sgn_n=256, sgn_length=80, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2, sgn_soliton_x=40,
            ts_dt=0.02, ksp_rtol=1e-12)
WAVE_2D = dict(sgn_n=(128, 125), sgn_length=(60, 60), sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2,
               sgn_soliton_x=30, sgn_soliton_angle=45, ts_dt=0.1)


def profile(distance, period):
    """The solitary wave of height 0.2 on depth 1, with its periodic images."""
    kappa = np.sqrt(3 * 0.2 / (4 * 1.2))
    return sum(0.2 / np.cosh(kappa * (distance + image * period))**2 for image in range(-3, 4))


def solitary(x, time):
    return profile(x - 40 - np.sqrt(1.2) * time, 80)


def solitary_2d(x, y, time):
    return profile((x + y - 30) / np.sqrt(2) - np.sqrt(1.2) * time, 60 / np.sqrt(2))


def read_gauges(path):
    """The header line, and the table."""
    text = path.read_text()
    assert text.endswith("\n")
    header, *lines = text.splitlines()
    return header, np.array([line.split(",") for line in lines], float)


def contents(folder):
    """Every file's bytes, to show that nothing changed."""
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
