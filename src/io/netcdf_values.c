#include "io/netcdf_values.h"

enum { MAX_MARKERS = 8 };

/* How stored numbers become values (CF sections 2.5.1 and 8.1). Markers and the valid range are in stored numbers. */
typedef struct {
  double markers[2 * MAX_MARKERS], valid[2], scale, offset;
  double wrap; /* added to negative numbers of a type that is marked as unsigned */
  size_t marker_count;
} Packing;

const char *SGNNetCDFLongText(int ncid, int variable, const char name[], size_t size, char text[])
{
  nc_type type;
  size_t length;
  char *string = NULL;

  memset(text, 0, size);
  if (nc_inq_att(ncid, variable, name, &type, &length)) return text;
  if (type == NC_CHAR && length < size) (void)nc_get_att_text(ncid, variable, name, text);
  if (type == NC_STRING && length == 1 && !nc_get_att_string(ncid, variable, name, &string)) {
    if (string && strlen(string) < size) memcpy(text, string, strlen(string) + 1);
    (void)nc_free_string(1, &string);
  }
  return text;
}

const char *SGNNetCDFText(int ncid, int variable, const char name[], char text[SGN_NETCDF_TEXT_SIZE])
{
  return SGNNetCDFLongText(ncid, variable, name, SGN_NETCDF_TEXT_SIZE, text);
}

size_t SGNNetCDFNumbers(int ncid, int variable, const char name[], size_t most, double values[])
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
  if (SGNSpanIsOneOf(SGNSpanOf(SGNNetCDFText(ncid, variable, "_Unsigned", text)), "true"))
    packing.wrap = type == NC_BYTE ? 0x1p8 : type == NC_SHORT ? 0x1p16 : type == NC_INT ? 0x1p32 : 0;
  /* The default marker of a signed type is an ordinary value of the unsigned one. */
  packing.markers[0] = type < NC_STRING && packing.wrap == 0 ? default_fill[type] : NAN;
  (void)SGNNetCDFNumbers(ncid, variable, "_FillValue", 1, packing.markers);
  packing.marker_count = 1 + SGNNetCDFNumbers(ncid, variable, "missing_value", MAX_MARKERS, packing.markers + 1);
  for (size_t i = 0; type == NC_FLOAT && i < packing.marker_count; i++)
    if (fabs(packing.markers[i]) <= NC_MAX_FLOAT) packing.markers[i] = (float)packing.markers[i];
  (void)SGNNetCDFNumbers(ncid, variable, "valid_range", 2, packing.valid);
  (void)SGNNetCDFNumbers(ncid, variable, "valid_min", 1, &packing.valid[0]);
  (void)SGNNetCDFNumbers(ncid, variable, "valid_max", 1, &packing.valid[1]);
  for (size_t i = 0; i < 2; i++)
    if (packing.valid[i] < 0) packing.valid[i] += packing.wrap;
  for (size_t i = 0; i < 2 && type == NC_FLOAT; i++)
    if (fabs(packing.valid[i]) <= NC_MAX_FLOAT) packing.valid[i] = (float)packing.valid[i];
  (void)SGNNetCDFNumbers(ncid, variable, "scale_factor", 1, &packing.scale);
  (void)SGNNetCDFNumbers(ncid, variable, "add_offset", 1, &packing.offset);
  return packing;
}

static double Unpack(const Packing *packing, double stored)
{
  for (size_t i = 0; i < packing->marker_count; i++)
    if (stored == packing->markers[i] || (stored < 0 && stored + packing->wrap == packing->markers[i])) return NAN;
  if (stored < 0) stored += packing->wrap;
  return isinf(stored) || stored < packing->valid[0] || stored > packing->valid[1]
             ? NAN
             : stored * packing->scale + packing->offset;
}

PetscErrorCode SGNNetCDFRead(const char path[], int ncid, int variable, const size_t start[], const size_t count[],
                             PetscReal scale, PetscReal values[])
{
  const Packing packing = ReadPacking(ncid, variable);
  size_t size = 1;
  int rank;

  PetscFunctionBegin;
  SGNCallNetCDFRead(path, nc_inq_varndims(ncid, variable, &rank));
  SGNCallNetCDFRead(path, nc_get_vara_double(ncid, variable, start, count, values));
  for (int slot = 0; slot < rank; slot++) size *= count[slot];
  for (size_t i = 0; i < size; i++) values[i] = scale * Unpack(&packing, values[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNNetCDFUnit(const char path[], int ncid, int variable, SGNUnitKind kind, SGNUnitKind other_kind,
                             SGNUnit *unit)
{
  char text[4 * SGN_NETCDF_TEXT_SIZE], name[SGN_NETCDF_TEXT_SIZE];

  PetscFunctionBegin;
  *unit = SGNUnitParse(SGNNetCDFLongText(ncid, variable, "units", sizeof text, text));
  SGNCallNetCDFRead(path, nc_inq_varname(ncid, variable, name));
  SGNRequire(!unit->kind || unit->kind == kind || unit->kind == other_kind, PETSC_COMM_SELF,
             "'%s' in %s has the units '%.80s', which are not a known %s; convert it, or correct its attribute 'units'",
             name, path, text, SGNUnitKindName(kind));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Coordinates have no missing values, and their valid range is often that of the other convention of longitudes. */
PetscErrorCode SGNNetCDFReadCoordinate(const char path[], int ncid, int variable, size_t length, PetscReal scale,
                                       PetscReal values[])
{
  Packing packing = ReadPacking(ncid, variable);

  PetscFunctionBegin;
  packing.marker_count = 0;
  packing.valid[0] = -INFINITY;
  packing.valid[1] = INFINITY;
  SGNCallNetCDFRead(path, nc_get_vara_double(ncid, variable, (size_t[]){0}, &length, values));
  for (size_t i = 0; i < length; i++) values[i] = scale * Unpack(&packing, values[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
