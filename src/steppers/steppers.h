/* The TS types rk4, ab2 to ab4, and sbdf2 to sbdf4. */
#ifndef SGN_STEPPERS_H
#define SGN_STEPPERS_H

#include "model/model.h"

#include <petscts.h>

/* Registers the types, and makes the TS solve the model's equations with that of -ts_type. */
PetscErrorCode SGNSteppersAttach(TS ts, SGNModel model);

/* What the choice of a step needs to know of a scheme. */
typedef struct {
  PetscInt order;
  PetscBool solves;        /* at every rate, and not only to start */
  PetscInt rates;          /* evaluations a step */
  PetscReal error;         /* C, where C (omega dt)^order is the error in a wave's frequency, relative */
  PetscReal wave_limit;    /* the largest stable omega dt */
  PetscReal damping_limit; /* and gamma dt, for decay at the rate gamma */
} SGNScheme;

/* After TSSetUp. Some schemes amplify waves a little at any step: growth is what is tolerated, in e-folds a radian. */
PetscErrorCode SGNSchemeDescribe(TS ts, PetscReal growth, SGNScheme *scheme);

/* Prints the scheme's own lines of a run's header, if it has any. */
PetscErrorCode SGNSchemeView(TS ts, PetscViewer viewer);

#endif
