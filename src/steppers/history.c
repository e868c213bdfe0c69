#include "steppers/history.h"

#include "steppers/types.h"

enum { WORK = 3 };

/* Steps that differ by less than this share are equal. A step that grows by more than the other would extrapolate
 * the past too far, so the scheme starts afresh. */
static const PetscReal SAME = 1e-8, GREATEST_GROWTH = 1.6;

PetscErrorCode SGNHistorySetUp(TS ts, PetscInt slots, PetscInt state_slots, SGNHistory *history)
{
  PetscContainer container;

  PetscFunctionBegin;
  history->order = SGNTypeOrder(ts);
  history->slots = slots;
  history->state_slots = state_slots;
  for (PetscInt slot = 0; slot < slots; slot++)
    for (PetscInt j = 0; j < history->order; j++)
      PetscCall(VecDuplicate(slot < state_slots ? ts->vec_sol : history->carried, &history->level[slot][j]));
  PetscCall(VecDuplicateVecs(ts->vec_sol, WORK, &history->work));
  PetscCall(PetscContainerCreate(PetscObjectComm((PetscObject)ts), &container));
  PetscCall(PetscContainerSetPointer(container, history));
  PetscCall(PetscObjectCompose((PetscObject)ts, "SGNHistory", (PetscObject)container));
  PetscCall(PetscContainerDestroy(&container));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNHistoryReset(TS ts, SGNHistory *history)
{
  PetscFunctionBegin;
  for (PetscInt slot = 0; slot < history->slots; slot++)
    for (PetscInt j = 0; j < history->order; j++) PetscCall(VecDestroy(&history->level[slot][j]));
  PetscCall(VecDestroy(&history->carried));
  PetscCall(VecDestroyVecs(WORK, &history->work));
  PetscCall(PetscObjectCompose((PetscObject)ts, "SGNHistory", NULL));
  history->levels = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNHistoryOf(TS ts, SGNHistory **history)
{
  PetscContainer container;

  PetscFunctionBegin;
  *history = NULL;
  PetscCall(PetscObjectQuery((PetscObject)ts, "SGNHistory", (PetscObject *)&container));
  if (container) PetscCall(PetscContainerGetPointer(container, (void **)history));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt SGNHistoryList(const SGNHistory *history, PetscInt dim, SGNLevel list[SGN_MAX_HISTORY])
{
  PetscInt count = 0;

  if (history->carried && history->levels) list[count++] = (SGNLevel){history->carried, dim};
  for (PetscInt j = 1; j <= history->levels; j++)
    for (PetscInt slot = 0; slot < history->slots; slot++)
      list[count++] = (SGNLevel){history->level[slot][j], slot < history->state_slots ? dim + 1 : dim};
  return count;
}

PetscBool SGNHistoryReady(TS ts, SGNHistory *history)
{
  if (!history->levels) return PETSC_FALSE;
  const PetscReal ratio = ts->time_step / history->spacing;
  const PetscBool full = history->levels == history->order - 1 ? PETSC_TRUE : PETSC_FALSE;

  if (fabs(ts->ptime - history->time) > 1e-6 * history->spacing ||
      (full ? ratio > GREATEST_GROWTH : fabs(ratio - 1) > SAME))
    history->levels = 0;
  return history->levels ? full : PETSC_FALSE;
}

/* The Lagrange polynomial that is 1 at `node` steps back, at `back` steps back. */
static PetscReal Lagrange(PetscInt nodes, PetscInt node, PetscReal back)
{
  PetscReal value = 1;

  for (PetscInt i = 0; i < nodes; i++)
    if (i != node) value *= (back - (PetscReal)i) / (PetscReal)(node - i);
  return value;
}

PetscErrorCode SGNHistoryRespace(TS ts, SGNHistory *history)
{
  const PetscInt r = history->order;
  const PetscReal ratio = ts->time_step / history->spacing;
  PetscReal weights[SGN_MAX_ORDER][SGN_MAX_ORDER], *values[SGN_MAX_ORDER];

  PetscFunctionBegin;
  if (fabs(ratio - 1) <= SAME) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 1; j < r; j++)
    for (PetscInt node = 0; node < r; node++) weights[j][node] = Lagrange(r, node, (PetscReal)j * ratio);
  for (PetscInt slot = 0; slot < history->slots; slot++) {
    PetscInt n;

    PetscCall(VecGetLocalSize(history->level[slot][0], &n));
    for (PetscInt j = 0; j < r; j++) PetscCall(VecGetArray(history->level[slot][j], &values[j]));
    for (PetscInt i = 0; i < n; i++) {
      PetscReal moved[SGN_MAX_ORDER] = {0};

      for (PetscInt j = 1; j < r; j++)
        for (PetscInt node = 0; node < r; node++) moved[j] += weights[j][node] * values[node][i];
      for (PetscInt j = 1; j < r; j++) values[j][i] = moved[j];
    }
    for (PetscInt j = 0; j < r; j++) PetscCall(VecRestoreArray(history->level[slot][j], &values[j]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNHistoryStartStep(TS ts, SGNHistory *history, PetscInt slot)
{
  PetscFunctionBegin;
  PetscCall(VecCopy(history->level[slot][0], history->work[0]));
  PetscCall(SGNRK4Advance(ts, history->work[0], history->work + 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNHistoryAdd(SGNHistory *history, PetscInt slot, PetscReal scale, const PetscReal coefficients[],
                             Vec sum)
{
  PetscReal weights[SGN_MAX_ORDER];

  for (PetscInt j = 0; j < history->order; j++) weights[j] = scale * coefficients[history->order - 1 - j];
  return VecMAXPY(sum, history->order, weights, history->level[slot]);
}

PetscErrorCode SGNHistoryAdvance(TS ts, SGNHistory *history)
{
  PetscFunctionBegin;
  for (PetscInt slot = 0; slot < history->slots; slot++) {
    Vec *level = history->level[slot], oldest = level[history->order - 1];

    for (PetscInt j = history->order - 1; j > 0; j--) level[j] = level[j - 1];
    level[0] = oldest;
  }
  history->levels = PetscMin(history->levels + 1, history->order - 1);
  history->spacing = ts->time_step;
  history->time = ts->ptime + ts->time_step;
  PetscCall(SGNStepFinish(ts));
  PetscFunctionReturn(PETSC_SUCCESS);
}
