/* -sgn_output: gathers the fields, one at a time, for rank 0 to write. */
#include "io/output_path.h"
#include "run/session.h"

static PetscErrorCode Put(SGNSession *session, SGNVariable variable, const PetscReal field[])
{
  const PetscReal *whole;

  PetscFunctionBegin;
  PetscCall(SGNSessionGather(session, field, &whole));
  SGNCallOnRoot(session->sgn->comm, SGNFieldFilePut(session->fields.file, variable, whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PutMaps(SGNSession *session)
{
  SGNMaps maps = session->maps;
  PetscReal *height;
  Vec field;

  PetscFunctionBegin;
  if (!SGNMapsHaveBegun(maps)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Put(session, SGN_VARIABLE_ZETA_MAX, maps->fields[SGN_MAP_HIGHEST]));
  PetscCall(SGNSessionGetField(session, &field));
  PetscCall(VecGetArray(field, &height));
  for (PetscInt i = 0; i < maps->points; i++)
    height[i] = maps->fields[SGN_MAP_HIGHEST][i] - maps->fields[SGN_MAP_LOWEST][i];
  PetscCall(Put(session, SGN_VARIABLE_WAVE_HEIGHT, height));
  PetscCall(VecRestoreArray(field, &height));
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

static PetscErrorCode CheckBed(SGNSession *session)
{
  PetscReal *depth;
  Vec field;

  PetscFunctionBegin;
  PetscCall(SGNSessionGetField(session, &field));
  PetscCall(VecGetArray(field, &depth));
  PetscCall(SGNSessionReadField(session, "depth", -1, depth));
  PetscCall(SGNContinuityCheckBed(session, session->fields.path, depth));
  PetscCall(VecRestoreArray(field, &depth));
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
    PetscCall(CheckBed(session));
  }
  PetscCall(SGNContinuityCheckRecords(session, output->path, &output->schedule, &output->found));
  if (exists) PetscCall(SGNIdentityCheckFields(session, &identity));
  PetscCall(SGNSettingsDestroy(&saved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateOnRoot(SGNSession *session, PetscBool records)
{
  SGN sgn = session->sgn;
  const SGNBox *box = &sgn->box;
  SGNFieldFileContents contents = {.records = records,
                                   .shelf = (PetscBool)(sgn->shelf != NULL),
                                   .maps = (PetscBool)(session->maps != NULL),
                                   .identity = session->identity};
  const PetscBool geographic = SGNBedFileIsGeographic(sgn->bed_file);
  PetscReal *degrees[2] = {NULL, NULL};

  PetscFunctionBegin;
  for (PetscInt axis = 0; geographic && axis < 2 && axis < box->dim; axis++) {
    PetscCall(PetscMalloc1(box->n[axis], &degrees[axis]));
    for (PetscInt i = 0; i < box->n[axis]; i++) {
      PetscReal position[2] = {box->origin[0], box->origin[1]};

      position[axis] = SGNBoxCoordinate(box, axis, i);
      SGNBedFileToDegrees(sgn->bed_file, position);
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
  SGN sgn = session->sgn;
  const size_t points = (size_t)sgn->grid->points;
  const PetscReal *values;
  Vec field;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  output->schedule.last = output->found.kept ? output->found.last_time : session->time;
  if (output->found.kept) PetscFunctionReturn(PETSC_SUCCESS);
  output->first_totals = session->present;
  PetscCall(PetscMalloc1((sgn->box.dim + 1) * points + 1, &output->first));
  PetscCall(SGNSessionGetField(session, &field));
  for (PetscInt i = 0; i <= sgn->box.dim; i++) {
    PetscCall(SGNGetField(sgn, (SGNField)(SGN_FIELD_ZETA + i), field));
    PetscCall(VecGetArrayRead(field, &values));
    PetscCall(PetscArraycpy(output->first + i * points, values, points));
    PetscCall(VecRestoreArrayRead(field, &values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputOpen(SGNSession *session, PetscBool records)
{
  SGNFieldOutput *output = &session->fields;
  SGN sgn = session->sgn;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  if (output->found.kept) {
    SGNCallOnRoot(sgn->comm,
                  SGNFieldFileContinue(output->path, &sgn->box, sgn->settings, output->found.kept, &output->file));
  } else {
    PetscReal shelf = sgn->shelf ? 1 : 0; /* a rank with no rows may have no array */

    SGNCallOnRoot(sgn->comm, CreateOnRoot(session, records));
    PetscCall(Put(session, SGN_VARIABLE_DEPTH, sgn->medium->depth));
    PetscCallMPI(MPI_Bcast(&shelf, 1, MPIU_REAL, 0, sgn->comm));
    if (shelf > 0) PetscCall(Put(session, SGN_VARIABLE_SHELF, sgn->shelf));
  }
  if (session->maps) {
    SGNCallOnRoot(sgn->comm, SGNFieldFilePut(output->file, SGN_VARIABLE_ZETA_MAX, NULL));
    SGNCallOnRoot(sgn->comm, SGNFieldFilePut(output->file, SGN_VARIABLE_WAVE_HEIGHT, NULL));
  }
  PetscCall(PutMaps(session));
  if (!output->first) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i <= sgn->box.dim; i++)
    PetscCall(Put(session, (SGNVariable)(SGN_VARIABLE_ZETA + i), output->first + (size_t)i * sgn->grid->points));
  SGNCallOnRoot(sgn->comm, SGNFieldFileEndRecord(output->file, &output->first_totals));
  PetscCall(PetscFree(output->first));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputWrite(SGNSession *session)
{
  static const SGNField names[] = {SGN_FIELD_ZETA, SGN_FIELD_U, SGN_FIELD_V};
  static const SGNVariable variables[] = {SGN_VARIABLE_ZETA, SGN_VARIABLE_U, SGN_VARIABLE_V};
  SGNFieldOutput *output = &session->fields;
  SGN sgn = session->sgn;
  const PetscReal *values;
  Vec field;

  PetscFunctionBegin;
  if (!output->path || output->schedule.last == session->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSessionMeasure(session));
  PetscCall(PutMaps(session));
  PetscCall(SGNSessionGetField(session, &field));
  for (PetscInt i = 0; i < 3 && i <= sgn->box.dim; i++) {
    PetscCall(SGNGetField(sgn, names[i], field));
    PetscCall(VecGetArrayRead(field, &values));
    PetscCall(Put(session, variables[i], values));
    PetscCall(VecRestoreArrayRead(field, &values));
  }
  SGNCallOnRoot(sgn->comm, SGNFieldFileEndRecord(output->file, &session->present));
  output->schedule.last = session->time;
  SGNSchedulePass(&output->schedule, session->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldOutputClose(SGNSession *session)
{
  PetscFunctionBegin;
  if (!session->fields.path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PutMaps(session));
  SGNCallOnRoot(session->sgn->comm, SGNFieldFileClose(&session->fields.file));
  PetscFunctionReturn(PETSC_SUCCESS);
}
