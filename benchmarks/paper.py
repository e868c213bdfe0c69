#!/usr/bin/env python3
"""Regenerates every numerical figure of Feng, Shirokoff and Choi (arXiv:2506.16045).

docs/paper.md sets the results beside the paper's.
"""
import sys

import paper_solver
import paper_waves
from common import argument_parser
from suite import run_suite

EXPERIMENTS = (
    paper_solver.stability,
    paper_solver.eigenvalues,
    paper_solver.contrast,
    paper_solver.slope,
    paper_solver.clock,
    paper_solver.coefficients,
    paper_solver.ellipses,
    paper_solver.bump_spectrum,
    paper_waves.convergence,
    paper_waves.shelves,
    paper_waves.bump,
)

if __name__ == "__main__":
    sys.exit(run_suite(argument_parser(__doc__, "paper"), EXPERIMENTS))
