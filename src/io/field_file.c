#include "io/field_file.h"

#include "io/netcdf_layout.h"
#include "io/netcdf_mapping.h"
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

/* The time ends a record, so in a file that was cut short the times of the lost records read as 0. It has no date, so
 * in CF's terms it is no time coordinate, and must not have the attribute `axis`. */
static const SGNVariable time_variable = {"time", SGN_RECORD_NUMBER, "time", .units = "s"};
static const SGNVariable geographic[2] = {
    {"lon", .long_name = "longitude", .units = "degrees_east", .standard_name = "longitude"},
    {"lat", .long_name = "latitude", .units = "degrees_north", .standard_name = "latitude"}};

static PetscBool MayBeMissing(const SGNVariable *variable)
{
  return (PetscBool)(variable->may_be_missing || variable->kind == SGN_MAP);
}

/* The dimensions are line alone; or if that is -1, the grid's, after time unless that is -1 too. */
static PetscErrorCode Define(SGNFieldFile file, const SGNVariable *variable, int line, int time, int *id)
{
  const SGNLayout *layout = &file->layout;
  const char *units = file->box.dim == 1 && variable->units_1d ? variable->units_1d : variable->units;

  PetscFunctionBegin;
  if (line < 0) {
    PetscCall(SGNLayoutDefineField(layout, &file->box, time, variable->name, variable->long_name, NULL, id));
  } else {
    SGNCallNetCDF(layout, nc_def_var(layout->id, variable->name, NC_DOUBLE, 1, &line, id));
    PetscCall(SGNLayoutPutText(layout, *id, "long_name", variable->long_name));
  }
  PetscCall(SGNLayoutPutText(layout, *id, "units", units));
  if (variable->standard_name) PetscCall(SGNLayoutPutText(layout, *id, "standard_name", variable->standard_name));
  if (MayBeMissing(variable))
    SGNCallNetCDF(layout, nc_put_att_double(layout->id, *id, "_FillValue", NC_DOUBLE, 1, &(double){NC_FILL_DOUBLE}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DefineVariables(SGNFieldFile file, const SGNFieldFileContents *contents)
{
  const SGNLayout *layout = &file->layout;
  int time = -1, id;

  PetscFunctionBegin;
  for (int i = 0; contents->variables[i]; i++) {
    const SGNVariable *variable = contents->variables[i];
    const PetscBool records = SGNVariableHasRecords(variable),
                    number = (PetscBool)(variable->kind == SGN_RECORD_NUMBER);

    if (records && time < 0) SGNCallNetCDF(layout, nc_def_dim(layout->id, "time", NC_UNLIMITED, &time));
    PetscCall(Define(file, variable, number ? time : -1, records ? time : -1, &id));
    if (contents->degrees[0] && !number)
      PetscCall(SGNLayoutPutText(layout, id, "coordinates", contents->degrees[1] ? "lat lon" : "lon"));
  }
  if (time >= 0) PetscCall(Define(file, &time_variable, time, -1, &id));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileCreate(const char path[], const SGNBox *box, SGNSettings settings,
                                  const SGNFieldFileContents *contents, SGNFieldFile *file)
{
  char resolved[PETSC_MAX_PATH_LEN];
  int degrees[2] = {0, 0}, crs, status;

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
    if (contents->degrees[axis]) PetscCall(Define(*file, &geographic[axis], layout->grid[axis], -1, &degrees[axis]));
  PetscCall(DefineVariables(*file, contents));
  PetscCall(SGNNetCDFPutMapping(layout->id, contents->system, &crs, &status));
  SGNCallNetCDF(layout, status);
  PetscCall(SGNLayoutEndDefinitions(layout, box));
  if (crs >= 0) SGNCallNetCDF(layout, nc_put_var_int(layout->id, crs, &(int){0}));
  for (int axis = 0; axis < 2; axis++)
    if (contents->degrees[axis])
      SGNCallNetCDF(layout, nc_put_var_double(layout->id, degrees[axis], contents->degrees[axis]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Inspect(SGNLayout *layout, PetscReal until, SGNSettings saved, SGNRunIdentity *identity,
                              SGNRecordCount *count)
{
  size_t records = 0, kept = 0, length;
  int dimension, variable = 0;

  PetscFunctionBegin;
  PetscCall(SGNLayoutOpen(layout, SGN_FIELDS_TITLE, FOREIGN_CURE));
  PetscCall(SGNLayoutGetOptions(layout, saved));
  if (!nc_inq_attlen(layout->id, NC_GLOBAL, IDENTITY, &length) && length == SGN_IDENTITY_SIZE)
    SGNCallNetCDF(layout, nc_get_att_double(layout->id, NC_GLOBAL, IDENTITY, (PetscReal *)identity));
  if (!nc_inq_dimid(layout->id, "time", &dimension)) {
    SGNCallNetCDF(layout, nc_inq_dimlen(layout->id, dimension, &records));
    SGNCallNetCDF(layout, nc_inq_varid(layout->id, "time", &variable));
  }
  for (; kept < records; kept++) {
    PetscReal time;

    SGNCallNetCDF(layout, nc_get_var1_double(layout->id, variable, &kept, &time));
    if (time > until || (kept && !(time > count->last_time))) break;
    if (!kept) count->first_time = time;
    count->last_time = time;
  }
  count->kept = (PetscInt64)kept;
  count->dropped = (PetscInt64)(records - kept);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileInspect(const char path[], PetscReal until, SGNSettings saved, SGNRunIdentity *identity,
                                   SGNRecordCount *count)
{
  SGNLayout layout = {.path = path};
  const PetscErrorCode code = Inspect(&layout, until, saved, identity, count);

  (void)nc_close(layout.id);
  return code;
}

static PetscErrorCode Read(SGNLayout *layout, const SGNBox *box, const char name[], PetscInt64 record, size_t count,
                           PetscReal values[])
{
  size_t start[3] = {(size_t)PetscMax(record, 0), 0, 0}, counts[3] = {1, 1, 1};
  int variable, rank, dimensions[3] = {0};

  PetscFunctionBegin;
  PetscCall(SGNLayoutOpen(layout, SGN_FIELDS_TITLE, FOREIGN_CURE));
  PetscCall(SGNLayoutCheckGrid(layout, box));
  SGNCallNetCDF(layout, nc_inq_varid(layout->id, name, &variable));
  SGNCallNetCDF(layout, nc_inq_varndims(layout->id, variable, &rank));
  SGNCallNetCDF(layout, rank <= 3 ? nc_inq_vardimid(layout->id, variable, dimensions) : NC_EDIMSIZE);
  for (int i = record >= 0; i < rank && i < 3; i++)
    SGNCallNetCDF(layout, nc_inq_dimlen(layout->id, dimensions[i], &counts[i]));
  if (counts[0] * counts[1] * counts[2] != count) SGNCallNetCDF(layout, NC_EDIMSIZE);
  SGNCallNetCDF(layout, nc_get_vara_double(layout->id, variable, start, counts, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileRead(const char path[], const SGNBox *box, const char name[], PetscInt64 record,
                                size_t count, PetscReal values[])
{
  SGNLayout layout = {.path = path};
  const PetscErrorCode code = Read(&layout, box, name, record, count, values);

  (void)nc_close(layout.id);
  return code;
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

PetscErrorCode SGNFieldFilePut(SGNFieldFile file, const SGNVariable *variable, PetscReal values[])
{
  const SGNLayout *layout = &file->layout;
  const size_t nx = (size_t)file->box.n[0], ny = (size_t)file->box.n[1];
  const size_t start[] = {file->records, 0, 0}, count[] = {1, file->box.dim == 2 ? ny : nx, nx};
  const size_t size = variable->kind == SGN_RECORD_NUMBER ? 1 : nx * ny;
  int id;

  PetscFunctionBegin;
  if (nc_inq_varid(layout->id, variable->name, &id) == NC_ENOTVAR) PetscFunctionReturn(PETSC_SUCCESS);
  for (size_t i = 0; MayBeMissing(variable) && i < size; i++) values[i] = isnan(values[i]) ? NC_FILL_DOUBLE : values[i];
  SGNCallNetCDF(layout, SGNVariableHasRecords(variable) ? nc_put_vara_double(layout->id, id, start, count, values)
                                                        : nc_put_var_double(layout->id, id, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileEndRecord(SGNFieldFile file, PetscReal time)
{
  const SGNLayout *layout = &file->layout;

  PetscFunctionBegin;
  PetscCall(SGNFieldFilePut(file, &time_variable, &time));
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
  const SGNLayout layout = (*file)->layout;
  PetscCall(PetscFree(*file));
  SGNCallNetCDF(&layout, nc_close(layout.id));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFieldFileAbandon(SGNFieldFile *file)
{
  PetscFunctionBegin;
  if (!*file) PetscFunctionReturn(PETSC_SUCCESS);
  const struct _n_SGNFieldFile last = **file;
  PetscCall(PetscFree(*file));
  if (nc_abort(last.layout.id) != NC_EBADID && SGNFieldFileHasRecords(last.layout.path))
    PetscCall(SetRecordCount(last.layout.path, (PetscInt64)last.records));
  PetscFunctionReturn(PETSC_SUCCESS);
}
