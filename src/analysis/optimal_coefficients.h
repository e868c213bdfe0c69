/* The paper's problem (P): the least gamma for which some sigma and alpha give M <= diag(sigma, alpha) <= gamma M at
 * every point, where M is the matrix of G's energy density. */
#ifndef SGN_OPTIMAL_COEFFICIENTS_H
#define SGN_OPTIMAL_COEFFICIENTS_H

#include "constraint/velocity/coefficients.h"

typedef struct {
  PetscReal gamma, sigma, alpha;
} SGNOptimalCoefficients;

/* Collective. */
PetscErrorCode SGNOptimalCoefficientsCompute(SGNWater water, SGNOptimalCoefficients *optimum);

#endif
