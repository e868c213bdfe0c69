/* A bed in a NetCDF file. The file stays open, so that only the window that a box needs is read. */
#include "io/raster_format.h"

#include "io/netcdf_meaning.h"
#include "io/netcdf_open.h"

enum { MAX_MARKERS = 8, MAX_AXIS = 20000000 };

/* How stored numbers become values (CF sections 2.5.1 and 8.1). Markers and the valid range are in stored numbers. */
typedef struct {
  double markers[2 * MAX_MARKERS], valid[2], scale, offset;
  double wrap; /* added to negative numbers of a type that is marked as unsigned */
  size_t marker_count;
} Packing;

struct _n_SGNNetCDFRaster {
  int ncid;
  PetscBool is_open, descending[2];
  SGNNetCDFVariable bed;
  Packing packing;
};

/* Reads a numeric attribute of at most `most` values, and returns how many it has. */
static size_t ReadNumbers(int ncid, int variable, const char name[], size_t most, double values[])
{
  size_t length;

  if (nc_inq_attlen(ncid, variable, name, &length) || length > most) return 0;
  return nc_get_att_double(ncid, variable, name, values) ? 0 : length;
}

static Packing ReadPacking(int ncid, int variable)
{
  static const double default_fill[NC_STRING] = {[NC_BYTE] = NAN,
                                                 [NC_UBYTE] = NAN,
                                                 [NC_SHORT] = NC_FILL_SHORT,
                                                 [NC_USHORT] = NC_FILL_USHORT,
                                                 [NC_INT] = NC_FILL_INT,
                                                 [NC_UINT] = NC_FILL_UINT,
                                                 [NC_INT64] = (double)NC_FILL_INT64,
                                                 [NC_UINT64] = (double)NC_FILL_UINT64,
                                                 [NC_FLOAT] = NC_FILL_FLOAT,
                                                 [NC_DOUBLE] = NC_FILL_DOUBLE};
  Packing packing = {.valid = {-INFINITY, INFINITY}, .scale = 1};
  char text[SGN_NETCDF_TEXT_SIZE];
  nc_type type = NC_DOUBLE;

  (void)nc_inq_vartype(ncid, variable, &type);
  if (SGNLabelHasWord(SGNNetCDFText(ncid, variable, "_Unsigned", text), "true"))
    packing.wrap = type == NC_BYTE ? 0x1p8 : type == NC_SHORT ? 0x1p16 : type == NC_INT ? 0x1p32 : 0;
  packing.markers[0] = type < NC_STRING ? default_fill[type] : NAN;
  (void)ReadNumbers(ncid, variable, "_FillValue", 1, packing.markers);
  packing.marker_count = 1 + ReadNumbers(ncid, variable, "missing_value", MAX_MARKERS, packing.markers + 1);
  for (size_t i = 0; type == NC_FLOAT && i < packing.marker_count; i++)
    if (fabs(packing.markers[i]) <= NC_MAX_FLOAT) packing.markers[i] = (float)packing.markers[i];
  (void)ReadNumbers(ncid, variable, "valid_range", 2, packing.valid);
  (void)ReadNumbers(ncid, variable, "valid_min", 1, &packing.valid[0]);
  (void)ReadNumbers(ncid, variable, "valid_max", 1, &packing.valid[1]);
  for (size_t i = 0; i < 2; i++)
    if (packing.valid[i] < 0) packing.valid[i] += packing.wrap;
  (void)ReadNumbers(ncid, variable, "scale_factor", 1, &packing.scale);
  (void)ReadNumbers(ncid, variable, "add_offset", 1, &packing.offset);
  return packing;
}

static double Unpack(const Packing *packing, double stored)
{
  for (size_t i = 0; i < packing->marker_count; i++)
    if (stored == packing->markers[i]) return NAN;
  if (stored < 0) stored += packing->wrap;
  return stored < packing->valid[0] || stored > packing->valid[1] ? NAN : stored * packing->scale + packing->offset;
}

