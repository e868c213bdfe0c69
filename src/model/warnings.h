/* Warnings that the flow has left the range of the grid or of the model. */
#ifndef SGN_WARNINGS_H
#define SGN_WARNINGS_H

#include "model/flow.h"

/* The warnings that were given, so that each comes once. */
typedef struct {
  PetscBool unresolved, breaking;
} SGNWarned;

/* Collective, after SGNModelUpdate. */
PetscErrorCode SGNFlowWarn(SGNModel model, const SGNFlow *flow, SGNWarned *warned);

#endif
