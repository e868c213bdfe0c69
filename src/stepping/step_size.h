/* The step that the flow allows, and the tolerances that go with that step. Private to this folder. */
#ifndef SGN_STEP_SIZE_H
#define SGN_STEP_SIZE_H

#include "stepping/control.h"

#include <float.h>

/* Describes the TS's scheme and, unless the user gave one, picks a step for it. */
PetscErrorCode SGNStepSizeChoose(SGNStepControl control);

/* Before a step, with some time remaining to its target, or with none at the end. If a look at the flow is due, this
 * warns about the model's range, and fits the automatic step and the tolerances to the flow. */
PetscErrorCode SGNStepSizeReview(SGNStepControl control, PetscInt number, PetscReal remaining);

/* The longest that the next step may be. */
PetscReal SGNStepSizeLongest(SGNStepControl control);

/* Equal steps, none above the largest, that end on the target. */
PetscReal SGNStepSizeEven(SGNStepControl control, PetscReal remaining);

#endif
