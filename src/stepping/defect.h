/* The error that a one-step scheme makes in unit time, measured from its own steps. Private to this folder.
 *
 * The computed solution obeys y' = f(y) + defect. Over three equal steps, Hermite's formula of order 6 gives
 *
 *   defect = (11 dy_0 + 38 dy_1 + 11 dy_2) / (60 dt) - (f_0 + 9 f_1 + 9 f_2 + f_3) / 20
 *
 * with dy_j the change in step j, and f_j the rate before it. That takes no further solve. */
#ifndef SGN_DEFECT_H
#define SGN_DEFECT_H

#include "model/model.h"

enum { SGN_DEFECT_STEPS = 3 };

typedef struct {
  Vec sum;
  PetscInt steps; /* that are in the sum; negative if no measurement is under way */
  PetscReal step;
} SGNDefect;

/* Around each step. A measurement starts if steps is 0, and is given up if the step changes. rate is work space. */
PetscErrorCode SGNDefectBeforeStep(SGNDefect *defect, SGNModel model, PetscReal time, PetscReal step, Vec state,
                                   Vec rate);
PetscErrorCode SGNDefectAfterStep(SGNDefect *defect, Vec state);

/* With the rate after the last step. If the measurement is whole, sum is then the defect. */
PetscErrorCode SGNDefectFinish(SGNDefect *defect, Vec rate, PetscBool *whole);

#endif
