/* A problem that the caller advances: its set-up, its steps, its checkpoints and its quantities by name. */
#include "driver/run/state.h"

static PetscErrorCode SetUp(SGN sgn, const void *checkpoint)
{
  PetscFunctionBegin;
  PetscCall(SGNSetUpModel(sgn));
  if (!checkpoint) PetscCall(SGNStepControlSetUp(sgn->control));
  PetscCall(SGNRunStateCreate(sgn));
  PetscCall(SGNRunStateSetUp(sgn->run));
  PetscCall(SGNIdentitySetUp(sgn->run));
  if (checkpoint) PetscCall(SGNCheckpointRestore(sgn->run, checkpoint));
  PetscCall(SGNOptionsCheckUnread(&sgn->options, PETSC_TRUE));
  sgn->ready = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetUp(SGN sgn)
{
  return sgn && sgn->ready ? PETSC_SUCCESS : SGNPerform(sgn, SGN_COMMAND_RUN, SetUp, NULL);
}

PetscErrorCode SGNLoad(SGN sgn, const char path[])
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  SGNRequire(path && *path, sgn->comm, "SGNLoad needs the name of a checkpoint");
  PetscCall(SGNPerform(sgn, SGN_COMMAND_RUN, SetUp, path));
  sgn->run->restart_path = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Brings the run's state to the present. Its first totals are those that a checkpoint keeps for the drifts. */
static PetscErrorCode Measure(SGN sgn)
{
  PetscFunctionBegin;
  PetscCall(SGNUpdate(sgn));
  PetscCall(SGNGetTime(sgn, &sgn->run->time));
  PetscCall(SGNRunStateMeasure(sgn->run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Advance(SGN sgn, PetscReal target)
{
  PetscReal time;

  PetscFunctionBegin;
  PetscCall(sgn->ready && isnan(sgn->run->initial.time) ? Measure(sgn) : SGNUpdate(sgn));
  PetscCall(SGNGetTime(sgn, &time));
  SGNRequire(target >= time && isfinite(target), sgn->comm,
             "SGNAdvance cannot go from t = %.6g to %.6g; give a later time", time, target);
  if (time < target) PetscCall(SGNMapsDestroy(&sgn->run->maps)); /* a finished run's */
  while (time < target) {
    PetscCall(SGNStepControlStep(sgn->control, target));
    PetscCall(SGNGetTime(sgn, &time));
    PetscCall(SGNCallMonitor(sgn));
  }
  PetscCall(SGNStepControlUpdateModel(sgn->control)); /* a last step that failed must not pass unseen */
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define CheckNotRunning(sgn) SGNCheckOrder(!(sgn)->run || !(sgn)->run->running, sgn, "SGNRun is under way")

PetscErrorCode SGNAdvance(SGN sgn, PetscReal time)
{
  PetscFunctionBegin;
  CheckNotRunning(sgn);
  SGNCallWithin(sgn, Advance(sgn, time));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Save(SGNRunState *run)
{
  PetscFunctionBegin;
  SGNCallOnRoot(run->sgn->comm, SGNCheckpointFileLock(run->checkpoint_path, PETSC_TRUE, &run->checkpoint_lock));
  run->checkpoints = SGN_NO_SCHEDULE;
  PetscCall(SGNCheckpointWrite(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSave(SGN sgn, const char path[])
{
  PetscFunctionBegin;
  CheckNotRunning(sgn);
  PetscCall(Measure(sgn));
  SGNRequire(path && *path, sgn->comm, "SGNSave needs a name for the checkpoint");
  sgn->run->checkpoint_path = path;
  const PetscErrorCode code = Save(sgn->run);
  PetscCall(SGNRunStateRelease(sgn->run));
  PetscFunctionReturn(code);
}

static PetscBool IsNumber(const SGNQuantity *quantity)
{
  return (PetscBool)(quantity->variable.kind == SGN_RECORD_NUMBER || quantity->variable.kind == SGN_SUMMARY_NUMBER);
}

/* The quantities of this problem in turn, with its maps only if it has them. NULL after the last. */
static const SGNQuantity *QuantityAt(const SGNRunState *run, PetscInt index)
{
  for (const SGNQuantity *const *quantity = run->quantities; *quantity; quantity++)
    if (((*quantity)->variable.kind != SGN_MAP || run->maps) && !index--) return *quantity;
  return NULL;
}

PetscErrorCode SGNGetQuantityName(SGN sgn, PetscInt index, const char **name, PetscBool *is_field)
{
  PetscFunctionBegin;
  SGNCheckSetUp(sgn);
  const SGNQuantity *quantity = QuantityAt(sgn->run, index);
  *name = quantity ? quantity->variable.name : NULL;
  if (is_field) *is_field = (PetscBool)(quantity && !IsNumber(quantity));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the values in the run's sample. */
static PetscErrorCode Sample(SGN sgn, const char name[], PetscBool number)
{
  const SGNQuantity *quantity;
  char known[512] = "";

  PetscFunctionBegin;
  PetscCall(Measure(sgn));
  for (PetscInt i = 0; (quantity = QuantityAt(sgn->run, i)); i++) {
    if (IsNumber(quantity) != number) continue;
    if (name && !strcmp(name, quantity->variable.name)) break;
    (void)snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", *known ? ", " : "",
                   quantity->variable.name);
  }
  SGNRequire(quantity, sgn->comm, "this problem has no %s '%.100s'; choose from %s", number ? "number" : "field",
             name ? name : "", known);
  SGNCallWithin(sgn, SGNQuantityGet(quantity, sgn->run->maps, sgn->run->sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetFieldByName(SGN sgn, const char name[], Vec field)
{
  PetscReal *values;

  PetscFunctionBegin;
  PetscCall(SGNCheckField(sgn, field));
  PetscCall(Sample(sgn, name, PETSC_FALSE));
  PetscCall(VecGetArrayWrite(field, &values));
  PetscCall(PetscArraycpy(values, sgn->run->sample.values, sgn->grid->points));
  PetscCall(VecRestoreArrayWrite(field, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetNumberByName(SGN sgn, const char name[], PetscReal *number)
{
  PetscFunctionBegin;
  PetscCall(Sample(sgn, name, PETSC_TRUE));
  *number = sgn->run->sample.values[0];
  PetscFunctionReturn(PETSC_SUCCESS);
}
