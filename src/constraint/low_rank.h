/* The pressure form's preconditioner Q Q^T.
 *
 * Locally S has the symbol c + a |k|^2, with c = 1 / C + b . M^-1 b and a the mean eigenvalue of M^-1. Its inverse
 * square root is c^(-1/2) f(l, k) with l = sqrt(a / c), so with the separable fit of f (fit.h)
 *
 *   Q = sum over j of c^(-1/2) phi_j(l(x)) psi_j(|k|)
 *
 * and Q Q^T costs one forward and one inverse transform a term. */
#ifndef SGN_LOW_RANK_H
#define SGN_LOW_RANK_H

#include "constraint/constraint.h"
#include "constraint/fit.h"

/* A rank of 0 follows the depth contrast. */
PetscErrorCode SGNLowRankCreate(SGNMedium medium, PetscInt rank, SGNLowRank *low_rank);
PetscErrorCode SGNLowRankDestroy(SGNLowRank *low_rank);

/* Follows the medium. */
PetscErrorCode SGNLowRankUpdate(SGNLowRank low_rank);
const SGNFit *SGNLowRankFit(SGNLowRank low_rank);

PetscErrorCode SGNLowRankApply(SGNLowRank low_rank, const PetscReal r[], PetscReal z[]);

#endif
