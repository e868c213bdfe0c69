/* The initial guess for a sequence of solves whose matrices and right sides change smoothly.
 *
 * It is a linear predictor. It fits the same stage's solution of the previous step as a combination of the solutions
 * before that, and applies the coefficients to the latest ones. That needs no product with the matrix, and it adapts
 * to the frequencies in the flow and to the scheme's stages, where a polynomial extrapolation cannot. */
#ifndef SGN_WARM_START_H
#define SGN_WARM_START_H

#include "constraint/constraint.h"

enum { SGN_MAX_WARM_START = 32 };

/* It keeps so many solutions of the constraint's KSP. */
PetscErrorCode SGNWarmStartCreate(SGNConstraint constraint, PetscInt depth, SGNWarmStart *warm);
PetscErrorCode SGNWarmStartDestroy(SGNWarmStart *warm);

/* The number of solves in a step, which is 1 until this is called. warm may be NULL. */
void SGNWarmStartSetPeriod(SGNWarmStart warm, PetscInt period);

/* Collective. Predict leaves x as it is until a solution has been remembered. rtol is the solutions' relative error. */
PetscErrorCode SGNWarmStartPredict(SGNWarmStart warm, PetscReal rtol, Vec x);
PetscErrorCode SGNWarmStartRemember(SGNWarmStart warm, Vec x);

#endif
