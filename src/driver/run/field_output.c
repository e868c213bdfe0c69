/* -sgn_output: gathers the quantities, one at a time, for rank 0 to write. */
#include "driver/run/state.h"
#include "io/output_path.h"

static PetscBool IsInFile(const SGNRunState *run, const SGNVariable *variable)
{
  if (variable->kind == SGN_MAP) return (PetscBool)(run->maps != NULL);
  return (PetscBool)(variable->kind == SGN_STATIC_FIELD || (SGNVariableHasRecords(variable) && !run->dry));
}

static PetscErrorCode Put(SGNRunState *run, const SGNVariable *variable, PetscReal values[])
{
  const PetscBool number = (PetscBool)(variable->kind == SGN_RECORD_NUMBER);

  PetscFunctionBegin;
  if (!number) PetscCall(SGNGridGather(run->sgn->grid, values, run->whole));
  SGNCallOnRoot(run->sgn->comm, SGNFieldFilePut(run->fields.file, variable, number ? values : run->whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PutAll(SGNRunState *run, SGNVariableKind kind)
{
  PetscFunctionBegin;
  for (int i = 0; run->quantities[i]; i++) {
    const SGNQuantity *quantity = run->quantities[i];

    if (quantity->variable.kind != kind || !IsInFile(run, &quantity->variable)) continue;
    PetscCall(SGNQuantityGet(quantity, run->maps, run->sample));
    PetscCall(Put(run, &quantity->variable, run->sample.values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InspectOnRoot(SGNRunState *run, SGNSettings saved, SGNRunIdentity *identity, PetscBool *exists)
{
  SGNFieldOutput *output = &run->fields;

  PetscFunctionBegin;
  *exists = SGNOutputHasContent(output->path);
  if (!*exists) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFieldFileInspect(output->path, SGNTimeEnd(run->time), saved, identity, &output->found));
  const PetscBool has_maps = (PetscBool)(SGNSettingsInForce(saved, "-sgn_map_window") != NULL);
  SGNRequire(!output->found.kept || has_maps == (run->maps != NULL), PETSC_COMM_SELF,
             "'%.300s' was written %s -sgn_map_window; do the same, or name another -sgn_output", output->path,
             has_maps ? "with" : "without");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Inspect(SGNRunState *run, SGNSettings saved)
{
  SGNFieldOutput *output = &run->fields;
  MPI_Comm comm = run->sgn->comm;
  SGNRunIdentity identity = {0};
  PetscBool exists = PETSC_FALSE;

  PetscFunctionBegin;
  SGNCallOnRoot(comm, InspectOnRoot(run, saved, &identity, &exists));
  PetscCallMPI(MPI_Bcast(&exists, (int)sizeof exists, MPI_BYTE, 0, comm));
  if (exists) {
    PetscCall(SGNRestartCheckOptions(run, output->path, saved));
    PetscCall(SGNRunStateReadField(run, "depth", -1));
    PetscCall(SGNRestartCheckBed(run, output->path, run->sample.values));
  }
  PetscCall(SGNRestartCheckRecords(run, output->path, &output->schedule, &output->found));
  if (exists) PetscCall(SGNIdentityCheckFields(run, &identity));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputInspect(SGNRunState *run)
{
  SGNSettings saved;

  PetscFunctionBegin;
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, &saved));
  const PetscErrorCode code = run->fields.path ? Inspect(run, saved) : PETSC_SUCCESS;
  PetscCall(SGNSettingsDestroy(&saved));
  PetscFunctionReturn(code);
}

static PetscErrorCode CreateOnRoot(SGNRunState *run)
{
  SGN sgn = run->sgn;
  const SGNBox *box = &sgn->box;
  const SGNVariable *variables[SGN_MOST_QUANTITIES] = {NULL};
  SGNFieldFileContents contents = {.variables = variables, .system = &sgn->frame.system, .identity = run->identity};
  const PetscBool geographic = (PetscBool)(sgn->frame.system.map == SGN_MAP_DEGREES);
  PetscReal *degrees[2] = {NULL, NULL};

  PetscFunctionBegin;
  for (int i = 0, count = 0; run->quantities[i]; i++)
    if (IsInFile(run, &run->quantities[i]->variable)) variables[count++] = &run->quantities[i]->variable;
  for (PetscInt axis = 0; geographic && axis < 2 && axis < box->dim; axis++) {
    PetscCall(PetscMalloc1(box->n[axis], &degrees[axis]));
    for (PetscInt i = 0; i < box->n[axis]; i++) {
      PetscReal position[2] = {box->origin[0], box->origin[1]};

      position[axis] = SGNBoxCoordinate(box, axis, i);
      PetscCall(SGNFrameToDegrees(&sgn->frame, 1, &position[0], &position[1]));
      degrees[axis][i] = position[axis];
    }
    contents.degrees[axis] = degrees[axis];
  }
  const PetscErrorCode code = SGNFieldFileCreate(run->fields.path, box, sgn->settings, &contents, &run->fields.file);
  PetscCall(PetscFree(degrees[0]));
  PetscCall(PetscFree(degrees[1]));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNFieldOutputStart(SGNRunState *run)
{
  SGNFieldOutput *output = &run->fields;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  output->schedule.last = output->found.kept ? output->found.last_time : run->time;
  output->first_time = run->time;
  for (int i = 0; !output->found.kept && run->quantities[i]; i++) {
    const SGNQuantity *quantity = run->quantities[i];
    const PetscInt count = quantity->variable.kind == SGN_RECORD_NUMBER ? 1 : run->sgn->grid->points;

    if (!SGNVariableHasRecords(&quantity->variable)) continue;
    PetscCall(SGNQuantityGet(quantity, run->maps, run->sample));
    PetscCall(PetscMalloc1(count + 1, &output->first[i])); /* not NULL on a rank with no rows */
    PetscCall(PetscArraycpy(output->first[i], run->sample.values, count));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputOpen(SGNRunState *run)
{
  SGNFieldOutput *output = &run->fields;
  const PetscInt64 kept = output->found.kept;
  SGN sgn = run->sgn;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(sgn->comm, kept ? SGNFieldFileContinue(output->path, &sgn->box, sgn->settings, kept, &output->file)
                                : CreateOnRoot(run));
  if (!kept) PetscCall(PutAll(run, SGN_STATIC_FIELD));
  PetscCall(PutAll(run, SGN_MAP));
  for (int i = 0; run->quantities[i]; i++) {
    if (output->first[i]) PetscCall(Put(run, &run->quantities[i]->variable, output->first[i]));
    PetscCall(PetscFree(output->first[i]));
  }
  if (!kept && !run->dry) SGNCallOnRoot(sgn->comm, SGNFieldFileEndRecord(output->file, output->first_time));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputWrite(SGNRunState *run)
{
  SGNFieldOutput *output = &run->fields;

  PetscFunctionBegin;
  if (!output->path || output->schedule.last == run->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNRunStateMeasure(run));
  if (SGNMapsHaveBegun(run->maps)) PetscCall(PutAll(run, SGN_MAP));
  PetscCall(PutAll(run, SGN_RECORD_FIELD));
  PetscCall(PutAll(run, SGN_RECORD_NUMBER));
  SGNCallOnRoot(run->sgn->comm, SGNFieldFileEndRecord(output->file, run->time));
  output->schedule.last = run->time;
  SGNSchedulePass(&output->schedule, run->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputClose(SGNRunState *run)
{
  PetscFunctionBegin;
  if (!run->fields.path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PutAll(run, SGN_MAP));
  SGNCallOnRoot(run->sgn->comm, SGNFieldFileClose(&run->fields.file));
  PetscFunctionReturn(PETSC_SUCCESS);
}
