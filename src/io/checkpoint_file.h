/* The NetCDF file of a checkpoint: the options, some named numbers, and a sequence of fields of which the first two
 * are the depth and zeta. Numbers and fields carry checksums. One rank uses it, with arrays of the whole grid. */
#ifndef SGN_CHECKPOINT_FILE_H
#define SGN_CHECKPOINT_FILE_H

#include "base/box.h"
#include "base/settings.h"

/* A table of these ends with a NULL name. */
typedef struct {
  const char *name;
  size_t count;
  PetscReal *values;
} SGNCheckpointEntry;

typedef struct _n_SGNCheckpointFile *SGNCheckpointFile;

/* Checks that a checkpoint can be written, and changes nothing. */
PetscErrorCode SGNCheckpointFileCheck(const char path[]);

/* Starts a new checkpoint beside the old. The path must outlive the file. */
PetscErrorCode SGNCheckpointFileCreate(const char path[], const SGNBox *box, SGNSettings settings,
                                       const SGNCheckpointEntry entries[], PetscInt fields, SGNCheckpointFile *file);
PetscErrorCode SGNCheckpointFilePut(SGNCheckpointFile file, PetscInt index, const PetscReal values[]);

/* Puts the new checkpoint in the old one's place, in one atomic step, and frees the object. */
PetscErrorCode SGNCheckpointFileCommit(SGNCheckpointFile *file);

/* Records the checkpoint's options in saved, and fills the entries. */
PetscErrorCode SGNCheckpointFileOpen(const char path[], const SGNBox *box, SGNSettings saved,
                                     const SGNCheckpointEntry entries[], SGNCheckpointFile *file);
PetscErrorCode SGNCheckpointFileGet(SGNCheckpointFile file, PetscInt index, PetscReal values[]);

/* Closes a checkpoint that was read, or removes a new one that was not committed. */
PetscErrorCode SGNCheckpointFileDestroy(SGNCheckpointFile *file);

/* The checksum of any file's bytes, by which a restart knows that an input is still the same. */
PetscErrorCode SGNCheckpointFileDigest(const char path[], PetscReal *digest);

#endif
