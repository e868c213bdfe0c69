#include "bed/values.h"

#include "bed/patch.h"
#include "spectral/modes.h"

/* Nothing smooths such a bed by default, so a far smaller jump than a file's spoils the accuracy. */
static const PetscReal slight_jump = 1e-3;

PetscErrorCode SGNBedCheckEdges(SGNGrid grid, const PetscReal depth[])
{
  const SGNBox *box = &grid->box;
  const PetscBool root = SGNIsRoot(grid->comm);
  SGNBedPatch patch = {.n = {box->n[0], box->n[1]}};

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(root ? (size_t)box->n[0] * box->n[1] : 0, &patch.depth));
  PetscCall(SGNGridGather(grid, depth, patch.depth));
  for (PetscInt a = 0; a < 2 && root; a++) {
    PetscCall(PetscMalloc1(box->n[a], &patch.node[a]));
    for (PetscInt i = 0; i < box->n[a]; i++) patch.node[a][i] = SGNBoxCoordinate(box, a, i);
  }
  if (root) PetscCall(SGNBedPatchWarnOfJumps(&patch, box, 0, slight_jump));
  PetscCall(SGNBedPatchDestroy(&patch));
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
