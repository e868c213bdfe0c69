"""Runs and draws a shipped case with the installed package sgn, which must lie in the folder given as the argument."""
import sys
from pathlib import Path

import sgn

assert Path(sys.argv[1]).resolve() in Path(sgn.__file__).resolve().parents, sgn.__file__
assert Path(sgn.__file__).with_name("py.typed").is_file()
result = sgn.run(sgn.example("soliton_1d"), ts_max_time=1, sgn_output="python.nc")
assert result.time[-1] == 1 and abs(result.attrs["energy_drift"]) < 1e-5, result
sgn.plot(result).savefig("python.png")
