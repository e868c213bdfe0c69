#include "base/base.h"

#include <stdarg.h>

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

PetscErrorCode SGNWarn(MPI_Comm comm, const char format[], ...)
{
  char message[1024];
  va_list arguments;

  PetscFunctionBegin;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (SGNIsRoot(comm)) (void)fprintf(stderr, "sgn: warning: %s\n", message);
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
