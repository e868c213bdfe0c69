"""Small problems with exact solutions, for the tests of the program's outputs and restarts."""
import subprocess
import time

import numpy as np
import pytest
from cases import solitary_wave
from sgn import read_table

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
    return text.partition("\n")[0], read_table(path)


def contents(folder):
    """Every file's bytes, to show that nothing changed."""
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def start(sgn, **options):
    return subprocess.Popen(sgn.command("run", **options), cwd=sgn.folder, env=sgn.environment, text=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.communicate()
        if time.monotonic() > deadline:
            process.terminate()
            pytest.fail("the run did not get there")
        time.sleep(0.002)


def is_written(path):
    """Before a run starts, each output may exist, empty, in order to be locked."""
    try:
        return path.stat().st_size > 0
    except FileNotFoundError:
        return False


def has_gauge_rows(sgn):
    return is_written(sgn.folder / "g.csv") and (sgn.folder / "g.csv").read_text().count("\n") > 20
