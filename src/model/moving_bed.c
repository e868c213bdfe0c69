/* A moving bed adds its own vertical motion to the water's. The Hamiltonian form then needs h_t, and never h_tt:
 *
 *   eta V = G u + a_d (eta h_t grad h - grad(eta^2 h_t) / 2) */
#include "model/rates.h"

typedef struct {
  SGNModel model;
  PetscReal sign;
  const PetscReal *from;
  PetscReal *to;
} Fields;

static void Kernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  SGNGrid grid = fields->model->grid;
  const SGNDepths at = SGNDepthsFrom(fields->model->water, block->first);
  const SGNPair from = SGNPairFrom(grid, fields->from, block->first);
  const PetscReal *h_t = fields->model->water->bed->rate + block->first, *x = block->in[0], *y = block->in[1];
  const PetscReal weight = fields->sign * at.a_d;
  PetscReal *to_x = fields->to + block->first, *to_y = SGNSecondWrite(grid, fields->to) + block->first;

  SGN_FOR_POINTS (i, block) {
    to_x[i] = from.x[i] + weight * (at.eta[i] * h_t[i] * at.hx[i] - x[i] / 2);
    to_y[i] = from.y[i] + weight * (at.eta[i] * h_t[i] * at.hy[i] - y[i] / 2);
  }
}

PetscErrorCode SGNAddBedMomentum(SGNModel model, PetscReal sign, const PetscReal from[], PetscReal to[])
{
  const PetscReal *eta = model->water->eta, *h_t = model->water->bed->rate;
  const PetscInt points = model->grid->points;
  PetscReal *p = model->bed_work;

  if (!model->water->bed->moving) return PetscArraycpy(to, from, (size_t)model->grid->box.dim * points);
#pragma omp simd
  for (PetscInt i = 0; i < points; i++) p[i] = eta[i] * eta[i] * h_t[i];
  return SGNGridFlux(model->grid, (SGNFlux){SGN_FLUX_GRADIENT, .p = p}, Kernel, &(Fields){model, sign, from, to});
}
