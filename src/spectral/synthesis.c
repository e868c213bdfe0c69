#include "spectral/synthesis.h"

#include "base/arrays.h"

#include <fftw3.h>

struct _n_SGNSynthesis {
  size_t count, size; /* of the series, and of all their coefficients in reals */
  PetscReal *coefficients, *values;
  fftw_plan plan;
};

PetscErrorCode SGNSynthesisCreate(PetscInt points, PetscInt count, SGNSynthesis *synthesis)
{
  const int n = (int)points, many = (int)count;
  SGNSynthesis self;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *synthesis = self;
  self->count = (size_t)count;
  self->size = 2 * (size_t)(points / 2 + 1) * count;
  PetscCall(SGNArrayCreate(self->size, &self->coefficients));
  PetscCall(SGNArrayCreate((size_t)points * count, &self->values));
  self->plan = fftw_plan_many_dft_c2r(1, &n, many, (fftw_complex *)self->coefficients, NULL, many, 1, self->values,
                                      NULL, many, 1, FFTW_ESTIMATE);
  PetscCheck(self->plan, PETSC_COMM_SELF, PETSC_ERR_LIB, "FFTW made no plan");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSynthesisDestroy(SGNSynthesis *synthesis)
{
  PetscFunctionBegin;
  if (!*synthesis) PetscFunctionReturn(PETSC_SUCCESS);
  fftw_destroy_plan((*synthesis)->plan);
  SGNArrayDestroy(&(*synthesis)->coefficients);
  SGNArrayDestroy(&(*synthesis)->values);
  PetscCall(PetscFree(*synthesis));
  PetscFunctionReturn(PETSC_SUCCESS);
}

double complex *SGNSynthesisStart(SGNSynthesis synthesis)
{
  return memset(synthesis->coefficients, 0, synthesis->size * sizeof(PetscReal));
}

const PetscReal *SGNSynthesisSum(SGNSynthesis synthesis)
{
  /* FFTW adds the conjugate of each mode but the first. */
  for (size_t i = 2 * synthesis->count; i < synthesis->size; i++) synthesis->coefficients[i] /= 2;
  fftw_execute(synthesis->plan);
  return synthesis->values;
}
