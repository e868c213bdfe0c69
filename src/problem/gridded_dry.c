/* Fields whose missing values are dry ground. A spectral sum would carry the shore to every point, so the interpolation
 * is local: bicubic among wet points, and bilinear beside a dry one. */
#include "problem/gridded.h"

#include "base/arrays.h"
#include "problem/regrid.h"

/* A point this near a sample, in spacings, is on it. */
static const PetscReal on_sample = 1e-3;

static SGNStencil LinearStencil(PetscInt count, const PetscReal points[], PetscReal position)
{
  if (count == 1) return (SGNStencil){0, 1, {1}};
  const PetscInt first = PetscClipInterval(SGNCountUpTo(count, points, position) - 1, 0, count - 2);
  const PetscReal share = (position - points[first]) / (points[first + 1] - points[first]);

  if (share < on_sample || share > 1 - on_sample) return (SGNStencil){first + (share > 0.5), 1, {1}};
  return (SGNStencil){first, 2, {1 - share, share}};
}

/* A dry corner takes the mean of the wet ones, so that a lake stays level up to its new shore; or its own ground if
 * that is lower, so that a film on a slope gains no water. */
static PetscReal BesideShore(const SGNGridded *gridded, const PetscReal at[2], const PetscReal window[],
                             const PetscReal depth[])
{
  const SGNStencil x = LinearStencil(gridded->count[0], gridded->axis[0], at[0]),
                   y = LinearStencil(gridded->count[1], gridded->axis[1], at[1]);
  PetscReal weight[4], value[4], ground[4], wet_sum = 0, wet_weight = 0, lowest = INFINITY, sum = 0;
  PetscInt corners = 0;

  for (PetscInt j = 0; j < y.width; j++)
    for (PetscInt i = 0; i < x.width; i++, corners++) {
      const PetscInt k = (y.first + j) * gridded->count[0] + x.first + i;

      weight[corners] = y.weight[j] * x.weight[i];
      value[corners] = window[k];
      ground[corners] = depth ? -depth[k] : INFINITY;
      lowest = fmin(lowest, ground[corners]);
      if (isnan(window[k])) continue;
      wet_sum += weight[corners] * window[k];
      wet_weight += weight[corners];
    }
  /* Where the file has only land above the sea, a channel that it did not resolve is full. */
  if (wet_weight == 0) return depth && lowest >= 0 ? 0 : NAN;
  for (PetscInt c = 0; c < corners; c++)
    sum += weight[c] * (isnan(value[c]) ? fmin(wet_sum / wet_weight, ground[c]) : value[c]);
  return sum;
}

void SGNGriddedInterpolateWet(const SGNGridded *gridded, PetscReal window[], PetscReal depth[], PetscReal whole[])
{
  const SGNBox *box = &gridded->frame->box;
  const PetscInt *count = gridded->count;

  for (PetscInt j = 0; j < count[1] && gridded->seam; j++) {
    SGNRotate(count[0], gridded->seam, window + j * count[0]);
    if (depth) SGNRotate(count[0], gridded->seam, depth + j * count[0]);
  }
  for (PetscInt k = 0; k < box->n[0] * box->n[1]; k++) {
    const PetscReal at[2] = {SGNGriddedPosition(gridded, 0, k), SGNGriddedPosition(gridded, 1, k)};

    whole[k] = SGNGriddedBicubic(gridded, window, k);
    if (isnan(whole[k])) whole[k] = BesideShore(gridded, at, window, depth);
  }
}
