#include "io/field_file.h"

#include "io/netcdf_layout.h"
#include "io/output_path.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <unistd.h>

#define FOREIGN_CURE "a restart cannot continue it, so name another -sgn_output"
#define IDENTITY "run_identity"

struct _n_SGNFieldFile {
  SGNLayout layout;
  SGNBox box;
  size_t records;
};

typedef struct {
  const char *name, *long_name, *standard_name, *units;
} Description;

static const Description fields[SGN_VARIABLES] = {
    {"depth", "still water depth", "sea_floor_depth_below_mean_sea_level", "m"},
    {"shelf", "1 where land or shallows became an absorbing shelf", NULL, "1"},
    {"zeta_max", "greatest surface elevation in the time window", NULL, "m"},
    {"wave_height", "highest minus lowest surface in the time window", NULL, "m"},
    {"zeta", "surface elevation", "sea_surface_height_above_mean_sea_level", "m"},
    {"u", "depth-averaged velocity along x", "barotropic_sea_water_x_velocity", "m s-1"},
    {"v", "depth-averaged velocity along y", "barotropic_sea_water_y_velocity", "m s-1"}};

/* The totals are per unit density, and in 1D per unit width: units[0] is for 1D, units[1] for 2D. The time ends
 * a record, so in a file that was cut short the times of the lost records read as 0. It has no date, so in CF's
 * terms it is no time coordinate, and must not have the attribute `axis`. */
enum { MASS, MOMENTUM_X, MOMENTUM_Y, ENERGY, TIME, SERIES };
static const struct {
  const char *name, *long_name, *units[2];
} series[SERIES] = {{"mass", "integral of the surface elevation", {"m2", "m3"}},
                    {"momentum_x", "integral of G u along x", {"m3 s-1", "m4 s-1"}},
                    {"momentum_y", "integral of G u along y", {"m3 s-1", "m4 s-1"}},
                    {"energy", "total energy per unit density", {"m4 s-2", "m5 s-2"}},
                    {"time", "time", {"s", "s"}}};

static const Description geographic[2] = {{"lon", "longitude", "longitude", "degrees_east"},
                                          {"lat", "latitude", "latitude", "degrees_north"}};

