/* The coefficients of A = sigma - alpha grad div, and what they guarantee about G u = lambda A u. */
#ifndef SGN_COEFFICIENTS_H
#define SGN_COEFFICIENTS_H

#include "water/water.h"

/* The eigenvalues (4 +- sqrt(13)) / 6 of [1, 1/2; 1/2, 1/3], the matrix of G's dispersive energy. */
#define SGN_LAMBDA_PLUS 1.2675918792439982
#define SGN_LAMBDA_MINUS 0.06574145408933511

typedef enum { SGN_COEFFICIENTS_PAPER, SGN_COEFFICIENTS_SIMPLE, SGN_COEFFICIENTS_BALANCED } SGNCoefficientSet;
extern const char *const SGNCoefficientSets[];

typedef struct {
  SGNCoefficientSet set;
  PetscReal sigma, alpha; /* set by hand if positive */
} SGNCoefficientRule;

static inline PetscBool SGNCoefficientsAreByHand(SGNCoefficientRule rule)
{
  return (PetscBool)(rule.sigma > 0 || rule.alpha > 0);
}

typedef struct {
  PetscReal sigma, alpha;
  PetscReal lower, upper; /* the theorem's bounds on lambda: 1 / kappa_ub and 1 for the paper's and the simple set */
  PetscReal kappa_ub;     /* upper / lower */
} SGNCoefficients;

/* Collective. Choose gives sigma and alpha alone, which can be cheaper. */
PetscErrorCode SGNCoefficientsChoose(SGNWater water, SGNCoefficientRule rule, PetscReal *sigma, PetscReal *alpha);
PetscErrorCode SGNCoefficientsCompute(SGNWater water, SGNCoefficientRule rule, SGNCoefficients *coefficients);

/* Collective. The extreme eigenvalues, over all points, of G's energy density against A's: sharper bounds on lambda
 * than the theorem's. Their ratio is the gamma of the paper's problem (P) for this sigma and alpha. */
PetscErrorCode SGNCoefficientsLocalBounds(SGNWater water, PetscReal sigma, PetscReal alpha, PetscReal *lower,
                                          PetscReal *upper);

#endif
