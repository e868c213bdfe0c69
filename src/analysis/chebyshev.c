#include "analysis/chebyshev.h"

#include <slepc/private/stimpl.h>

enum { LEAST_DEGREE = 15, GREATEST_DEGREE = 1001 };

/* p(lambda) = T_degree((lambda - centre) / radius), with a negative radius for the lower end. The degree is odd, so
 * p exceeds 1 only on the wanted side, whatever lies beyond the far end. */
struct _n_SGNChebyshev {
  SGNPencil pencil;
  PetscInt degree;
  PetscReal centre, radius;
  Vec other, image;
};

/* The inverse of p that is monotone on the whole line. */
static PetscReal Inverse(SGNChebyshev self, PetscReal p)
{
  const PetscReal degree = (PetscReal)self->degree;
  const PetscReal z = fabs(p) <= 1 ? cos(acos(p) / degree) : copysign(cosh(acosh(fabs(p)) / degree), p);

  return self->centre + self->radius * z;
}

void SGNChebyshevMapBack(SGNChebyshev chebyshev, PetscReal *value, PetscReal *error)
{
  const PetscReal least = *value - *error;

  *value = Inverse(chebyshev, *value);
  *error = least > 1 ? fabs(Inverse(chebyshev, least) - *value) : 2 * fabs(chebyshev->radius);
}

/* T_1 = z and T_(j+1) = 2 z T_j - T_(j-1); y holds the odd terms. */
PetscErrorCode SGNChebyshevApply(SGNChebyshev chebyshev, Vec x, Vec y)
{
  const Vec terms[2] = {chebyshev->other, y};

  PetscFunctionBegin;
  PetscCall(VecCopy(x, terms[0]));
  PetscCall(VecZeroEntries(terms[1]));
  for (PetscInt j = 0; j < chebyshev->degree; j++) {
    const PetscReal factor = (j ? 2 : 1) / chebyshev->radius;

    PetscCall(SGNPencilApply(chebyshev->pencil, terms[j % 2], chebyshev->image));
    PetscCall(VecAXPBYPCZ(terms[1 - j % 2], factor, -factor * chebyshev->centre, -1, chebyshev->image, terms[j % 2]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Apply(ST st, Vec x, Vec y)
{
  SGNChebyshev self;

  PetscFunctionBegin;
  PetscCall(STShellGetContext(st, &self));
  PetscCall(SGNChebyshevApply(self, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BackTransform(ST st, PetscInt count, PetscScalar real[], PetscScalar imaginary[])
{
  SGNChebyshev self;

  PetscFunctionBegin;
  PetscCall(STShellGetContext(st, &self));
  for (PetscInt i = 0; i < count; i++) real[i] = Inverse(self, real[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A symmetric problem needs this operation, and STSHELL has no call to set it. */
static PetscErrorCode GetInnerProduct(ST st, Mat *inner)
{
  PetscFunctionBegin;
  PetscCall(STGetMatrix(st, 1, inner));
  PetscCall(PetscObjectReference((PetscObject)*inner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* SLEPc passes the eigenvalue and the residual of p(T); the tolerance is on the eigenvalue of T. */
static PetscErrorCode RelativeError(EPS eps, PetscScalar real, PetscScalar imaginary, PetscReal residual,
                                    PetscReal *estimate, void *context)
{
  PetscFunctionBegin;
  SGNChebyshevMapBack(context, &real, &residual);
  *estimate = residual / fabs(real);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNChebyshevCreate(SGNPencil pencil, EPS eps, PetscReal estimate, PetscReal other_end,
                                  SGNChebyshev *chebyshev)
{
  /* Eigenvalues at a given relative distance from the estimate take about sqrt(other_end / estimate) steps to tell
   * apart. */
  const PetscReal steps = 2 * sqrt(fabs(other_end / estimate));
  SGNChebyshev self;
  ST st;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *chebyshev = self;
  self->pencil = pencil;
  self->degree = (PetscInt)fmin(fmax(steps, LEAST_DEGREE), GREATEST_DEGREE) | 1;
  /* This margin lifts the estimate to about cosh(2), clear of the oscillations. */
  const PetscReal edge = estimate + (other_end - estimate) / (PetscReal)(self->degree * self->degree);
  self->centre = (edge + other_end) / 2;
  self->radius = (edge - other_end) / 2;
  PetscCall(MatCreateVecs(pencil->K, &self->other, &self->image));

  PetscCall(EPSGetST(eps, &st));
  PetscCall(STSetType(st, STSHELL));
  PetscCall(PetscObjectSetName((PetscObject)st, "Chebyshev polynomial"));
  PetscCall(STShellSetContext(st, self));
  PetscCall(STShellSetApply(st, Apply));
  PetscCall(STShellSetBackTransform(st, BackTransform));
  st->ops->getbilinearform = GetInnerProduct;
  PetscCall(EPSSetConvergenceTestFunction(eps, RelativeError, self, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNChebyshevDestroy(SGNChebyshev *chebyshev)
{
  PetscFunctionBegin;
  if (!*chebyshev) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecDestroy(&(*chebyshev)->image));
  PetscCall(VecDestroy(&(*chebyshev)->other));
  PetscCall(PetscFree(*chebyshev));
  PetscFunctionReturn(PETSC_SUCCESS);
}
