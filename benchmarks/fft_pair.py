"""The unit of cost: FFTW's own real 2D transform and its inverse, with measured plans."""
import ctypes
import ctypes.util
import time
from functools import cache
from typing import Callable

FFTW_MEASURE = 0


@cache
def make_pair(n: int) -> Callable[[], None]:
    fftw = ctypes.CDLL(ctypes.util.find_library("fftw3"))
    for function in (fftw.fftw_malloc, fftw.fftw_plan_dft_r2c_2d, fftw.fftw_plan_dft_c2r_2d):
        function.restype = ctypes.c_void_p
    size = ctypes.c_size_t(8 * n * (n + 2))
    field, modes = (ctypes.c_void_p(fftw.fftw_malloc(size)) for _ in range(2))
    forward = ctypes.c_void_p(fftw.fftw_plan_dft_r2c_2d(n, n, field, modes, FFTW_MEASURE))
    inverse = ctypes.c_void_p(fftw.fftw_plan_dft_c2r_2d(n, n, modes, field, FFTW_MEASURE))
    ctypes.memset(field, 0, size.value)  # anything else would overflow, since the pair is not normalised

    def pair() -> None:
        fftw.fftw_execute(forward)
        fftw.fftw_execute(inverse)

    return pair


def pair_seconds(n: int, duration: float = 0.4) -> float:
    """The mean time of a pair on n x n points, now."""
    pair, count = make_pair(n), 0
    start = time.perf_counter()
    while time.perf_counter() < start + duration:
        pair()
        count += 1
    return (time.perf_counter() - start) / count
