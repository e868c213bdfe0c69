/* What the present flow asks of the time step and of the grid. Each call is collective, and follows SGNModelUpdate. */
#ifndef SGN_FLOW_H
#define SGN_FLOW_H

#include "model/model.h"

typedef struct {
  PetscReal fastest;  /* the highest frequency that the grid carries, with advection: it limits stability */
  PetscReal dominant; /* the frequency that decides the error of a scheme of the given order; 0 at rest */
  PetscReal energy;   /* twice the mean density of the waves' */
  PetscReal tail;     /* the part of that in the top fifth of the wavenumbers that are kept */
} SGNFlow;

PetscErrorCode SGNFlowMeasure(SGNModel model, Vec state, PetscInt order, SGNFlow *flow);

/* Leaves |grad zeta|^2 in the model's scratch field. */
PetscErrorCode SGNFlowSlopes(SGNModel model);

/* The warnings that were given, so that each comes once. */
typedef struct {
  PetscBool unresolved, breaking;
} SGNWarned;

/* Warns if the flow has left the model's range. Waves of the expected amplitude are yet to come. */
PetscErrorCode SGNFlowWarn(SGNModel model, const SGNFlow *flow, PetscReal expected, SGNWarned *warned);

#endif
