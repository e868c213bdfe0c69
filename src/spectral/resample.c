#include "spectral/resample.h"

#include <fftw3.h>

struct _n_SGNResampler {
  SGNLineKind kind;
  PetscInt from, to;
  PetscReal *in, *out;
  fftw_plan forward, inverse;
};

PetscErrorCode SGNResamplerCreate(SGNLineKind kind, PetscInt from, PetscInt to, SGNResampler *resampler)
{
  static const fftw_r2r_kind forward[] = {FFTW_R2HC, FFTW_REDFT10, FFTW_RODFT10};
  static const fftw_r2r_kind inverse[] = {FFTW_HC2R, FFTW_REDFT01, FFTW_RODFT01};
  SGNResampler self;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *self = (struct _n_SGNResampler){.kind = kind, .from = from, .to = to};
  PetscCall(PetscMalloc2(from, &self->in, to, &self->out));
  self->forward = fftw_plan_r2r_1d((int)from, self->in, self->in, forward[kind], FFTW_ESTIMATE);
  self->inverse = fftw_plan_r2r_1d((int)to, self->out, self->out, inverse[kind], FFTW_ESTIMATE);
  PetscCheck(self->forward && self->inverse, PETSC_COMM_SELF, PETSC_ERR_LIB, "FFTW made no plan for resampling");
  *resampler = self;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNResamplerDestroy(SGNResampler *resampler)
{
  PetscFunctionBegin;
  if (!*resampler) PetscFunctionReturn(PETSC_SUCCESS);
  fftw_destroy_plan((*resampler)->forward);
  fftw_destroy_plan((*resampler)->inverse);
  PetscCall(PetscFree2((*resampler)->in, (*resampler)->out));
  PetscCall(PetscFree(*resampler));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* FFTW's inverse transforms count every mode twice, but for the constant and a grid's own Nyquist mode. So that mode
 * is halved on its way to a finer grid, and doubled on its way from one. */
void SGNResamplerApply(SGNResampler resampler, const PetscReal in[], PetscReal out[])
{
  const PetscInt from = resampler->from, to = resampler->to, common = PetscMin(from, to);
  const PetscReal scale = (resampler->kind == SGN_LINE_PERIODIC ? 1 : 0.5) / (PetscReal)from;
  const PetscReal nyquist = from == to ? 1 : exp2(from < to ? -1 : 1);
  PetscReal *source = resampler->in, *target = resampler->out;

  memcpy(source, in, (size_t)from * sizeof *in);
  fftw_execute(resampler->forward);
  memset(target, 0, (size_t)to * sizeof *target);
  if (resampler->kind == SGN_LINE_PERIODIC) {
    for (PetscInt k = 0; k <= common / 2; k++) target[k] = scale * source[k];
    for (PetscInt k = 1; 2 * k < common; k++) target[to - k] = scale * source[from - k];
    if (common % 2 == 0) target[common / 2] *= nyquist;
  } else {
    for (PetscInt k = 0; k < common; k++) target[k] = scale * source[k];
    if (resampler->kind == SGN_LINE_ODD) target[common - 1] *= nyquist;
  }
  fftw_execute(resampler->inverse);
  memcpy(out, target, (size_t)to * sizeof *out);
}
