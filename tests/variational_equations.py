"""The equations on a periodic 2D box, derived by SymPy from their Lagrangian: an oracle that shares no formula for a
rate, and none for G, with the program.

With L the kinetic less the potential energy, and m = dL/du (which is G u), Hamilton's principle gives

    eta_t + div(eta u) = 0,     m_t + div(m (x) u) + m_j grad u_j = eta grad(dL/d eta).
"""
from functools import cache

import numpy as np
import sympy


@cache
def partial_derivatives():
    """Of the density of L, by u, v, div u, zeta and the two slopes of zeta."""
    arguments = u, v, d, zeta, zeta_x, zeta_y, h, h_x, h_y, g, a_d = sympy.symbols("u v d z z_x z_y h h_x h_y g a_d")
    eta, height = h + zeta, sympy.Symbol("height")
    vertical = -(u * h_x + v * h_y) - height * d  # the flow is incompressible, and follows the bed
    kinetic = sympy.integrate(u**2 + v**2 + a_d * vertical**2, (height, 0, eta)) / 2
    potential = g * zeta**2 / 2 + (a_d - 1) * g * eta**2 * (zeta_x**2 + zeta_y**2) / 6
    return sympy.lambdify(arguments, [sympy.diff(kinetic - potential, name) for name in arguments[:6]])


class Equations:
    """Fields are arrays [y, x], and vectors have their components first."""

    def __init__(self, lengths, depth, gravity, dispersion):
        self.depth, self.constants = depth, (gravity, dispersion)
        self.k = np.array(np.meshgrid(*(2 * np.pi * np.fft.fftfreq(n, length / n)
                                        for n, length in zip(depth.shape[::-1], lengths))))

    def grad(self, field):
        return np.fft.ifft2(1j * self.k * np.fft.fft2(field)).real

    def div(self, vector):
        return np.fft.ifft2((1j * self.k * np.fft.fft2(vector)).sum(axis=0)).real

    def variations(self, zeta, u):
        """m = dL/du, and dL/d eta."""
        by_u, by_v, by_d, by_zeta, *by_slope = partial_derivatives()(
            *u, self.div(u), zeta, *self.grad(zeta), self.depth, *self.grad(self.depth), *self.constants)
        return np.array([by_u, by_v]) - self.grad(by_d), by_zeta - self.div(np.array(by_slope))

    def state(self, zeta, u):
        """zeta and the two components of m."""
        return np.array([zeta, *self.variations(zeta, u)[0]])

    def rates(self, zeta, u):
        """Of the state."""
        eta = self.depth + zeta
        m, by_eta = self.variations(zeta, u)
        transport = np.array([self.div(part * u) for part in m]) + m[0] * self.grad(u[0]) + m[1] * self.grad(u[1])
        return np.array([-self.div(eta * u), *(eta * self.grad(by_eta) - transport)])
