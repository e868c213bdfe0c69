#include "io/netcdf_grid.h"

#include "io/netcdf_mapping.h"
#include "io/raster_format.h"

enum { MAX_AXIS = 1 << 28 };

PetscBool SGNNetCDFIsCalled(int ncid, int variable, const char words[])
{
  char text[SGN_NETCDF_TEXT_SIZE];

  if (!nc_inq_varname(ncid, variable, text) && SGNLabelHasWord(text, words)) return PETSC_TRUE;
  return SGNLabelHasWord(SGNNetCDFText(ncid, variable, "standard_name", text), words) ||
                 SGNLabelHasWord(SGNNetCDFText(ncid, variable, "long_name", text), words)
             ? PETSC_TRUE
             : PETSC_FALSE;
}

int SGNNetCDFAxisOf(int ncid, int coordinate)
{
  char text[SGN_NETCDF_TEXT_SIZE];

  if (coordinate < 0) return -1;
  for (int a = 0; a < 2; a++)
    if (SGNLabelHasWord(SGNNetCDFText(ncid, coordinate, "axis", text), a ? "y" : "x") ||
        SGNLabelHasWord(SGNNetCDFText(ncid, coordinate, "units", text), a ? "north" : "east"))
      return a;
  const PetscBool x = SGNNetCDFIsCalled(ncid, coordinate, SGN_WORDS_X),
                  y = SGNNetCDFIsCalled(ncid, coordinate, SGN_WORDS_Y);
  return x == y ? -1 : y ? 1 : 0;
}

static PetscBool RunsAlong(int ncid, int variable, int dimension)
{
  int rank, only;

  return !nc_inq_varndims(ncid, variable, &rank) && rank == 1 && !nc_inq_vardimid(ncid, variable, &only) &&
                 only == dimension
             ? PETSC_TRUE
             : PETSC_FALSE;
}

/* The variable named as the dimension, or else one along it that is named as an axis; -1 if there is none. */
static int CoordinateOf(int ncid, int dimension, const char name[])
{
  int variable, count = 0;

  if (!nc_inq_varid(ncid, name, &variable) && RunsAlong(ncid, variable, dimension)) return variable;
  (void)nc_inq_nvars(ncid, &count);
  for (variable = 0; variable < count; variable++)
    if (RunsAlong(ncid, variable, dimension) &&
        (SGNNetCDFAxisOf(ncid, variable) >= 0 || SGNNetCDFIsCalled(ncid, variable, "distance")))
      return variable;
  return -1;
}

static PetscBool IsTime(int ncid, const char dimension[], int coordinate)
{
  char text[SGN_NETCDF_TEXT_SIZE];

  if (SGNSpanIsOneOf(SGNSpanOf(dimension), "t time")) return PETSC_TRUE;
  return coordinate >= 0 && (SGNNetCDFIsCalled(ncid, coordinate, "time") ||
                             SGNLabelHasWord(SGNNetCDFText(ncid, coordinate, "axis", text), "t") ||
                             SGNLabelHasWord(SGNNetCDFText(ncid, coordinate, "units", text), "since"))
             ? PETSC_TRUE
             : PETSC_FALSE;
}

PetscBool SGNNetCDFInspect(int ncid, int id, SGNNetCDFVariable *variable)
{
  int rank, dimensions[SGN_NETCDF_MAX_RANK];
  nc_type type;

  *variable = (SGNNetCDFVariable){
      .id = id, .slot = {-1, -1, -1}, .dimension = {-1, -1, -1}, .coordinate = {-1, -1, -1}, .length = {1, 1, 1}};
  if (nc_inq_var(ncid, id, variable->name, &type, &rank, NULL, NULL) || type == NC_CHAR || type >= NC_STRING ||
      rank > SGN_NETCDF_MAX_RANK || nc_inq_vardimid(ncid, id, dimensions))
    return PETSC_FALSE;
  for (int slot = rank - 1; slot >= 0; slot--) {
    char name[SGN_NETCDF_TEXT_SIZE];
    size_t length;

    if (nc_inq_dim(ncid, dimensions[slot], name, &length) || !length) return PETSC_FALSE;
    const int coordinate = CoordinateOf(ncid, dimensions[slot], name);
    const PetscBool is_time = IsTime(ncid, name, coordinate);
    if (length == 1 && !is_time) continue;
    if (coordinate == id || (is_time ? variable->slot[SGN_NETCDF_TIME] >= 0 : variable->dim == 2)) return PETSC_FALSE;
    const PetscInt role = is_time ? SGN_NETCDF_TIME : variable->dim++;
    variable->slot[role] = slot;
    variable->dimension[role] = dimensions[slot];
    variable->coordinate[role] = coordinate;
    variable->length[role] = length;
  }
  if (variable->dim == 2 &&
      (SGNNetCDFAxisOf(ncid, variable->coordinate[0]) == 1 || SGNNetCDFAxisOf(ncid, variable->coordinate[1]) == 0)) {
    const SGNNetCDFVariable stored = *variable;

    for (int a = 0; a < 2; a++) {
      variable->slot[a] = stored.slot[1 - a];
      variable->dimension[a] = stored.dimension[1 - a];
      variable->coordinate[a] = stored.coordinate[1 - a];
      variable->length[a] = stored.length[1 - a];
    }
  }
  return variable->dim ? PETSC_TRUE : PETSC_FALSE;
}

