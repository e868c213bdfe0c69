#include "io/state_file.h"

#include "base/arrays.h"
#include "io/netcdf_layout.h"
#include "io/netcdf_open.h"

#include <strings.h>

#define CallReading(file, call) SGNCallNetCDF((&(SGNLayout){.path = (file)->path}), call)

enum { MOST_DIMENSIONS = 3, TEXT_SIZE = 64 };

/* An attribute of one number. value is left alone if there is none. */
static void GetNumber(SGNStateFile file, int variable, const char name[], PetscReal *value)
{
  size_t length;

  if (!nc_inq_attlen(file->id, variable, name, &length) && length == 1)
    (void)nc_get_att_double(file->id, variable, name, value);
}

/* A short text attribute; empty if there is none. */
static void GetText(SGNStateFile file, int variable, const char name[], char text[TEXT_SIZE])
{
  size_t length;
  char *string;

  memset(text, 0, TEXT_SIZE);
  if (nc_inq_attlen(file->id, variable, name, &length) || length >= TEXT_SIZE) return;
  if (!nc_get_att_text(file->id, variable, name, text) || length != 1) return;
  if (nc_get_att_string(file->id, variable, name, &string)) return;
  (void)snprintf(text, TEXT_SIZE, "%s", string ? string : "");
  (void)nc_free_string(1, &string);
}

