/* The error that a run aims at, and the tolerances that follow from it. */
#ifndef SGN_ACCURACY_H
#define SGN_ACCURACY_H

#include "stepping/control.h"

/* The share of the rates by which the scheme may be wrong: the error that it adds to the waves in each radian. flow
 * may be NULL, for waves that are not known yet. */
PetscReal SGNAllowedError(SGNStepControl control, const SGNFlow *flow);

/* Sets those of the solver and of an adaptive scheme for this step, unless the user has. */
PetscErrorCode SGNSetTolerances(SGNStepControl control, const SGNFlow *flow, PetscReal step);

/* The -ksp_rtol that is as accurate as the present automatic one. */
PetscReal SGNToleranceByHand(SGNStepControl control);

#endif
