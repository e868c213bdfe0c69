/* Opening users' NetCDF files. The NetCDF library would fetch a URL and wait on a pipe; this does neither. */
#ifndef SGN_NETCDF_OPEN_H
#define SGN_NETCDF_OPEN_H

#include "io/local_file.h"

/* Whether the file starts as NetCDF does, classic or HDF5. */
PetscBool SGNNetCDFRecognise(const SGNLocalFile *file);

/* Not collective. Opens a local, regular file for reading; anything else is bad input. Close it with nc_close. */
PetscErrorCode SGNNetCDFOpenLocal(const char path[], int *ncid);

/* Not collective. Refuses a classic file that is cut short, whose absent values the library would read as zeros. */
PetscErrorCode SGNNetCDFCheckComplete(const char path[], int ncid);

#endif
