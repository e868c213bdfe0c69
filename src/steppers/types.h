/* What the TS types share. Private to this folder. */
#ifndef SGN_TYPES_H
#define SGN_TYPES_H

#include "steppers/steppers.h"

#include <petsc/private/tsimpl.h>

PetscErrorCode SGNCreateRK4(TS ts);
PetscErrorCode SGNCreateAB(TS ts);
PetscErrorCode SGNCreateSBDF(TS ts);

/* The order with which the TS's type is registered. */
PetscInt SGNTypeOrder(TS ts);

typedef PetscErrorCode (*SGNDescribe)(TS ts, PetscReal growth, SGNScheme *scheme);

typedef struct {
  PetscErrorCode (*setup)(TS), (*step)(TS), (*reset)(TS);
  SGNDescribe describe;
  PetscErrorCode (*view)(TS, PetscViewer); /* or NULL */
} SGNType;

/* Gives a TS a type's operations, and zeroed data of the given size. */
PetscErrorCode SGNTypeCreate(TS ts, size_t size, SGNType type);

PetscErrorCode SGNSteppersGetModel(TS ts, SGNModel *model);

/* Advances the solution by one RK4 step. k holds the rate at its start, and is overwritten, as are work's two. */
PetscErrorCode SGNRK4Advance(TS ts, Vec k, Vec work[2]);

/* Ends a step: moves the time on, and lets TSSolve match its final time. */
PetscErrorCode SGNStepFinish(TS ts);

#endif
