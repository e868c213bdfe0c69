/* The exact convolution of a piecewise linear bed with a Gaussian, one axis after the other. Smoothing comes before
 * sampling, so detail finer than the grid is removed and does not alias. */
#include "bed/patch.h"

/* Standard deviations beyond which the Gaussian is dropped: its tails then hold 3e-12. */
static const PetscReal reach = 7;

/* A Gaussian of three box lengths leaves only the mean, to round-off. */
static const PetscReal widest = 3;

/* One axis of a pass. Values are at index * along + line * across. */
typedef struct {
  PetscInt nodes, lines;
  const PetscReal *node, *in;
  size_t in_along, in_across, out_along, out_across;
  PetscReal *out, *weight;
} Pass;

/* Adds weights to the nodes first to last, and returns their sum. With z = (x - centre) / sigma, the normal density phi
 * and its integral Phi, the stretch from z0 to z1 has mass = Phi(z1) - Phi(z0),  of which its upper node gets  (phi(z0)
 * - phi(z1) - z0 mass) / (z1 - z0). */
static PetscReal GaussianWeights(const Pass *pass, PetscReal centre, PetscReal sigma, PetscInt *first, PetscInt *last)
{
  PetscReal z0 = 0, density0 = 0, integral0 = 0, sum = 0;

  *first = PetscMax(SGNCountUpTo(pass->nodes, pass->node, centre - reach * sigma) - 1, 0);
  *last = PetscMin(SGNCountUpTo(pass->nodes, pass->node, centre + reach * sigma), pass->nodes - 1);
  for (PetscInt k = *first; k <= *last; k++) {
    const PetscReal z = (pass->node[k] - centre) / sigma;
    const PetscReal density = exp(-z * z / 2) / sqrt(2 * PETSC_PI), integral = erfc(-z / PETSC_SQRT2) / 2;

    if (k > *first && z > z0) {
      const PetscReal mass = integral - integral0;
      const PetscReal upper = PetscClipInterval((density0 - density - z0 * mass) / (z - z0), 0, mass);

      pass->weight[k] += upper;
      pass->weight[k - 1] += mass - upper;
      sum += mass;
    }
    z0 = z;
    density0 = density;
    integral0 = integral;
  }
  return sum;
}

/* Sets a point of every line to the weighted sum of the nodes first to last, and clears their weights. */
static void Combine(const Pass *pass, PetscInt first, PetscInt last, PetscInt point)
{
  PetscReal *out = pass->out + (size_t)point * pass->out_along;

  /* The same sum twice, so that the inner loop runs along memory. */
  if (pass->in_across == 1)
    for (PetscInt k = first; k <= last; k++)
      for (PetscInt line = 0; line < pass->lines; line++)
        out[line] += pass->weight[k] * pass->in[(size_t)k * pass->in_along + (size_t)line];
  else
    for (PetscInt line = 0; line < pass->lines; line++) {
      const PetscReal *in = pass->in + (size_t)line * pass->in_across;
      PetscReal sum = 0;

#pragma omp simd reduction(+ : sum)
      for (PetscInt k = first; k <= last; k++) sum += pass->weight[k] * in[k];
      out[(size_t)line * pass->out_across] = sum;
    }
  for (PetscInt k = first; k <= last; k++) pass->weight[k] = 0;
}

static void Interpolate(const Pass *pass, PetscReal position, PetscInt point)
{
  const PetscInt upper = PetscClipInterval(SGNCountUpTo(pass->nodes, pass->node, position), 1, pass->nodes - 1);

  pass->weight[upper] = (position - pass->node[upper - 1]) / (pass->node[upper] - pass->node[upper - 1]);
  pass->weight[upper - 1] = 1 - pass->weight[upper];
  Combine(pass, upper - 1, upper, point);
}

/* Extending the bed beyond the box is the same as adding the Gaussian's images inside it: shifted by the length L on a
 * periodic axis; between walls mirrored, and shifted by 2 L. */
static void Convolve(const Pass *pass, PetscBool wall, PetscReal sigma, PetscReal position, PetscInt point)
{
  const PetscReal start = pass->node[0], end = pass->node[pass->nodes - 1], period = (wall ? 2 : 1) * (end - start);
  PetscInt lowest = pass->nodes, highest = 0;
  PetscReal sum = 0;

  for (PetscInt mirrored = 0; mirrored <= (wall ? 1 : 0); mirrored++) {
    const PetscReal centre = mirrored ? 2 * start - position : position;
    const PetscInt most = (PetscInt)floor((end + reach * sigma - centre) / period);

    for (PetscInt image = (PetscInt)ceil((start - reach * sigma - centre) / period); image <= most; image++) {
      PetscInt first, last;

      sum += GaussianWeights(pass, centre + (PetscReal)image * period, sigma, &first, &last);
      lowest = PetscMin(lowest, first);
      highest = PetscMax(highest, last);
    }
  }
  for (PetscInt k = lowest; k <= highest; k++) pass->weight[k] /= sum;
  Combine(pass, lowest, highest, point);
}

static void Run(const Pass *pass, const SGNBox *box, PetscInt a, PetscReal sigma)
{
  for (PetscInt point = 0; point < box->n[a]; point++) {
    const PetscReal position = SGNBoxCoordinate(box, a, point);

    if (sigma < 1e-6 * SGNBoxSpacing(box, a)) Interpolate(pass, position, point);
    else Convolve(pass, box->wall[a], PetscMin(sigma, widest * box->length[a]), position, point);
  }
}

PetscErrorCode SGNBedPatchResample(const SGNBedPatch *patch, const SGNBox *box, const PetscReal sigma[2],
                                   PetscReal whole[])
{
  const size_t nodes = (size_t)patch->n[0], nx = (size_t)box->n[0], ny = (size_t)box->n[1];
  PetscReal *rows, *weight;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(nx * (size_t)patch->n[1], &rows, PetscMax(patch->n[0], patch->n[1]), &weight));
  Run(&(Pass){patch->n[0], patch->n[1], patch->node[0], patch->depth, 1, nodes, 1, nx, rows, weight}, box, 0, sigma[0]);
  PetscCall(PetscArrayzero(whole, nx * ny));
  if (patch->n[1] > 1)
    Run(&(Pass){patch->n[1], box->n[0], patch->node[1], rows, nx, 1, nx, 1, whole, weight}, box, 1, sigma[1]);
  else
    for (size_t j = 0; j < ny; j++) PetscCall(PetscArraycpy(whole + j * nx, rows, nx));
  PetscCall(PetscFree2(rows, weight));
  PetscFunctionReturn(PETSC_SUCCESS);
}
