/* Sums of convolutions, whose modes never leave the cache. */
#include "spectral/transform.h"

static void Gather(PetscInt size, PetscBool add, const float *restrict symbol, const PetscReal *restrict line,
                   PetscReal *restrict sum)
{
  if (add)
    for (PetscInt w = 0; w < size; w++) sum[w] += symbol[w] * line[w];
  else
    for (PetscInt w = 0; w < size; w++) sum[w] = symbol[w] * line[w];
}

static void Spread(PetscInt size, PetscReal scale, const float *restrict symbol, const PetscReal *restrict sum,
                   PetscReal *restrict line)
{
  for (PetscInt w = 0; w < size; w++) line[w] = scale * symbol[w] * sum[w];
}

/* On a periodic x axis a symbol can act on the FFT as it is. Between walls that must be turned into modes first. */
static PetscErrorCode ConvolveBatch(SGNGrid grid, PetscInt count, const float symbols[], PetscReal scale, PetscInt line)
{
  SGNTransform t = grid->transform;
  const PetscInt size = grid->line_size, lines = PetscMin(SGN_BATCH, grid->lines - line);
  const size_t stride = (size_t)(t->x.wall ? size : t->line_stride);
  PetscReal *sum = t->lines[2], *modes = t->lines[1];
  SGNTerm twiddle = {.parity = SGN_EVEN, .derivative = SGN_VALUE, .scale = 1, .from = modes, .to = modes};

  PetscFunctionBegin;
  symbols += (size_t)line * size;
  if (!t->x.wall) scale /= (PetscReal)t->x.n * (PetscReal)t->y.n;
  for (PetscInt j = 0; j < count; j++) {
    const PetscReal *in = t->x.wall ? modes : SGNBatchLines(grid, j);

    twiddle.field = j;
    if (grid->box.dim > 1) PetscCall(SGNColumnsForward(t, 0, j, line));
    if (t->x.wall) SGNTermWrite(grid, &twiddle, PETSC_FALSE, line, 0);
    for (size_t i = 0; i < (size_t)lines; i++)
      Gather(size, j ? PETSC_TRUE : PETSC_FALSE, symbols + (size_t)j * grid->modes + i * size, in + i * stride,
             sum + i * size);
  }
  for (PetscInt j = 0; j < count; j++) {
    PetscReal *out = t->x.wall ? modes : SGNBatchLines(grid, j);

    twiddle.field = j;
    for (size_t i = 0; i < (size_t)lines; i++)
      Spread(size, scale, symbols + (size_t)j * grid->modes + i * size, sum + i * size, out + i * stride);
    if (t->x.wall) SGNTermRead(grid, &twiddle, PETSC_FALSE, line, 0);
    if (grid->box.dim > 1) PetscCall(SGNColumnsInverse(t, 0, j, line, lines));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPipelineConvolve(SGNGrid grid, PetscInt count, const float symbols[], PetscReal scale,
                                   SGNKernel before, SGNKernel after, const void *context)
{
  SGNFields first = {0}, second = {0};

  PetscFunctionBegin;
  PetscCheck(count <= SGN_MAX_FIELDS, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A convolution has too many terms");
  for (PetscInt j = 0; j < count; j++) first.used[SGN_FORWARD][j] = second.used[SGN_INVERSE][j] = PETSC_TRUE;
  PetscCall(SGNRowsRun(grid, &first, before, context));
  for (PetscInt line = 0; line < grid->lines; line += SGN_BATCH)
    PetscCall(ConvolveBatch(grid, count, symbols, scale, line));
  PetscCall(SGNRowsRun(grid, &second, after, context));
  PetscFunctionReturn(PETSC_SUCCESS);
}