static PetscErrorCode DefineLine(const SGNLayout *layout, int dimension, Description description, int *variable)
{
  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_def_var(layout->id, description.name, NC_DOUBLE, 1, &dimension, variable));
  PetscCall(SGNLayoutPutText(layout, *variable, "long_name", description.long_name));
  if (description.standard_name)
    PetscCall(SGNLayoutPutText(layout, *variable, "standard_name", description.standard_name));
  PetscCall(SGNLayoutPutText(layout, *variable, "units", description.units));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DefineField(SGNFieldFile file, const SGNFieldFileContents *contents, int time, SGNVariable which)
{
  const SGNLayout *layout = &file->layout;
  const Description *field = &fields[which];
  int variable;

  PetscFunctionBegin;
  PetscCall(SGNLayoutDefineField(layout, &file->box, time, field->name, field->long_name, field->units, &variable));
  if (field->standard_name) PetscCall(SGNLayoutPutText(layout, variable, "standard_name", field->standard_name));
  if (contents->degrees[0])
    PetscCall(SGNLayoutPutText(layout, variable, "coordinates", contents->degrees[1] ? "lat lon" : "lon"));
  if (which == SGN_VARIABLE_ZETA_MAX || which == SGN_VARIABLE_WAVE_HEIGHT)
    SGNCallNetCDF(layout,
                  nc_put_att_double(layout->id, variable, "_FillValue", NC_DOUBLE, 1, &(double){NC_FILL_DOUBLE}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DefineRecords(SGNFieldFile file, const SGNFieldFileContents *contents)
{
  const SGNLayout *layout = &file->layout;
  int time, variable;

  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_def_dim(layout->id, "time", NC_UNLIMITED, &time));
  PetscCall(DefineField(file, contents, time, SGN_VARIABLE_ZETA));
  PetscCall(DefineField(file, contents, time, SGN_VARIABLE_U));
  if (file->box.dim == 2) PetscCall(DefineField(file, contents, time, SGN_VARIABLE_V));
  for (int i = 0; i < SERIES; i++) {
    const Description line = {series[i].name, series[i].long_name, NULL, series[i].units[file->box.dim == 2]};

    PetscCall(DefineLine(layout, time, line, &variable));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileCreate(const char path[], const SGNBox *box, SGNSettings settings,
                                  const SGNFieldFileContents *contents, SGNFieldFile *file)
{
  char resolved[PETSC_MAX_PATH_LEN];
  int degrees[2] = {0, 0};

  PetscFunctionBegin;
  PetscCall(SGNOutputResolve(path, resolved));
  PetscCall(PetscNew(file));
  SGNLayout *layout = &(*file)->layout;
  layout->path = path;
  (*file)->box = *box;
  PetscCall(SGNLayoutCreate(layout, resolved, SGN_FIELDS_TITLE, box, settings));
  PetscCall(SGNLayoutPutText(layout, NC_GLOBAL, "history", "written by sgn run"));
  if (contents->identity.zeta.count > 0)
    SGNCallNetCDF(layout, nc_put_att_double(layout->id, NC_GLOBAL, IDENTITY, NC_DOUBLE, SGN_IDENTITY_SIZE,
                                            (const PetscReal *)&contents->identity));
  for (int axis = 0; axis < 2; axis++)
    if (contents->degrees[axis]) PetscCall(DefineLine(layout, layout->grid[axis], geographic[axis], &degrees[axis]));
  PetscCall(DefineField(*file, contents, -1, SGN_VARIABLE_DEPTH));
  if (contents->shelf) PetscCall(DefineField(*file, contents, -1, SGN_VARIABLE_SHELF));
  if (contents->maps) {
    PetscCall(DefineField(*file, contents, -1, SGN_VARIABLE_ZETA_MAX));
    PetscCall(DefineField(*file, contents, -1, SGN_VARIABLE_WAVE_HEIGHT));
  }
  if (contents->records) PetscCall(DefineRecords(*file, contents));
  PetscCall(SGNLayoutEndDefinitions(layout, box));
  for (int axis = 0; axis < 2; axis++)
    if (contents->degrees[axis])
      SGNCallNetCDF(layout, nc_put_var_double(layout->id, degrees[axis], contents->degrees[axis]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileInspect(const char path[], PetscReal until, SGNSettings saved, SGNRunIdentity *identity,
                                   SGNRecordCount *count)
{
  SGNLayout layout = {.path = path};
  size_t records = 0, kept = 0, length;
  int dimension, variable = 0;

  PetscFunctionBegin;
  PetscCall(SGNLayoutOpen(&layout, SGN_FIELDS_TITLE, FOREIGN_CURE));
  PetscCall(SGNLayoutGetOptions(&layout, saved));
  if (!nc_inq_attlen(layout.id, NC_GLOBAL, IDENTITY, &length) && length == SGN_IDENTITY_SIZE)
    SGNCallNetCDF(&layout, nc_get_att_double(layout.id, NC_GLOBAL, IDENTITY, (PetscReal *)identity));
  if (!nc_inq_dimid(layout.id, "time", &dimension)) {
    SGNCallNetCDF(&layout, nc_inq_dimlen(layout.id, dimension, &records));
    SGNCallNetCDF(&layout, nc_inq_varid(layout.id, "time", &variable));
  }
  for (; kept < records; kept++) {
    PetscReal time;

    SGNCallNetCDF(&layout, nc_get_var1_double(layout.id, variable, &kept, &time));
    if (time > until || (kept && !(time > count->last_time))) break;
    if (!kept) count->first_time = time;
    count->last_time = time;
  }
  count->kept = (PetscInt64)kept;
  count->dropped = (PetscInt64)(records - kept);
  SGNCallNetCDF(&layout, nc_close(layout.id));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileRead(const char path[], const SGNBox *box, const char name[], PetscInt64 record,
                                size_t count, PetscReal values[])
{
  SGNLayout layout = {.path = path};
  size_t start[3] = {(size_t)PetscMax(record, 0), 0, 0}, counts[3] = {1, 1, 1};
  int variable, rank, dimensions[3];

  PetscFunctionBegin;
  PetscCall(SGNLayoutOpen(&layout, SGN_FIELDS_TITLE, FOREIGN_CURE));
  PetscCall(SGNLayoutCheckGrid(&layout, box));
  SGNCallNetCDF(&layout, nc_inq_varid(layout.id, name, &variable));
  SGNCallNetCDF(&layout, nc_inq_varndims(layout.id, variable, &rank));
  SGNCallNetCDF(&layout, rank <= 3 ? nc_inq_vardimid(layout.id, variable, dimensions) : NC_EDIMSIZE);
  for (int i = record >= 0; i < rank && i < 3; i++)
    SGNCallNetCDF(&layout, nc_inq_dimlen(layout.id, dimensions[i], &counts[i]));
  if (counts[0] * counts[1] * counts[2] != count) SGNCallNetCDF(&layout, NC_EDIMSIZE);
  SGNCallNetCDF(&layout, nc_get_vara_double(layout.id, variable, start, counts, values));
  SGNCallNetCDF(&layout, nc_close(layout.id));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* NetCDF has no call that removes records. In the classic format their number is the big-endian word after the four
 * magic bytes, and whatever follows the last is ignored. */
static PetscErrorCode SetRecordCount(const char path[], PetscInt64 records)
{
  const uint32_t word = htonl((uint32_t)records);
  const int descriptor = open(path, O_WRONLY);

  PetscFunctionBegin;
  SGNCheckWritten(descriptor >= 0, path);
  const ssize_t written = pwrite(descriptor, &word, sizeof word, 4);
  SGNCheckWritten(close(descriptor) == 0 && written == sizeof word, path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool SGNFieldFileHasRecords(const char path[])
{
  FILE *stream = SGNOutputHasContent(path) ? fopen(path, "rb") : NULL;
  uint32_t words[2] = {0, 0};

  if (!stream) return PETSC_FALSE;
  const size_t count = fread(words, sizeof *words, 2, stream);
  (void)fclose(stream);
  return (PetscBool)(count == 2 && !memcmp(words, "CDF\2", sizeof *words) && words[1] != 0);
}

PetscErrorCode SGNFieldFileContinue(const char path[], const SGNBox *box, SGNSettings settings, PetscInt64 records,
                                    SGNFieldFile *file)
{
  char resolved[PETSC_MAX_PATH_LEN];
  size_t buffer = SGNLayoutBufferSize(box);
  int old_mode;

  PetscFunctionBegin;
  PetscCall(SGNOutputResolve(path, resolved));
  PetscCall(SetRecordCount(path, records));
  PetscCall(PetscNew(file));
  **file = (struct _n_SGNFieldFile){{.path = path, .writing = PETSC_TRUE}, *box, (size_t)records};
  SGNLayout *layout = &(*file)->layout;
  SGNCallNetCDF(layout, nc__open(resolved, NC_WRITE, &buffer, &layout->id));
  SGNCallNetCDF(layout, nc_set_fill(layout->id, NC_NOFILL, &old_mode));
  SGNCallNetCDF(layout, nc_redef(layout->id));
  PetscCall(SGNLayoutPutOptions(layout, settings));
  SGNCallNetCDF(layout, nc_enddef(layout->id));
  SGNCallNetCDF(layout, nc_sync(layout->id));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFilePut(SGNFieldFile file, SGNVariable variable, const PetscReal values[])
{
  const SGNLayout *layout = &file->layout;
  const size_t nx = (size_t)file->box.n[0], ny = (size_t)file->box.n[1];
  const size_t start[] = {file->records, 0, 0}, count[] = {1, file->box.dim == 2 ? ny : nx, nx};
  PetscReal *missing = NULL;
  int id;

  PetscFunctionBegin;
  if (!values) {
    PetscCall(PetscMalloc1(nx * ny, &missing));
    for (size_t i = 0; i < nx * ny; i++) missing[i] = NC_FILL_DOUBLE;
    values = missing;
  }
  SGNCallNetCDF(layout, nc_inq_varid(layout->id, fields[variable].name, &id));
  if (variable < SGN_VARIABLE_ZETA) SGNCallNetCDF(layout, nc_put_var_double(layout->id, id, values));
  else SGNCallNetCDF(layout, nc_put_vara_double(layout->id, id, start, count, values));
  PetscCall(PetscFree(missing));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileEndRecord(SGNFieldFile file, const SGNTotals *totals)
{
  const SGNLayout *layout = &file->layout;
  const PetscReal values[SERIES] = {totals->mass, totals->momentum[0], totals->momentum[1], totals->energy,
                                    totals->time};

  PetscFunctionBegin;
  for (int i = 0; i < SERIES; i++) {
    int variable;

    SGNCallNetCDF(layout, nc_inq_varid(layout->id, series[i].name, &variable));
    SGNCallNetCDF(layout, nc_put_var1_double(layout->id, variable, &file->records, &values[i]));
  }
  /* The sync writes the count after the data, unless the file is so short that both share a buffer: then a full disk
   * could keep the count and lose the data. */
  const int status = nc_sync(layout->id);
  if (status) PetscCall(SetRecordCount(layout->path, (PetscInt64)file->records));
  SGNCallNetCDF(layout, status);
  file->records++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileClose(SGNFieldFile *file)
{
  PetscFunctionBegin;
  if (!*file) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallNetCDF(&(*file)->layout, nc_close((*file)->layout.id));
  PetscCall(PetscFree(*file));
  PetscFunctionReturn(PETSC_SUCCESS);
}