static PetscErrorCode ReadAxis(const char path[], int ncid, SGNNetCDFVariable *variable, PetscInt a, PetscReal axis[],
                               SGNUnit *unit)
{
  const int coordinate = variable->coordinate[a];
  const PetscInt n = (PetscInt)variable->length[a];

  PetscFunctionBegin;
  SGNRequire(coordinate >= 0, PETSC_COMM_SELF,
             "'%s' in %s has no 1D coordinate variable for %c; add one, or regrid curvilinear data", variable->name,
             path, a ? 'y' : 'x');
  PetscCall(SGNNetCDFUnit(path, ncid, coordinate, SGN_UNIT_LENGTH, SGN_UNIT_ANGLE, unit));
  if (!unit->kind && SGNNetCDFIsCalled(ncid, coordinate, SGN_WORDS_LONGITUDE " " SGN_WORDS_LATITUDE))
    *unit = SGNUnitParse("degrees");
  PetscCall(SGNNetCDFReadCoordinate(path, ncid, coordinate, variable->length[a], unit->scale, axis));
  /* Longitudes may jump at the date line or at Greenwich. */
  for (PetscInt i = 1; i < n && !a && unit->kind == SGN_UNIT_ANGLE; i++)
    axis[i] -= 360 * round((axis[i] - axis[i - 1]) / 360);
  variable->descending[a] = axis[n - 1] < axis[0] ? PETSC_TRUE : PETSC_FALSE;
  if (variable->descending[a]) SGNReverse(n, axis);
  for (PetscInt i = 1; i < n; i++)
    SGNRequire(
        axis[i] > axis[i - 1] && isfinite(axis[i] - axis[i - 1]), PETSC_COMM_SELF,
        "the %c coordinate of %s does not run one way, near %.10g; sort it, and remove repeated or missing values",
        a ? 'y' : 'x', path, axis[i - 1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNNetCDFReadLattice(const char path[], int ncid, SGNNetCDFVariable *variable, SGNLattice *lattice)
{
  SGNUnit units[2] = {SGNUnitParse(""), SGNUnitParse("")};

  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++) {
    SGNRequire(variable->length[a] <= MAX_AXIS, PETSC_COMM_SELF,
               "%s has %zu points along one axis, and the limit is %d; cut it down", path, variable->length[a],
               MAX_AXIS);
    lattice->n[a] = (PetscInt)variable->length[a];
    PetscCall(PetscCalloc1(lattice->n[a], &lattice->axis[a]));
    if (a < variable->dim) PetscCall(ReadAxis(path, ncid, variable, a, lattice->axis[a], &units[a]));
  }
  SGNRequire(!units[0].kind || !units[1].kind || units[0].kind == units[1].kind, PETSC_COMM_SELF,
             "%s has x in %s and y in %s; give both in metres or both in degrees", path, units[0].name, units[1].name);
  const SGNUnitKind kind = units[0].kind ? units[0].kind : units[1].kind;
  SGNLatticeSetCoordinates(lattice, !kind                    ? SGN_COORDINATES_UNSTATED
                                    : kind == SGN_UNIT_ANGLE ? SGN_IN_DEGREES
                                                             : SGN_IN_METRES);
  if (variable->dim == 2) PetscCall(SGNNetCDFGetMapping(path, ncid, variable->id, lattice));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNNetCDFReadWindow(const char path[], int ncid, const SGNNetCDFVariable *variable, PetscInt record,
                                   const PetscInt start[2], const PetscInt count[2], PetscReal scale, PetscInt pitch,
                                   PetscReal values[])
{
  const int x_is_fast = variable->slot[0] > variable->slot[1];
  const size_t stride[2] = {x_is_fast ? 1 : (size_t)count[1], x_is_fast ? (size_t)count[0] : 1};
  size_t first[SGN_NETCDF_MAX_RANK] = {0}, size[SGN_NETCDF_MAX_RANK];
  PetscReal *stored;

  PetscFunctionBegin;
  for (int slot = 0; slot < SGN_NETCDF_MAX_RANK; slot++) size[slot] = 1;
  for (PetscInt a = 0; a < 2 && a < variable->dim; a++) {
    first[variable->slot[a]] =
        variable->descending[a] ? variable->length[a] - (size_t)(start[a] + count[a]) : (size_t)start[a];
    size[variable->slot[a]] = (size_t)count[a];
  }
  if (variable->slot[SGN_NETCDF_TIME] >= 0) first[variable->slot[SGN_NETCDF_TIME]] = (size_t)record;
  PetscCall(PetscMalloc1((size_t)count[0] * (size_t)count[1], &stored));
  const PetscErrorCode code = SGNNetCDFRead(path, ncid, variable->id, first, size, scale, stored);
  if (!code) SGNWindowCopy(stored, stride, variable->descending, count, pitch, values);
  PetscCall(PetscFree(stored));
  PetscFunctionReturn(code);
}
