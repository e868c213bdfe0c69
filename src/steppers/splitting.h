/* The choice of A, and of delta, that keeps a linearly implicit scheme zero-stable. */
#ifndef SGN_SPLITTING_H
#define SGN_SPLITTING_H

#include "steppers/sbdf_family.h"

typedef struct {
  PetscInt order;
  SGNCoefficientRule rule;
  PetscBool frozen, delta_given;
  PetscReal first_delta;
  SGNOperatorA A; /* the choice, with delta */
  PetscReal delta;
} SGNSplitting;

/* Collective. Reads the options and makes the first choice; refuses a problem for which there is none. A
 * restart passes the first delta, sigma and alpha that were saved, and a new run zeros. */
PetscErrorCode SGNSplittingStart(SGNModel model, PetscInt order, const PetscReal saved[3], SGNSplitting *splitting);

/* Collective. Follows the water, or if frozen checks that the choice still holds. */
PetscErrorCode SGNSplittingFollow(SGNModel model, SGNSplitting *splitting);

#endif
