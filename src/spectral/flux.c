/* Operators on grid values that transform along one axis at a time. */
#include "base/arrays.h"
#include "spectral/transform.h"

static PetscErrorCode DifferentiateSheet(SGNGrid grid, PetscInt odd)
{
  static const PetscBool first_sheet[SGN_MAX_FIELDS] = {PETSC_TRUE};

  PetscFunctionBegin;
  PetscCall(SGNExchange(grid, SGN_FORWARD, first_sheet));
  PetscCall(SGNColumnsDerivative(grid, odd, 0));
  PetscCall(SGNExchange(grid, SGN_INVERSE, first_sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Sum(PetscInt count, const PetscReal *a, const PetscReal *b, PetscReal *sum)
{
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) sum[i] = a[i] + b[i];
}

/* 1 / n for an axis that has a Nyquist mode, and 0 for one that has none. */
static PetscReal NyquistWeight(const SGNAxis *axis)
{
  return axis->wall || axis->n % 2 ? 0 : 1 / (PetscReal)axis->n;
}

static PetscReal RowSign(SGNGrid grid, PetscInt row)
{
  return (grid->first_row + row) % 2 ? -1 : 1;
}

void SGNNyquistGather(SGNGrid grid, PetscInt first, PetscInt count, PetscReal field[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscReal weight_x = NyquistWeight(&t->x), weight_y = NyquistWeight(&t->y), *restrict sign = t->signs;
  PetscReal *restrict columns = t->alternating;

  if (first == 0) memset(columns, 0, sizeof *columns * (size_t)n);
  for (PetscInt j = first / n; j < (first + count) / n && weight_x + weight_y > 0; j++) {
    PetscReal *restrict row = field + (size_t)j * n;
    const PetscReal share = weight_y * RowSign(grid, j), mode = weight_x * SGNDot(n, sign, row);

    for (PetscInt i = 0; i < n; i++) {
      row[i] -= mode * sign[i];
      columns[i] += share * row[i];
    }
  }
}

/* Sums over the ranks the y mode of each column. */
static PetscErrorCode ShareColumns(SGNGrid grid)
{
  SGNTransform t = grid->transform;

  if (!grid->rows) memset(t->alternating, 0, sizeof *t->alternating * (size_t)t->x.n);
  return NyquistWeight(&t->y) > 0 ? SGNReduce(grid->comm, MPI_SUM, t->x.n, t->alternating) : PETSC_SUCCESS;
}

PetscErrorCode SGNNyquistFinish(SGNGrid grid, PetscReal field[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscReal *restrict columns = t->alternating;

  PetscFunctionBegin;
  PetscCall(ShareColumns(grid));
  for (PetscInt j = grid->rows - 1; j >= 0 && NyquistWeight(&t->y) > 0; j--) {
    PetscReal *restrict row = field + (size_t)j * n;
    const PetscReal sign = RowSign(grid, j);

    for (PetscInt i = 0; i < n; i++) row[i] -= sign * columns[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the y derivative in the first sheet. It has no Nyquist mode in y, so this pass can finish their removal. */
static void AddSheet(SGNGrid grid, PetscBool no_nyquist, PetscReal result[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscReal weight = no_nyquist ? NyquistWeight(&t->x) : 0, *restrict sign = t->signs,
                  *restrict columns = t->alternating;

  for (PetscInt j = 0; j < grid->rows; j++) {
    const PetscReal *restrict term = t->ranks > 1 ? t->in[0] : t->sheet[0] + (size_t)j * t->sheet_stride;
    PetscReal *restrict row = result + (size_t)j * n;

    if (t->ranks > 1) SGNSheetRead(t, 0, j, 1, n, n, t->in[0]);
    if (!no_nyquist) {
      Sum(n, row, term, row);
      continue;
    }
    const PetscReal mode = weight * SGNDot(n, sign, term), share = RowSign(grid, j);
    for (PetscInt i = 0; i < n; i++) row[i] += term[i] - mode * sign[i] - share * columns[i];
  }
}

PetscErrorCode SGNGridFlux(SGNGrid grid, int parts, const PetscReal p[], SGNKernel kernel, const void *context,
                           PetscReal result[])
{
  SGNTransform t = grid->transform;
  const PetscInt n = t->x.n;
  const PetscBool plane = grid->box.dim > 1 ? PETSC_TRUE : PETSC_FALSE;
  const int gradient = parts & SGN_FLUX_GRADIENT, divergence = parts & SGN_FLUX_DIVERGENCE;
  const PetscBool no_nyquist = parts & SGN_FLUX_NO_NYQUIST ? PETSC_TRUE : PETSC_FALSE;
  SGNBlock block = {.in = {t->in[0], plane ? t->in[1] : t->zeros}, .out = {t->out[0], t->out[1], t->out[2]}};

  PetscFunctionBegin;
  if (gradient && plane) {
    SGNSheetWrite(t, 0, 0, grid->rows, n, n, p);
    PetscCall(DifferentiateSheet(grid, 0));
  }
  for (PetscInt row = 0; row < grid->rows; row += t->block) {
    const PetscInt rows = PetscMin(t->block, grid->rows - row);

    block.first = row * n;
    block.count = rows * n;
    if (gradient) {
      PetscCall(PetscArraycpy(t->in[2], p + block.first, block.count));
      PetscCall(SGNRowsDerivative(t, 0, rows, t->in[2], t->in[0]));
      if (plane) SGNSheetRead(t, 0, row, rows, n, n, t->in[1]);
    }
    kernel(context, &block);
    if (!divergence) continue;
    if (plane) SGNSheetWrite(t, 0, row, rows, n, n, t->out[1]);
    PetscCall(SGNRowsDerivative(t, 1, rows, t->out[0], t->in[0]));
    Sum(block.count, t->out[2], t->in[0], result + block.first);
    if (no_nyquist) SGNNyquistGather(grid, block.first, block.count, result);
  }
  if (!divergence || !plane) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DifferentiateSheet(grid, 1));
  if (no_nyquist) PetscCall(ShareColumns(grid));
  AddSheet(grid, no_nyquist, result);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridRemoveNyquist(SGNGrid grid, PetscReal field[])
{
  SGNNyquistGather(grid, 0, grid->points, field);
  return SGNNyquistFinish(grid, field);
}
