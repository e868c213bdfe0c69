/* What the variables of a NetCDF bed file mean, by the CF conventions and by common names. Not collective. */
#ifndef SGN_NETCDF_MEANING_H
#define SGN_NETCDF_MEANING_H

#include "io/raster.h"

#include <netcdf.h>

#define SGNCallNetCDFRead(path, call)                                                                                  \
  do {                                                                                                                 \
    const int status_ = (call);                                                                                        \
    SGNRequire(status_ == NC_NOERR, PETSC_COMM_SELF, "cannot read %s (%s); it may be damaged or cut short", path,      \
               nc_strerror(status_));                                                                                  \
  } while (0)

enum { SGN_NETCDF_MAX_RANK = 8, SGN_NETCDF_TEXT_SIZE = NC_MAX_NAME + 1 };

/* A numeric variable that varies along one or two of its dimensions; the others have length 1. */
typedef struct {
  int id;
  char name[SGN_NETCDF_TEXT_SIZE];
  PetscInt dim;
  int slot[2];       /* the place of x and of y among the variable's dimensions */
  int coordinate[2]; /* their coordinate variables, or -1 */
  size_t length[2];
} SGNNetCDFVariable;

/* A text attribute, cut to fit; "" if there is none. */
const char *SGNNetCDFText(int ncid, int variable, const char name[], char text[SGN_NETCDF_TEXT_SIZE]);

/* The variable of this name or, if that is NULL, the one that is evidently the bed. */
PetscErrorCode SGNNetCDFFindBed(const char path[], int ncid, const char name[], SGNNetCDFVariable *bed);

/* Sets the raster's sign and unit. */
PetscErrorCode SGNNetCDFDescribeValues(int ncid, const SGNNetCDFVariable *bed, SGNRaster *raster);

/* The unit of a coordinate variable, from its attributes or its name. */
PetscErrorCode SGNNetCDFCoordinateUnit(const char path[], int ncid, int coordinate, SGNUnit *unit);

#endif
