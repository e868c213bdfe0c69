#include "io/checkpoint_file.h"

#include "io/netcdf_layout.h"
#include "io/output_path.h"

#include <unistd.h>

enum { NAMED_FIELDS = 2 };
static const char *const variables[NAMED_FIELDS + 1] = {"depth", "zeta", "state"};

struct _n_SGNCheckpointFile {
  SGNLayout layout;
  SGNBox box;
  char target[PETSC_MAX_PATH_LEN], partial[PETSC_MAX_PATH_LEN + sizeof SGN_PARTIAL_SUFFIX];
};

/* The classic format reads a file that was cut short as zeros, and notices no damage. So each 64-bit word w goes into
 * s = (s ^ w) * 0x100000001b3, s ^= s >> 32, from s = 1; the checksum is the low 52 bits, which a double holds. */
static uint64_t Mix(uint64_t sum, uint64_t word)
{
  sum = (sum ^ word) * 0x100000001b3U;
  return sum ^ (sum >> 32U);
}

static uint64_t MixReals(uint64_t sum, size_t count, const PetscReal values[])
{
  for (size_t i = 0; i < count; i++) {
    uint64_t word;

    memcpy(&word, &values[i], sizeof word);
    sum = Mix(sum, word);
  }
  return sum;
}

static PetscReal Checksum(uint64_t sum)
{
  return (PetscReal)(sum & 0xfffffffffffffU);
}

static PetscReal EntriesChecksum(const SGNCheckpointEntry entries[])
{
  uint64_t sum = 1;

  for (const SGNCheckpointEntry *entry = entries; entry->name; entry++)
    if (!entry->optional) sum = MixReals(sum, entry->count, entry->values);
  return Checksum(sum);
}

/* Returns an optional entry's checksum, and the name of the attribute for it. */
static PetscReal OwnChecksum(const SGNCheckpointEntry *entry, char name[NC_MAX_NAME])
{
  (void)snprintf(name, NC_MAX_NAME, "checksum_%s", entry->name);
  return Checksum(MixReals(1, entry->count, entry->values));
}

static PetscReal FieldChecksum(SGNCheckpointFile file, const PetscReal values[])
{
  return Checksum(MixReals(1, (size_t)file->box.n[0] * (size_t)file->box.n[1], values));
}

