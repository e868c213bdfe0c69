/* -sgn_output: gathers the quantities, one at a time, for rank 0 to write. */
#include "io/output_path.h"
#include "run/session.h"

static PetscBool IsInFile(const SGNSession *session, const SGNVariable *variable)
{
  if (variable->kind == SGN_MAP) return (PetscBool)(session->maps != NULL);
  return (PetscBool)(variable->kind == SGN_STATIC_FIELD || (SGNVariableHasRecords(variable) && !session->dry));
}

static PetscErrorCode Put(SGNSession *session, const SGNVariable *variable, PetscReal values[])
{
  const PetscBool number = (PetscBool)(variable->kind == SGN_RECORD_NUMBER);

  PetscFunctionBegin;
  if (!number) PetscCall(SGNGridGather(session->sgn->grid, values, session->whole));
  SGNCallOnRoot(session->sgn->comm, SGNFieldFilePut(session->fields.file, variable, number ? values : session->whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PutAll(SGNSession *session, SGNVariableKind kind)
{
  PetscFunctionBegin;
  for (int i = 0; session->quantities[i]; i++) {
    const SGNQuantity *quantity = session->quantities[i];

    if (quantity->variable.kind != kind || !IsInFile(session, &quantity->variable)) continue;
    PetscCall(SGNQuantityGet(quantity, session->maps, session->sample));
    PetscCall(Put(session, &quantity->variable, session->sample.values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InspectOnRoot(SGNSession *session, SGNSettings saved, SGNRunIdentity *identity, PetscBool *exists)
{
  SGNFieldOutput *output = &session->fields;

  PetscFunctionBegin;
  *exists = SGNOutputHasContent(output->path);
  if (!*exists) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFieldFileInspect(output->path, SGNTimeEnd(session->time), saved, identity, &output->found));
  const PetscBool has_maps = (PetscBool)(SGNSettingsInForce(saved, "-sgn_map_window") != NULL);
  SGNRequire(!output->found.kept || has_maps == (session->maps != NULL), PETSC_COMM_SELF,
             "'%.300s' was written %s -sgn_map_window; do the same, or name another -sgn_output", output->path,
             has_maps ? "with" : "without");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputInspect(SGNSession *session)
{
  SGNFieldOutput *output = &session->fields;
  MPI_Comm comm = session->sgn->comm;
  SGNSettings saved;
  SGNRunIdentity identity = {0};
  PetscBool exists = PETSC_FALSE;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, &saved));
  SGNCallOnRoot(comm, InspectOnRoot(session, saved, &identity, &exists));
  PetscCallMPI(MPI_Bcast(&exists, (int)sizeof exists, MPI_BYTE, 0, comm));
  if (exists) {
    PetscCall(SGNContinuityCheckOptions(session, output->path, saved));
    PetscCall(SGNSessionReadField(session, "depth", -1));
    PetscCall(SGNContinuityCheckBed(session, output->path, session->sample.values));
  }
  PetscCall(SGNContinuityCheckRecords(session, output->path, &output->schedule, &output->found));
  if (exists) PetscCall(SGNIdentityCheckFields(session, &identity));
  PetscCall(SGNSettingsDestroy(&saved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateOnRoot(SGNSession *session)
{
  SGN sgn = session->sgn;
  const SGNBox *box = &sgn->box;
  const SGNVariable *variables[SGN_MOST_QUANTITIES] = {NULL};
  SGNFieldFileContents contents = {.variables = variables, .system = &sgn->frame.system, .identity = session->identity};
  const PetscBool geographic = (PetscBool)(sgn->frame.system.map == SGN_MAP_DEGREES);
  PetscReal *degrees[2] = {NULL, NULL};

  PetscFunctionBegin;
  for (int i = 0, count = 0; session->quantities[i]; i++)
    if (IsInFile(session, &session->quantities[i]->variable)) variables[count++] = &session->quantities[i]->variable;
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
  PetscCall(SGNFieldFileCreate(session->fields.path, box, sgn->settings, &contents, &session->fields.file));
  PetscCall(PetscFree(degrees[0]));
  PetscCall(PetscFree(degrees[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputStart(SGNSession *session)
{
  SGNFieldOutput *output = &session->fields;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  output->schedule.last = output->found.kept ? output->found.last_time : session->time;
  output->first_time = session->time;
  for (int i = 0; !output->found.kept && session->quantities[i]; i++) {
    const SGNQuantity *quantity = session->quantities[i];
    const PetscInt count = quantity->variable.kind == SGN_RECORD_NUMBER ? 1 : session->sgn->grid->points;

    if (!SGNVariableHasRecords(&quantity->variable)) continue;
    PetscCall(SGNQuantityGet(quantity, session->maps, session->sample));
    PetscCall(PetscMalloc1(count + 1, &output->first[i])); /* not NULL on a rank with no rows */
    PetscCall(PetscArraycpy(output->first[i], session->sample.values, count));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputOpen(SGNSession *session)
{
  SGNFieldOutput *output = &session->fields;
  const PetscInt64 kept = output->found.kept;
  SGN sgn = session->sgn;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(sgn->comm, kept ? SGNFieldFileContinue(output->path, &sgn->box, sgn->settings, kept, &output->file)
                                : CreateOnRoot(session));
  if (!kept) PetscCall(PutAll(session, SGN_STATIC_FIELD));
  PetscCall(PutAll(session, SGN_MAP));
  for (int i = 0; session->quantities[i]; i++) {
    if (output->first[i]) PetscCall(Put(session, &session->quantities[i]->variable, output->first[i]));
    PetscCall(PetscFree(output->first[i]));
  }
  if (!kept && !session->dry) SGNCallOnRoot(sgn->comm, SGNFieldFileEndRecord(output->file, output->first_time));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputWrite(SGNSession *session)
{
  SGNFieldOutput *output = &session->fields;

  PetscFunctionBegin;
  if (!output->path || output->schedule.last == session->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSessionMeasure(session));
  if (SGNMapsHaveBegun(session->maps)) PetscCall(PutAll(session, SGN_MAP));
  PetscCall(PutAll(session, SGN_RECORD_FIELD));
  PetscCall(PutAll(session, SGN_RECORD_NUMBER));
  SGNCallOnRoot(session->sgn->comm, SGNFieldFileEndRecord(output->file, session->time));
  output->schedule.last = session->time;
  SGNSchedulePass(&output->schedule, session->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputClose(SGNSession *session)
{
  PetscFunctionBegin;
  if (!session->fields.path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PutAll(session, SGN_MAP));
  SGNCallOnRoot(session->sgn->comm, SGNFieldFileClose(&session->fields.file));
  PetscFunctionReturn(PETSC_SUCCESS);
}
