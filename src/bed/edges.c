/* A bed that does not meet itself across a periodic edge. */
#include "bed/patch.h"

/* The greatest difference between opposite edges that the slopes beside them do not explain; 0 if it is slight. */
static PetscReal FindJump(const SGNBedPatch *patch, PetscInt a, PetscReal period, PetscReal min_depth, PetscReal slight)
{
  const PetscInt n = patch->n[a], along = a ? patch->n[0] : 1, across = a ? 1 : patch->n[0];
  const PetscReal *node = patch->node[a];
  const PetscInt low = patch->blended[a][0] ? 1 : 0, high = patch->blended[a][1] ? n - 2 : n - 1;
  const PetscReal gap = period - (node[high] - node[low]);
  PetscReal greatest = 0;

  for (PetscInt line = 0; line < patch->n[1 - a] && low < high; line++) {
    const PetscInt at[4] = {low, low + 1, high - 1, high};
    PetscReal h[4], explained = 0;

    for (PetscInt k = 0; k < 4; k++) h[k] = fmax(patch->depth[line * across + at[k] * along], min_depth);
    for (PetscInt k = 0; k < 4; k += 2)
      if (node[at[k + 1]] > node[at[k]])
        explained = fmax(explained, 3 * gap * fabs(h[k + 1] - h[k]) / (node[at[k + 1]] - node[at[k]]));
    if (fabs(h[3] - h[0]) > explained + slight * fmax(h[0], h[3])) greatest = fmax(greatest, fabs(h[3] - h[0]));
  }
  return greatest;
}

PetscErrorCode SGNBedPatchWarnOfJumps(const SGNBedPatch *patch, const SGNBox *box, PetscReal min_depth,
                                      PetscReal slight)
{
  PetscReal jump[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++)
    if (patch->n[a] > 1 && !box->wall[a]) jump[a] = FindJump(patch, a, box->length[a], min_depth, slight);
  if (jump[0] > 0 || jump[1] > 0)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "the bed jumps by up to %.3g across the periodic edge in %s, and waves will feel a step there; "
                      "make its ends meet, or close the box with -sgn_boundary wall",
                      fmax(jump[0], jump[1]),
                      jump[1] == 0   ? "x"
                      : jump[0] == 0 ? "y"
                                     : "x and y"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
