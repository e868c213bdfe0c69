/* The public calls that use a problem. */
#include "driver/problem_impl.h"

#define CheckGrid(sgn) SGNCheckOrder((sgn)->grid, sgn, "Call SGNSetFromOptions first")
#define CheckSetUp(sgn) SGNCheckOrder(SGNIsSetUp(sgn), sgn, "Call SGNSetUp first")

static PetscErrorCode Update(SGN sgn)
{
  PetscFunctionBegin;
  CheckSetUp(sgn);
  SGNCheckOrder(!sgn->control->stepping, sgn, "A step has failed or is under way, so the problem has no state to give");
  PetscCall(SGNStepControlUpdateModel(sgn->control));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckLayout(SGN sgn, Vec field)
{
  PetscInt size = -1;

  PetscFunctionBegin;
  if (field) PetscCall(VecGetLocalSize(field, &size));
  PetscCheck(size == sgn->grid->points, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ,
             "This Vec is not a field of the problem; make it with SGNCreateField");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckField(SGN sgn, SGNField name, Vec field)
{
  PetscFunctionBegin;
  CheckGrid(sgn);
  PetscCheck((unsigned)name <= SGN_FIELD_ZETA + (unsigned)sgn->box.dim, sgn->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The problem has no such field; SGN_FIELD_V needs 2D");
  SGNCallShared(sgn->comm, CheckLayout(sgn, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCreateField(SGN sgn, Vec *field)
{
  PetscFunctionBegin;
  CheckGrid(sgn);
  PetscCall(SGNGridCreateField(sgn->grid, 1, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetCoordinates(SGN sgn, Vec x, Vec y)
{
  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < 2; axis++) {
    Vec field = axis ? y : x;
    PetscReal *values, position[2];

    if (!field) continue;
    PetscCall(CheckField(sgn, SGN_FIELD_DEPTH, field));
    PetscCall(VecGetArrayWrite(field, &values));
    for (PetscInt i = 0; i < sgn->grid->points; i++) {
      SGNGridPosition(sgn->grid, i, position);
      values[i] = position[axis];
    }
    PetscCall(VecRestoreArrayWrite(field, &values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetField(SGN sgn, SGNField name, Vec field)
{
  PetscReal norm;

  PetscFunctionBegin;
  PetscCall(CheckField(sgn, name, field));
  SGNCheckOrder(!sgn->water, sgn, "Call SGNSetField before SGNSetUp");
  PetscCall(VecNorm(field, NORM_1, &norm));
  SGNRequire(isfinite(norm), sgn->comm, "SGNSetField was given values that are not finite");
  if (!sgn->given[name]) PetscCall(VecDuplicate(field, &sgn->given[name]));
  PetscCall(VecCopy(field, sgn->given[name]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

SGNSample SGNSampleOf(SGN sgn)
{
  return (SGNSample){.settings = sgn->settings,
                     .frame = &sgn->frame,
                     .grid = sgn->grid,
                     .bed = sgn->bed,
                     .model = sgn->model,
                     .control = sgn->control,
                     .manufactured = sgn->manufactured,
                     .shoreline = sgn->shoreline,
                     .breaking = sgn->breaking,
                     .totals.time = NAN};
}

PetscErrorCode SGNGetField(SGN sgn, SGNField name, Vec field)
{
  PetscFunctionBegin;
  PetscCall(CheckField(sgn, name, field));
  if (name != SGN_FIELD_DEPTH || !sgn->water) PetscCall(Update(sgn));
  SGNSample sample = SGNSampleOf(sgn);
  PetscCall(VecGetArrayWrite(field, &sample.values));
  PetscCall(SGNSampleGetField(&sample, name));
  PetscCall(VecRestoreArrayWrite(field, &sample.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetMonitor(SGN sgn, SGNMonitor monitor, void *context)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  sgn->monitor = monitor;
  sgn->monitor_context = context;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetTime(SGN sgn, PetscReal *time)
{
  PetscFunctionBegin;
  CheckSetUp(sgn);
  PetscCall(TSGetTime(sgn->control->ts, time));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNAdvance(SGN sgn, PetscReal target)
{
  PetscReal time;
  PetscInt step;

  PetscFunctionBegin;
  PetscCall(Update(sgn));
  PetscCall(SGNGetTime(sgn, &time));
  SGNRequire(target >= time && isfinite(target), sgn->comm,
             "SGNAdvance cannot go from t = %.6g to %.6g; give a later time", time, target);
  while (time < target) {
    PetscCall(SGNStepControlStep(sgn->control, target));
    PetscCall(TSGetTime(sgn->control->ts, &time));
    PetscCall(TSGetStepNumber(sgn->control->ts, &step));
    if (sgn->monitor) PetscCall(sgn->monitor(sgn, step, time, sgn->monitor_context));
  }
  PetscCall(SGNStepControlUpdateModel(sgn->control)); /* a last step that failed must not pass unseen */
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetInvariants(SGN sgn, PetscReal *mass, PetscReal momentum[], PetscReal *energy)
{
  PetscReal values[4];

  PetscFunctionBegin;
  PetscCall(Update(sgn));
  PetscCall(SGNModelInvariants(sgn->model, mass ? mass : &values[0], momentum ? momentum : &values[1],
                               energy ? energy : &values[3]));
  PetscCall(SGNBedRoomGained(sgn->bed, sgn->breaking, &values[0]));
  if (mass) *mass += values[0];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetTS(SGN sgn, TS *ts)
{
  PetscFunctionBegin;
  CheckSetUp(sgn);
  *ts = sgn->control->ts;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetKSP(SGN sgn, KSP *ksp)
{
  PetscFunctionBegin;
  CheckSetUp(sgn);
  *ksp = sgn->constraint->ksp;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetOperators(SGN sgn, Mat *G, Mat *A)
{
  PetscFunctionBegin;
  PetscCall(Update(sgn));
  PetscCall(SGNConstraintGetOperators(sgn->constraint, G, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConfigurePC(SGN sgn, PC pc)
{
  PetscFunctionBegin;
  PetscCall(Update(sgn));
  PetscCall(SGNConstraintConfigurePC(sgn->constraint, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetCoefficients(SGN sgn, PetscReal *sigma, PetscReal *alpha, PetscReal *kappa_ub)
{
  SGNCoefficients coefficients;

  PetscFunctionBegin;
  PetscCall(Update(sgn));
  PetscCall(SGNCoefficientsCompute(sgn->water, sgn->constraint->rule, &coefficients));
  if (sigma) *sigma = coefficients.sigma;
  if (alpha) *alpha = coefficients.alpha;
  if (kappa_ub) *kappa_ub = coefficients.kappa_ub;
  PetscFunctionReturn(PETSC_SUCCESS);
}