/* Nothing is converted, so lengths that are plainly not metres are refused. */
static PetscErrorCode CheckUnits(SGNStateFile file, int variable, const char name[])
{
  static const char *const others[] = {"deg",    "km", "kilom", "cm",   "centim", "mm",
                                       "millim", "ft", "feet",  "knot", NULL};
  char units[TEXT_SIZE];

  PetscFunctionBegin;
  GetText(file, variable, "units", units);
  for (int i = 0; others[i]; i++)
    SGNRequire(strncasecmp(units, others[i], strlen(others[i])) != 0, PETSC_COMM_SELF,
               "'%.300s' gives %s in %s; convert it to metres and seconds", file->path, name, units);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* values is NULL if the dimension has no variable of its own. */
static PetscErrorCode ReadLine(SGNStateFile file, int dimension, PetscInt *count, PetscReal **values)
{
  char name[NC_MAX_NAME + 1];
  PetscReal scale = 1, offset = 0;
  size_t length;
  int variable, rank = 0, own = -1;

  PetscFunctionBegin;
  CallReading(file, nc_inq_dim(file->id, dimension, name, &length));
  SGNRequire(length >= 1, PETSC_COMM_SELF, "'%.300s' has nothing along %s; give a file that holds a state", file->path,
             name);
  SGNRequire(length <= SGN_STATE_FILE_LIMIT, PETSC_COMM_SELF, "'%.300s' has over 2^28 entries along %s; thin it out",
             file->path, name);
  *count = (PetscInt)length;
  if (!nc_inq_varid(file->id, name, &variable)) CallReading(file, nc_inq_varndims(file->id, variable, &rank));
  if (rank == 1) CallReading(file, nc_inq_vardimid(file->id, variable, &own));
  if (own != dimension) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CheckUnits(file, variable, name));
  PetscCall(PetscMalloc1(length, values));
  CallReading(file, nc_get_var_double(file->id, variable, *values));
  GetNumber(file, variable, "scale_factor", &scale);
  GetNumber(file, variable, "add_offset", &offset);
  for (size_t i = 0; i < length; i++) (*values)[i] = (*values)[i] * scale + offset;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadAxis(SGNStateFile file, int axis)
{
  const char *name = axis ? "y" : "x";

  PetscFunctionBegin;
  PetscCall(ReadLine(file, file->axes[axis], &file->n[axis], &file->coordinates[axis]));
  PetscReal *points = file->coordinates[axis];
  const PetscInt n = file->n[axis];
  SGNRequire(points, PETSC_COMM_SELF, "'%.300s' does not say where its points are; add a coordinate variable %s",
             file->path, name);
  file->descending[axis] = (PetscBool)(points[0] > points[n - 1]);
  if (file->descending[axis]) SGNReverse(n, points);
  for (PetscInt i = 0; i < n; i++)
    SGNRequire(isfinite(points[i]) && (!i || points[i] > points[i - 1]), PETSC_COMM_SELF,
               "'%.300s': %s neither rises nor falls throughout (see %g); sort it", file->path, name, points[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A dimension is known by its name, or by the CF attribute `axis` of its variable. */
static PetscErrorCode Identify(SGNStateFile file, int dimension)
{
  char name[NC_MAX_NAME + 1], axis[TEXT_SIZE] = "";
  int variable, *role = NULL;

  PetscFunctionBegin;
  CallReading(file, nc_inq_dimname(file->id, dimension, name));
  if (!nc_inq_varid(file->id, name, &variable)) GetText(file, variable, "axis", axis);
  const char *label = axis[0] ? axis : name;
  if (!strcasecmp(label, "x")) role = &file->axes[0];
  if (!strcasecmp(label, "y")) role = &file->axes[1];
  if (!strcasecmp(label, "t") || !strcasecmp(label, "time")) role = &file->time;
  SGNRequire(role && *role < 0, PETSC_COMM_SELF,
             "'%.300s': zeta has the dimension '%s'; its dimensions must be x and perhaps y, in metres, and time",
             file->path, name);
  *role = dimension;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetDimensions(SGNStateFile file, int variable, const char name[], int *rank,
                                    int dimensions[MOST_DIMENSIONS])
{
  PetscFunctionBegin;
  CallReading(file, nc_inq_varndims(file->id, variable, rank));
  SGNRequire(*rank <= MOST_DIMENSIONS, PETSC_COMM_SELF, "'%.300s': %s has %d dimensions; keep only time, y and x",
             file->path, name, *rank);
  CallReading(file, nc_inq_vardimid(file->id, variable, dimensions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStateFileOpen(const char path[], SGNStateFile *opened)
{
  SGNStateFile file;
  char title[TEXT_SIZE];
  int zeta, rank, dimensions[MOST_DIMENSIONS];

  PetscFunctionBegin;
  PetscCall(PetscNew(opened));
  file = *opened;
  *file = (struct _n_SGNStateFile){.path = path, .n = {1, 1}, .records = 1, .axes = {-1, -1}, .time = -1};
  PetscCall(SGNNetCDFOpenLocal(path, &file->id));
  PetscCall(SGNNetCDFCheckComplete(path, file->id));
  GetText(file, NC_GLOBAL, "title", title);
  SGNRequire(strcmp(title, SGN_CHECKPOINT_TITLE) != 0, PETSC_COMM_SELF,
             "'%.300s' is a checkpoint; give it to -sgn_restart, or start from a file of -sgn_output", path);
  SGNRequire(!nc_inq_varid(file->id, "zeta", &zeta), PETSC_COMM_SELF,
             "'%.300s' has no variable zeta; a state needs the surface elevation under that name", path);
  PetscCall(GetDimensions(file, zeta, "zeta", &rank, dimensions));
  for (int i = 0; i < rank; i++) PetscCall(Identify(file, dimensions[i]));
  SGNRequire(file->axes[0] >= 0, PETSC_COMM_SELF, "'%.300s': zeta has no dimension x; give it one", path);
  file->dim = file->axes[1] >= 0 ? 2 : 1;
  for (int axis = 0; axis < 2 && axis < file->dim; axis++) PetscCall(ReadAxis(file, axis));
  SGNRequire((PetscInt64)file->n[0] * file->n[1] <= SGN_STATE_FILE_LIMIT, PETSC_COMM_SELF,
             "'%.300s' has over 2^28 points; thin it out", path);
  if (file->n[1] == 1) file->dim = 1;
  if (file->time >= 0) PetscCall(ReadLine(file, file->time, &file->records, &file->times));
  for (PetscInt i = 1; file->times && i < file->records && !strcmp(title, SGN_FIELDS_TITLE); i++)
    SGNRequire(file->times[i] > file->times[i - 1], PETSC_COMM_SELF,
               "'%.300s' is cut short after t = %g; use another copy", path, file->times[i - 1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStateFileClose(SGNStateFile *file)
{
  PetscFunctionBegin;
  if (!*file) PetscFunctionReturn(PETSC_SUCCESS);
  CallReading(*file, nc_close((*file)->id));
  PetscCall(PetscFree((*file)->coordinates[0]));
  PetscCall(PetscFree((*file)->coordinates[1]));
  PetscCall(PetscFree((*file)->times));
  PetscCall(PetscFree(*file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads one record in the file's order, and gives the distance between neighbours along each axis. */
static PetscErrorCode ReadStored(SGNStateFile file, int variable, const char name[], PetscInt record,
                                 PetscReal stored[], PetscInt strides[2])
{
  size_t start[MOST_DIMENSIONS] = {0}, count[MOST_DIMENSIONS] = {1, 1, 1};
  int rank, dimensions[MOST_DIMENSIONS], known = 0;
  PetscInt stride = 1;

  PetscFunctionBegin;
  PetscCall(GetDimensions(file, variable, name, &rank, dimensions));
  strides[0] = strides[1] = 0;
  for (int i = rank - 1; i >= 0; i--) {
    const int axis = dimensions[i] == file->axes[1];

    if (dimensions[i] == file->time) {
      start[i] = (size_t)record;
      known++;
    } else if (dimensions[i] == file->axes[axis] && !strides[axis]) {
      count[i] = (size_t)file->n[axis];
      strides[axis] = stride;
      stride *= file->n[axis];
      known++;
    }
  }
  SGNRequire(known == rank && stride == file->n[0] * file->n[1], PETSC_COMM_SELF,
             "'%.300s': %s is not on the points of zeta; interpolate it to them", file->path, name);
  CallReading(file, nc_get_vara_double(file->id, variable, start, count, stored));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStateFileRead(SGNStateFile file, const char name[], PetscInt record, PetscReal values[],
                                PetscBool *found)
{
  const PetscInt nx = file->n[0], ny = file->n[1];
  PetscReal *stored, scale = 1, offset = 0, fill = NAN, missing = NAN;
  PetscInt strides[2];
  nc_type type;
  int variable;

  PetscFunctionBegin;
  *found = (PetscBool)(nc_inq_varid(file->id, name, &variable) == NC_NOERR);
  if (!*found) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CheckUnits(file, variable, name));
  PetscCall(PetscMalloc1(nx * ny, &stored));
  PetscCall(ReadStored(file, variable, name, record, stored, strides));
  CallReading(file, nc_inq_vartype(file->id, variable, &type));
  if (type == NC_SHORT) fill = NC_FILL_SHORT;
  if (type == NC_INT) fill = NC_FILL_INT;
  GetNumber(file, variable, "_FillValue", &fill);
  GetNumber(file, variable, "missing_value", &missing);
  GetNumber(file, variable, "scale_factor", &scale);
  GetNumber(file, variable, "add_offset", &offset);
  for (PetscInt j = 0; j < ny; j++) {
    for (PetscInt i = 0; i < nx; i++) {
      const PetscReal value = stored[(file->descending[0] ? nx - 1 - i : i) * strides[0] +
                                     (file->descending[1] ? ny - 1 - j : j) * strides[1]];

      /* The first test catches NaN, and the default fill of floating-point types. */
      SGNRequire(fabs(value) < 1e30 && value != fill && value != missing, PETSC_COMM_SELF,
                 "'%.300s': %s is missing at x = %g, y = %g; fill the gap", file->path, name, file->coordinates[0][i],
                 file->coordinates[1] ? file->coordinates[1][j] : 0);
      values[j * nx + i] = value * scale + offset;
    }
  }
  PetscCall(PetscFree(stored));
  PetscFunctionReturn(PETSC_SUCCESS);
}
