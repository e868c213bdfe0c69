/* The paths of files that are written. Nothing here communicates. */
#ifndef SGN_OUTPUT_PATH_H
#define SGN_OUTPUT_PATH_H

#include "base/base.h"

#include <errno.h>

/* The version of the layouts of all files that are written. */
enum { SGN_FORMAT_VERSION = 1 };

/* Added to the name of a file while its replacement is being written. */
#define SGN_PARTIAL_SUFFIX ".partial"

/* Raises PETSC_ERR_FILE_WRITE for a value of errno. */
PetscErrorCode SGNOutputFailure(const char path[], int error);

/* The condition is the success of a call that sets errno. */
#define SGNCheckWritten(condition, path)                                                                               \
  do {                                                                                                                 \
    if (!(condition)) PetscCall(SGNOutputFailure(path, errno));                                                        \
  } while (0)

/* The absolute name, free of links, of a file that need not exist yet. It cannot be mistaken for a URL. */
PetscErrorCode SGNOutputResolve(const char path[], char resolved[PETSC_MAX_PATH_LEN]);

/* Checks that a file can be written, and changes nothing. A pipe or a device will do only for a stream. */
PetscErrorCode SGNOutputCheck(const char path[], PetscBool stream);

/* Whether writing to one path would destroy the other's content, now or once it exists. */
PetscErrorCode SGNOutputIsSameFile(const char first[], const char second[], PetscBool *same);

/* Whether there is a regular file with something in it. */
PetscBool SGNOutputHasContent(const char path[]);

/* The bytes that a file may grow to, on its disk. */
PetscErrorCode SGNOutputRoom(const char path[], PetscReal *bytes);

/* Waits until what was written to a regular file has reached the disk. */
PetscErrorCode SGNOutputSync(const char path[]);

#endif
