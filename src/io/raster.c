/* Recognises a bed file's format, and hands it to its reader. */
#include "io/raster_format.h"

#include "io/gdal_load.h"
#include "io/gzip.h"
#include "io/netcdf_open.h"

#include <netcdf.h>

SGNSign SGNSignOfName(const char name[])
{
  const PetscBool down = SGNLabelHasWord(name, SGN_WORDS_DOWN), up = SGNLabelHasWord(name, SGN_WORDS_UP);
  const PetscBool downwards = SGNLabelHasWord(name, "down downward downwards below");
  const PetscBool upwards = SGNLabelHasWord(name, "up upward upwards above");
  SGNSpan rest = SGNSpanOf(name), symbol;

  if (SGNLabelHasWord(name, "negative neg")) return SGN_SIGN_UNSTATED;
  if (downwards != upwards && SGNLabelHasWord(name, "positive pos"))
    return upwards ? SGN_POSITIVE_UP : SGN_POSITIVE_DOWN;
  if ((down || downwards) != (up || upwards)) return up || upwards ? SGN_POSITIVE_UP : SGN_POSITIVE_DOWN;
  /* h alone is the equations' symbol for the depth. */
  if (!down && !up && SGNSpanNextWord(&rest, " _/([", &symbol) && SGNSpanIsOneOf(symbol, "h")) return SGN_POSITIVE_DOWN;
  return SGN_SIGN_UNSTATED;
}

SGNCoordinates SGNCoordinatesOfLabel(const char label[])
{
  const SGNUnitKind kind = SGNUnitOfLabel(label).kind;

  if (kind == SGN_UNIT_ANGLE || (!kind && SGNLabelHasWord(label, SGN_WORDS_LONGITUDE))) return SGN_IN_DEGREES;
  return kind == SGN_UNIT_LENGTH || SGNLabelHasWord(label, "easting") ? SGN_IN_METRES : SGN_COORDINATES_UNSTATED;
}

