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

/* After TSSetUp. Refuses an adaptor that the scheme cannot serve. */
PetscErrorCode SGNSchemeIsAdaptive(TS ts, PetscBool *adaptive);

/* What a scheme chose at the start of a run, for a checkpoint. A scheme that chooses nothing leaves the numbers alone.
 */
enum { SGN_SCHEME_CHOICES = 3 };
void SGNSchemeGetChoices(TS ts, PetscReal choices[SGN_SCHEME_CHOICES]);

/* Makes the next TSSetUp start afresh from the TS's solution, with these choices unless they are zeros. */
PetscErrorCode SGNSchemeRestart(TS ts, const PetscReal choices[SGN_SCHEME_CHOICES]);

/* Prints the scheme's own lines of a run's header, if it has any. */
PetscErrorCode SGNSchemeView(TS ts, PetscViewer viewer);

#endif
