#include "io/netcdf_open.h"

#include <netcdf.h>

PetscBool SGNNetCDFRecognise(const SGNLocalFile *file)
{
  const int classic = !memcmp(file->start, "CDF", 3) && file->start[3] >= 1 && file->start[3] <= 5;

  return classic || !memcmp(file->start, "\211HDF", 4) ? PETSC_TRUE : PETSC_FALSE;
}

PetscErrorCode SGNNetCDFOpenLocal(const char path[], int *ncid)
{
  SGNLocalFile file;

  PetscFunctionBegin;
  PetscCall(SGNLocalFileProbe(path, &file));
  SGNRequire(SGNNetCDFRecognise(&file), PETSC_COMM_SELF, "%s is not a NetCDF file; check the path", path);
  /* No canonical path can be taken for a URL. */
  char *canonical = realpath(path, NULL);
  const int status = canonical ? nc_open(canonical, NC_NOWRITE, ncid) : NC_EINVAL;
  free(canonical);
  SGNRequire(status == NC_NOERR, PETSC_COMM_SELF,
             "cannot open %s (%s); it may be damaged, cut short or still being written", path, nc_strerror(status));
  PetscFunctionReturn(PETSC_SUCCESS);
}
