/* The state and a multistep scheme's history as grid values, which do not depend on the number of ranks. */
#include "core/stages.h"
#include "steppers/history.h"

/* The state, then the history's vectors. */
typedef struct {
  SGNHistory *history;
  PetscInt count, fields;
  SGNLevel vectors[1 + SGN_MAX_HISTORY];
} Contents;

static PetscErrorCode List(SGN sgn, Contents *contents)
{
  PetscFunctionBegin;
  PetscCall(SGNHistoryOf(sgn->ts, &contents->history));
  PetscCall(TSGetSolution(sgn->ts, &contents->vectors[0].modes));
  contents->vectors[0].components = sgn->box.dim + 1;
  contents->count =
      1 + (contents->history ? SGNHistoryList(contents->history, sgn->box.dim, contents->vectors + 1) : 0);
  contents->fields = 0;
  for (PetscInt i = 0; i < contents->count; i++) contents->fields += contents->vectors[i].components;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetSnapshot(SGN sgn, SGNSnapshot *snapshot)
{
  Contents contents;

  PetscFunctionBegin;
  PetscCall(List(sgn, &contents));
  *snapshot = (SGNSnapshot){.largest_step = sgn->clock->largest,
                            .solves = sgn->constraint->solves,
                            .iterations = sgn->constraint->iterations,
                            .fields = contents.fields,
                            .levels = contents.history ? contents.history->levels : 0};
  PetscCall(TSGetTime(sgn->ts, &snapshot->time));
  PetscCall(TSGetStepNumber(sgn->ts, &snapshot->steps));
  for (PetscInt j = 0; contents.history && j < snapshot->levels; j++)
    snapshot->level_times[j] = snapshot->time - (PetscReal)(j + 1) * contents.history->spacing;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetSnapshot(SGN sgn, const SGNSnapshot *snapshot)
{
  SGNHistory *history;
  Contents contents;

  PetscFunctionBegin;
  PetscCall(SGNHistoryOf(sgn->ts, &history));
  SGNRequire(snapshot->levels >= 0 && snapshot->levels < (history ? history->order : 1), sgn->comm,
             "The checkpoint's history does not suit this -ts_type; it is damaged");
  if (history) {
    history->levels = snapshot->levels;
    history->time = snapshot->time;
    history->spacing = snapshot->time - snapshot->level_times[0];
    SGNModelCarry(sgn->model, history->levels ? history->carried : NULL);
  }
  PetscCall(List(sgn, &contents));
  SGNRequire(contents.fields == snapshot->fields, sgn->comm,
             "The checkpoint's fields do not suit this -ts_type; it is damaged");
  PetscCall(TSSetTime(sgn->ts, snapshot->time));
  PetscCall(TSSetStepNumber(sgn->ts, snapshot->steps));
  PetscCall(TSRestartStep(sgn->ts));
  if (snapshot->largest_step > 0 && (sgn->clock->automatic || sgn->clock->adaptive))
    sgn->clock->largest = snapshot->largest_step;
  sgn->clock->review_due = PETSC_TRUE;
  sgn->constraint->solves = snapshot->solves;
  sgn->constraint->iterations = snapshot->iterations;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Transfer(SGN sgn, PetscInt index, PetscBool set, Vec field)
{
  Contents contents;
  PetscReal *values, *modes;
  PetscInt i = 0;

  PetscFunctionBegin;
  PetscCall(List(sgn, &contents));
  PetscCheck(index >= 0 && index < contents.fields, sgn->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The snapshot has no such field");
  for (; index >= contents.vectors[i].components; i++) index -= contents.vectors[i].components;
  const SGNParity parity = contents.vectors[i].components > sgn->box.dim ? SGNStateParity(index) : SGNOdd(index);
  const size_t start = (size_t)index * sgn->grid->modes;

  PetscCall(VecGetArray(field, &values));
  if (set) {
    PetscCall(VecGetArray(contents.vectors[i].modes, &modes));
    PetscCall(SGNGridForward(sgn->grid, parity, values, modes + start));
    PetscCall(VecRestoreArray(contents.vectors[i].modes, &modes));
    SGNModelCarry(sgn->model, sgn->model->carried);
  } else {
    const PetscReal *stored;

    PetscCall(VecGetArrayRead(contents.vectors[i].modes, &stored));
    PetscCall(SGNGridInverse(sgn->grid, parity, stored + start, values));
    PetscCall(VecRestoreArrayRead(contents.vectors[i].modes, &stored));
  }
  PetscCall(VecRestoreArray(field, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetSnapshotField(SGN sgn, PetscInt index, Vec field)
{
  return Transfer(sgn, index, PETSC_FALSE, field);
}

PetscErrorCode SGNSetSnapshotField(SGN sgn, PetscInt index, Vec field)
{
  return Transfer(sgn, index, PETSC_TRUE, field);
}
