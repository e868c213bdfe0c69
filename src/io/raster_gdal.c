/* A bed in a format that GDAL reads. The file stays open, so that only the window that a box needs is read. */
#include "io/raster_format.h"

#include "io/gdal_load.h"

enum { MAX_AXIS = 20000000 };

typedef struct {
  const SGNGDAL *gdal;
  SGNGDALRaster file;
  int band;
  PetscBool descending[2];
} Source;

static PetscErrorCode Read(const SGNRaster *raster, const PetscInt start[2], const PetscInt count[2], PetscInt pitch,
                           PetscReal values[])
{
  const Source *source = raster->source;
  const size_t size = (size_t)count[0] * (size_t)count[1];
  char problem[SGN_GDAL_TEXT_SIZE];
  int first[2];
  PetscReal *stored;

  PetscFunctionBegin;
  for (int a = 0; a < 2; a++)
    first[a] = (int)(source->descending[a] ? source->file.n[a] - start[a] - count[a] : start[a]);
  PetscCall(PetscMalloc1(size, &stored));
  const bool success =
      source->gdal->read(&source->file, source->band, first, (int[]){(int)count[0], (int)count[1]}, stored, problem);
  for (size_t i = 0; i < size && success; i++) stored[i] *= raster->unit.scale;
  if (success) SGNWindowCopy(stored, (size_t[]){1, (size_t)count[0]}, source->descending, count, pitch, values);
  PetscCall(PetscFree(stored));
  SGNRequire(success, PETSC_COMM_SELF, "cannot read %s (%s); it may be damaged or cut short", raster->path, problem);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Close(void *context)
{
  Source *source = context;

  source->gdal->close(&source->file);
}

/* By number or by name; with no choice, the only band, or the only one that is named like a bed. */
static PetscErrorCode ChooseBand(const char path[], const char choice[], Source *source)
{
  char list[SGN_TABLE_LIST_SIZE] = "", number[16];
  int matches = 0;

  PetscFunctionBegin;
  for (int band = 1; band <= source->file.bands; band++) {
    const char *name = source->gdal->band_name(&source->file, band);
    const size_t used = strlen(list);

    (void)snprintf(number, sizeof number, "%d", band);
    (void)snprintf(list + used, sizeof list - used, "%s%.40s", used ? ", " : "", *name ? name : number);
    if (choice ? strcmp(choice, number) != 0 && strcmp(choice, name) != 0
               : source->file.bands > 1 && !SGNLabelHasWord(name, SGN_WORDS_VALUES))
      continue;
    source->band = band;
    matches++;
  }
  SGNRequire(source->file.bands, PETSC_COMM_SELF, "%s holds no raster of its own; extract one with gdal_translate",
             path);
  SGNRequire(matches == 1, PETSC_COMM_SELF, "no single band of %s is the bed; set -sgn_depth_variable to one of: %s",
             path, list);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetLattice(const char path[], Source *source, SGNLattice *lattice)
{
  const SGNGDALRaster *file = &source->file;
  const double *t = file->transform, corner[2] = {t[0], t[3]}, step[2] = {t[1], t[5]};

  PetscFunctionBegin;
  SGNRequire(file->placed, PETSC_COMM_SELF,
             "%s does not say where it lies; put its world file beside it, or place it with gdal_translate -a_ullr",
             path);
  SGNRequire(fabs(t[2]) * file->n[1] <= 1e-3 * fabs(t[1]) && fabs(t[4]) * file->n[0] <= 1e-3 * fabs(t[5]),
             PETSC_COMM_SELF, "the grid of %s is rotated; turn it north up with gdalwarp", path);
  for (PetscInt a = 0; a < 2; a++) {
    const int n = file->n[a];

    SGNRequire(n >= 2 && n <= MAX_AXIS, PETSC_COMM_SELF,
               "%s has %d x %d points; a grid needs from 2 to %d along each axis", path, file->n[0], file->n[1],
               MAX_AXIS);
    SGNRequire(fabs(step[a]) > 1e-13 * fabs(corner[a]), PETSC_COMM_SELF,
               "the cells of %s are too small for its position; check it with gdalinfo", path);
    lattice->n[a] = n;
    source->descending[a] = step[a] < 0 ? PETSC_TRUE : PETSC_FALSE;
    PetscCall(PetscMalloc1(n, &lattice->axis[a]));
    for (int i = 0; i < n; i++) lattice->axis[a][step[a] < 0 ? n - 1 - i : i] = corner[a] + (i + 0.5) * step[a];
  }
  PetscCall(SGNLatticeSetSystem(lattice, path, &file->system));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterFromGDAL(SGNRaster *raster, const char stored[], const char variable[], PetscBool *known)
{
  const char *path = raster->path;
  char canonical[PATH_MAX], problem[SGN_GDAL_TEXT_SIZE] = "it has no canonical path";
  const SGNGDAL *gdal;
  Source *source;

  PetscFunctionBegin;
  PetscCall(SGNGDALLoad("read", path, &gdal));
  PetscCall(PetscNew(&source));
  source->gdal = gdal;
  raster->source = source;
  raster->close = Close;
  SGNRequire(realpath(stored, canonical) && gdal->open(canonical, &source->file, problem), PETSC_COMM_SELF,
             "cannot open %s (%s); use another copy, or write it again with gdal_translate", path, problem);
  *known = source->file.dataset ? PETSC_TRUE : PETSC_FALSE;
  if (!*known) {
    raster->close = NULL;
    PetscCall(PetscFree(raster->source));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  raster->read = Read;
  (void)snprintf(raster->format, sizeof raster->format, "%.100s", source->file.format);
  SGNRequire(!source->file.is_picture, PETSC_COMM_SELF,
             "%s is a coloured picture, not a grid of elevations; get the grid that it was drawn from", path);
  PetscCall(ChooseBand(path, variable, source));
  raster->sign = SGNSignOfName(gdal->band_name(&source->file, source->band));
  raster->sign_source = raster->sign == SGN_SIGN_UNSTATED ? "the custom of rasters" : "the band's name";
  if (raster->sign == SGN_SIGN_UNSTATED) raster->sign = SGN_POSITIVE_UP;
  raster->unit = SGNUnitParse(gdal->band_unit(&source->file, source->band));
  SGNRequire(!raster->unit.kind || raster->unit.kind == SGN_UNIT_LENGTH, PETSC_COMM_SELF,
             "%s has its values in '%.80s', which is not a known length; convert them to metres", path,
             gdal->band_unit(&source->file, source->band));
  PetscCall(SetLattice(path, source, &raster->lattice));
  PetscFunctionReturn(PETSC_SUCCESS);
}
