"""Draws the files that sgn writes. The interface is the command sgn-plot, and sgn.plot;
these modules are internal."""
