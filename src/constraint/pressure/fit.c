#include "constraint/pressure/fit.h"

#include <petscblaslapack.h>

enum { SAMPLES = 32, WORK = 1024 }; /* wavenumbers; LAPACK's workspace */

/* Above this relative error, one more rank saves more iterations than its two transforms cost. */
static const PetscReal GOOD_FIT = 0.1;

/* Chebyshev nodes in t; a wider range needs a higher degree. */
static void PlaceNodes(SGNFit *fit, PetscInt least, PetscReal t[])
{
  const PetscReal wanted = 3 + ceil(2.2 * log(fit->longest / fit->shortest));

  fit->nodes = PetscMax(least, (PetscInt)PetscMin(wanted, SGN_FIT_MAX_NODES));
  fit->centre = pow(fit->shortest * fit->longest, 0.25);
  fit->stretch = (sqrt(fit->longest) + fit->centre) / (sqrt(fit->longest) - fit->centre);
  for (PetscInt i = 0; i < fit->nodes; i++) {
    t[i] = cos(PETSC_PI * (PetscReal)i / (PetscReal)(fit->nodes - 1));
    fit->length[i] = PetscSqr(fit->centre * (fit->stretch + t[i]) / (fit->stretch - t[i]));
  }
}

/* Tabulates f, column-major, with each row and then each column divided by its geometric mean. */
static void Tabulate(const SGNFit *fit, PetscReal top_k, PetscReal table[], PetscReal row_scale[])
{
  const PetscInt n = fit->nodes;
  const PetscReal lowest = PetscMin(0.3 / fit->longest, top_k / 2);

  for (PetscInt i = 0; i < n; i++) row_scale[i] = 0;
  for (PetscInt s = 0; s < SAMPLES; s++) {
    const PetscReal k = s && top_k > 0 ? lowest * pow(top_k / lowest, (PetscReal)(s - 1) / (SAMPLES - 2)) : 0;

    for (PetscInt i = 0; i < n; i++) {
      table[s * n + i] = log(SGNFitTarget(fit->length[i], k * k));
      row_scale[i] += table[s * n + i] / SAMPLES;
    }
  }
  for (PetscInt s = 0; s < SAMPLES; s++) {
    PetscReal mean = 0;

    for (PetscInt i = 0; i < n; i++) mean += (table[s * n + i] - row_scale[i]) / (PetscReal)n;
    for (PetscInt i = 0; i < n; i++) table[s * n + i] = exp(table[s * n + i] - row_scale[i] - mean);
  }
  for (PetscInt i = 0; i < n; i++) row_scale[i] = exp(row_scale[i]);
}

/* Takes one singular vector's part out of the remainder, and returns the worst relative error that is left. */
static PetscReal Deflate(PetscInt n, const PetscReal vector[], const PetscReal table[], PetscReal remainder[])
{
  PetscReal worst = 0;

  for (PetscInt s = 0; s < SAMPLES; s++, table += n, remainder += n) {
    PetscReal weight = 0;

    for (PetscInt i = 0; i < n; i++) weight += vector[i] * table[i];
    for (PetscInt i = 0; i < n; i++) {
      remainder[i] -= weight * vector[i];
      worst = PetscMax(worst, fabs(remainder[i] / table[i]));
    }
  }
  return worst;
}

/* Turns values at the nodes into the coefficients of their polynomial (Bjorck and Pereyra). */
static void Interpolate(PetscInt n, const PetscReal t[], PetscReal c[])
{
  for (PetscInt k = 1; k < n; k++)
    for (PetscInt i = n - 1; i >= k; i--) c[i] = (c[i] - c[i - 1]) / (t[i] - t[i - k]);
  for (PetscInt k = n - 2; k >= 0; k--)
    for (PetscInt i = k; i < n - 1; i++) c[i] -= t[k] * c[i + 1];
}

PetscErrorCode SGNFitCompute(PetscReal shortest, PetscReal longest, PetscReal top_k, PetscInt rank, SGNFit *fit)
{
  PetscReal table[SAMPLES * SGN_FIT_MAX_NODES], remainder[SAMPLES * SGN_FIT_MAX_NODES], work[WORK];
  PetscReal vectors[SGN_FIT_MAX_NODES * SGN_FIT_MAX_NODES], values[SGN_FIT_MAX_NODES];
  PetscReal t[SGN_FIT_MAX_NODES], row_scale[SGN_FIT_MAX_NODES];
  PetscBLASInt samples = SAMPLES, size = WORK, one = 1, info;

  PetscFunctionBegin;
  fit->shortest = shortest;
  fit->longest = longest;
  PlaceNodes(fit, rank, t);
  PetscBLASInt n = (PetscBLASInt)fit->nodes;
  Tabulate(fit, top_k, table, row_scale);
  PetscCall(PetscArraycpy(remainder, table, (size_t)n * SAMPLES));
  LAPACKgesvd_("S", "N", &n, &samples, remainder, &n, values, vectors, &n, NULL, &one, work, &size, &info);
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "The SVD of the pressure preconditioner failed");
  PetscCall(PetscArraycpy(remainder, table, (size_t)n * SAMPLES));

  const PetscInt most = rank ? rank : PetscMin(fit->nodes, SGN_FIT_MAX_RANK);
  for (fit->rank = 0, fit->error = INFINITY; fit->rank < most && (rank || fit->error > GOOD_FIT); fit->rank++) {
    const PetscReal *vector = vectors + (size_t)fit->rank * n;

    fit->error = Deflate(n, vector, table, remainder);
    for (PetscInt i = 0; i < n; i++) {
      fit->phi[fit->rank][i] = vector[i] * row_scale[i];
      fit->psi[fit->rank][i] = vector[i] / row_scale[i];
    }
    Interpolate(n, t, fit->phi[fit->rank]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
