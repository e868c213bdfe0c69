/* Between raster.c and the reader of each format. A reader fills the description and the axes; it fills the values too,
 * in metres, or sets a function that reads them. */
#ifndef SGN_RASTER_FORMAT_H
#define SGN_RASTER_FORMAT_H

#include "base/arrays.h"
#include "io/raster.h"
#include "io/table.h"

/* The words that name each axis, best first, and those of them that mean degrees. */
#define SGN_WORDS_X "x easting east " SGN_WORDS_LONGITUDE
#define SGN_WORDS_Y "y northing north " SGN_WORDS_LATITUDE
#define SGN_WORDS_LONGITUDE "lon long longitude lng"
#define SGN_WORDS_LATITUDE "lat latitude"

/* The words that name the values: with a sign, and without. */
#define SGN_WORDS_DOWN "depth depths deptho dep tiefe wassertiefe profondeur profundidad profundidade diepte"
#define SGN_WORDS_UP "elevation elevations elev height altitude topo topography"
#define SGN_WORDS_VALUES SGN_WORDS_DOWN " " SGN_WORDS_UP " z h bathymetry bathy bed bottom zb"

/* The sign that a name states. */
SGNSign SGNSignOfName(const char name[]);

/* What the label of a column of x says of its positions. */
SGNCoordinates SGNCoordinatesOfLabel(const char label[]);

/* Sets the size, within the limit, and allocates the axes and the values. */
PetscErrorCode SGNRasterAllocate(SGNRaster *raster, PetscReal nx, PetscReal ny);

/* For qsort, which unlike PETSc's sort is not slowed by many equal values. */
int SGNCompareReals(const void *a, const void *b);

/* The columns of a table that hold the positions and the values. y is negative in a profile. */
typedef struct {
  PetscInt x, y, value;
} SGNRasterColumns;

PetscErrorCode SGNRasterFromProfile(SGNRaster *raster, const SGNTable *table, const SGNRasterColumns *columns);
PetscErrorCode SGNRasterFromXYZ(SGNRaster *raster, const SGNTable *table, const SGNRasterColumns *columns);
PetscErrorCode SGNRasterFromMatrix(SGNRaster *raster, const SGNTable *table);

PetscBool SGNRasterIsEsri(const char text[]);
PetscErrorCode SGNRasterFromEsri(SGNRaster *raster, const char text[]);

/* stored is the file to open: the raster's path, or its unpacked copy. GDAL may not know the file, which is no error.
 */
PetscErrorCode SGNRasterFromText(SGNRaster *raster, const char stored[], const char variable[]);
PetscErrorCode SGNRasterFromNetCDF(SGNRaster *raster, const char stored[], const char variable[]);
PetscErrorCode SGNRasterFromGDAL(SGNRaster *raster, const char stored[], const char variable[], PetscBool *known);

PetscBool SGNRasterIsOldGMT(int ncid);
PetscErrorCode SGNRasterFromOldGMT(SGNRaster *raster, int ncid);

/* Copies a window, which is stored with these strides and directions, into rising rows that are pitch apart. */
void SGNWindowCopy(const PetscReal stored[], const size_t stride[2], const PetscBool descending[2],
                   const PetscInt count[2], PetscInt pitch, PetscReal values[]);

#endif
