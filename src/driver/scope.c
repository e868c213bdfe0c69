/* The way into a problem's work, and the ways from there back to the caller. */
#include "driver/handle.h"

PetscErrorCode SGNEnter(SGN sgn)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  if (sgn->entered++) PetscFunctionReturn(PETSC_SUCCESS);
  if (sgn->options.database) PetscCall(PetscOptionsPush(sgn->options.database));
  PetscCall(SGNWarningsRedirect(&sgn->warnings, &sgn->outer_warnings));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLeave(SGN sgn)
{
  PetscFunctionBegin;
  if (--sgn->entered) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNWarningsRedirect(sgn->outer_warnings, &sgn->outer_warnings));
  if (sgn->options.database) PetscCall(PetscOptionsPop());
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc starts its log only if it finds the option as it starts, which is before the cases are read. */
static PetscBool IsLogged(void)
{
  PetscBool found = PETSC_FALSE;

  (void)PetscOptionsHasName(NULL, NULL, "-log_view", &found);
  return found;
}

static PetscErrorCode CheckAndWork(SGN sgn, SGNCommand command, SGNWork work, const void *argument)
{
  PetscFunctionBegin;
  PetscCall(SGNOptionsLoad(&sgn->options, 1U << command));
  PetscCall(SGNOptionsCheckValues(&sgn->options, command));
  if (sgn->options.given && !sgn->options.database && IsLogged()) PetscCall(PetscLogDefaultBegin());
  PetscCall(work(sgn, argument));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPerform(SGN sgn, SGNCommand command, SGNWork work, const void *argument)
{
  SGNFailure failure = {PETSC_SUCCESS, ""};

  PetscFunctionBegin;
  SGNCheckOrder(!sgn->constraint && !sgn->run, sgn,
                "This problem has been set up, or has failed to be; destroy it and create another");
  if (!sgn->options.given) {
    SGNCallWithin(sgn, CheckAndWork(sgn, command, work, argument));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SGNEnter(sgn));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  failure.code = CheckAndWork(sgn, command, work, argument);
  if (failure.code && !sgn->monitor_failed) SGNFailureExplain(&failure);
  PetscCall(PetscPopErrorHandler());
  PetscCall(SGNLeave(sgn));
  const PetscBool everywhere = failure.code == PETSC_ERR_USER_INPUT || failure.code == PETSC_ERR_NOT_CONVERGED;
  PetscCheck(!failure.code, everywhere ? sgn->comm : PETSC_COMM_SELF, failure.code, "%s", failure.message);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCallMonitor(SGN sgn)
{
  PetscReal time;
  PetscInt step;

  PetscFunctionBegin;
  if (!sgn->monitor) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TSGetTime(sgn->control->ts, &time));
  PetscCall(TSGetStepNumber(sgn->control->ts, &step));
  PetscCall(SGNLeave(sgn));
  const PetscErrorCode code = sgn->monitor(sgn, step, time, sgn->monitor_context);
  PetscCall(SGNEnter(sgn));
  sgn->monitor_failed = (PetscBool)(code != PETSC_SUCCESS);
  PetscFunctionReturn(code);
}

PetscErrorCode SGNPoll(SGN sgn, SGNProgress progress, PetscBool *flag)
{
  const char *stop = sgn->progress ? sgn->progress(&progress, sgn->progress_context) : NULL;
  PetscMPIInt rank, size;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(sgn->comm, &rank));
  PetscCallMPI(MPI_Comm_size(sgn->comm, &size));
  int wishes[2] = {stop ? size - rank : 0, flag && *flag};
  if (size > 1) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, wishes, 2, MPI_INT, MPI_MAX, sgn->comm));
  if (flag) *flag = (PetscBool)wishes[1];
  if (!wishes[0] || sgn->stopped_by[0]) PetscFunctionReturn(PETSC_SUCCESS);
  (void)snprintf(sgn->stopped_by, sizeof sgn->stopped_by, "%s", stop && *stop ? stop : "the caller");
  PetscCallMPI(MPI_Bcast(sgn->stopped_by, (int)sizeof sgn->stopped_by, MPI_CHAR, size - wishes[0], sgn->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
