/* What the time loop shows the user, and how the user stops it. */
#ifndef SGN_PROGRESS_H
#define SGN_PROGRESS_H

#include "base/base.h"

typedef struct {
  MPI_Comm comm;
  PetscBool root, parallel, terminal, shown;
  PetscReal first_time, final_time;
  double started, next_line, next_flush; /* by SGNWallTime */
} SGNProgress;

/* What the loop must do next; it is the same on every rank. */
typedef struct {
  int stop;  /* the signal that asked for it, or 0 */
  int flush; /* 1 if buffered output has waited long enough */
} SGNRequest;

/* Seconds on a clock that never jumps. It needs no MPI. */
double SGNWallTime(void);

/* From now on SIGINT, SIGTERM, SIGHUP and SIGUSR1 only ask the loop to stop. */
void SGNProgressCatchSignals(void);
const char *SGNProgressSignalName(int signal);

PetscErrorCode SGNProgressStart(MPI_Comm comm, PetscBool terminal, PetscReal time, PetscReal final_time,
                                SGNProgress *progress);

/* Collective. Call it between steps: it costs one reading of the clock, and one small reduction on several ranks. */
PetscErrorCode SGNProgressPoll(SGNProgress *progress, PetscReal time, PetscInt steps, SGNRequest *request);

/* Wipes the progress line. */
void SGNProgressEnd(SGNProgress *progress);

/* As "42 s", "3 min 20 s" or "5 h 02 min". */
enum { SGN_DURATION_SIZE = 48 };
const char *SGNFormatDuration(double seconds, char text[SGN_DURATION_SIZE]);

#endif
