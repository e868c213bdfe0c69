#include "stepping/defect.h"

static const PetscReal OF_CHANGE[] = {11.0 / 60, 38.0 / 60, 11.0 / 60},
                       OF_RATE[] = {1.0 / 20, 9.0 / 20, 9.0 / 20, 1.0 / 20};

PetscErrorCode SGNDefectBeforeStep(SGNDefect *defect, SGNModel model, PetscReal time, PetscReal step, Vec state,
                                   Vec rate)
{
  PetscFunctionBegin;
  if (defect->steps == 0) {
    defect->step = step;
    PetscCall(VecZeroEntries(defect->sum));
  }
  if (defect->steps >= SGN_DEFECT_STEPS || fabs(step - defect->step) > 1e-9 * step) defect->steps = -1;
  if (defect->steps < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNModelRate(model, time, state, rate));
  PetscCall(VecMAXPY(defect->sum, 2, ((PetscReal[]){-OF_CHANGE[defect->steps] / defect->step, -OF_RATE[defect->steps]}),
                     ((Vec[]){state, rate})));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNDefectAfterStep(SGNDefect *defect, Vec state)
{
  return defect->steps < 0 ? PETSC_SUCCESS : VecAXPY(defect->sum, OF_CHANGE[defect->steps++] / defect->step, state);
}

PetscErrorCode SGNDefectFinish(SGNDefect *defect, Vec rate, PetscBool *whole)
{
  *whole = (PetscBool)(defect->steps == SGN_DEFECT_STEPS);
  if (!*whole) return PETSC_SUCCESS;
  defect->steps = -1;
  return VecAXPY(defect->sum, -OF_RATE[SGN_DEFECT_STEPS], rate);
}
