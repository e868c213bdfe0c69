/* What the files of this folder share. */
#ifndef SGN_PROBLEM_IMPL_H
#define SGN_PROBLEM_IMPL_H

#include "driver/handle.h"

static inline PetscBool SGNIsSetUp(SGN sgn)
{
  return (PetscBool)(sgn->control && sgn->control->largest > 0);
}

/* Fills the field zeta and the dim components of u, and gives the water that surface. */
PetscErrorCode SGNFormInitialState(SGN sgn, PetscReal zeta[], PetscReal u[]);

/* Refuses a problem that would not fit in the machine's memory. */
PetscErrorCode SGNCheckMemory(SGN sgn);

#define SGNCheckHandle(sgn) PetscCheck(sgn, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The problem is NULL; call SGNCreate")

#define SGNCheckOrder(condition, sgn, message)                                                                         \
  do {                                                                                                                 \
    SGNCheckHandle(sgn);                                                                                               \
    PetscCheck(condition, (sgn)->comm, PETSC_ERR_ORDER, message);                                                      \
  } while (0)

#endif
