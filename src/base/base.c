#include "base/base.h"

#include <stdarg.h>

/* Deep code warns without knowing its problem, so the sink is an attribute of MPI_COMM_SELF, under this key. */
static int sink_key = MPI_KEYVAL_INVALID;

void SGNRefuse(MPI_Comm comm, int line, const char function[], const char file[], const char format[], ...)
{
  char message[1024];
  va_list arguments;

  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  (void)PetscError(comm, line, function, file, PETSC_ERR_USER_INPUT, PETSC_ERROR_INITIAL, "%s", message);
}

PetscErrorCode SGNFailureHandler(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code,
                                 PetscErrorType type, const char *message, void *context)
{
  SGNFailure *failure = context;

  if (type == PETSC_ERROR_INITIAL) {
    failure->code = code;
    (void)snprintf(failure->message, sizeof failure->message, "%s", message ? message : "");
  }
  return code;
}

PetscErrorCode SGNFailureShare(MPI_Comm comm, SGNFailure *failure)
{
  PetscMPIInt rank, size, first;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &size));
  first = failure->code ? rank : size;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm));
  if (first == size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Bcast(failure, (int)sizeof *failure, MPI_BYTE, first, comm));
  SETERRQ(comm, failure->code, "%s", failure->message);
}

PetscBool SGNIsRoot(MPI_Comm comm)
{
  PetscMPIInt rank = 0;

  (void)MPI_Comm_rank(comm, &rank);
  return rank == 0 ? PETSC_TRUE : PETSC_FALSE;
}

static SGNWarningSink *Sink(void)
{
  SGNWarningSink *sink = NULL;
  int found = 0;

  if (sink_key != MPI_KEYVAL_INVALID) (void)MPI_Comm_get_attr(MPI_COMM_SELF, sink_key, &sink, &found);
  return found ? sink : NULL;
}

PetscErrorCode SGNWarningsRedirect(SGNWarningSink *sink, SGNWarningSink **previous)
{
  PetscFunctionBegin;
  if (sink_key == MPI_KEYVAL_INVALID)
    PetscCallMPI(MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, MPI_COMM_NULL_DELETE_FN, &sink_key, NULL));
  *previous = Sink();
  PetscCallMPI(MPI_Comm_set_attr(MPI_COMM_SELF, sink_key, sink));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWarn(MPI_Comm comm, const char format[], ...)
{
  char message[1024];
  va_list arguments;

  PetscFunctionBegin;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (!SGNIsRoot(comm)) PetscFunctionReturn(PETSC_SUCCESS);
  const SGNWarningSink *sink = Sink();
  if (sink && sink->handler) sink->handler(message, sink->context);
  else (void)fprintf(stderr, "sgn: warning: %s\n", message);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNReduce(MPI_Comm comm, MPI_Op op, PetscInt count, PetscReal values[])
{
  PetscMPIInt size;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(comm, &size));
  if (size > 1) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPIU_REAL, op, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
