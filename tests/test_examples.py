"""The examples check their own results; here they are also set beside the program's."""
import re

import pytest

from conftest import BUILD


@pytest.mark.parametrize("ranks", [1, 2])
def test_shoaling_agrees_with_the_program(sgn, ranks):
    growth, time = re.search(r"grew (\S+) times by t = (\S+);",
                             sgn(program=BUILD / "examples" / "shoaling", ranks=ranks).stdout).groups()
    run = sgn.run(sgn_n=1024, sgn_length=200, sgn_gravity=1, sgn_depth="1-(tanh((x-90)/3)-tanh((x-170)/3))/4",
                  sgn_soliton_amplitude=0.2, sgn_soliton_x=50, ts_max_time=time)
    assert run["zeta"][-1].max() / 0.2 == pytest.approx(float(growth), rel=0.02)


@pytest.mark.parametrize("ranks", [1, 2])
def test_operators_agrees_with_spectrum(sgn, ranks):
    ends = re.search(r"lie in \[(\S+), (\S+)\],", sgn(program=BUILD / "examples" / "operators", ranks=ranks).stdout)
    summary = sgn.summary("spectrum", sgn_n=(24, 16), sgn_length=(12, 8), sgn_depth="1-0.3*cos(pi*x/6)*cos(pi*y/4)",
                          sgn_zeta="0.2*sin(pi*x/6)^2", sgn_spectrum_all=True)
    assert [float(end) for end in ends.groups()] == pytest.approx([summary["lambda_min"], summary["lambda_max"]],
                                                                  abs=1e-4)
