/* The public calls that use a problem. */
#include "driver/handle.h"

#define CheckGrid(sgn) SGNCheckOrder((sgn)->grid, sgn, "Call SGNSetFromOptions first")

PetscErrorCode SGNUpdate(SGN sgn)
{
  PetscFunctionBegin;
  SGNCheckSetUp(sgn);
  SGNCheckOrder(!sgn->control->stepping, sgn, "A step has failed or is under way, so the problem has no state to give");
  SGNCallWithin(sgn, SGNStepControlUpdateModel(sgn->control));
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

PetscErrorCode SGNCheckField(SGN sgn, Vec field)
{
  PetscFunctionBegin;
  CheckGrid(sgn);
  SGNCallShared(sgn->comm, CheckLayout(sgn, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckName(SGN sgn, SGNField name)
{
  PetscFunctionBegin;
  CheckGrid(sgn);
  PetscCheck((unsigned)name <= SGN_FIELD_ZETA + (unsigned)sgn->box.dim, sgn->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The problem has no such field; SGN_FIELD_V needs 2D");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetGrid(SGN sgn, PetscInt *dim, PetscInt n[], PetscReal length[], PetscReal origin[],
                          SGNBoundary boundary[])
{
  PetscFunctionBegin;
  CheckGrid(sgn);
  if (dim) *dim = sgn->box.dim;
  for (PetscInt axis = 0; axis < sgn->box.dim; axis++) {
    if (n) n[axis] = sgn->box.n[axis];
    if (length) length[axis] = sgn->box.length[axis];
    if (origin) origin[axis] = sgn->box.origin[axis];
    if (boundary) boundary[axis] = sgn->box.wall[axis] ? SGN_BOUNDARY_WALL : SGN_BOUNDARY_PERIODIC;
  }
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
    PetscCall(SGNCheckField(sgn, field));
    PetscCall(VecGetArrayWrite(field, &values));
    for (PetscInt i = 0; i < sgn->grid->points; i++) {
      SGNGridPosition(sgn->grid, i, position);
      values[i] = position[axis];
    }
    PetscCall(VecRestoreArrayWrite(field, &values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const char *const given_names[SGN_GIVEN_FIELDS] = {"depth", "zeta", "u", "v", "eta", "uplift", "rhs_x", "rhs_y"};

PetscErrorCode SGNSetFieldByName(SGN sgn, const char name[], Vec field)
{
  PetscReal norm;
  int i = 0;

  PetscFunctionBegin;
  PetscCall(SGNCheckField(sgn, field));
  SGNCheckOrder(!sgn->water, sgn, "Call SGNSetField before SGNSetUp");
  while (i < SGN_GIVEN_FIELDS && (!name || strcmp(name, given_names[i]) != 0)) i++;
  SGNRequire(i < SGN_GIVEN_FIELDS, sgn->comm,
             "'%.100s' cannot be given as a field; depth, zeta, eta, u, v, uplift, rhs_x and rhs_y can",
             name ? name : "");
  SGNRequire(sgn->box.dim == 2 || (i != SGN_FIELD_V && i != SGN_GIVEN_RHS + 1), sgn->comm,
             "the field %s needs a 2D problem", name);
  PetscCall(VecNorm(field, NORM_1, &norm));
  SGNRequire(isfinite(norm), sgn->comm, "the field %s has values that are not finite", name);
  if (!sgn->given[i]) PetscCall(VecDuplicate(field, &sgn->given[i]));
  PetscCall(VecCopy(field, sgn->given[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNDropGivenFields(SGN sgn)
{
  PetscFunctionBegin;
  for (int i = 0; i < SGN_GIVEN_FIELDS; i++) {
    char option[16];

    (void)snprintf(option, sizeof option, "-sgn_%s", given_names[i]);
    if (sgn->given[i] && SGNSettingsInForce(sgn->settings, option))
      PetscCall(SGNSettingsRecord(sgn->settings, option, "given as a field"));
    if (sgn->given[i] && i >= SGN_GIVEN_RHS)
      PetscCall(SGNWarn(sgn->comm, "the field %s has no effect in a run", given_names[i]));
    PetscCall(VecDestroy(&sgn->given[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetField(SGN sgn, SGNField name, Vec field)
{
  PetscFunctionBegin;
  PetscCall(CheckName(sgn, name));
  PetscCall(SGNSetFieldByName(sgn, given_names[name], field));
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
  PetscCall(CheckName(sgn, name));
  PetscCall(SGNCheckField(sgn, field));
  if (name != SGN_FIELD_DEPTH || !sgn->water) PetscCall(SGNUpdate(sgn));
  SGNSample sample = SGNSampleOf(sgn);
  PetscCall(VecGetArrayWrite(field, &sample.values));
  PetscCall(SGNSampleGetField(&sample, name));
  PetscCall(VecRestoreArrayWrite(field, &sample.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetTime(SGN sgn, PetscReal *time)
{
  PetscFunctionBegin;
  SGNCheckSetUp(sgn);
  PetscCall(TSGetTime(sgn->control->ts, time));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetInvariants(SGN sgn, PetscReal *mass, PetscReal momentum[], PetscReal *energy)
{
  PetscReal values[4];

  PetscFunctionBegin;
  PetscCall(SGNUpdate(sgn));
  PetscCall(SGNModelInvariants(sgn->model, mass ? mass : &values[0], momentum ? momentum : &values[1],
                               energy ? energy : &values[3]));
  PetscCall(SGNBedRoomGained(sgn->bed, sgn->breaking, &values[0]));
  if (mass) *mass += values[0];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetTS(SGN sgn, TS *ts)
{
  PetscFunctionBegin;
  SGNCheckSetUp(sgn);
  *ts = sgn->control->ts;
  PetscCall(PetscObjectSetOptions((PetscObject)*ts, sgn->options.database)); /* for the caller's TSSetFromOptions */
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetKSP(SGN sgn, KSP *ksp)
{
  PetscFunctionBegin;
  SGNCheckSetUp(sgn);
  *ksp = sgn->constraint->ksp;
  PetscCall(PetscObjectSetOptions((PetscObject)*ksp, sgn->options.database));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetOperators(SGN sgn, Mat *G, Mat *A)
{
  PetscFunctionBegin;
  PetscCall(SGNUpdate(sgn));
  PetscCall(SGNConstraintGetOperators(sgn->constraint, G, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConfigurePC(SGN sgn, PC pc)
{
  PetscFunctionBegin;
  PetscCall(SGNUpdate(sgn));
  PetscCall(SGNConstraintConfigurePC(sgn->constraint, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetCoefficients(SGN sgn, PetscReal *sigma, PetscReal *alpha, PetscReal *kappa_ub)
{
  SGNCoefficients coefficients;

  PetscFunctionBegin;
  PetscCall(SGNUpdate(sgn));
  PetscCall(SGNCoefficientsCompute(sgn->water, sgn->constraint->rule, &coefficients));
  if (sigma) *sigma = coefficients.sigma;
  if (alpha) *alpha = coefficients.alpha;
  if (kappa_ub) *kappa_ub = coefficients.kappa_ub;
  PetscFunctionReturn(PETSC_SUCCESS);
}
