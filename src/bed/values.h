/* What is done to a bed that is given at the grid points, by a formula or an array. Both calls are collective. */
#ifndef SGN_BED_VALUES_H
#define SGN_BED_VALUES_H

#include "spectral/grid.h"

/* Warns if the bed jumps across a periodic edge. */
PetscErrorCode SGNBedCheckEdges(SGNGrid grid, const PetscReal depth[]);

/* Convolves the bed with a Gaussian of this standard deviation. */
PetscErrorCode SGNBedSmooth(SGNGrid grid, PetscReal width, PetscReal depth[]);

#endif
