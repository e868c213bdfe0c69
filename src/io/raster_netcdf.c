/* A bed in a NetCDF file, found by the CF conventions and by common names. The file stays open, so that only the window
 * that a box needs is read. */
#include "io/raster_format.h"

#include "io/netcdf_grid.h"
#include "io/netcdf_open.h"

typedef struct {
  int ncid;
  SGNNetCDFVariable bed;
} Source;

/* Grids come before lines; then a bed's name, a name or description with such a word in it, and anything else. */
static int Likelihood(int ncid, const SGNNetCDFVariable *variable)
{
  const int named = SGNSpanIsOneOf(SGNSpanOf(variable->name), SGN_WORDS_VALUES);

  if (variable->length[SGN_NETCDF_TIME] > 1 ||
      (!named && SGNSpanIsOneOf(SGNSpanOf(variable->name), SGN_WORDS_X " " SGN_WORDS_Y)))
    return 0;
  return 3 * (int)variable->dim + (named ? 2 : SGNNetCDFIsCalled(ncid, variable->id, SGN_WORDS_VALUES) ? 1 : 0);
}

/* The variable of this name or, if that is NULL, the one that is evidently the bed. */
static PetscErrorCode FindBed(const char path[], int ncid, const char name[], SGNNetCDFVariable *bed)
{
  char list[SGN_TABLE_LIST_SIZE] = "";
  int count, best = 0, equals = 0;

  PetscFunctionBegin;
  SGNCallNetCDFRead(path, nc_inq_nvars(ncid, &count));
  for (int id = 0; id < count; id++) {
    SGNNetCDFVariable variable;
    const size_t used = strlen(list);

    if (!SGNNetCDFInspect(ncid, id, &variable) || !Likelihood(ncid, &variable)) continue;
    (void)snprintf(list + used, sizeof list - used, "%s%.40s", used ? ", " : "", variable.name);
    const int likelihood = name ? !strcmp(name, variable.name) : Likelihood(ncid, &variable);
    if (!likelihood || likelihood < best) continue;
    equals = likelihood == best ? equals + 1 : 1;
    best = likelihood;
    *bed = variable;
  }
  SGNRequire(*list, PETSC_COMM_SELF, "%s has no variable on one or two space dimensions; check that it holds a bed",
             path);
  SGNRequire(equals || !name, PETSC_COMM_SELF,
             "%s has no grid or profile named '%s'; set -sgn_depth_variable to one of: %s", path, name, list);
  SGNRequire(equals == 1, PETSC_COMM_SELF,
             "several variables of %s could be the bed; set -sgn_depth_variable to one of: %s", path, list);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static SGNSign SignOfDirection(const char text[])
{
  return SGNLabelHasWord(text, "up")     ? SGN_POSITIVE_UP
         : SGNLabelHasWord(text, "down") ? SGN_POSITIVE_DOWN
                                         : SGN_SIGN_UNSTATED;
}

static void FindSign(int ncid, const SGNNetCDFVariable *bed, SGNRaster *raster)
{
  char text[4][SGN_NETCDF_TEXT_SIZE];
  const struct {
    SGNSign sign;
    const char *source;
  } clues[] = {
      {SignOfDirection(SGNNetCDFText(ncid, bed->id, "positive", text[0])), "the attribute 'positive'"},
      {SGNSignOfName(SGNNetCDFText(ncid, bed->id, "standard_name", text[1])), "the standard_name"},
      {SignOfDirection(SGNNetCDFText(ncid, NC_GLOBAL, "geospatial_vertical_positive", text[2])),
       "the file's attributes"},
      {SGNSignOfName(SGNNetCDFText(ncid, bed->id, "long_name", text[3])), "the long_name"},
      {SGNSignOfName(bed->name), "the variable's name"},
      {!strcmp(bed->name, "Band1") ? SGN_POSITIVE_UP : SGN_SIGN_UNSTATED, "the custom of rasters"},
  };

  raster->sign = SGN_SIGN_UNSTATED;
  for (size_t i = 0; i < sizeof clues / sizeof *clues && raster->sign == SGN_SIGN_UNSTATED; i++) {
    raster->sign = clues[i].sign;
    raster->sign_source = clues[i].source;
  }
}

static PetscErrorCode Read(const SGNRaster *raster, const PetscInt start[2], const PetscInt count[2], PetscInt pitch,
                           PetscReal values[])
{
  const Source *source = raster->source;

  return SGNNetCDFReadWindow(raster->path, source->ncid, &source->bed, 0, start, count, raster->unit.scale, pitch,
                             values);
}

static void Close(void *source)
{
  (void)nc_close(((Source *)source)->ncid);
}

PetscErrorCode SGNRasterFromNetCDF(SGNRaster *raster, const char stored[], const char variable[])
{
  Source *source;

  PetscFunctionBegin;
  PetscCall(PetscNew(&source));
  raster->source = source;
  PetscCall(SGNNetCDFOpenLocal(stored, &source->ncid));
  raster->read = Read;
  raster->close = Close;
  const int ncid = source->ncid;
  PetscCall(SGNNetCDFCheckComplete(stored, ncid));
  if (SGNRasterIsOldGMT(ncid)) {
    PetscCall(SGNRasterFromOldGMT(raster, ncid));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(FindBed(raster->path, ncid, variable, &source->bed));
  FindSign(ncid, &source->bed, raster);
  PetscCall(SGNNetCDFUnit(raster->path, ncid, source->bed.id, SGN_UNIT_LENGTH, SGN_UNIT_LENGTH, &raster->unit));
  if (!nc_inq_attid(ncid, NC_GLOBAL, "sgn_format_version", NULL)) raster->cells = PETSC_TRUE;
  (void)snprintf(raster->format, sizeof raster->format, "NetCDF variable '%.64s'", source->bed.name);
  PetscCall(SGNNetCDFReadLattice(raster->path, ncid, &source->bed, &raster->lattice));
  PetscFunctionReturn(PETSC_SUCCESS);
}
