/* What the present flow asks of the time step and of the grid. Each call is collective, and follows SGNModelUpdate. */
#ifndef SGN_FLOW_H
#define SGN_FLOW_H

#include "model/model.h"

/* The waves are the part of the flow that changes. A tide and a steady current, uniform or not, are no part of them. */
typedef struct {
  PetscReal fastest;          /* the highest frequency that the grid carries, with advection: it limits stability */
  PetscReal stiffest;         /* the same for rates of damping */
  PetscReal dominant;         /* the frequency that decides the error of a scheme of the given order; 0 at rest */
  PetscReal damping;          /* the same for rates of damping */
  PetscReal frequency;        /* the waves' RMS one, or their damping if that is faster */
  PetscReal waves, round_off; /* their size, and that of the state's round-off, in the norm of SGNFlowSizeOf */
  PetscReal depth;            /* where they are */
  PetscReal crossing;         /* the time in which they cross the box, if something absorbs them; otherwise infinite */
  PetscReal wave_size, state_size; /* of the waves, and of all the state with the depth: RMS, in its smallest unit */
  PetscReal wave_share;            /* the waves' amplitude over that of the whole velocity, up to 1 */
  PetscReal tail;                  /* the share of the amplitude in the top fifth of the wavenumbers that are kept */
} SGNFlow;

PetscErrorCode SGNFlowMeasure(SGNModel model, Vec state, Vec rate, PetscInt order, SGNFlow *flow);

/* The root of twice the energy that a change of the state would have as a small wave. */
PetscErrorCode SGNFlowSizeOf(SGNModel model, const SGNFlow *flow, Vec change, PetscReal *size);

/* Leaves |grad zeta|^2 in the model's scratch field. */
PetscErrorCode SGNFlowSlopes(SGNModel model);

#endif