PetscErrorCode SGNCheckpointFileDigest(const char path[], PetscReal *digest)
{
  FILE *stream = fopen(path, "rb");
  uint64_t sum = 1;

  PetscFunctionBegin;
  SGNRequire(stream, PETSC_COMM_SELF, "cannot read '%.300s': %s; check the name", path, strerror(errno));
  for (int c = getc(stream); c != EOF; c = getc(stream)) sum = Mix(sum, (uint64_t)c);
  (void)fclose(stream);
  *digest = Checksum(sum);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetPaths(SGNCheckpointFile file, const char path[])
{
  PetscFunctionBegin;
  file->layout.path = path;
  PetscCall(SGNOutputResolve(path, file->target));
  (void)snprintf(file->partial, sizeof file->partial, "%s" SGN_PARTIAL_SUFFIX, file->target);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileLock(const char path[], PetscBool create, SGNCheckpointLock *lock)
{
  struct _n_SGNCheckpointFile file;

  PetscFunctionBegin;
  PetscCall(SetPaths(&file, path));
  PetscCall(SGNOutputLockAcquire(path, PETSC_FALSE, &lock->whole));
  PetscCall(SGNOutputLockAcquire(file.partial, create, &lock->partial));
  PetscCall(SGNOutputLockAcquire(path, PETSC_FALSE, &lock->whole)); /* a run may have renamed its first just now */
  if (access(path, F_OK) == 0) PetscCall(SGNOutputCheck(path, PETSC_FALSE));
  PetscCall(SGNOutputCheck(file.partial, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileRemove(const char path[], SGNCheckpointLock *lock)
{
  char resolved[PETSC_MAX_PATH_LEN];

  PetscFunctionBegin;
  PetscCall(SGNOutputResolve(path, resolved));
  SGNCheckWritten(unlink(resolved) == 0 || errno == ENOENT, path);
  PetscCall(SGNOutputLockRelease(&lock->whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PutEntry(const SGNLayout *layout, const SGNCheckpointEntry *entry)
{
  char name[NC_MAX_NAME];
  const PetscReal checksum = OwnChecksum(entry, name);

  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_put_att_double(layout->id, NC_GLOBAL, entry->name, NC_DOUBLE, entry->count, entry->values));
  if (entry->optional) SGNCallNetCDF(layout, nc_put_att_double(layout->id, NC_GLOBAL, name, NC_DOUBLE, 1, &checksum));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileCreate(const char path[], const SGNBox *box, SGNSettings settings,
                                       const SGNCheckpointEntry entries[], PetscInt fields, const char names[],
                                       SGNCheckpointFile *file)
{
  const PetscReal checksum = EntriesChecksum(entries);
  int all, state, variable;

  PetscFunctionBegin;
  PetscCall(PetscNew(file));
  SGNLayout *layout = &(*file)->layout;
  (*file)->box = *box;
  PetscCall(SetPaths(*file, path));
  PetscCall(SGNLayoutCreate(layout, (*file)->partial, SGN_CHECKPOINT_TITLE, box, settings));
  for (const SGNCheckpointEntry *entry = entries; entry->name; entry++) PetscCall(PutEntry(layout, entry));
  SGNCallNetCDF(layout, nc_put_att_double(layout->id, NC_GLOBAL, "checksum", NC_DOUBLE, 1, &checksum));
  SGNCallNetCDF(layout, nc_def_dim(layout->id, "field", (size_t)fields, &all));
  SGNCallNetCDF(layout, nc_def_var(layout->id, "checksums", NC_DOUBLE, 1, &all, &variable));
  /* The format limits the size of a variable, but along the unlimited dimension only that of each record. */
  SGNCallNetCDF(layout, nc_def_dim(layout->id, "part", NC_UNLIMITED, &state));
  PetscCall(SGNLayoutDefineField(layout, box, -1, variables[0], "still water depth", "m", &variable));
  PetscCall(SGNLayoutDefineField(layout, box, -1, variables[1], "surface elevation", "m", &variable));
  PetscCall(
      SGNLayoutDefineField(layout, box, state, variables[2], "evolved vector, history and maps", NULL, &variable));
  PetscCall(SGNLayoutPutText(layout, NC_GLOBAL, "names", names));
  PetscCall(SGNLayoutEndDefinitions(layout, box));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  int variable, checksums;
  size_t index, start[3], count[3];
} Slab;

static PetscErrorCode Locate(SGNCheckpointFile file, PetscInt index, Slab *slab)
{
  const SGNLayout *layout = &file->layout;
  int rank = 0, found;

  PetscFunctionBegin;
  *slab = (Slab){.index = (size_t)index};
  if (index >= NAMED_FIELDS) {
    slab->start[0] = (size_t)(index - NAMED_FIELDS);
    slab->count[rank++] = 1;
  }
  if (file->box.dim == 2) slab->count[rank++] = (size_t)file->box.n[1];
  slab->count[rank++] = (size_t)file->box.n[0];
  SGNCallNetCDF(layout, nc_inq_varid(layout->id, variables[PetscMin(index, NAMED_FIELDS)], &slab->variable));
  SGNCallNetCDF(layout, nc_inq_varndims(layout->id, slab->variable, &found));
  if (found != rank) SGNCallNetCDF(layout, NC_EDIMSIZE);
  SGNCallNetCDF(layout, nc_inq_varid(layout->id, "checksums", &slab->checksums));
  SGNCallNetCDF(layout, nc_inq_varndims(layout->id, slab->checksums, &found));
  if (found != 1) SGNCallNetCDF(layout, NC_EDIMSIZE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFilePut(SGNCheckpointFile file, PetscInt index, const PetscReal values[])
{
  const SGNLayout *layout = &file->layout;
  const PetscReal checksum = FieldChecksum(file, values);
  Slab slab;

  PetscFunctionBegin;
  PetscCall(Locate(file, index, &slab));
  SGNCallNetCDF(layout, nc_put_vara_double(layout->id, slab.variable, slab.start, slab.count, values));
  SGNCallNetCDF(layout, nc_put_var1_double(layout->id, slab.checksums, &slab.index, &checksum));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileCommit(SGNCheckpointFile *file, SGNCheckpointLock *lock)
{
  const SGNLayout *layout = &(*file)->layout;

  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_sync(layout->id));
  SGNCallNetCDF(layout, nc_close(layout->id));
  PetscCall(SGNOutputSync((*file)->partial));
  PetscCall(SGNOutputLockAcquire((*file)->partial, PETSC_FALSE, &lock->partial));
  SGNCheckWritten(rename((*file)->partial, (*file)->target) == 0, layout->path);
  PetscCall(SGNOutputLockRelease(&lock->whole));
  *lock = (SGNCheckpointLock){.whole = lock->partial};
  PetscCall(PetscFree(*file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetEntry(const SGNLayout *layout, const SGNCheckpointEntry *entry)
{
  size_t count;

  PetscFunctionBegin;
  SGNCallNetCDF(layout, nc_inq_attlen(layout->id, NC_GLOBAL, entry->name, &count));
  if (count != entry->count) SGNCallNetCDF(layout, NC_EATTMETA);
  SGNCallNetCDF(layout, nc_get_att_double(layout->id, NC_GLOBAL, entry->name, entry->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Verify(SGNCheckpointFile file, PetscReal computed, PetscReal stored)
{
  PetscFunctionBegin;
  SGNRequire(computed == stored, PETSC_COMM_SELF,
             "'%.300s' is damaged or cut short (a checksum does not match); use another copy", file->layout.path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetOptionalEntry(SGNCheckpointFile file, const SGNCheckpointEntry *entry)
{
  char name[NC_MAX_NAME];
  PetscReal stored = 0;

  PetscFunctionBegin;
  if (nc_inq_attid(file->layout.id, NC_GLOBAL, entry->name, NULL)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(GetEntry(&file->layout, entry));
  const PetscReal computed = OwnChecksum(entry, name);
  PetscCall(GetEntry(&file->layout, &(SGNCheckpointEntry){name, 1, &stored, PETSC_FALSE}));
  PetscCall(Verify(file, computed, stored));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileOpen(const char path[], const SGNBox *box, SGNSettings saved,
                                     const SGNCheckpointEntry entries[], SGNCheckpointFile *file)
{
  PetscReal checksum = 0;

  PetscFunctionBegin;
  PetscCall(PetscNew(file));
  SGNLayout *layout = &(*file)->layout;
  layout->path = path;
  (*file)->box = *box;
  PetscCall(SGNLayoutOpen(layout, SGN_CHECKPOINT_TITLE,
                          "give -sgn_restart a file of -sgn_checkpoint, or this one to -sgn_initial_file"));
  PetscCall(SGNLayoutGetOptions(layout, saved));
  for (const SGNCheckpointEntry *entry = entries; entry->name; entry++)
    PetscCall(entry->optional ? GetOptionalEntry(*file, entry) : GetEntry(layout, entry));
  PetscCall(GetEntry(layout, &(SGNCheckpointEntry){"checksum", 1, &checksum, PETSC_FALSE}));
  PetscCall(Verify(*file, EntriesChecksum(entries), checksum));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileGet(SGNCheckpointFile file, PetscInt index, PetscReal values[])
{
  const SGNLayout *layout = &file->layout;
  PetscReal checksum;
  Slab slab;

  PetscFunctionBegin;
  PetscCall(SGNLayoutCheckGrid(layout, &file->box));
  PetscCall(Locate(file, index, &slab));
  SGNCallNetCDF(layout, nc_get_vara_double(layout->id, slab.variable, slab.start, slab.count, values));
  SGNCallNetCDF(layout, nc_get_var1_double(layout->id, slab.checksums, &slab.index, &checksum));
  PetscCall(Verify(file, FieldChecksum(file, values), checksum));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileFind(SGNCheckpointFile file, const char name[], PetscInt *place)
{
  char names[SGN_CHECKPOINT_NAMES_SIZE] = "zeta_highest zeta_lowest zeta_older zeta_newer"; /* if the file has none */
  char *rest = NULL;
  size_t length;

  PetscFunctionBegin;
  if (!nc_inq_attlen(file->layout.id, NC_GLOBAL, "names", &length)) {
    SGNCallNetCDF(&file->layout,
                  length < sizeof names ? nc_get_att_text(file->layout.id, NC_GLOBAL, "names", names) : NC_EATTMETA);
    names[length] = '\0';
  }
  const char *word = strtok_r(names, " ", &rest);
  for (*place = 0; word && strcmp(word, name) != 0; word = strtok_r(NULL, " ", &rest)) ++*place;
  if (!word) *place = -1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointFileDestroy(SGNCheckpointFile *file)
{
  PetscFunctionBegin;
  if (!*file) PetscFunctionReturn(PETSC_SUCCESS);
  (void)nc_abort((*file)->layout.id);
  if ((*file)->layout.writing) (void)unlink((*file)->partial);
  PetscCall(PetscFree(*file));
  PetscFunctionReturn(PETSC_SUCCESS);
}
