/* The linearly implicit schemes of orders 2 to 4. They carry u beside the state y, and once started take one G and one
 * A^-1 a step, with no Krylov solve. With f the rate of y and r = U - G u, the paper's SBDF2 is
 *
 *   (3/2) y[n+1] - 2 y[n] + (1/2) y[n-1] = dt (2 f[n] - f[n-1])
 *   u[n+1] = 2 (u[n] + A^-1 r[n]) - (u[n-1] + A^-1 r[n-1])
 *
 * multistep.h has the general form, and sbdf_family.h the coefficients of the others. */
#include "constraint/velocity/G.h"
#include "spectral/modes.h"
#include "steppers/history.h"
#include "steppers/splitting.h"
#include "steppers/types.h"

static const SGNMultistep SBDF2 = {.order = 2, .a = {1.0 / 2, -2, 3.0 / 2}, .b = {-1, 2, 0}, .c = {0, 0, 1}};

static SGNMultistep Coefficients(const SGNSplitting *s)
{
  return s->order == 2 && s->delta == 1 ? SBDF2 : SGNSBDFTable(s->order, s->delta);
}

enum { STATE, RATE, VELOCITY, RESIDUAL, SLOTS }; /* the residual is U - G u */

typedef struct {
  SGNModel model;
  SGNHistory history;
  SGNSplitting splitting;
  PetscReal saved[3]; /* choices that a restart has brought, for the set-up */
} SBDF;

/* Solves the constraint at the TS's solution, and starts to carry that velocity. */
static PetscErrorCode SolveAndCarry(TS ts, SBDF *sbdf)
{
  PetscReal *modes;

  PetscFunctionBegin;
  SGNModelCarry(sbdf->model, NULL);
  PetscCall(SGNModelUpdate(sbdf->model, ts->ptime, ts->vec_sol));
  PetscCall(VecGetArrayWrite(sbdf->history.carried, &modes));
  PetscCall(SGNGridForwardVector(sbdf->model->grid, sbdf->model->u, modes));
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
  PetscCall(SGNResidualOfG(model->water, model->Gu, model->u, model->w, residual));
  PetscCall(VecRestoreArrayWrite(history->level[RESIDUAL][0], &residual));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u[n+r] = A^-1 sum b_j r_j + sum (b_j - c_j) u_j, since c_r is 1 */
static PetscErrorCode AdvanceVelocity(SBDF *sbdf)
{
  SGNHistory *history = &sbdf->history;
  const SGNMultistep table = Coefficients(&sbdf->splitting);
  PetscReal *u, b_less_c[SGN_MAX_ORDER];

  PetscFunctionBegin;
  PetscCall(VecZeroEntries(history->carried));
  PetscCall(SGNHistoryAdd(history, RESIDUAL, 1, table.b, history->carried));
  PetscCall(VecGetArray(history->carried, &u));
  PetscCall(SGNSolveA(&sbdf->splitting.A, u, u));
  PetscCall(VecRestoreArray(history->carried, &u));
  for (PetscInt j = 0; j < table.order; j++) b_less_c[j] = table.b[j] - table.c[j];
  PetscCall(SGNHistoryAdd(history, VELOCITY, 1, b_less_c, history->carried));
  /* Nothing damps what G does not see, and extrapolation would grow it from round-off. */
  PetscCall(VecGetArray(history->carried, &u));
  SGNModesProjectVector(sbdf->model->grid, u);
  PetscCall(VecRestoreArray(history->carried, &u));
  SGNModelCarry(sbdf->model, history->carried);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* a_r y[n+r] = dt sum b_j f_j - sum a_j y_j */
static PetscErrorCode AdvanceState(TS ts, SBDF *sbdf)
{
  SGNHistory *history = &sbdf->history;
  SGNMultistep table = Coefficients(&sbdf->splitting);
  const PetscInt r = table.order;

  PetscFunctionBegin;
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
    PetscCall(AdvanceVelocity(sbdf));
    PetscCall(AdvanceState(ts, sbdf));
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
  const SGNMultistep table = Coefficients(s);
  PetscReal lambda[2];

  PetscFunctionBegin;
  PetscCall(SGNCoefficientsLocalBounds(sbdf->model->water, s->A.sigma, s->A.alpha, &lambda[0], &lambda[1]));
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
                                     s->delta, s->A.sigma, s->A.alpha, SGNCoefficientSets[s->rule.set],
                                     s->frozen ? "frozen" : "following the solution"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void GetChoices(TS ts, PetscReal choices[3])
{
  const SGNSplitting *s = &((SBDF *)ts->data)->splitting;

  choices[0] = s->first_delta;
  choices[1] = s->A.sigma;
  choices[2] = s->A.alpha;
}

static void SetChoices(TS ts, const PetscReal choices[3])
{
  memcpy(((SBDF *)ts->data)->saved, choices, 3 * sizeof *choices);
}

static PetscErrorCode SetUp(TS ts)
{
  SBDF *sbdf = ts->data;
  SGNHistory *history = &sbdf->history;

  PetscFunctionBegin;
  PetscCall(SGNSteppersGetModel(ts, &sbdf->model));
  PetscCall(SGNGridCreateModes(sbdf->model->grid, sbdf->model->grid->box.dim, &history->carried));
  PetscCall(SGNHistorySetUp(ts, SLOTS, VELOCITY, history));
  PetscCall(SGNModelUpdate(sbdf->model, ts->ptime, ts->vec_sol));
  PetscCall(SGNSplittingStart(sbdf->model, history->order, sbdf->saved, &sbdf->splitting));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Reset(TS ts)
{
  SBDF *sbdf = ts->data;

  if (sbdf->model) SGNModelCarry(sbdf->model, NULL);
  sbdf->model = NULL;
  return SGNHistoryReset(ts, &sbdf->history);
}

const SGNStepperOps SGNSBDFOps = {sizeof(SBDF), SetUp, Step, Reset, Describe, View, GetChoices, SetChoices};
