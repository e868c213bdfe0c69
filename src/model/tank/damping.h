/* Relaxation towards rest: eta_t -= gamma zeta and V_t -= gamma V.
 *
 * With the same rate on both, a linear wave that meets gamma(x) head on decays without reflection. */
#ifndef SGN_DAMPING_H
#define SGN_DAMPING_H

#include "model/source.h"
#include "spectral/grid.h"

typedef struct {
  SGNGrid grid;
  PetscReal *rate; /* gamma, a field */
  PetscReal greatest;
  PetscInt *first_span; /* for each row, and one more: its first entry in spans */
  PetscInt (*spans)[2]; /* the first column and the end of each run of points where gamma > 0 */
} SGNDamping;

/* Starts with gamma = 0. Add to the rate, then call SGNDampingFinish, which is collective. */
PetscErrorCode SGNDampingCreate(SGNGrid grid, SGNDamping *damping);
PetscErrorCode SGNDampingFinish(SGNDamping *damping);
PetscErrorCode SGNDampingDestroy(SGNDamping *damping);

void SGNDampingAdd(const SGNDamping *damping, const SGNSourceBlock *block);

#endif
