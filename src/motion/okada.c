#include "motion/okada.h"

/* mu / (lambda + mu), which is 1 - 2 nu */
static const PetscReal COMPLIANCE = 0.5;

/* R + a for R^2 = a^2 + rest, without cancellation. */
static PetscReal Plus(PetscReal R, PetscReal a, PetscReal rest)
{
  return a >= 0 ? R + a : rest / (R - a);
}

/* The term of one corner, in the paper's symbols. */
static PetscReal Corner(const SGNRectangle *r, PetscReal xi, PetscReal eta, PetscReal q)
{
  const PetscReal s = r->sin_dip, c = r->cos_dip, y = eta * c + q * s, d = eta * s - q * c;
  const PetscReal X = sqrt(xi * xi + q * q), R = sqrt(X * X + eta * eta);
  const PetscReal R_eta = Plus(R, eta, X * X), R_xi = Plus(R, xi, eta * eta + q * q);
  const PetscReal angle = q != 0 ? atan(xi * eta / (q * R)) : 0;
  PetscReal I4 = -q / (R + d), I5 = -xi * s / (R + d);

  if (c > 1e-7) {
    I4 = r->strike_slip != 0 ? (log(R + d) - s * log(R_eta)) / c : 0;
    I5 = xi != 0 ? 2 / c * atan((eta * (X + q * c) + X * (R + X) * s) / (xi * (R + X) * c)) : 0;
  }
  return r->opening * (y * q / (R * R_xi) + c * (xi * q / (R * R_eta) - angle) - COMPLIANCE * I5 * s * s) -
         r->strike_slip * (d * q / (R * R_eta) + q * s / R_eta + COMPLIANCE * I4 * s) -
         r->dip_slip * (d * q / (R * R_xi) + s * angle - COMPLIANCE * I5 * s * c);
}

PetscReal SGNOkadaUplift(const SGNRectangle *r, PetscReal x, PetscReal y)
{
  const PetscReal p = y * r->cos_dip + r->depth * r->sin_dip, q = y * r->sin_dip - r->depth * r->cos_dip;

  return (Corner(r, x, p, q) - Corner(r, x, p - r->width, q) - Corner(r, x - r->length, p, q) +
          Corner(r, x - r->length, p - r->width, q)) /
         (2 * PETSC_PI);
}
