/* The absorbing shelf that stands in for land. */
#ifndef SGN_SHELF_H
#define SGN_SHELF_H

#include "constraint/medium.h"

/* Collective. Adds the shelf's relaxation rate to a field; shelf is 1 on it and 0 elsewhere. */
PetscErrorCode SGNShelfAddRate(SGNMedium medium, PetscReal gravity, const PetscReal shelf[], PetscReal rate[]);

#endif
