"""Small problems with exact solutions, for the tests of the program's outputs and restarts."""
import numpy as np
from cases import solitary_wave

WAVE = dict(sgn_n=256, sgn_length=80, sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2, sgn_soliton_x=40,
            ts_dt=0.02, ksp_rtol=1e-12)
WAVE_2D = dict(sgn_n=(128, 125), sgn_length=(60, 60), sgn_gravity=1, sgn_depth=1, sgn_soliton_amplitude=0.2,
               sgn_soliton_x=30, sgn_soliton_angle=45, ts_dt=0.1)


def solitary(x, time):
    return solitary_wave(x - 40, time, 80)


def solitary_2d(x, y, time):
    return solitary_wave((x + y - 30) / np.sqrt(2), time, 60 / np.sqrt(2))


def read_gauges(path):
    """The header line, and the table."""
    text = path.read_text()
    assert text.endswith("\n")
    header, *lines = text.splitlines()
    return header, np.array([line.split(",") for line in lines], float)


def contents(folder):
    """Every file's bytes, to show that nothing changed."""
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
