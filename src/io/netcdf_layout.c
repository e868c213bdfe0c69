#include "io/netcdf_layout.h"

#include "io/netcdf_open.h"
#include "io/output_path.h"

/* Spare bytes after the header, so that a restart can add attributes without moving the records. */
enum { HEADER_ROOM = 4096 };

static const char *const axes[] = {"x", "y"};

PetscErrorCode SGNLayoutCheck(const SGNLayout *layout, int status)
{
  PetscFunctionBegin;
  if (status == NC_NOERR) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(layout->writing, PETSC_COMM_SELF, "'%.300s' is damaged (%s); use another copy", layout->path,
             nc_strerror(status));
  if (status > 0) PetscCall(SGNOutputFailure(layout->path, status));
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "cannot write '%.300s': %s", layout->path, nc_strerror(status));
}

size_t SGNLayoutBufferSize(const SGNBox *box)
{
  const size_t field = sizeof(double) * (size_t)box->n[0] * (size_t)box->n[1];

  return PetscClipInterval(field / 4, (size_t)1 << 13, (size_t)1 << 20);
}

PetscErrorCode SGNLayoutPutText(const SGNLayout *layout, int variable, const char name[], const char text[])
{
  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_put_att_text(layout->id, variable, name, strlen(text), text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The name of the option that a global attribute holds, with its dash; empty if it holds none. */
static PetscErrorCode OptionOf(const SGNLayout *layout, int index, char option[NC_MAX_NAME + 2], size_t *length)
{
  char *name = option + 1;
  nc_type type;

  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_inq_attname(layout->id, NC_GLOBAL, index, name));
  SGNCallNetCDF(layout, nc_inq_att(layout->id, NC_GLOBAL, name, &type, length));
  option[0] = type == NC_CHAR && strchr(name, '_') && strcmp(name, "sgn_version") != 0 ? '-' : '\0';
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLayoutGetOptions(const SGNLayout *layout, SGNSettings saved)
{
  int count;

  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_inq_natts(layout->id, &count));
  for (int i = 0; i < count; i++) {
    char option[NC_MAX_NAME + 2], *value;
    size_t length;

    PetscCall(OptionOf(layout, i, option, &length));
    if (!option[0]) continue;
    PetscCall(PetscCalloc1(length + 1, &value));
    SGNCallNetCDF(layout, nc_get_att_text(layout->id, NC_GLOBAL, option + 1, value));
    PetscCall(SGNSettingsRecord(saved, option, value));
    PetscCall(PetscFree(value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLayoutPutOptions(const SGNLayout *layout, SGNSettings settings)
{
  int count;

  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_inq_natts(layout->id, &count));
  for (int i = count - 1; i >= 0; i--) {
    char option[NC_MAX_NAME + 2];
    size_t length;

    PetscCall(OptionOf(layout, i, option, &length));
    if (option[0]) SGNCallNetCDF(layout, nc_del_att(layout->id, NC_GLOBAL, option + 1));
  }
  for (PetscInt i = 0; i < settings->count; i++)
    PetscCall(SGNLayoutPutText(layout, NC_GLOBAL, settings->in_force[i].name + 1, settings->in_force[i].value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLayoutCreate(SGNLayout *layout, const char resolved[], const char title[], const SGNBox *box,
                               SGNSettings settings)
{
  size_t buffer = SGNLayoutBufferSize(box);
  int variable, old_mode;

  PetscFunctionBegin;
  layout->writing = PETSC_TRUE;
  SGNCallNetCDF(layout, nc__create(resolved, NC_CLOBBER | NC_64BIT_OFFSET, 0, &buffer, &layout->id));
  SGNCallNetCDF(layout, nc_set_fill(layout->id, NC_NOFILL, &old_mode));
  PetscCall(SGNLayoutPutText(layout, NC_GLOBAL, "Conventions", "CF-1.8"));
  PetscCall(SGNLayoutPutText(layout, NC_GLOBAL, "title", title));
  PetscCall(SGNLayoutPutText(layout, NC_GLOBAL, "source", "sgn " SGN_VERSION));
  PetscCall(SGNLayoutPutText(layout, NC_GLOBAL, "sgn_version", SGN_VERSION));
  SGNCallNetCDF(layout,
                nc_put_att_int(layout->id, NC_GLOBAL, "sgn_format_version", NC_INT, 1, &(int){SGN_FORMAT_VERSION}));
  PetscCall(SGNLayoutPutOptions(layout, settings));
  /* No attribute `axis`: ParaView would take x and y for degrees, and wrap the box around a sphere. */
  for (PetscInt axis = 0; axis < 2 && axis < box->dim; axis++) {
    SGNCallNetCDF(layout, nc_def_dim(layout->id, axes[axis], (size_t)box->n[axis], &layout->grid[axis]));
    SGNCallNetCDF(layout, nc_def_var(layout->id, axes[axis], NC_DOUBLE, 1, &layout->grid[axis], &variable));
    PetscCall(SGNLayoutPutText(layout, variable, "long_name", axes[axis]));
    PetscCall(SGNLayoutPutText(layout, variable, "standard_name",
                               axis ? "projection_y_coordinate" : "projection_x_coordinate"));
    PetscCall(SGNLayoutPutText(layout, variable, "units", "m"));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLayoutDefineField(const SGNLayout *layout, const SGNBox *box, int leading, const char name[],
                                    const char long_name[], const char units[], int *variable)
{
  int dimensions[3], count = 0;

  PetscFunctionBegin;
  if (leading >= 0) dimensions[count++] = leading;
  if (box->dim == 2) dimensions[count++] = layout->grid[1];
  dimensions[count++] = layout->grid[0];
  SGNCallNetCDF(layout, nc_def_var(layout->id, name, NC_DOUBLE, count, dimensions, variable));
  PetscCall(SGNLayoutPutText(layout, *variable, "long_name", long_name));
  if (units) PetscCall(SGNLayoutPutText(layout, *variable, "units", units));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLayoutEndDefinitions(const SGNLayout *layout, const SGNBox *box)
{
  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc__enddef(layout->id, HEADER_ROOM, sizeof(double), 0, sizeof(double)));
  for (PetscInt axis = 0; axis < 2 && axis < box->dim; axis++) {
    PetscReal *coordinates;
    int variable;

    PetscCall(PetscMalloc1(box->n[axis], &coordinates));
    for (PetscInt i = 0; i < box->n[axis]; i++) coordinates[i] = SGNBoxCoordinate(box, axis, i);
    SGNCallNetCDF(layout, nc_inq_varid(layout->id, axes[axis], &variable));
    SGNCallNetCDF(layout, nc_put_var_double(layout->id, variable, coordinates));
    PetscCall(PetscFree(coordinates));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLayoutOpen(SGNLayout *layout, const char title[], const char cure[])
{
  char found[64] = "";
  size_t length;
  int version = 0, format;

  PetscFunctionBegin;
  layout->writing = PETSC_FALSE;
  PetscCall(SGNNetCDFOpenLocal(layout->path, &layout->id));
  if (!nc_inq_attlen(layout->id, NC_GLOBAL, "title", &length) && length < sizeof found)
    (void)nc_get_att_text(layout->id, NC_GLOBAL, "title", found);
  if (!nc_inq_attlen(layout->id, NC_GLOBAL, "sgn_format_version", &length) && length == 1)
    (void)nc_get_att_int(layout->id, NC_GLOBAL, "sgn_format_version", &version);
  SGNRequire(version <= SGN_FORMAT_VERSION, PETSC_COMM_SELF,
             "'%.300s' has format version %d, and this sgn reads version %d; use a newer sgn", layout->path, version,
             SGN_FORMAT_VERSION);
  SGNCallNetCDF(layout, nc_inq_format(layout->id, &format));
  SGNRequire(version > 0 && format == NC_FORMAT_64BIT_OFFSET && !strcmp(found, title), PETSC_COMM_SELF,
             "'%.300s' is not an %s as the program writes it; %s", layout->path, title, cure);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLayoutCheckGrid(const SGNLayout *layout, const SGNBox *box)
{
  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < 2; axis++) {
    size_t length = 1;
    int dimension;

    if (!nc_inq_dimid(layout->id, axes[axis], &dimension))
      SGNCallNetCDF(layout, nc_inq_dimlen(layout->id, dimension, &length));
    if (length != (size_t)box->n[axis]) SGNCallNetCDF(layout, NC_EDIMSIZE);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
