/* Values between the points: by a polynomial of high degree in open water, and from the nearest wet points elsewhere.
 */
#include "coast/coast_impl.h"

enum { NODES = 12, BEFORE = NODES / 2 - 1 };

/* Sums over a place's nodes. */
enum { POLYNOMIAL, NOT_SPECTRAL, WET_VALUE, WET_WEIGHT, GROUND, SUMS };

typedef struct {
  PetscInt count, index[NODES];
  PetscReal sign[NODES]; /* of a field that is odd along the axis */
  PetscReal polynomial[NODES], linear[NODES];
} Nodes;

static Nodes NodesAround(const SGNBox *box, PetscInt axis, PetscReal position)
{
  Nodes nodes = {1, {0}, {1}, {1}, {1}};

  if (axis >= box->dim) return nodes;
  const PetscReal cells = (position - SGNBoxCoordinate(box, axis, 0)) / SGNBoxSpacing(box, axis),
                  offset = cells - floor(cells);
  nodes.count = NODES;
  for (PetscInt j = 0; j < NODES; j++) {
    PetscBool mirrored;

    nodes.index[j] = SGNImageOf(box, axis, (PetscInt)floor(cells) + j - BEFORE, &mirrored);
    nodes.sign[j] = mirrored ? -1 : 1;
    nodes.linear[j] = PetscMax(1 - fabs(offset - (PetscReal)(j - BEFORE)), 0);
    nodes.polynomial[j] = 1;
    for (PetscInt m = 0; m < NODES; m++)
      if (m != j) nodes.polynomial[j] *= (offset - (PetscReal)(m - BEFORE)) / (PetscReal)(j - m);
  }
  return nodes;
}

static void SumOwnNodes(SGNModel model, PetscInt component, const Nodes *x, const Nodes *y, PetscReal sums[SUMS])
{
  SGNGrid grid = model->grid;
  const SGNMasks *masks = model->water->masks;
  const PetscReal *field = component ? model->u + (size_t)(component - 1) * grid->points : model->zeta;

  for (PetscInt j = 0; j < y->count; j++) {
    const PetscInt row = y->index[j] - grid->first_row;

    for (PetscInt i = 0; i < x->count && row >= 0 && row < grid->rows; i++) {
      const PetscInt point = row * grid->box.n[0] + x->index[i];
      const PetscReal value = field[point] * (PetscReal[]){1, x->sign[i], y->sign[j]}[component];
      const PetscReal weight = x->linear[i] * y->linear[j], wet = model->water->eta[point] > masks->dry ? weight : 0;

      sums[POLYNOMIAL] += x->polynomial[i] * y->polynomial[j] * value;
      sums[NOT_SPECTRAL] += 1 - masks->chi[point];
      sums[WET_VALUE] += wet * value;
      sums[WET_WEIGHT] += wet;
      sums[GROUND] -= weight * model->water->bed->depth[point];
    }
  }
}

PetscErrorCode SGNCoastInterpolate(SGNModel model, PetscInt component, PetscInt count, const PetscReal x[],
                                   const PetscReal y[], PetscReal values[])
{
  enum { BATCH = 64 };
  const SGNBox *box = &model->grid->box;

  PetscFunctionBegin;
  for (PetscInt first = 0; first < count; first += BATCH) {
    const PetscInt size = PetscMin(BATCH, count - first);
    PetscReal sums[BATCH][2][SUMS] = {{{0}}}; /* of zeta, and of the component */

    for (PetscInt i = 0; i < size; i++) {
      const Nodes along = NodesAround(box, 0, x[first + i]),
                  across = NodesAround(box, 1, box->dim > 1 ? y[first + i] : 0);

      SumOwnNodes(model, 0, &along, &across, sums[i][0]);
      if (component) SumOwnNodes(model, component, &along, &across, sums[i][1]);
    }
    PetscCall(SGNReduce(model->grid->comm, MPI_SUM, size * 2 * SUMS, &sums[0][0][0]));
    for (PetscInt i = 0; i < size; i++) {
      const PetscReal *zeta = sums[i][0], *own = sums[i][!!component];

      if (zeta[NOT_SPECTRAL] == 0) values[first + i] = own[POLYNOMIAL];
      else if (zeta[WET_VALUE] > zeta[WET_WEIGHT] * zeta[GROUND]) values[first + i] = own[WET_VALUE] / own[WET_WEIGHT];
      else values[first + i] = component ? 0 : zeta[GROUND];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
