"""The Serre-Green-Naghdi water-wave equations over a variable bed, in 1D and 2D: a thin layer over libsgn.

Options are those of the program, without their dash:

    wave = sgn.run(sgn_n=256, sgn_length=100, sgn_depth=1, sgn_soliton_amplitude=0.2, ts_max_time=10)
    sgn.plot(wave).savefig("wave.png")
"""
from .commands import converge, coordinates, run, solve, spectrum
from .errors import ComputationError, Error, InputError, LibraryError, OutputError, ProgramError, SGNWarning
from .files import read_fields, read_gauges, read_summary, read_table
from .locations import example
from .plotting import plot
from .problem import Problem
from .program import Program
from .progress import Progress

__version__ = "1.0.0"
__all__ = ["ComputationError", "Error", "InputError", "LibraryError", "OutputError", "Problem", "Program",
           "ProgramError", "Progress", "SGNWarning", "converge", "coordinates", "example", "plot", "read_fields",
           "read_gauges", "read_summary", "read_table", "run", "solve", "spectrum"]
