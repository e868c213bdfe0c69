/* The paper's error of an iterate of G u = b, epsilon = |u - u*|_G / |b|, where u* is the converged solution. */
#ifndef SGN_ERROR_HISTORY_H
#define SGN_ERROR_HISTORY_H

#include "analysis/study.h"

typedef struct {
  PetscInt count;    /* the iterations, and one */
  PetscReal *errors; /* epsilon from iteration 0; NaN where the KSP type shows no iterate */
  PetscReal of_zero; /* epsilon of u = 0 */
} SGNErrorHistory;

/* Finds u*, then solves from zero with the constraint's own KSP and its monitors. b holds grid values. The caller
 * reads the KSP's converged reason, and frees the errors. */
PetscErrorCode SGNErrorHistoryRecord(const SGNStudy *study, Vec b, SGNErrorHistory *history);

#endif
