/* The Hamiltonian form:
 *
 *   zeta_t = -div(eta u) - h_t
 *   V_t    = -grad B + vorticity (u_2, -u_1)
 *   B      = g zeta + u . V - |u|^2 / 2 - a_d (w + h_t)^2 / 2 + the dispersive potential
 *
 * The spectral derivative is skew-symmetric, so these conserve the energy exactly until time is discretised. */
#include "model/rates.h"

enum { FLUX, FORCE = 2, BERNOULLI = 4, MASS };

typedef struct {
  SGNModel model;
  const PetscReal *dispersive;
} Fields;

static void Kernel(const void *context, const SGNBlock *block)
{
  SGNModel model = ((const Fields *)context)->model;
  const PetscReal *dispersive = ((const Fields *)context)->dispersive, g = model->gravity,
                  a_d = model->water->dispersion;
  const PetscInt first = block->first;
  const SGNPair u = SGNPairFrom(model->grid, model->u, first), U = SGNPairFrom(model->grid, model->U, first);
  const PetscReal *eta = model->water->eta + first, *zeta = model->zeta + first, *w = model->w + first;
  const PetscReal *vorticity = model->rotational ? model->vorticity + first : block->zeros,
                  *extra = dispersive ? dispersive + first : block->zeros;
  SGNBed bed = model->water->bed;
  const PetscReal *h_t = bed->moving ? bed->rate + first : block->zeros;
  PetscReal *flux_x = block->out[FLUX], *flux_y = block->out[FLUX + 1], *bernoulli = block->out[BERNOULLI];
  PetscReal *force_x = block->out[FORCE], *force_y = block->out[FORCE + 1];

  SGN_FOR_POINTS (i, block) {
    const PetscReal ux = u.x[i], uy = u.y[i], total = eta[i], curl = vorticity[i], sinking = w[i] + h_t[i];

    bernoulli[i] = g * zeta[i] + (ux * U.x[i] + uy * U.y[i]) / total -
                   (ux * ux + uy * uy + a_d * sinking * sinking) / 2 + extra[i];
    flux_x[i] = total * ux;
    flux_y[i] = total * uy;
    force_x[i] = curl * uy;
    force_y[i] = -curl * ux;
  }
  if (model->sources) (void)SGNSourcesAdd(model, block, block->out[MASS], &block->out[FORCE]);
  if (bed->moving) {
    const PetscReal *inflow = bed->inflow + first;
    PetscReal *mass = block->out[MASS];

    for (PetscInt i = 0; i < block->count; i++) mass[i] = (model->sources ? mass[i] : 0) + inflow[i];
  }
}

PetscErrorCode SGNHamiltonianRate(SGNModel model, const PetscReal dispersive[], PetscReal rate[])
{
  SGNGrid grid = model->grid;
  SGNPipeline pipeline = {.write_band = model->dealias == SGN_DEALIAS_TWO_THIRDS ? PETSC_TRUE : PETSC_FALSE};

  for (PetscInt c = 0; c < grid->box.dim; c++) {
    PetscReal *component = rate + (size_t)(1 + c) * grid->modes;

    SGNPipelineWrite(&pipeline, FLUX + c, SGNOdd(c), c, -1, rate);
    SGNPipelineWrite(&pipeline, BERNOULLI, SGN_EVEN, c, -1, component);
    if (model->rotational || model->sources) SGNPipelineWrite(&pipeline, FORCE + c, SGNOdd(c), SGN_VALUE, 1, component);
  }
  if (model->sources || model->water->bed->moving) SGNPipelineWrite(&pipeline, MASS, SGN_EVEN, SGN_VALUE, 1, rate);
  return SGNPipelineRun(grid, &pipeline, Kernel, &(Fields){model, dispersive});
}
