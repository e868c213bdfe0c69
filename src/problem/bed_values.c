#include "problem/bed_values.h"

#include "spectral/modes.h"

/* The largest step across the edge of an axis, among those far larger than the steps beside them. */
static PetscReal EdgeJump(const SGNBox *box, PetscInt axis, const PetscReal whole[])
{
  const size_t stride = axis ? (size_t)box->n[0] : 1, across = axis ? 1 : (size_t)box->n[0],
               last = stride * (box->n[axis] - 1);
  PetscReal worst = 0;

  for (PetscInt line = 0; line < box->n[1 - axis]; line++) {
    const PetscReal *h = whole + line * across, jump = fabs(h[0] - h[last]);
    const PetscReal beside = PetscMax(fabs(h[stride] - h[0]), fabs(h[last] - h[last - stride]));

    if (jump > 3 * beside + 1e-3 * fabs(h[0])) worst = PetscMax(worst, jump);
  }
  return worst;
}

PetscErrorCode SGNBedCheckEdges(SGNGrid grid, const PetscReal depth[])
{
  const SGNBox *box = &grid->box;
  const PetscBool root = SGNIsRoot(grid->comm);
  PetscReal *whole;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(root ? (size_t)box->n[0] * box->n[1] : 0, &whole));
  PetscCall(SGNGridGather(grid, depth, whole));
  for (PetscInt axis = 0; axis < box->dim && root; axis++) {
    const PetscReal jump = box->wall[axis] || box->n[axis] < 4 ? 0 : EdgeJump(box, axis, whole);

    if (jump == 0) continue;
    PetscCall(SGNWarn(grid->comm,
                      "the bed jumps by %.3g across the periodic edge in %c, which spoils the accuracy; make its ends "
                      "meet, or use -sgn_boundary wall",
                      jump, axis ? 'y' : 'x'));
    break;
  }
  PetscCall(PetscFree(whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedSmooth(SGNGrid grid, PetscReal width, PetscReal depth[])
{
  PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(grid->modes, &modes));
  PetscCall(SGNGridForward(grid, SGN_EVEN, depth, modes));
  for (PetscInt line = 0; line < grid->lines; line++) {
    const PetscReal *k[2];

    SGNModesMagnitudes(grid, line, k);
    for (PetscInt w = 0; w < grid->line_size; w++)
      modes[line * grid->line_size + w] *= exp(-(PetscSqr(width * k[0][w]) + PetscSqr(width * k[1][w])) / 2);
  }
  PetscCall(SGNGridInverse(grid, SGN_EVEN, modes, depth));
  PetscCall(PetscFree(modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}
