#include "problem/initial_file.h"

#include "base/arrays.h"
#include "problem/gridded.h"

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
static PetscErrorCode FindRecord(const SGNGriddedFile *file, Choice *choice)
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

typedef struct {
  SGNGriddedFile file;
  SGNGridded gridded;
  PetscBool may_dry;
  PetscReal *whole[3]; /* zeta, u and v; zeta is NaN where it is dry */
} State;

static PetscErrorCode StopWhereDry(const State *state, const char name[], PetscReal velocity[])
{
  const SGNBox *box = &state->gridded.frame->box;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < box->n[0] * box->n[1]; k++) {
    /* An output has the same gaps in every field, and may have been given a channel at rest. */
    SGNRequire(!isnan(velocity[k]) || isnan(state->whole[0][k]) || state->file.is_output, PETSC_COMM_SELF,
               "'%.300s': %s is missing at x = %.8g, y = %.8g of the box, where zeta is not; fill the gap",
               state->file.path, name, SGNBoxCoordinate(box, 0, k % box->n[0]),
               box->dim > 1 ? SGNBoxCoordinate(box, 1, k / box->n[0]) : 0);
    if (isnan(velocity[k])) velocity[k] = 0;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A velocity that the file lacks is 0. */
static PetscErrorCode Load(const SGNFrame *frame, Choice *choice, State *state)
{
  static const char *const names[] = {"zeta", "u", "v"};
  const PetscInt points = frame->box.n[0] * frame->box.n[1];
  SGNGriddedFile *file = &state->file;
  PetscReal squares = 0;

  PetscFunctionBegin;
  PetscCall(SGNGriddedFileOpen(choice->path, names[0], file));
  PetscCall(SGNGriddedPlace(frame, choice->path, &file->lattice, &state->gridded));
  PetscCall(FindRecord(file, choice));
  for (PetscInt k = 0; k < 3 && k <= frame->box.dim; k++) {
    PetscCall(PetscCalloc1(points, &state->whole[k]));
    if (SGNGriddedFileHas(file, names[k]))
      PetscCall(
          SGNGriddedRead(&state->gridded, file, names[k], k - 1, choice->record, state->may_dry, state->whole[k]));
    else if (k <= file->main.dim)
      PetscCall(SGNWarn(PETSC_COMM_SELF, "'%.300s' has no variable %s, so 0 is used", file->path, names[k]));
    if (k && state->may_dry) PetscCall(StopWhereDry(state, names[k], state->whole[k]));
    squares += SGNDot(points, state->whole[k], state->whole[k]);
  }
  PetscCall(SGNGriddedTurn(&state->gridded, state->whole[1], state->whole[2]));
  PetscCall(sqrt(squares) <= SGNFrameNothing(frame) ? SGNGriddedReportNothing(&state->gridded)
                                                    : SGNGriddedWarnOfStep(&state->gridded, names[0], state->whole[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Add(SGNBed bed, const SGNFrame *frame, Choice *choice, State *state, PetscReal zeta[],
                          PetscReal u[])
{
  SGNGrid grid = bed->grid;
  PetscReal *values;

  PetscFunctionBegin;
  SGNCallOnRoot(grid->comm, Load(frame, choice, state));
  PetscCall(PetscMalloc1(grid->points, &values));
  for (PetscInt k = 0; k < 3 && k <= grid->box.dim; k++) {
    PetscCall(SGNGridScatter(grid, state->whole[k], values));
    for (PetscInt i = 0; i < grid->points; i++) {
      if (k) u[(k - 1) * grid->points + i] += values[i];
      else zeta[i] += isnan(values[i]) ? fmin(0, -bed->depth[i]) : values[i];
    }
  }
  PetscCall(PetscFree(values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNInitialFileAdd(SGNSettings settings, SGNBed bed, const SGNFrame *frame, PetscBool may_dry,
                                 PetscReal zeta[], PetscReal u[])
{
  Choice choice = {.record = -1};
  State state = {.may_dry = may_dry};

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(settings, "-sgn_initial_file", &choice.path));
  if (!choice.path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSettingsInt(settings, "-sgn_initial_record", -INT_MAX, INT_MAX, &choice.record, &choice.has_record));
  PetscCall(SGNSettingsReal(settings, "-sgn_initial_time", SGN_ANY, &choice.time, &choice.has_time));
  SGNRequire(!choice.has_record || !choice.has_time, bed->grid->comm,
             "-sgn_initial_record and -sgn_initial_time both choose the record; give only one");
  const PetscErrorCode code = Add(bed, frame, &choice, &state, zeta, u);
  for (int k = 0; k < 3; k++) PetscCall(PetscFree(state.whole[k]));
  PetscCall(SGNGriddedDestroy(&state.gridded));
  PetscCall(SGNGriddedFileClose(&state.file));
  PetscFunctionReturn(code);
}
