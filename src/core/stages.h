/* What the files of this folder share. */
#ifndef SGN_STAGES_H
#define SGN_STAGES_H

#include "core/problem.h"
#include "model/flow.h"
#include "steppers/steppers.h"

struct _n_SGNClock {
  char type[16]; /* of the TS, when its scheme was described */
  SGNScheme scheme;
  PetscBool adaptive, automatic; /* the TS picks its steps; the user gave no step */
  PetscReal largest, stable;     /* steps */
  PetscReal step, rtol;          /* as last given to the TS and the KSP, to tell if the user has changed them */
  PetscBool review_due, advised_unstable;
  PetscBool stepping; /* stays set if a step fails */
  SGNWarned warned;
};

static inline PetscBool SGNIsSetUp(SGN sgn)
{
  return sgn->clock && sgn->clock->largest > 0 ? PETSC_TRUE : PETSC_FALSE;
}

/* Fills the field zeta and the dim components of u, and gives the water that surface. */
PetscErrorCode SGNFormInitialState(SGN sgn, PetscReal zeta[], PetscReal u[]);

/* Makes the TS around its solution, and chooses the step. */
PetscErrorCode SGNClockCreate(SGN sgn, Vec state);

enum { SGN_REVIEW = 32 }; /* steps between looks at the flow */

/* Sets the TS up, and unless the user gave one, picks a step for its scheme. */
PetscErrorCode SGNPaceChoose(SGN sgn);

/* Before a step, with some time remaining to its target, or with none at the end: warns about the model's range, and
 * fits the automatic step and the tolerance to the flow. */
PetscErrorCode SGNPaceReview(SGN sgn, PetscInt number, PetscReal remaining);

/* Equal steps, none above the largest, that end on the target. */
PetscReal SGNPaceEvenStep(SGNClock clock, PetscReal remaining);

/* Brings the model to the TS's time and solution. */
PetscErrorCode SGNUpdate(SGN sgn);

/* Refuses a problem that would not fit in the machine's memory. */
PetscErrorCode SGNCheckMemory(SGN sgn);

#define SGNCheckHandle(sgn) PetscCheck(sgn, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The problem is NULL; call SGNCreate")

#define SGNCheckOrder(condition, sgn, message)                                                                         \
  do {                                                                                                                 \
    SGNCheckHandle(sgn);                                                                                               \
    PetscCheck(condition, (sgn)->comm, PETSC_ERR_ORDER, message);                                                      \
  } while (0)

#endif