PetscErrorCode SGNRasterAllocate(SGNRaster *raster, PetscReal nx, PetscReal ny)
{
  PetscFunctionBegin;
  SGNRequire(nx * ny <= SGN_RASTER_MAX_POINTS, PETSC_COMM_SELF,
             "%s has %.15g x %.15g points, and the limit for this format is %d; cut it down, or convert it to NetCDF "
             "or GeoTIFF and crop it",
             raster->path, nx, ny, SGN_RASTER_MAX_POINTS);
  raster->lattice.n[0] = (PetscInt)nx;
  raster->lattice.n[1] = (PetscInt)ny;
  for (PetscInt a = 0; a < 2; a++) PetscCall(PetscCalloc1(raster->lattice.n[a], &raster->lattice.axis[a]));
  PetscCall(PetscMalloc1(raster->lattice.n[0] * raster->lattice.n[1], &raster->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNWindowCopy(const PetscReal stored[], const size_t stride[2], const PetscBool descending[2],
                   const PetscInt count[2], PetscInt pitch, PetscReal values[])
{
  for (PetscInt j = 0; j < count[1]; j++) {
    const PetscReal *row = stored + stride[1] * (size_t)(descending[1] ? count[1] - 1 - j : j);

    for (PetscInt i = 0; i < count[0]; i++)
      values[(size_t)j * (size_t)pitch + (size_t)i] = row[stride[0] * (size_t)(descending[0] ? count[0] - 1 - i : i)];
  }
}

static PetscBool StartsWith(const SGNLocalFile *file, const char magic[])
{
  return !strncmp(file->start, magic, PetscMin(strlen(magic), sizeof file->start)) ? PETSC_TRUE : PETSC_FALSE;
}

static PetscErrorCode RefuseOtherFormats(const char path[], const SGNLocalFile *file)
{
  static const struct {
    const char *magic, *advice;
  } others[] = {
      {"<VRTData",
       "a VRT, which refers to other files, and no reference is followed; make it a GeoTIFF with gdal_translate"},
      {"<GDAL_WM", "the address of a map service, and only local files are read; download a grid first"},
      {"<?xml", "XML, not a grid; if it refers to one, make that a GeoTIFF with gdal_translate"},
      {"PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
      {"SQLite f", "a GeoPackage or another database; make its grid a GeoTIFF with gdal_translate"},
      {"\211PNG", "a picture, not a grid of elevations; get the grid that it was drawn from"},
      {"\377\330\377", "a picture, not a grid of elevations; get the grid that it was drawn from"},
      {"\37\213", "compressed twice; unpack it with gunzip"},
      {"version ", "a Git LFS pointer; fetch the file itself"},
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < sizeof others / sizeof *others; i++)
    SGNRequire(!StartsWith(file, others[i].magic), PETSC_COMM_SELF, "%s is %s", path, others[i].advice);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool HasExtension(const char path[], const char extensions[])
{
  return strrchr(path, '.') ? SGNSpanIsOneOf(SGNSpanOf(strrchr(path, '.') + 1), extensions) : PETSC_FALSE;
}

/* A BAG is HDF5, as NetCDF-4 is. */
static PetscBool IsBAG(const char path[], const SGNLocalFile *file)
{
  char canonical[PATH_MAX];
  int ncid, group;

  if (!StartsWith(file, "\211HDF")) return PETSC_FALSE;
  if (!realpath(path, canonical) || nc_open(canonical, NC_NOWRITE, &ncid)) return HasExtension(path, "bag");
  const int found = !nc_inq_grp_ncid(ncid, "BAG_root", &group);
  (void)nc_close(ncid);
  return found ? PETSC_TRUE : PETSC_FALSE;
}

static PetscBool NeedsGDAL(const char path[], const SGNLocalFile *file)
{
  static const char *const magics[] = {"II*", "II+", "DSAA", "DSBB", "DSRB", "EHFA_HEA", "binterr", "UHL1", "north:"};

  for (size_t i = 0; i < sizeof magics / sizeof *magics; i++)
    if (StartsWith(file, magics[i])) return PETSC_TRUE;
  if (!memcmp(file->start, "MM\0*", 4) || !memcmp(file->start, "MM\0+", 4) || IsBAG(path, file)) return PETSC_TRUE;
  /* These have their header in another file, or none. */
  return SGNNetCDFRecognise(file) ? PETSC_FALSE : HasExtension(path, "flt bil bip bsq sdat rst hgt adf");
}

static PetscErrorCode Recognise(SGNRaster *raster, const char stored[], const char variable[])
{
  PetscBool known = PETSC_FALSE;
  SGNLocalFile file;

  PetscFunctionBegin;
  PetscCall(SGNLocalFileProbe(stored, &file));
  PetscCall(RefuseOtherFormats(raster->path, &file));
  if (NeedsGDAL(stored, &file)) {
    PetscCall(SGNRasterFromGDAL(raster, stored, variable, &known));
    SGNRequire(known, PETSC_COMM_SELF,
               "%s is damaged, or the header that belongs beside it is missing; check it with gdalinfo", raster->path);
  } else if (SGNNetCDFRecognise(&file)) PetscCall(SGNRasterFromNetCDF(raster, stored, variable));
  else {
    /* Plain grids and tables go by these names too. */
    if (HasExtension(stored, "dem zmap gxf img bin raw") && SGNGDALFind())
      PetscCall(SGNRasterFromGDAL(raster, stored, variable, &known));
    if (!known) PetscCall(SGNRasterFromText(raster, stored, variable));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterOpen(const char path[], const char variable[], SGNRaster *raster)
{
  const SGNLattice *lattice = &raster->lattice;
  char copy[PATH_MAX] = "";
  SGNLocalFile file;

  PetscFunctionBegin;
  *raster = (SGNRaster){.path = path, .unit = SGNUnitParse("")};
  SGNLatticeSetCoordinates(&raster->lattice, SGN_COORDINATES_UNSTATED);
  PetscCall(SGNLocalFileProbe(path, &file));
  PetscErrorCode code = SGNGzipRecognise(&file) ? SGNGzipUnpack(path, copy) : PETSC_SUCCESS;
  if (!code) code = Recognise(raster, *copy ? copy : path, variable);
  SGNGzipRemove(copy); /* a reader that holds it open can still read it */
  PetscCall(code);
  if (lattice->n[1] > 1 || raster->unplaced) raster->cells = PETSC_TRUE;
  SGNRequire(lattice->n[0] >= 2, PETSC_COMM_SELF, "%s has only one position in x; a bed needs at least two", path);
  for (PetscInt a = 0; a < 2; a++)
    SGNRequire(fabs(lattice->axis[a][0]) < 1e12 && fabs(lattice->axis[a][lattice->n[a] - 1]) < 1e12, PETSC_COMM_SELF,
               "%s has positions beyond 1e12; check its coordinates", path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterDestroy(SGNRaster *raster)
{
  PetscFunctionBegin;
  if (raster->close) raster->close(raster->source);
  raster->close = NULL;
  PetscCall(PetscFree(raster->source));
  PetscCall(SGNLatticeDestroy(&raster->lattice));
  PetscCall(PetscFree(raster->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNRasterSetUnit(SGNRaster *raster, SGNUnit unit)
{
  const size_t count = raster->values ? (size_t)raster->lattice.n[0] * (size_t)raster->lattice.n[1] : 0;

  for (size_t i = 0; i < count; i++) raster->values[i] *= unit.scale / raster->unit.scale;
  raster->unit = unit;
}

PetscErrorCode SGNRasterRead(const SGNRaster *raster, const PetscInt start[2], const PetscInt count[2], PetscInt pitch,
                             PetscReal values[])
{
  const size_t nx = (size_t)raster->lattice.n[0];

  PetscFunctionBegin;
  if (raster->read) PetscCall(raster->read(raster, start, count, pitch, values));
  else
    SGNWindowCopy(raster->values + (size_t)start[1] * nx + start[0], (size_t[]){1, nx},
                  (PetscBool[]){PETSC_FALSE, PETSC_FALSE}, count, pitch, values);
  for (size_t j = 0; j < (size_t)count[1]; j++)
    for (PetscReal *value = values + j * (size_t)pitch; value < values + j * (size_t)pitch + count[0]; value++)
      if (fabs(*value) > SGN_BEYOND_EARTH) *value = (PetscReal)NAN;
  PetscFunctionReturn(PETSC_SUCCESS);
}
