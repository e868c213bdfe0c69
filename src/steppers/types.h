/* What the TS types share. Private to this folder. */
#ifndef SGN_TYPES_H
#define SGN_TYPES_H

#include "steppers/steppers.h"

#include <petsc/private/tsimpl.h>

typedef struct {
  size_t size; /* of its data, which starts as zeros */
  PetscErrorCode (*setup)(TS), (*step)(TS), (*reset)(TS);
  PetscErrorCode (*describe)(TS ts, PetscReal growth, SGNScheme *scheme);
  /* The rest may be NULL. The choices are what a restart must keep; they are set before the set-up. */
  PetscErrorCode (*view)(TS, PetscViewer);
  void (*get_choices)(TS, PetscReal choices[SGN_SCHEME_CHOICES]),
      (*set_choices)(TS, const PetscReal choices[SGN_SCHEME_CHOICES]);
} SGNStepperOps;

extern const SGNStepperOps SGNRK4Ops, SGNABOps, SGNSBDFOps;

/* The order with which the TS's type is registered. */
PetscInt SGNTypeOrder(TS ts);

PetscErrorCode SGNDescribePETScScheme(TS ts, PetscReal growth, SGNScheme *scheme);

PetscErrorCode SGNSteppersGetModel(TS ts, SGNModel *model);

/* Advances the solution by one RK4 step. k holds the rate at its start, and is overwritten, as are work's two. */
PetscErrorCode SGNRK4Advance(TS ts, Vec k, Vec work[2]);

/* Ends a step: moves the time on, and lets TSSolve match its final time. */
PetscErrorCode SGNStepFinish(TS ts);

#endif
