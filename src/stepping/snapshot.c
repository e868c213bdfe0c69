#include "stepping/snapshot.h"

#include "steppers/history.h"

/* The state, then the history's vectors. */
typedef struct {
  SGNHistory *history;
  PetscInt fields;
  SGNLevel vectors[1 + SGN_MAX_HISTORY];
} Contents;

static PetscErrorCode List(SGNStepControl control, Contents *contents)
{
  const PetscInt dim = control->model->grid->box.dim;

  PetscFunctionBegin;
  PetscCall(SGNHistoryOf(control->ts, &contents->history));
  PetscCall(TSGetSolution(control->ts, &contents->vectors[0].modes));
  contents->fields = contents->vectors[0].components = dim + 1;
  const PetscInt count = contents->history ? SGNHistoryList(contents->history, dim, contents->vectors + 1) : 0;
  for (PetscInt i = 1; i <= count; i++) contents->fields += contents->vectors[i].components;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where a field's modes are. */
typedef struct {
  Vec vector;
  size_t start;
  SGNParity parity;
} Place;

static PetscErrorCode Locate(SGNStepControl control, PetscInt index, Place *place)
{
  SGNGrid grid = control->model->grid;
  Contents contents;

  PetscFunctionBegin;
  PetscCall(List(control, &contents));
  PetscCheck(index >= 0 && index < contents.fields, grid->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The snapshot has no such field");
  const SGNLevel *level = contents.vectors;
  for (; index >= level->components; level++) index -= level->components;
  *place =
      (Place){level->modes, (size_t)index * grid->modes, SGNStateParity(index + grid->box.dim + 1 - level->components)};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSnapshotGet(SGNStepControl control, SGNSnapshot *snapshot)
{
  Contents contents;

  PetscFunctionBegin;
  PetscCall(List(control, &contents));
  *snapshot = (SGNSnapshot){.largest_step = control->largest,
                            .solves = control->model->constraint->solves,
                            .iterations = control->model->constraint->iterations,
                            .fields = contents.fields,
                            .levels = contents.history ? contents.history->levels : 0};
  PetscCall(TSGetTime(control->ts, &snapshot->time));
  PetscCall(TSGetStepNumber(control->ts, &snapshot->steps));
  for (PetscInt j = 0; contents.history && j < snapshot->levels; j++)
    snapshot->level_times[j] = snapshot->time - (PetscReal)(j + 1) * contents.history->spacing;
  SGNSchemeGetChoices(control->ts, snapshot->choices);
  snapshot->choices[SGN_SCHEME_CHOICES] = control->scheme.wave_limit;
  snapshot->choices[SGN_SCHEME_CHOICES + 1] = control->scheme.error;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSnapshotGetField(SGNStepControl control, PetscInt index, PetscReal field[])
{
  const PetscReal *modes;
  Place place;

  PetscFunctionBegin;
  PetscCall(Locate(control, index, &place));
  PetscCall(VecGetArrayRead(place.vector, &modes));
  PetscCall(SGNGridInverse(control->model->grid, place.parity, modes + place.start, field));
  PetscCall(VecRestoreArrayRead(place.vector, &modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadFields(SGNStepControl control, PetscInt first, PetscInt end, SGNSnapshotReader read,
                                 void *context)
{
  SGNModel model = control->model;
  PetscReal *modes;
  Place place;

  PetscFunctionBegin;
  for (PetscInt index = first; index < end; index++) {
    PetscCall(Locate(control, index, &place));
    PetscCall(read(context, index, model->scratch));
    PetscCall(VecGetArray(place.vector, &modes));
    PetscCall(SGNGridForward(model->grid, place.parity, model->scratch, modes + place.start));
    PetscCall(VecRestoreArray(place.vector, &modes));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RestoreHistory(SGNStepControl control, const SGNSnapshot *snapshot, SGNSnapshotReader read,
                                     void *context)
{
  SGNModel model = control->model;
  SGNHistory *history;
  Contents contents;

  PetscFunctionBegin;
  PetscCall(SGNHistoryOf(control->ts, &history));
  SGNRequire(snapshot->levels >= 0 && snapshot->levels < (history ? history->order : 1), model->grid->comm,
             "The checkpoint's history does not suit this -ts_type; it is damaged");
  if (history) {
    history->levels = snapshot->levels;
    history->time = snapshot->time;
    history->spacing = snapshot->time - snapshot->level_times[0];
  }
  PetscCall(List(control, &contents));
  SGNRequire(contents.fields == snapshot->fields, model->grid->comm,
             "The checkpoint's fields do not suit this -ts_type; it is damaged");
  PetscCall(ReadFields(control, model->grid->box.dim + 1, contents.fields, read, context));
  if (history) SGNModelCarry(model, history->levels ? history->carried : NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSnapshotRestore(SGNStepControl control, const SGNSnapshot *snapshot, SGNSnapshotReader read,
                                  void *context)
{
  SGNConstraint constraint = control->model->constraint;

  PetscFunctionBegin;
  PetscCall(ReadFields(control, 0, control->model->grid->box.dim + 1, read, context));
  PetscCall(TSSetTime(control->ts, snapshot->time));
  PetscCall(TSSetStepNumber(control->ts, snapshot->steps));
  PetscCall(SGNSchemeRestart(control->ts, snapshot->choices));
  PetscCall(SGNStepControlUpdateModel(control));
  PetscCall(SGNConstraintChooseRule(control->model->settings, constraint));
  PetscCall(SGNStepControlSetUp(control));
  if (snapshot->choices[0] > 0) { /* these depend on the state at the start only for a scheme that makes choices */
    control->scheme.wave_limit = snapshot->choices[SGN_SCHEME_CHOICES];
    control->scheme.error = snapshot->choices[SGN_SCHEME_CHOICES + 1];
  }
  PetscCall(RestoreHistory(control, snapshot, read, context));
  if (snapshot->largest_step > 0 && (control->automatic || control->adaptive))
    control->largest = snapshot->largest_step;
  constraint->solves = snapshot->solves;
  constraint->iterations = snapshot->iterations;
  PetscFunctionReturn(PETSC_SUCCESS);
}
