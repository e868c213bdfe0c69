/* The linearly implicit schemes of orders 2 to 4 (multistep.h, sbdf_family.h). They carry u beside the state, and once
 * started take one G and one A^-1 a step, with no Krylov solve. */
#include "constraint/velocity.h"
#include "steppers/history.h"
#include "steppers/splitting.h"
#include "steppers/types.h"

enum { STATE, RATE, VELOCITY, RESIDUAL, SLOTS }; /* the residual is U - G u */

typedef struct {
  SGNModel model;
  SGNHistory history;
  SGNSplitting splitting;
} SBDF;

/* Solves the constraint at the TS's solution, and starts to carry that velocity. */
static PetscErrorCode SolveAndCarry(TS ts, SBDF *sbdf)
{
  PetscReal *modes;

  PetscFunctionBegin;
  SGNModelCarry(sbdf->model, NULL);
  PetscCall(SGNModelUpdate(sbdf->model, ts->ptime, ts->vec_sol));
  PetscCall(VecGetArrayWrite(sbdf->history.carried, &modes));
  PetscCall(SGNVelocityForward(sbdf->model->constraint->velocity, sbdf->model->u, modes));
  PetscCall(VecRestoreArrayWrite(sbdf->history.carried, &modes));
  SGNModelCarry(sbdf->model, sbdf->history.carried);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillPresent(TS ts, SBDF *sbdf)
{
  SGNModel model = sbdf->model;
  SGNHistory *history = &sbdf->history;
  PetscReal *residual;

  PetscFunctionBegin;
  PetscCall(TSComputeRHSFunction(ts, ts->ptime, ts->vec_sol, history->level[RATE][0]));
  PetscCall(VecCopy(ts->vec_sol, history->level[STATE][0]));
  PetscCall(VecCopy(history->carried, history->level[VELOCITY][0]));
  PetscCall(VecGetArrayWrite(history->level[RESIDUAL][0], &residual));
  PetscCall(SGNVelocityResidual(model->constraint->velocity, model->U, model->u, model->w, residual));
  PetscCall(VecRestoreArrayWrite(history->level[RESIDUAL][0], &residual));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Combine(TS ts, SBDF *sbdf)
{
  SGNHistory *history = &sbdf->history;
  const PetscInt r = history->order;
  SGNMultistep table = SGNSBDFTable(r, sbdf->splitting.delta);
  struct _n_SGNVelocity split = {
      .medium = sbdf->model->medium, .sigma = sbdf->splitting.sigma, .alpha = sbdf->splitting.alpha};
  PetscReal *u;

  PetscFunctionBegin;
  /* c_r is 1, and c - b = (z - 1)^r extrapolates u. */
  PetscCall(VecZeroEntries(history->carried));
  PetscCall(SGNHistoryAdd(history, RESIDUAL, 1, table.b, history->carried));
  PetscCall(VecGetArray(history->carried, &u));
  PetscCall(SGNVelocitySolveA(&split, u, u));
  PetscCall(VecRestoreArray(history->carried, &u));
  for (PetscInt j = 0; j < r; j++) table.c[j] -= table.b[j];
  PetscCall(SGNHistoryAdd(history, VELOCITY, -1, table.c, history->carried));
  /* Nothing damps what G does not see, and extrapolation would grow it from round-off. */
  PetscCall(VecGetArray(history->carried, &u));
  SGNVelocityProject(&split, u);
  PetscCall(VecRestoreArray(history->carried, &u));
  SGNModelCarry(sbdf->model, history->carried);

  /* As an increment of the present state, with weights that sum to 0 exactly, so that mass does not drift. */
  for (PetscInt j = 0; j < r - 1; j++) table.a[j] = nearbyint(0x1p45 * table.a[j] / table.a[r]) / 0x1p45;
  table.a[r - 1] = 0;
  for (PetscInt j = 0; j < r - 1; j++) table.a[r - 1] -= table.a[j];
  PetscCall(SGNHistoryAdd(history, STATE, -1, table.a, ts->vec_sol));
  PetscCall(SGNHistoryAdd(history, RATE, ts->time_step / table.a[r], table.b, ts->vec_sol));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Step(TS ts)
{
  SBDF *sbdf = ts->data;
  SGNHistory *history = &sbdf->history;
  const PetscBool ready = SGNHistoryReady(ts, history);

  PetscFunctionBegin;
  if (!history->levels) PetscCall(SolveAndCarry(ts, sbdf));
  PetscCall(FillPresent(ts, sbdf));
  if (ready) {
    PetscCall(SGNSplittingFollow(sbdf->model, &sbdf->splitting));
    PetscCall(SGNHistoryRespace(ts, history));
    PetscCall(Combine(ts, sbdf));
  } else {
    SGNModelCarry(sbdf->model, NULL);
    PetscCall(SGNHistoryStartStep(ts, history, RATE));
  }
  PetscCall(SGNHistoryAdvance(ts, history));
  if (!ready) PetscCall(SolveAndCarry(ts, sbdf));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Describe(TS ts, PetscReal growth, SGNScheme *scheme)
{
  const SBDF *sbdf = ts->data;
  const SGNSplitting *s = &sbdf->splitting;
  const SGNMultistep table = SGNSBDFTable(s->order, s->delta);
  PetscReal lambda[2];

  PetscFunctionBegin;
  PetscCall(SGNCoefficientsLocalBounds(sbdf->model->medium, s->sigma, s->alpha, &lambda[0], &lambda[1]));
  PetscCall(SGNMultistepDescribe(&table, lambda, growth, scheme));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode View(TS ts, PetscViewer viewer)
{
  const SGNSplitting *s = &((SBDF *)ts->data)->splitting;
  PetscBool ascii;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (ascii)
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s delta %.3g, sigma %.4g, alpha %.4g (%s, %s)\n", "splitting",
                                     s->delta, s->sigma, s->alpha, SGNCoefficientSets[s->rule.set],
                                     s->frozen ? "frozen" : "following the solution"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUp(TS ts)
{
  SBDF *sbdf = ts->data;
  SGNHistory *history = &sbdf->history;

  PetscFunctionBegin;
  PetscCall(SGNSteppersGetModel(ts, &sbdf->model));
  PetscCall(SGNGridCreateModes(sbdf->model->grid, sbdf->model->grid->box.dim, &history->carried));
  PetscCall(
      SGNHistorySetUp(ts, SLOTS, (const Vec[]){ts->vec_sol, ts->vec_sol, history->carried, history->carried}, history));
  PetscCall(SGNModelUpdate(sbdf->model, ts->ptime, ts->vec_sol));
  PetscCall(SGNSplittingStart(sbdf->model, history->order, &sbdf->splitting));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Reset(TS ts)
{
  SBDF *sbdf = ts->data;

  if (sbdf->model) SGNModelCarry(sbdf->model, NULL);
  sbdf->model = NULL;
  return SGNHistoryReset(ts, &sbdf->history);
}

PetscErrorCode SGNCreateSBDF(TS ts)
{
  return SGNTypeCreate(ts, sizeof(SBDF), (SGNType){SetUp, Step, Reset, Describe, View});
}
