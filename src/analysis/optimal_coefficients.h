/* The paper's problem (P): the least gamma for which some sigma and alpha give K <= diag(sigma, alpha) <= gamma K at
 * every point, where K is the matrix of G's energy density. */
#ifndef SGN_OPTIMAL_COEFFICIENTS_H
#define SGN_OPTIMAL_COEFFICIENTS_H

#include "constraint/velocity/coefficients.h"

typedef struct {
  PetscReal gamma, sigma, alpha;
} SGNOptimalCoefficients;

/* Collective. */
PetscErrorCode SGNOptimalCoefficientsCompute(SGNWater water, SGNOptimalCoefficients *optimum);

#endif
