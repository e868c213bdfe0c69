/* The subcommand run: the time loop, with its outputs, checkpoints and progress. */
#ifndef SGN_RUN_H
#define SGN_RUN_H

#include "driver/handle.h"

extern const SGNOption SGNRunOptions[];

typedef struct {
  PetscErrorCode (*check)(SGN sgn); /* called once every option is read, and before any file is written */
  double started;                   /* when the program did, by SGNWallTime */
  PetscBool terminal;               /* whether progress may overwrite its own line */
} SGNRunContext;

/* Takes a problem fresh from SGNCreate. */
PetscErrorCode SGNRun(SGN sgn, const SGNRunContext *context);

#endif
