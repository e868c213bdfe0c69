/* A KSPGuess for a sequence of solves whose matrices and right sides change smoothly.
 *
 * It fits the new right side as a combination of the last few, and returns the same combination of their solutions.
 * That needs no product with the matrix and no knowledge of stages or step sizes, and it adapts to the frequencies in
 * the flow, where a polynomial extrapolation cannot. */
#ifndef SGN_WARM_START_H
#define SGN_WARM_START_H

#include "constraint/constraint.h"

enum { SGN_MAX_WARM_START = 32 };

/* Gives the constraint's KSP this guess, of the type "sgn", with so many solutions. */
PetscErrorCode SGNWarmStartAttach(SGNConstraint constraint, PetscInt depth);

#endif
