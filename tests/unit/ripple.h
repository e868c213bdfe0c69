/* Waves with exact solutions on a tide and a current, run through the public API on one rank. */
#ifndef SGN_TEST_RIPPLE_H
#define SGN_TEST_RIPPLE_H

#include "base/base.h"

#include <sgn.h>

/* With g = 1, over a bed at depth 1. Above an amplitude of 1e-4 it is a solitary wave; below, three standing linear
 * waves, whose nonlinear error is of the order of the amplitude. */
typedef struct {
  PetscReal amplitude, tide, current;
} Ripple;

static inline PetscBool IsSolitary(Ripple ripple)
{
  return (PetscBool)(ripple.amplitude > 1e-4);
}

static inline PetscReal Kappa(Ripple ripple)
{
  const PetscReal h = 1 + ripple.tide;

  return IsSolitary(ripple) ? sqrt(3 * ripple.amplitude / (4 * h * h * (h + ripple.amplitude))) : 0.5;
}

static inline PetscReal Length(Ripple ripple)
{
  return (IsSolitary(ripple) ? 24 : 2 * PETSC_PI) / Kappa(ripple);
}

/* The elevation above the tide. */
static inline PetscReal Elevation(Ripple ripple, PetscReal x, PetscReal t)
{
  const PetscReal h = 1 + ripple.tide, kappa = Kappa(ripple);
  PetscReal sum = 0;

  x -= ripple.current * t;
  if (IsSolitary(ripple)) {
    x = remainder(x - sqrt(h + ripple.amplitude) * t, Length(ripple));
    return ripple.amplitude / PetscSqr(cosh(kappa * x));
  }
  for (int m = 1; m <= 3; m++) {
    const PetscReal k = m * kappa;

    sum += cos(k * x + m) * cos(k * sqrt(h / (1 + k * k * h * h / 3)) * t) / 3;
  }
  return ripple.amplitude * sum;
}

static inline PetscErrorCode SetRipple(SGN sgn, Ripple ripple, PetscInt n, Vec field)
{
  const PetscReal h = 1 + ripple.tide;
  PetscReal *values;

  PetscFunctionBegin;
  for (SGNField name = SGN_FIELD_DEPTH; name <= SGN_FIELD_U; name++) {
    PetscCall(VecGetArray(field, &values));
    for (PetscInt i = 0; i < n; i++) {
      const PetscReal zeta = Elevation(ripple, Length(ripple) * (PetscReal)i / (PetscReal)n, 0);
      const PetscReal u = IsSolitary(ripple) ? sqrt(h + ripple.amplitude) * zeta / (h + zeta) : 0;

      values[i] = (PetscReal[]){1, ripple.tide + zeta, ripple.current + u}[name];
    }
    PetscCall(VecRestoreArray(field, &values));
    PetscCall(SGNSetField(sgn, name, field));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscErrorCode Evolve(SGN sgn, Ripple ripple, PetscReal radians, Vec *field, PetscReal *error)
{
  const PetscInt n = IsSolitary(ripple) ? 160 : 16;
  const PetscReal length = Length(ripple), end = radians / Kappa(ripple);
  const PetscReal *zeta;

  PetscFunctionBegin;
  PetscCall(SGNSetGrid(sgn, 1, &n, &length, NULL, NULL));
  PetscCall(SGNSetGravity(sgn, 1));
  PetscCall(SGNSetFromOptions(sgn));
  PetscCall(SGNCreateField(sgn, field));
  PetscCall(SetRipple(sgn, ripple, n, *field));
  PetscCall(SGNSetUp(sgn));
  PetscCall(SGNAdvance(sgn, end));
  PetscCall(SGNGetField(sgn, SGN_FIELD_ZETA, *field));
  PetscCall(VecGetArrayRead(*field, &zeta));
  *error = 0;
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal exact = Elevation(ripple, length * (PetscReal)i / (PetscReal)n, end);

    *error = fmax(*error, fabs(zeta[i] - ripple.tide - exact) / ripple.amplitude);
  }
  PetscCall(VecRestoreArrayRead(*field, &zeta));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives the error over the amplitude, or the failure. */
static inline PetscErrorCode RunRipple(Ripple ripple, PetscReal radians, const char options[], PetscReal *error,
                                       SGNFailure *failure)
{
  Vec field = NULL;
  SGN sgn;

  PetscFunctionBegin;
  PetscCall(PetscOptionsClear(NULL));
  PetscCall(PetscOptionsInsertString(NULL, "-sgn_fftw_planning estimate"));
  PetscCall(PetscOptionsInsertString(NULL, options));
  PetscCall(SGNCreate(PETSC_COMM_SELF, &sgn));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, failure));
  failure->code = Evolve(sgn, ripple, radians, &field, error);
  PetscCall(PetscPopErrorHandler());
  PetscCall(VecDestroy(&field));
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Deals a test's cases to the ranks in turn. */
static inline PetscBool IsMine(int *count)
{
  int rank = 0, size = 1;

  (void)MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  (void)MPI_Comm_size(PETSC_COMM_WORLD, &size);
  return (PetscBool)((*count)++ % size == rank);
}

#endif
