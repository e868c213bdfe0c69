"""G and A as dense matrices, built from their bilinear forms with NumPy: an oracle for solve and spectrum."""
import numpy as np
import scipy.linalg

LAMBDA_PLUS = (4 + np.sqrt(13)) / 6
LAMBDA_MINUS = (4 - np.sqrt(13)) / 6


def derivative(n, length, wall, sign):
    """The spectral derivative; between walls, of a field that mirroring multiplies by the sign."""
    if wall:
        return derivative(2 * n, 2 * length, False, sign)[:n] @ np.vstack([np.eye(n), sign * np.eye(n)[::-1]])
    k = 2 * np.pi * np.fft.fftfreq(n, length / n)
    if n % 2 == 0:
        k[n // 2] = 0
    return np.fft.ifft(1j * k[:, None] * np.fft.fft(np.eye(n), axis=0), axis=0).real


def random_formula(seed, mean, dim):
    """A smooth field with period 1, between 0.3 and 1.7 times its mean."""
    random = np.random.default_rng(seed)
    weights = random.dirichlet(np.ones(4)) * 0.7 * mean
    terms = [f"{weight:.6f}*cos(2*pi*({random.integers(1, 4)}*x+{random.integers(0, 3) if dim == 2 else 0}*y)"
             f"+{random.uniform(0, 6):.6f})" for weight in weights]
    return "+".join([str(mean), *terms]).replace("+0*y", "")


class Problem:
    """The same problem as options for sgn, and as matrices. Formulas must also be valid Python, ^ apart."""

    def __init__(self, n, depth, eta, boundary=None, dispersion=1):
        self.n, self.dim, self.dispersion = n, len(n), dispersion
        self.options = dict(sgn_n=n, sgn_length=[1] * len(n), sgn_depth=depth, sgn_eta=eta, sgn_boundary=boundary,
                            sgn_dispersion=dispersion)
        self.walls = [name == "wall" for name in boundary or [None] * len(n)]
        axes = [(np.arange(size) + wall / 2) / size for size, wall in zip(n, self.walls)]
        self.coordinates = dict(zip("xy", (values.ravel() for values in np.meshgrid(*axes))))
        self.eta = self.evaluate(eta)
        self.slope = np.array([self.along(axis, 1) @ self.evaluate(depth) for axis in range(self.dim)])
        self.divergence = np.hstack([self.along(axis, -1) for axis in range(self.dim)])

        d, s, e = self.divergence, np.hstack([np.diag(part) for part in self.slope]), self.eta[:, None]
        dispersive = d.T @ (e**3 / 3 * d + e**2 / 2 * s) + s.T @ (e**2 / 2 * d + e * s)
        self.G = np.diag(np.tile(self.eta, self.dim)) + dispersion * dispersive

    def evaluate(self, formula):
        return eval(formula.replace("^", "**"), vars(np), self.coordinates) + 0 * self.coordinates["x"]

    def along(self, axis, sign):
        matrix = derivative(self.n[axis], 1, self.walls[axis], sign)
        if self.dim == 1:
            return matrix
        return np.kron(matrix, np.eye(self.n[0])) if axis else np.kron(np.eye(self.n[1]), matrix)

    def A(self, sigma, alpha):
        return sigma * np.eye(len(self.G)) + alpha * self.divergence.T @ self.divergence

    def eigenvalues(self, summary):
        return scipy.linalg.eigh(self.G, self.A(summary["sigma"], summary["alpha"]), eigvals_only=True)

    def pressure_eigenvalues(self):
        """Of S on the periodic unit box, with the stiffness of its Nyquist modes, for the classical equations."""
        s, e = np.hstack([np.diag(part) for part in self.slope]), self.eta[:, None]
        T, M = self.divergence + 1.5 / e * s, np.diag(np.tile(self.eta, self.dim)) + s.T @ (e / 4 * s)
        S = np.diag(3 / self.eta**3) + T @ np.linalg.solve(M, T.T)
        a = np.diag(np.linalg.inv(M)).reshape(self.dim, *self.n[::-1])
        for axis, n in enumerate(self.n):
            if n % 2 == 0:
                sign, means = (-1.0)**np.arange(n), np.diag(np.ravel(a[axis].mean(axis=-1 - axis)))
                highest = np.outer(sign, sign) / n * (np.pi * n)**2
                S += np.kron(highest, means) if axis else np.kron(means, highest)
        return np.linalg.eigvalsh(S)

    def errors(self, summary, b, count):
        """The paper's epsilon for the best approximation in each Krylov space, which is what CG finds."""
        inverse = np.linalg.inv(self.A(summary["sigma"], summary["alpha"]))
        error, direction, basis, errors = np.linalg.solve(self.G, b), inverse @ b, [], []
        for _ in range(count):
            errors.append(np.sqrt(error @ self.G @ error) / np.linalg.norm(b))
            for earlier in basis + basis:
                direction = direction - earlier * (earlier @ self.G @ direction)
            basis.append(direction / np.sqrt(direction @ self.G @ direction))
            error = error - basis[-1] * (basis[-1] @ self.G @ error)
            direction = inverse @ (self.G @ basis[-1])
        return np.array(errors)

    def energy_densities(self):
        """The paper's 3 x 3 matrix M at each point."""
        slope = np.zeros((len(self.eta), 3))
        slope[:, :self.dim] = self.slope.T
        column = self.eta[:, None] * [0, 0, 1]
        middle = slope + column / 2
        dispersive = middle[:, :, None] * middle[:, None, :] + column[:, :, None] * column[:, None, :] / 12
        return self.eta[:, None, None] * (np.diag([1, 1, 0]) + self.dispersion * dispersive)


def paper_problem(n, eta_0=1, h_0=1):
    """The options of the paper's 1D test problem."""
    return dict(sgn_n=n, sgn_length=1, sgn_depth=f"1+{h_0}*exp(-(20*(x-0.5))^2)", sgn_eta=f"1+{eta_0}*cos(4*pi*x)^2")


def random_problem(seed, n, **options):
    return Problem(n, random_formula(seed, 0.1, len(n)), random_formula(seed + 100, 0.12, len(n)), **options)
