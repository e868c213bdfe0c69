#include "io/gridded_file.h"

#include "io/netcdf_layout.h"
#include "io/netcdf_open.h"

enum { MAX_RECORDS = 1 << 28 };

static PetscErrorCode FindMain(SGNGriddedFile *file, const char names[])
{
  SGNNetCDFVariable *variable = &file->main;
  SGNSpan rest = SGNSpanOf(names), word;
  char name[SGN_NETCDF_TEXT_SIZE];
  int id, status = NC_ENOTVAR;

  PetscFunctionBegin;
  while (status && SGNSpanNextWord(&rest, " ", &word)) {
    (void)snprintf(name, sizeof name, "%.*s", SGNSpanShown(word));
    status = nc_inq_varid(file->ncid, name, &id);
  }
  SGNRequire(!status, PETSC_COMM_SELF, "'%.300s' has no variable %s%s; give the field that name", file->path,
             strchr(names, ' ') ? "of the names " : "", names);
  SGNRequire(SGNNetCDFInspect(file->ncid, id, variable), PETSC_COMM_SELF,
             "'%.300s': %s is empty, or is not on a grid; its dimensions must be x and perhaps y and time", file->path,
             name);
  for (int a = 0; a < 2 && a < variable->dim; a++) {
    char dimension[SGN_NETCDF_TEXT_SIZE];

    SGNCallNetCDFRead(file->path, nc_inq_dimname(file->ncid, variable->dimension[a], dimension));
    SGNRequire(variable->coordinate[a] < 0 || SGNNetCDFAxisOf(file->ncid, variable->coordinate[a]) == a,
               PETSC_COMM_SELF,
               "'%.300s': %s has the dimension '%s'; its dimensions must be x and perhaps y, or lon and lat, and time",
               file->path, name, dimension);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadTimes(SGNGriddedFile *file)
{
  const int coordinate = file->main.coordinate[SGN_NETCDF_TIME];
  const size_t length = file->main.length[SGN_NETCDF_TIME];
  char text[SGN_NETCDF_TEXT_SIZE] = "";

  PetscFunctionBegin;
  SGNRequire(length <= MAX_RECORDS, PETSC_COMM_SELF, "'%.300s' has over 2^28 records; thin it out", file->path);
  file->records = (PetscInt)length;
  file->time_unit = SGNUnitParse(coordinate < 0 ? text : SGNNetCDFText(file->ncid, coordinate, "units", text));
  if (coordinate < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(length, &file->times));
  PetscCall(SGNNetCDFReadCoordinate(file->path, file->ncid, coordinate, length, 1, file->times));
  for (PetscInt i = 1; i < file->records && file->is_output; i++)
    SGNRequire(file->times[i] > file->times[i - 1], PETSC_COMM_SELF,
               "'%.300s' is cut short after t = %g; use another copy", file->path, file->times[i - 1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGriddedFileOpen(const char path[], const char names[], SGNGriddedFile *file)
{
  char title[SGN_NETCDF_TEXT_SIZE];

  PetscFunctionBegin;
  *file = (SGNGriddedFile){.path = path};
  PetscCall(SGNNetCDFOpenLocal(path, &file->ncid));
  file->is_open = PETSC_TRUE;
  PetscCall(SGNNetCDFCheckComplete(path, file->ncid));
  SGNRequire(strcmp(SGNNetCDFText(file->ncid, NC_GLOBAL, "title", title), SGN_CHECKPOINT_TITLE) != 0, PETSC_COMM_SELF,
             "'%.300s' is a checkpoint; give it to -sgn_restart, or start from a file of -sgn_output", path);
  file->is_output = !strcmp(title, SGN_FIELDS_TITLE) ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(FindMain(file, names));
  PetscCall(SGNNetCDFReadLattice(path, file->ncid, &file->main, &file->lattice));
  PetscCall(ReadTimes(file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGriddedFileClose(SGNGriddedFile *file)
{
  PetscFunctionBegin;
  if (file->is_open) (void)nc_close(file->ncid);
  file->is_open = PETSC_FALSE;
  PetscCall(SGNLatticeDestroy(&file->lattice));
  PetscCall(PetscFree(file->times));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool SGNGriddedFileHas(const SGNGriddedFile *file, const char name[])
{
  int id;

  return !nc_inq_varid(file->ncid, name, &id) ? PETSC_TRUE : PETSC_FALSE;
}

PetscErrorCode SGNGriddedFileRead(const SGNGriddedFile *file, const char name[], SGNUnitKind kind, PetscInt record,
                                  const PetscInt start[2], const PetscInt count[2], PetscReal values[])
{
  const int *dimension = file->main.dimension;
  SGNNetCDFVariable variable;
  SGNUnit unit;
  int id;

  PetscFunctionBegin;
  SGNCallNetCDFRead(file->path, nc_inq_varid(file->ncid, name, &id));
  SGNRequire(
      SGNNetCDFInspect(file->ncid, id, &variable) && variable.dimension[0] == dimension[0] &&
          variable.dimension[1] == dimension[1] &&
          (variable.slot[SGN_NETCDF_TIME] < 0 || variable.dimension[SGN_NETCDF_TIME] == dimension[SGN_NETCDF_TIME]),
      PETSC_COMM_SELF, "'%.300s': %s is not on the points of %s; interpolate it to them", file->path, name,
      file->main.name);
  for (int a = 0; a < 2; a++) variable.descending[a] = file->main.descending[a];
  PetscCall(SGNNetCDFUnit(file->path, file->ncid, id, kind, kind, &unit));
  PetscCall(SGNNetCDFReadWindow(file->path, file->ncid, &variable, record, start, count, unit.scale, count[0], values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
