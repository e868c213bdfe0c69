/* GMT's older grid, which GDAL no longer reads: a NetCDF file with ranges in place of coordinates, and the elevations
 * in one line from the north-west corner. With node_offset = 1 the ranges are the cells' edges, not the outer samples.
 */
#include "io/raster_format.h"

#include "io/netcdf_values.h"

PetscBool SGNRasterIsOldGMT(int ncid)
{
  static const char *const names[] = {"x_range", "y_range", "dimension", "z"};
  int variable, rank;

  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (nc_inq_varid(ncid, names[i], &variable) || nc_inq_varndims(ncid, variable, &rank) || rank != 1)
      return PETSC_FALSE;
  return PETSC_TRUE;
}

/* The first two values of a variable, and its unit. GMT writes "x", "longitude [degrees_east]" and the like there. */
static PetscErrorCode ReadPair(const char path[], int ncid, const char name[], PetscReal pair[2], SGNUnit *unit)
{
  char text[SGN_NETCDF_TEXT_SIZE];
  int variable;

  PetscFunctionBegin;
  SGNCallNetCDFRead(path, nc_inq_varid(ncid, name, &variable));
  SGNSpan rest = SGNSpanOf(SGNNetCDFText(ncid, variable, "units", text)), word = rest;
  (void)SGNSpanNextWord(&rest, " [(", &word);
  if (SGNSpanIsOneOf(word, SGN_WORDS_LONGITUDE " " SGN_WORDS_LATITUDE)) *unit = SGNUnitParse("degrees");
  else
    *unit = SGNSpanIsOneOf(word, SGN_WORDS_X " " SGN_WORDS_Y " " SGN_WORDS_VALUES) ? SGNUnitOfLabel(text)
                                                                                   : SGNUnitParse(text);
  SGNRequire(!unit->kind || unit->kind == SGN_UNIT_LENGTH || (unit->kind == SGN_UNIT_ANGLE && *name != 'z'),
             PETSC_COMM_SELF, "%s gives %s in '%s', which is not a known length; convert it to metres", path, name,
             text);
  PetscCall(SGNNetCDFReadCoordinate(path, ncid, variable, 2, unit->scale, pair));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterFromOldGMT(SGNRaster *raster, int ncid)
{
  SGNLattice *lattice = &raster->lattice;
  PetscReal size[2], range[2], cells = 0;
  SGNUnit unit;
  int z;

  PetscFunctionBegin;
  (void)snprintf(raster->format, sizeof raster->format, "GMT grid, old format");
  raster->sign = SGN_POSITIVE_UP;
  raster->sign_source = "the custom of rasters";
  raster->read = NULL;
  SGNCallNetCDFRead(raster->path, nc_inq_varid(ncid, "z", &z));
  (void)SGNNetCDFNumbers(ncid, z, "node_offset", 1, &cells);
  PetscCall(ReadPair(raster->path, ncid, "z_range", range, &raster->unit));
  PetscCall(ReadPair(raster->path, ncid, "dimension", size, &unit));
  SGNRequire(size[0] >= 2 && size[1] >= 2, PETSC_COMM_SELF, "%s has %g x %g points; a grid needs at least 2 x 2",
             raster->path, size[0], size[1]);
  PetscCall(SGNRasterAllocate(raster, size[0], size[1]));
  for (PetscInt a = 0; a < 2; a++) {
    const PetscReal half = cells == 1 ? 0.5 : 0;

    PetscCall(ReadPair(raster->path, ncid, a ? "y_range" : "x_range", range, &unit));
    SGNRequire(range[1] > range[0], PETSC_COMM_SELF, "the %c_range of %s does not rise; write the grid again",
               a ? 'y' : 'x', raster->path);
    for (PetscInt i = 0; i < lattice->n[a]; i++)
      lattice->axis[a][i] = range[0] + (range[1] - range[0]) * ((PetscReal)i + half) / (size[a] - 1 + 2 * half);
  }
  if (unit.kind) SGNLatticeSetCoordinates(lattice, unit.kind == SGN_UNIT_ANGLE ? SGN_IN_DEGREES : SGN_IN_METRES);
  const size_t nx = (size_t)lattice->n[0], ny = (size_t)lattice->n[1];
  for (size_t j = 0; j < ny; j++)
    PetscCall(SGNNetCDFRead(raster->path, ncid, z, (size_t[]){j * nx}, &nx, raster->unit.scale,
                            raster->values + (ny - 1 - j) * nx));
  PetscFunctionReturn(PETSC_SUCCESS);
}
