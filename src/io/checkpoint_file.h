/* The NetCDF file of a checkpoint: the options, some named numbers, and a sequence of fields of which the first two
 * are the depth and zeta, and the last may have names. Numbers and fields carry checksums. One rank uses it, with
 * arrays of the whole grid. */
#ifndef SGN_CHECKPOINT_FILE_H
#define SGN_CHECKPOINT_FILE_H

#include "base/box.h"
#include "base/settings.h"
#include "io/output_lock.h"

/* A table of these ends with a NULL name. An optional entry has a checksum of its own, and keeps its values if the file
 * lacks it; the others share one, so their list is fixed for good. */
typedef struct {
  const char *name;
  size_t count;
  PetscReal *values;
  PetscBool optional;
} SGNCheckpointEntry;

/* A run's hold on its checkpoint F. While there is no F the lock is on F.partial, because an empty F would pass for a
 * checkpoint; when that is renamed, its lock goes with it. */
typedef struct {
  SGNOutputLock whole, partial;
} SGNCheckpointLock;

enum { SGN_CHECKPOINT_NAMES_SIZE = 8192 };

typedef struct _n_SGNCheckpointFile *SGNCheckpointFile;

/* Checks that a checkpoint can be written, and locks what exists of it; with create, an empty F.partial too. */
PetscErrorCode SGNCheckpointFileLock(const char path[], PetscBool create, SGNCheckpointLock *lock);

/* Removes a checkpoint that is locked, if there is one. */
PetscErrorCode SGNCheckpointFileRemove(const char path[], SGNCheckpointLock *lock);

/* Starts a new checkpoint beside the old. names are those of the last fields, each followed by a space. The path must
 * outlive the file. */
PetscErrorCode SGNCheckpointFileCreate(const char path[], const SGNBox *box, SGNSettings settings,
                                       const SGNCheckpointEntry entries[], PetscInt fields, const char names[],
                                       SGNCheckpointFile *file);
PetscErrorCode SGNCheckpointFilePut(SGNCheckpointFile file, PetscInt index, const PetscReal values[]);

/* Puts the new checkpoint in the old one's place, in one atomic step, and frees the object. */
PetscErrorCode SGNCheckpointFileCommit(SGNCheckpointFile *file, SGNCheckpointLock *lock);

/* Records the checkpoint's options in saved, and fills the entries. */
PetscErrorCode SGNCheckpointFileOpen(const char path[], const SGNBox *box, SGNSettings saved,
                                     const SGNCheckpointEntry entries[], SGNCheckpointFile *file);
PetscErrorCode SGNCheckpointFileGet(SGNCheckpointFile file, PetscInt index, PetscReal values[]);

/* The place of a field among those with names, or -1 if the file lacks it. */
PetscErrorCode SGNCheckpointFileFind(SGNCheckpointFile file, const char name[], PetscInt *place);

/* Closes a checkpoint that was read, or removes a new one that was not committed. */
PetscErrorCode SGNCheckpointFileDestroy(SGNCheckpointFile *file);

/* The checksum of any file's bytes, by which a restart knows that an input is still the same. */
PetscErrorCode SGNCheckpointFileDigest(const char path[], PetscReal *digest);

#endif
