/* What a run shows the user, and how the user stops it. */
#ifndef SGN_PROGRESS_H
#define SGN_PROGRESS_H

#include <sgn.h>

typedef struct {
  PetscBool speaks;          /* this rank does */
  PetscBool terminal;        /* a line may overwrite the one before */
  PetscBool shown;           /* one has been */
  double started, next_line; /* by SGNWallTime; 0 until the run is set up */
} SGNProgressLine;

/* The handler for SGNSetProgressHandler, whose context is an SGNProgressLine. From its first call on, SIGINT, SIGTERM,
 * SIGHUP and SIGUSR1 only ask the run to stop. */
const char *SGNShowProgress(const SGNProgress *progress, void *context);

#endif
