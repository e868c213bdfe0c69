/* A KSPGuess for a sequence of solves whose matrices and right sides change smoothly.
 *
 * It is a linear predictor. It fits the same stage's solution of the previous step as a combination of the solutions
 * before that, and applies the coefficients to the latest ones. That needs no product with the matrix, and it adapts
 * to the frequencies in the flow and to the scheme's stages, where a polynomial extrapolation cannot. */
#ifndef SGN_WARM_START_H
#define SGN_WARM_START_H

#include "constraint/constraint.h"

enum { SGN_MAX_WARM_START = 32 };

/* Gives the constraint's KSP this guess, of the type "sgn", with so many solutions. */
PetscErrorCode SGNWarmStartAttach(SGNConstraint constraint, PetscInt depth);

/* The number of solves in a step, which is 1 until this is called. It does nothing to another guess. */
PetscErrorCode SGNWarmStartSetPeriod(SGNConstraint constraint, PetscInt period);

#endif
