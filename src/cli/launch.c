#include "cli/launch.h"

#include "base/clock.h"

#include <signal.h>
#include <time.h>

/* How long a rank that failed waits for the others, in seconds. Each of the first ranks waits a little longer than
 * the one before, so that only one of them speaks. */
static const double wait_seconds = 5, extra_seconds_per_rank = 0.25;
enum { STAGGERED_RANKS = 40 };

int SGNLaunchRank(void)
{
  static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID", "ALPS_APP_PE"};

  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    const char *rank = getenv(names[i]);

    if (rank) return (int)strtol(rank, NULL, 10);
  }
  return -1;
}

MPI_Comm SGNLaunchBegin(void)
{
  MPI_Comm comm;
  int provided;

  /* A lone process needs no helper daemon, no network and no survey of the machine's devices, on which Open MPI
   * would spend most of a second. Nor does it need a session folder: all lone processes would share one, and remove it
   * under each other. Without the plug-ins for devices and for many ranks, a short run is 4% quicker. What the user has
   * set stays. */
  if (SGNLaunchRank() < 0) {
    (void)setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    (void)setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    (void)setenv("OMPI_MCA_pml", "ob1", 0);
    (void)setenv("OMPI_MCA_btl", "self", 0);
    (void)setenv("OMPI_MCA_coll", "^adapt,han,inter,monitoring,sm,sync,tuned", 0);
    (void)setenv("HWLOC_COMPONENTS", "no_os,stop", 0);
    (void)setenv("HWLOC_PLUGINS_PATH", "", 0);
  }
  /* Let a write fail with an error, rather than kill the program. */
  (void)signal(SIGPIPE, SIG_IGN);
  (void)signal(SIGXFSZ, SIG_IGN);
  (void)MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  (void)MPI_Comm_dup(MPI_COMM_WORLD, &comm);
  return comm;
}

static SGNExitStatus StatusOf(PetscErrorCode code)
{
  if (code == PETSC_ERR_USER_INPUT) return SGN_EXIT_BAD_INPUT;
  if (code == PETSC_ERR_FILE_OPEN || code == PETSC_ERR_FILE_WRITE) return SGN_EXIT_OUTPUT_FAILED;
  return code ? SGN_EXIT_COMPUTATION_FAILED : SGN_EXIT_DONE;
}

static void Print(const SGNFailure *failure)
{
  (void)fflush(stdout);
  (void)fprintf(stderr, "sgn: %s\n", failure->message);
}

/* Returns false if the time ran out. */
static PetscBool TimedBarrier(MPI_Comm comm, double seconds)
{
  const double deadline = SGNWallTime() + seconds;
  MPI_Request request;
  int met = 0;

  (void)MPI_Ibarrier(comm, &request);
  while (MPI_Test(&request, &met, MPI_STATUS_IGNORE) == MPI_SUCCESS && !met && SGNWallTime() < deadline)
    (void)nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
  return (PetscBool)(met != 0);
}

SGNExitStatus SGNLaunchEnd(MPI_Comm comm, SGNFailure *failure)
{
  int rank, size, status = (int)StatusOf(failure->code);

  (void)MPI_Comm_rank(comm, &rank);
  (void)MPI_Comm_size(comm, &size);
  if (!TimedBarrier(comm,
                    status ? wait_seconds + extra_seconds_per_rank * PetscMin(rank, STAGGERED_RANKS) : INFINITY)) {
    Print(failure);
    (void)MPI_Abort(MPI_COMM_WORLD, status);
  }
  int reporter = status ? rank : size;
  (void)MPI_Allreduce(MPI_IN_PLACE, &reporter, 1, MPI_INT, MPI_MIN, comm);
  if (reporter == rank) Print(failure);
  if (reporter < size) (void)MPI_Bcast(&status, 1, MPI_INT, reporter, comm);
  (void)fflush(NULL);
  (void)MPI_Comm_free(&comm);
  (void)MPI_Finalize();
  return (SGNExitStatus)status;
}
