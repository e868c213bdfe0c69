/* A state in a NetCDF file, the program's own or anyone's: zeta and perhaps u and v, on ([time,] [y,] x).
 * One rank reads it. */
#ifndef SGN_STATE_FILE_H
#define SGN_STATE_FILE_H

#include "base/base.h"

/* The most values in a field. */
#define SGN_STATE_FILE_LIMIT (1L << 28)

typedef struct _n_SGNStateFile {
  const char *path;
  PetscInt dim, n[2];        /* n[1] is 1 in 1D */
  PetscReal *coordinates[2]; /* ascending, however the file stores them */
  PetscInt records;          /* 1 if there is no time axis */
  PetscReal *times;          /* NULL if the file has none */
  int id, axes[2], time;     /* NetCDF's numbers of the file and its dimensions; -1 for those it lacks */
  PetscBool descending[2];
} * SGNStateFile;

/* The path must outlive the file. */
PetscErrorCode SGNStateFileOpen(const char path[], SGNStateFile *opened);
PetscErrorCode SGNStateFileClose(SGNStateFile *file);

/* Fills n[0] * n[1] values, x running fastest, if the file has this variable. Missing values are refused. */
PetscErrorCode SGNStateFileRead(SGNStateFile file, const char name[], PetscInt record, PetscReal values[],
                                PetscBool *found);

#endif
