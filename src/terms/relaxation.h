/* Relaxation towards rest: eta_t -= gamma zeta and V_t -= gamma V.
 *
 * With the same rate on both, a linear wave that meets gamma(x) head on decays without reflection. */
#ifndef SGN_RELAXATION_H
#define SGN_RELAXATION_H

#include "model/model.h"

/* A run of points in one row where gamma > 0. */
typedef struct {
  PetscInt first, count;
  const PetscReal *gamma;
} SGNSpan;

/* A source whose struct starts with this can take the operations below as its own. */
typedef struct {
  SGNWater water;
  PetscInt *first_span; /* for each row, and one more */
  SGNSpan *spans;
  PetscReal *gamma; /* of all spans, one after another */
} SGNRelaxation;

/* gamma is a field. Only its positive values are kept. */
PetscErrorCode SGNRelaxationSetUp(SGNWater water, const PetscReal gamma[], SGNRelaxation *relaxation);

void SGNRelaxationAdd(void *self, const SGNSourceBlock *block);
void SGNRelaxationAddDamping(void *self, SGNModel model, PetscReal rate[]);
/* As add_initial. It adds nothing, but warns if the sea starts at another level than the one it is relaxed to. */
PetscErrorCode SGNRelaxationWarnOfLevel(void *self, PetscReal zeta[], PetscReal u[]);
/* Frees the source's struct too. */
PetscErrorCode SGNRelaxationDestroy(void *self);

#endif
