/* The one decoding of what users' NetCDF files store: attributes, units and packed values. Not collective. */
#ifndef SGN_NETCDF_VALUES_H
#define SGN_NETCDF_VALUES_H

#include "io/units.h"

#include <netcdf.h>

#define SGNCallNetCDFRead(path, call)                                                                                  \
  do {                                                                                                                 \
    const int status_ = (call);                                                                                        \
    SGNRequire(status_ == NC_NOERR, PETSC_COMM_SELF, "cannot read %s (%s); it may be damaged or cut short", path,      \
               nc_strerror(status_));                                                                                  \
  } while (0)

enum { SGN_NETCDF_MAX_RANK = 8, SGN_NETCDF_TEXT_SIZE = NC_MAX_NAME + 1 };

/* A text attribute in a buffer of this size; "" if there is none, or if it does not fit. */
const char *SGNNetCDFLongText(int ncid, int variable, const char name[], size_t size, char text[]);
const char *SGNNetCDFText(int ncid, int variable, const char name[], char text[SGN_NETCDF_TEXT_SIZE]);

/* Reads a numeric attribute of at most `most` values, and returns how many it has. */
size_t SGNNetCDFNumbers(int ncid, int variable, const char name[], size_t most, double values[]);

/* The variable's unit, which must be of one of two kinds, or be unstated. */
PetscErrorCode SGNNetCDFUnit(const char path[], int ncid, int variable, SGNUnitKind kind, SGNUnitKind other_kind,
                             SGNUnit *unit);

/* Reads a block, unpacks it and multiplies it by scale. Missing values become NaN. */
PetscErrorCode SGNNetCDFRead(const char path[], int ncid, int variable, const size_t start[], const size_t count[],
                             PetscReal scale, PetscReal values[]);

/* The same for the whole of a coordinate variable. */
PetscErrorCode SGNNetCDFReadCoordinate(const char path[], int ncid, int variable, size_t length, PetscReal scale,
                                       PetscReal values[]);

#endif
