/* Heights or depths on a rectilinear grid, or along a line, from a file whose format is recognised from its content.
 * Not collective. */
#ifndef SGN_RASTER_H
#define SGN_RASTER_H

#include "io/units.h"

/* The most points of a text file, and of the part of a NetCDF file that is read. */
enum { SGN_RASTER_MAX_POINTS = 100000000 };

typedef enum { SGN_POSITIVE_UP, SGN_POSITIVE_DOWN, SGN_SIGN_UNSTATED } SGNSign;
typedef enum { SGN_IN_METRES, SGN_IN_DEGREES, SGN_COORDINATES_UNSTATED } SGNCoordinates;

typedef struct _n_SGNNetCDFRaster *SGNNetCDFRaster;

typedef struct {
  const char *path;
  char format[160]; /* in words, for the user */
  PetscInt n[2];    /* a profile has n[1] = 1 */

  /* Where the samples lie (a cell's centre, not its corner), ascending. A profile may repeat a position, for a step. */
  PetscReal *axis[2];
  PetscBool cells;    /* each sample stands for a cell; if not, the bed ends at its outer samples */
  PetscBool unplaced; /* the file has no positions, and the axes count from 0 */
  SGNCoordinates coordinates;

  SGNSign sign;
  const char *sign_source; /* "the format", "the column's name", ... */
  SGNUnit unit;            /* of the file's values */

  PetscReal *values; /* of a text file, x running fastest */
  SGNNetCDFRaster netcdf;
} SGNRaster;

/* variable names a NetCDF variable or a table's column, or is NULL. Destroy the raster after an error too; its
 * description stays valid. */
PetscErrorCode SGNRasterOpen(const char path[], const char variable[], SGNRaster *raster);
PetscErrorCode SGNRasterDestroy(SGNRaster *raster);

/* Reads a window in metres, with the file's sign, and NaN for missing data. Row j starts at values + j * pitch. */
PetscErrorCode SGNRasterRead(const SGNRaster *raster, const PetscInt start[2], const PetscInt count[2], PetscInt pitch,
                             PetscReal values[]);

#endif
