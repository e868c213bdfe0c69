/* The Adams-Bashforth schemes of orders 2 to 4: one rate, and so one solve, a step. */
#include "steppers/history.h"
#include "steppers/types.h"

static const SGNMultistep tables[] = {
    [2] = {.order = 2, .a = {0, -1, 1}, .b = {-1.0 / 2, 3.0 / 2}},
    [3] = {.order = 3, .a = {0, 0, -1, 1}, .b = {5.0 / 12, -16.0 / 12, 23.0 / 12}},
    [4] = {.order = 4, .a = {0, 0, 0, -1, 1}, .b = {-9.0 / 24, 37.0 / 24, -59.0 / 24, 55.0 / 24}}};

enum { RATE, SLOTS };

static PetscErrorCode Step(TS ts)
{
  SGNHistory *history = ts->data;

  PetscFunctionBegin;
  PetscCall(TSComputeRHSFunction(ts, ts->ptime, ts->vec_sol, history->level[RATE][0]));
  if (SGNHistoryReady(ts, history)) {
    PetscCall(SGNHistoryRespace(ts, history));
    PetscCall(SGNHistoryAdd(history, RATE, ts->time_step, tables[history->order].b, ts->vec_sol));
  } else {
    PetscCall(SGNHistoryStartStep(ts, history, RATE));
  }
  PetscCall(SGNHistoryAdvance(ts, history));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Describe(TS ts, PetscReal growth, SGNScheme *scheme)
{
  return SGNMultistepDescribe(&tables[((SGNHistory *)ts->data)->order], NULL, growth, scheme);
}

static PetscErrorCode SetUp(TS ts)
{
  return SGNHistorySetUp(ts, SLOTS, SLOTS, ts->data);
}

static PetscErrorCode Reset(TS ts)
{
  return SGNHistoryReset(ts, ts->data);
}

const SGNStepperOps SGNABOps = {sizeof(SGNHistory), SetUp, Step, Reset, .describe = Describe};
