/* What every source file needs: PETSc, the differences between its versions, and messages to the user.
 *
 * An error's code says whose fault it is, and decides the program's exit status:
 *   PETSC_ERR_USER_INPUT     bad input
 *   PETSC_ERR_NOT_CONVERGED  the computation failed or was stopped
 *   PETSC_ERR_FILE_WRITE     output could not be written */
#ifndef SGN_BASE_H
#define SGN_BASE_H

#include <petscsys.h>

#if PETSC_VERSION_LT(3, 19, 0)
#define PETSC_SUCCESS 0
#endif

#if PETSC_VERSION_LT(3, 23, 0)
typedef PetscOptionItems *SGNOptionItems;
#else
typedef PetscOptionItems SGNOptionItems;
#endif

/* Refuses bad input: the message names the cause and the cure. */
#define SGNRequire(condition, comm, ...)                                                                               \
  do {                                                                                                                 \
    if (PetscUnlikely(!(condition)))                                                                                   \
      return SGNRefuse(comm, __LINE__, __func__, __FILE__, __VA_ARGS__), PETSC_ERR_USER_INPUT;                         \
  } while (0)

/* It formats as printf does. PETSc would print the real number 11 as "11.", which reads as the end of a sentence. */
void SGNRefuse(MPI_Comm comm, int line, const char function[], const char file[], const char format[], ...)
    PETSC_ATTRIBUTE_FORMAT(5, 6);

typedef struct {
  PetscErrorCode code;
  char message[1024];
} SGNFailure;

/* An error handler for PetscPushErrorHandler that prints nothing, and keeps the error in the SGNFailure context. */
PetscErrorCode SGNFailureHandler(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code,
                                 PetscErrorType type, const char *message, void *context);

/* Collective. If any rank's code is an error, raises the lowest such rank's on all of them. */
PetscErrorCode SGNFailureShare(MPI_Comm comm, SGNFailure *failure);

/* Collective PetscCall for a call that does not communicate, and may fail on some ranks only. */
#define SGNCallShared(comm, call)                                                                                      \
  do {                                                                                                                 \
    SGNFailure failure_;                                                                                               \
    failure_.message[0] = '\0';                                                                                        \
    PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure_));                                                    \
    failure_.code = (call);                                                                                            \
    PetscCall(PetscPopErrorHandler());                                                                                 \
    PetscCall(SGNFailureShare(comm, &failure_));                                                                       \
  } while (0)

/* Collective. Makes the call on rank 0 alone; its error is raised on every rank. */
#define SGNCallOnRoot(comm, call) SGNCallShared(comm, SGNIsRoot(comm) ? (call) : PETSC_SUCCESS)

PetscBool SGNIsRoot(MPI_Comm comm);

/* Where warnings go. With no handler they are printed on standard error, as "sgn: warning: ...". */
typedef struct {
  void (*handler)(const char message[], void *context);
  void *context;
} SGNWarningSink;

/* Sends this process's warnings to a sink, which may be NULL, and gives the one that had them. */
PetscErrorCode SGNWarningsRedirect(SGNWarningSink *sink, SGNWarningSink **previous);

/* Only rank 0 warns. */
PetscErrorCode SGNWarn(MPI_Comm comm, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(2, 3);

/* Reduces values in place over all ranks. */
PetscErrorCode SGNReduce(MPI_Comm comm, MPI_Op op, PetscInt count, PetscReal values[]);

#endif
