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

/* The sizes below follow the classic format's specification, for its first version; later ones are only larger. */
static double Padded(double bytes)
{
  return 4 * ceil(bytes / 4);
}

static double NameSize(const char name[])
{
  return 4 + Padded((double)strlen(name));
}

static double AttributesSize(int ncid, int variable)
{
  char name[NC_MAX_NAME + 1];
  double bytes = 8;
  size_t length, width;
  nc_type type;

  for (int i = 0; !nc_inq_attname(ncid, variable, i, name); i++)
    if (!nc_inq_att(ncid, variable, name, &type, &length) && !nc_inq_type(ncid, type, NULL, &width))
      bytes += NameSize(name) + 8 + Padded((double)length * (double)width);
  return bytes;
}

/* Its entry in the header, and its data. */
static double VariableSize(int ncid, int variable)
{
  char name[NC_MAX_NAME + 1];
  int rank, dimensions[NC_MAX_VAR_DIMS];
  size_t length, width;
  nc_type type;

  if (nc_inq_varndims(ncid, variable, &rank) || rank > NC_MAX_VAR_DIMS ||
      nc_inq_var(ncid, variable, name, &type, NULL, dimensions, NULL) || nc_inq_type(ncid, type, NULL, &width))
    return 0;
  double data = (double)width;
  for (int i = 0; i < rank; i++) data *= nc_inq_dimlen(ncid, dimensions[i], &length) ? 0 : (double)length;
  return NameSize(name) + 4 * rank + 16 + AttributesSize(ncid, variable) + data;
}

PetscErrorCode SGNNetCDFCheckComplete(const char path[], int ncid)
{
  char name[NC_MAX_NAME + 1];
  int variables = 0;
  SGNLocalFile file;

  PetscFunctionBegin;
  PetscCall(SGNLocalFileProbe(path, &file));
  if (memcmp(file.start, "CDF", 3) != 0) PetscFunctionReturn(PETSC_SUCCESS);
  double least = 24 + AttributesSize(ncid, NC_GLOBAL);
  for (int i = 0; !nc_inq_dimname(ncid, i, name); i++) least += NameSize(name) + 4;
  (void)nc_inq_nvars(ncid, &variables);
  for (int i = 0; i < variables; i++) least += VariableSize(ncid, i);
  SGNRequire((double)file.size >= least, PETSC_COMM_SELF,
             "%s is cut short: it has %zu bytes of at least %.0f; download or write it again", path, file.size, least);
  PetscFunctionReturn(PETSC_SUCCESS);
}
