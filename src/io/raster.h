/* Heights or depths on a rectilinear grid, or along a line, from a file whose format is recognised from its content.
 * Not collective. */
#ifndef SGN_RASTER_H
#define SGN_RASTER_H

#include "io/coordinates.h"
#include "io/units.h"

/* The most points of a text file, and of the part of any other that is read. */
enum { SGN_RASTER_MAX_POINTS = 100000000 };

typedef enum { SGN_POSITIVE_UP, SGN_POSITIVE_DOWN, SGN_SIGN_UNSTATED } SGNSign;

/* Metres. No sea is so deep and no land so high: such a value marks missing data. */
enum { SGN_BEYOND_EARTH = 12000 };

typedef struct SGNRaster {
  const char *path;
  char format[160]; /* in words, for the user */

  SGNLattice lattice; /* a profile may repeat a position, for a step */
  PetscBool cells;    /* each sample stands for a cell; if not, the bed ends at its outer samples */
  PetscBool unplaced; /* the file has no positions, and the axes count from 0 */

  SGNSign sign;
  const char *sign_source; /* "the format", "the column's name", ... */
  SGNUnit unit;            /* of the file's values */

  /* Either the reader holds all values, with x running fastest, or it reads windows from its source. */
  PetscReal *values;
  PetscErrorCode (*read)(const struct SGNRaster *raster, const PetscInt start[2], const PetscInt count[2],
                         PetscInt pitch, PetscReal values[]);
  void (*close)(void *source);
  void *source; /* from PetscNew */
} SGNRaster;

/* variable names a NetCDF variable, a band or a table's column, or is NULL. Destroy the raster after an error too; its
 * description stays valid. */
PetscErrorCode SGNRasterOpen(const char path[], const char variable[], SGNRaster *raster);
PetscErrorCode SGNRasterDestroy(SGNRaster *raster);

/* Replaces the unit that the file states, or that was assumed. */
void SGNRasterSetUnit(SGNRaster *raster, SGNUnit unit);

/* Reads a window in metres, with the file's sign, and NaN for missing data. Row j starts at values + j * pitch. */
PetscErrorCode SGNRasterRead(const SGNRaster *raster, const PetscInt start[2], const PetscInt count[2], PetscInt pitch,
                             PetscReal values[]);

#endif
