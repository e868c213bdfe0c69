#include "problem/initial_file.h"

#include "io/state_file.h"
#include "problem/regrid.h"

const SGNOption SGNInitialFileOptions[] = {
    {"-sgn_initial_file", SGN_OPTION_INPUT, "F.nc", NULL,
     "add zeta, u and v from a NetCDF file, such as an earlier output, on any grid"},
    {"-sgn_initial_record", SGN_OPTION_VALUE, "i", "the last", "its record: 0 is the first, -1 the last"},
    {"-sgn_initial_time", SGN_OPTION_VALUE, "T", NULL, "its record, chosen by time"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

typedef struct {
  const char *path;
  PetscInt record;
  PetscReal time;
  PetscBool has_record, has_time;
} Choice;

/* A time may be given to the six digits that messages show. */
static PetscErrorCode FindRecord(SGNStateFile file, Choice *choice)
{
  PetscFunctionBegin;
  if (choice->has_time) {
    SGNRequire(file->times, PETSC_COMM_SELF, "'%.300s' has no variable time; use -sgn_initial_record", file->path);
    choice->record = 0;
    for (PetscInt i = 1; i < file->records; i++)
      if (fabs(file->times[i] - choice->time) < fabs(file->times[choice->record] - choice->time)) choice->record = i;
    SGNRequire(fabs(file->times[choice->record] - choice->time) <= 5e-6 * fabs(choice->time), PETSC_COMM_SELF,
               "-sgn_initial_time: '%.300s' has no record at t = %g; the nearest is at t = %g", file->path,
               choice->time, file->times[choice->record]);
  }
  SGNRequire(choice->record >= -file->records && choice->record < file->records, PETSC_COMM_SELF,
             "-sgn_initial_record: '%.300s' has records 0 to %" PetscInt_FMT "; choose one of them", file->path,
             file->records - 1);
  if (choice->record < 0) choice->record += file->records;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Open(const SGNBox *box, Choice *choice, SGNStateFile *opened)
{
  PetscFunctionBegin;
  PetscCall(SGNStateFileOpen(choice->path, opened));
  SGNStateFile file = *opened;
  SGNRequire(file->dim <= box->dim, PETSC_COMM_SELF, "'%.300s' holds a 2D state; give two values to -sgn_n",
             file->path);
  for (PetscInt axis = 0; axis < 2 && axis < file->dim; axis++) {
    const PetscReal *points = file->coordinates[axis];

    SGNRequire(SGNRegridCovers(box, axis, file->n[axis], points), PETSC_COMM_SELF,
               "'%.300s' covers %c from %g to %g, but the box reaches from %g to %g; fit -sgn_origin and -sgn_length "
               "inside the file",
               file->path, axis ? 'y' : 'x', points[0], points[file->n[axis] - 1], box->origin[axis],
               box->origin[axis] + box->length[axis]);
  }
  PetscCall(FindRecord(file, choice));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* component is -1 for zeta. A velocity that the file lacks is 0, and a 1D state is the same for every y. */
static PetscErrorCode Load(SGNStateFile file, const SGNBox *box, PetscInt record, PetscInt component, PetscReal **whole)
{
  static const char *const names[] = {"zeta", "u", "v"};
  PetscInt n[2] = {file->n[0], file->n[1]};
  PetscBool found;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(n[0] * n[1], whole));
  PetscCall(SGNStateFileRead(file, names[component + 1], record, *whole, &found));
  if (!found && component < file->dim)
    PetscCall(SGNWarn(PETSC_COMM_SELF, "'%.300s' has no variable %s, so 0 is used", file->path, names[component + 1]));
  for (PetscInt axis = 0; axis < 2 && axis < box->dim; axis++)
    PetscCall(SGNRegridAxis(box, axis, file->coordinates[axis], (PetscBool)(component == axis), n, whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNInitialFileAdd(SGNSettings settings, SGNGrid grid, const SGNFrame *frame, PetscReal zeta[],
                                 PetscReal u[])
{
  Choice choice = {.record = -1};
  SGNStateFile file = NULL;
  PetscReal *values;

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(settings, "-sgn_initial_file", &choice.path));
  if (!choice.path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSettingsInt(settings, "-sgn_initial_record", -INT_MAX, INT_MAX, &choice.record, &choice.has_record));
  PetscCall(SGNSettingsReal(settings, "-sgn_initial_time", SGN_ANY, &choice.time, &choice.has_time));
  SGNRequire(!choice.has_record || !choice.has_time, grid->comm,
             "-sgn_initial_record and -sgn_initial_time both choose the record; give only one");
  SGNCallOnRoot(grid->comm, Open(&grid->box, &choice, &file));
  PetscCall(PetscMalloc1(grid->points, &values));
  for (PetscInt component = -1; component < 2 && component < grid->box.dim; component++) {
    PetscReal *whole = NULL;

    SGNCallShared(grid->comm, file ? Load(file, &grid->box, choice.record, component, &whole) : PETSC_SUCCESS);
    PetscCall(SGNGridScatter(grid, whole, values));
    PetscCall(PetscFree(whole));
    for (PetscInt i = 0; i < grid->points; i++) {
      if (component < 0) zeta[i] += values[i];
      else u[component * grid->points + i] += values[i];
    }
  }
  PetscCall(PetscFree(values));
  SGNCallOnRoot(grid->comm, SGNStateFileClose(&file));
  PetscFunctionReturn(PETSC_SUCCESS);
}
