#include "stepping/snapshot.h"

#include "steppers/history.h"

/* The fields that come before the history. */
static PetscInt ModelFields(SGNModel model)
{
  return model->grid->box.dim + 1 + model->discretisation->kept_fields;
}

typedef struct {
  SGNHistory *history;
  PetscInt fields; /* with the model's */
  SGNLevel vectors[SGN_MAX_HISTORY];
} Contents;

static PetscErrorCode List(SGNStepControl control, Contents *contents)
{
  PetscFunctionBegin;
  PetscCall(SGNHistoryOf(control->ts, &contents->history));
  contents->fields = ModelFields(control->model);
  PetscInt count =
      contents->history ? SGNHistoryList(contents->history, control->model->grid->box.dim, contents->vectors) : 0;
  if (!contents->history && control->defect.steps > 0)
    contents->vectors[count++] =
        (SGNLevel){.modes = control->defect.sum, .components = control->model->grid->box.dim + 1};
  for (PetscInt i = 0; i < count; i++) contents->fields += contents->vectors[i].components;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gets or sets one field. */
static PetscErrorCode Transfer(SGNStepControl control, PetscInt index, PetscBool set, PetscReal field[])
{
  SGNModel model = control->model;
  SGNGrid grid = model->grid;
  Contents contents;
  PetscReal *modes;
  Vec state;

  PetscFunctionBegin;
  PetscCall(List(control, &contents));
  PetscCheck(index >= 0 && index < contents.fields, grid->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The snapshot has no such field");
  if (index < ModelFields(model)) {
    PetscCall(TSGetSolution(control->ts, &state));
    PetscCall(set ? model->discretisation->set_field(model, state, index, field)
                  : model->discretisation->get_field(model, state, index, field));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  const SGNLevel *level = contents.vectors;
  for (index -= ModelFields(model); index >= level->components; level++) index -= level->components;
  const SGNParity parity = SGNStateParity(index + grid->box.dim + 1 - level->components);
  PetscCall(VecGetArray(level->modes, &modes));
  if (set) PetscCall(SGNGridForward(grid, parity, field, modes + (size_t)index * grid->modes));
  else PetscCall(SGNGridInverse(grid, parity, modes + (size_t)index * grid->modes, field));
  PetscCall(VecRestoreArray(level->modes, &modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSnapshotGet(SGNStepControl control, SGNSnapshot *snapshot)
{
  Contents contents;

  PetscFunctionBegin;
  PetscCall(List(control, &contents));
  *snapshot = (SGNSnapshot){.largest_step = control->largest,
                            .step_memory = {control->correction, control->greatest_waves,
                                            (PetscReal)control->defect.steps, control->defect.step},
                            .solves = control->model->constraint->solves,
                            .iterations = control->model->constraint->iterations,
                            .fields = contents.fields,
                            .levels = contents.history ? contents.history->levels : 0};
  PetscCall(TSGetTime(control->ts, &snapshot->time));
  PetscCall(TSGetStepNumber(control->ts, &snapshot->steps));
  for (PetscInt j = 0; contents.history && j < snapshot->levels; j++)
    snapshot->level_times[j] = snapshot->time - (PetscReal)(j + 1) * contents.history->spacing;
  if (control->model->discretisation->get_numbers)
    control->model->discretisation->get_numbers(control->model, snapshot->model);
  SGNSchemeGetChoices(control->ts, snapshot->choices);
  snapshot->choices[SGN_SCHEME_CHOICES] = control->scheme.wave_limit;
  snapshot->choices[SGN_SCHEME_CHOICES + 1] = control->scheme.error;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSnapshotGetField(SGNStepControl control, PetscInt index, PetscReal field[])
{
  return Transfer(control, index, PETSC_FALSE, field);
}

static PetscErrorCode ReadFields(SGNStepControl control, PetscInt first, PetscInt end, SGNSnapshotReader read,
                                 void *context)
{
  PetscFunctionBegin;
  for (PetscInt index = first; index < end; index++) {
    PetscCall(read(context, index, control->model->scratch));
    PetscCall(Transfer(control, index, PETSC_TRUE, control->model->scratch));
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
  SGNRequire(contents.fields == snapshot->fields || !snapshot->fields, model->grid->comm,
             "The checkpoint's fields do not suit this -ts_type; it is damaged");
  PetscCall(ReadFields(control, ModelFields(model), contents.fields, read, context));
  if (history) SGNModelCarry(model, history->levels ? history->carried : NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSnapshotRestore(SGNStepControl control, const SGNSnapshot *snapshot, SGNSnapshotReader read,
                                  void *context)
{
  SGNModel model = control->model;
  SGNConstraint constraint = model->constraint;
  Vec state;

  PetscFunctionBegin;
  PetscCall(SGNBedSetTime(model->water->bed, snapshot->time));
  PetscCall(ReadFields(control, 0, ModelFields(model), read, context));
  PetscCall(TSGetSolution(control->ts, &state));
  if (model->discretisation->restore) PetscCall(model->discretisation->restore(model, state, snapshot->model));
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
  if (snapshot->step_memory[2] >= 1 && snapshot->step_memory[2] <= SGN_DEFECT_STEPS) {
    control->defect.steps = (PetscInt)snapshot->step_memory[2];
    control->defect.step = snapshot->step_memory[3];
  }
  PetscCall(RestoreHistory(control, snapshot, read, context));
  if (snapshot->largest_step > 0 && (control->automatic || control->adaptive))
    control->largest = snapshot->largest_step;
  if (snapshot->step_memory[0] > 0) control->correction = snapshot->step_memory[0];
  control->greatest_waves = snapshot->step_memory[1];
  constraint->solves = snapshot->solves;
  constraint->iterations = snapshot->iterations;
  PetscFunctionReturn(PETSC_SUCCESS);
}