static PetscErrorCode ReadAxis(SGNRaster *raster, PetscInt a, SGNUnit *unit)
{
  SGNNetCDFRaster file = raster->netcdf;
  const int variable = file->bed.coordinate[a];
  const Packing packing = ReadPacking(file->ncid, variable);
  const PetscInt n = raster->n[a];
  PetscReal *axis = raster->axis[a];

  PetscFunctionBegin;
  PetscCall(SGNNetCDFCoordinateUnit(raster->path, file->ncid, variable, unit));
  SGNCallNetCDFRead(raster->path, nc_get_var_double(file->ncid, variable, axis));
  for (PetscInt i = 0; i < n; i++) {
    axis[i] = (axis[i] * packing.scale + packing.offset) * unit->scale;
    /* Longitudes may jump at the date line or at Greenwich. */
    if (!a && i && unit->kind == SGN_UNIT_ANGLE) axis[i] -= 360 * round((axis[i] - axis[i - 1]) / 360);
  }
  file->descending[a] = axis[n - 1] < axis[0] ? PETSC_TRUE : PETSC_FALSE;
  if (file->descending[a]) SGNReverse(n, axis);
  for (PetscInt i = 1; i < n; i++)
    SGNRequire(
        axis[i] > axis[i - 1], PETSC_COMM_SELF,
        "the %c coordinate of %s does not run one way, near %.10g; sort it, and remove repeated or missing values",
        a ? 'y' : 'x', raster->path, axis[i - 1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterFromNetCDF(SGNRaster *raster, const char variable[])
{
  SGNUnit units[2] = {{SGN_UNIT_NONE, 1, ""}, {SGN_UNIT_NONE, 1, ""}};

  PetscFunctionBegin;
  PetscCall(PetscNew(&raster->netcdf));
  SGNNetCDFRaster file = raster->netcdf;
  PetscCall(SGNNetCDFOpenLocal(raster->path, &file->ncid));
  file->is_open = PETSC_TRUE;
  PetscCall(SGNNetCDFCheckComplete(raster->path, file->ncid));
  PetscCall(SGNNetCDFFindBed(raster->path, file->ncid, variable, &file->bed));
  PetscCall(SGNNetCDFDescribeValues(file->ncid, &file->bed, raster));
  file->packing = ReadPacking(file->ncid, file->bed.id);
  if (!nc_inq_attid(file->ncid, NC_GLOBAL, "sgn_format_version", NULL)) raster->cells = PETSC_TRUE;
  (void)snprintf(raster->format, sizeof raster->format, "NetCDF variable '%.64s'", file->bed.name);
  for (PetscInt a = 0; a < 2; a++) {
    SGNRequire(file->bed.length[a] <= MAX_AXIS, PETSC_COMM_SELF,
               "%s has %zu points along one axis, and the limit is %d; cut it down", raster->path, file->bed.length[a],
               MAX_AXIS);
    raster->n[a] = (PetscInt)file->bed.length[a];
    PetscCall(PetscCalloc1(raster->n[a], &raster->axis[a]));
    if (a < file->bed.dim) PetscCall(ReadAxis(raster, a, &units[a]));
  }
  SGNRequire(!units[0].kind || !units[1].kind || units[0].kind == units[1].kind, PETSC_COMM_SELF,
             "%s has x in %s and y in %s; give both in metres or both in degrees", raster->path, units[0].name,
             units[1].name);
  const SGNUnitKind kind = units[0].kind ? units[0].kind : units[1].kind;
  if (kind) raster->coordinates = kind == SGN_UNIT_ANGLE ? SGN_IN_DEGREES : SGN_IN_METRES;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterReadNetCDF(const SGNRaster *raster, const PetscInt start[2], const PetscInt count[2],
                                   PetscInt pitch, PetscReal values[])
{
  SGNNetCDFRaster file = raster->netcdf;
  const SGNNetCDFVariable *bed = &file->bed;
  const int x_is_fast = bed->dim == 1 || bed->slot[0] > bed->slot[1];
  const size_t stride[2] = {x_is_fast ? 1 : (size_t)count[1], x_is_fast ? (size_t)count[0] : 1};
  size_t first[SGN_NETCDF_MAX_RANK] = {0}, size[SGN_NETCDF_MAX_RANK];
  double *stored;

  PetscFunctionBegin;
  for (int slot = 0; slot < SGN_NETCDF_MAX_RANK; slot++) size[slot] = 1;
  for (PetscInt a = 0; a < 2 && a < bed->dim; a++) {
    first[bed->slot[a]] = (size_t)(file->descending[a] ? raster->n[a] - start[a] - count[a] : start[a]);
    size[bed->slot[a]] = (size_t)count[a];
  }
  PetscCall(PetscMalloc1((size_t)count[0] * (size_t)count[1], &stored));
  const int status = nc_get_vara_double(file->ncid, bed->id, first, size, stored);
  for (PetscInt j = 0; j < count[1] && !status; j++) {
    const double *row = stored + stride[1] * (size_t)(file->descending[1] ? count[1] - 1 - j : j);

    for (PetscInt i = 0; i < count[0]; i++)
      values[(size_t)j * (size_t)pitch + (size_t)i] =
          raster->unit.scale *
          Unpack(&file->packing, row[stride[0] * (size_t)(file->descending[0] ? count[0] - 1 - i : i)]);
  }
  PetscCall(PetscFree(stored));
  SGNCallNetCDFRead(raster->path, status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterCloseNetCDF(SGNRaster *raster)
{
  PetscFunctionBegin;
  if (raster->netcdf && raster->netcdf->is_open) (void)nc_close(raster->netcdf->ncid);
  PetscCall(PetscFree(raster->netcdf));
  PetscFunctionReturn(PETSC_SUCCESS);
}
