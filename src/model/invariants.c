/* E = 1/2 integral of g zeta^2 + u . G u + (a_d - 1) g eta^2 |grad zeta|^2 / 3. A moving bed's h_t joins the
 * vertical velocity in u . G u. */
#include "model/flow.h"
#include "model/rates.h"

PetscErrorCode SGNSpectralInvariants(SGNModel model, PetscReal sums[4])
{
  SGNGrid grid = model->grid;
  const SGNDepths at = SGNDepthsFrom(model->water, 0);
  const SGNPair u = SGNPairFrom(grid, model->u, 0), U = SGNPairFrom(grid, model->U, 0);
  const PetscReal *zeta = model->zeta, *w = model->w, *slope = model->scratch, g = model->gravity;
  const PetscReal *h_t = model->water->bed->moving ? model->water->bed->rate : NULL;
  /* Of the expressions for u . G u, each form of the constraint has one whose error is the square of its solver's. */
  const PetscBool direct = (PetscBool)(h_t || (model->constraint->form->dual && !model->carried));
  PetscReal volume = 0, x = 0, y = 0, sum = 0;

  PetscFunctionBegin;
  if (at.a_d > 1) PetscCall(SGNFlowSlopes(model));
#pragma omp simd reduction(+ : volume, x, y, sum)
  for (PetscInt i = 0; i < grid->points; i++) {
    const PetscReal eta = at.eta[i], bed = h_t ? h_t[i] : 0;
    const PetscReal s = at.hx[i] * u.x[i] + at.hy[i] * u.y[i] + bed, top = w[i] + bed;
    const PetscReal quadratic = eta * (u.x[i] * u.x[i] + u.y[i] * u.y[i] + at.a_d / 3 * (top * top + top * s + s * s));
    const PetscReal kinetic = direct ? quadratic : 2 * (U.x[i] * u.x[i] + U.y[i] * u.y[i]) - quadratic;

    volume += zeta[i];
    x += U.x[i];
    y += U.y[i];
    sum += g * zeta[i] * zeta[i] + kinetic + (at.a_d - 1) * g / 3 * eta * eta * slope[i];
  }
  memcpy(sums, (PetscReal[]){volume, x, y, sum}, sizeof(PetscReal[4]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
