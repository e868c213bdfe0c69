/* G, A and the inverse of A as shells on the grid values of a velocity, for users and for studies. All three follow the
 * water. */
#ifndef SGN_ON_GRID_H
#define SGN_ON_GRID_H

#include "constraint/velocity/A.h"

typedef struct _n_SGNOnGrid {
  Mat G, A;
  SGNOperatorA a;
  PetscReal *modes;
} * SGNOnGrid;

PetscErrorCode SGNOnGridCreate(SGNWater water, const SGNCoefficientRule *rule, SGNOnGrid *operators);
PetscErrorCode SGNOnGridDestroy(SGNOnGrid *operators);
PetscErrorCode SGNOnGridConfigurePC(SGNOnGrid operators, PC pc);

#endif
