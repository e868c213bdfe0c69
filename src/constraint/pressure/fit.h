/* A separable fit of f(l, k) = (1 + l^2 k^2)^(-1/2) over a range of lengths l and wavenumbers k:
 *
 *   f(l, k) = sum over j < rank of phi_j(l) psi_j(k)
 *
 * phi_j is a polynomial in t = stretch (sqrt(l) - centre) / (sqrt(l) + centre), which is near log l but cheaper, and
 * psi_j(k) is a combination of f(l, k) at the polynomial's nodes. */
#ifndef SGN_FIT_H
#define SGN_FIT_H

#include "base/base.h"

enum { SGN_FIT_MAX_RANK = 6, SGN_FIT_MAX_NODES = 24 };

typedef struct {
  PetscReal shortest, longest; /* the range of l */
  PetscInt rank, nodes;
  PetscReal error; /* the worst relative one */
  PetscReal centre, stretch;
  PetscReal length[SGN_FIT_MAX_NODES];
  PetscReal phi[SGN_FIT_MAX_RANK][SGN_FIT_MAX_NODES]; /* coefficients of t^i */
  PetscReal psi[SGN_FIT_MAX_RANK][SGN_FIT_MAX_NODES]; /* weights of f(length[i], k) */
} SGNFit;

static inline PetscReal SGNFitTarget(PetscReal length, PetscReal k_squared)
{
  return 1 / sqrt(1 + length * length * k_squared);
}

/* A rank of 0 asks for the least one that fits well. */
PetscErrorCode SGNFitCompute(PetscReal shortest, PetscReal longest, PetscReal top_k, PetscInt rank, SGNFit *fit);

#endif
