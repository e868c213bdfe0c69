/* The program's life under MPI: a quick start, and an end that all ranks agree on. */
#ifndef SGN_LAUNCH_H
#define SGN_LAUNCH_H

#include "base/base.h"

typedef enum {
  SGN_EXIT_DONE,
  SGN_EXIT_CHECK_FAILED,
  SGN_EXIT_BAD_INPUT,
  SGN_EXIT_COMPUTATION_FAILED,
  SGN_EXIT_OUTPUT_FAILED
} SGNExitStatus;

/* The rank that mpiexec, srun or the like gave this process; -1 if there is no launcher. It needs no MPI. */
int SGNLaunchRank(void);

/* Starts MPI, and returns the communicator that SGNLaunchEnd needs. */
MPI_Comm SGNLaunchBegin(void);

/* Prints the failure, if any rank has one, once. Ends MPI and returns the exit status. If some ranks never get here,
 * as when they wait for one that failed, it aborts them. */
SGNExitStatus SGNLaunchEnd(MPI_Comm comm, SGNFailure *failure);

#endif
