/* The pass along y. */
#include "base/events.h"
#include "spectral/transform.h"

/* Copies a buffer's batch to t->batch with its rows reordered as SGNFold says, or back. */
static void Fold(SGNTransform t, SGNDirection direction, PetscInt odd, PetscReal *restrict buffer)
{
  for (PetscInt j = 0; j < t->y.n; j++, buffer += t->buffer_stride) {
    PetscReal *restrict folded = t->batch + (size_t)SGNFold(j, t->y.n) * 2 * SGN_BATCH;
    const PetscReal sign = odd && j % 2 ? -1 : 1;

    if (direction == SGN_FORWARD)
      for (int w = 0; w < 2 * SGN_BATCH; w++) folded[w] = sign * buffer[w];
    else
      for (int w = 0; w < 2 * SGN_BATCH; w++) buffer[w] = sign * folded[w];
  }
}

/* Overwrites the value after each line of `in`, for which the stride leaves room. */
static void Mix(SGNTransform t, SGNMix mix, PetscReal *restrict in, PetscReal *restrict out)
{
  const PetscReal *restrict a = mix.own, *restrict b = mix.mirror;
  const ptrdiff_t size = t->y.size;

  for (int line = 0; line < SGN_BATCH; line++, in += t->line_stride, out += t->line_stride) {
    /* Reversed in a loop of its own, which keeps both loops simple enough to vectorise. */
    PetscReal *restrict reversed = t->across;

    in[size] = in[0];
    in[size + 1] = in[1];
    for (ptrdiff_t w = 0; w < size; w++) reversed[w] = in[size + 1 - w];
    for (ptrdiff_t w = 0; w < size; w += 2) {
      out[w] = a[w] * in[w] - a[w + 1] * in[w + 1] + b[w] * reversed[w + 1] - b[w + 1] * reversed[w];
      out[w + 1] = a[w] * in[w + 1] + a[w + 1] * in[w] + b[w] * reversed[w] + b[w + 1] * reversed[w + 1];
    }
  }
}

/* The plain FFT between a buffer's batch and lines, with the reordering that walls need. */
static PetscErrorCode Execute(SGNTransform t, SGNDirection direction, PetscInt odd, PetscInt buffer, PetscInt line,
                              PetscReal lines[])
{
  PetscReal *start = t->buffer[buffer] + 2 * (size_t)line;
  fftw_complex *batch = (fftw_complex *)(t->y.wall ? t->batch : start);

  PetscFunctionBegin;
  if (t->y.wall && direction == SGN_FORWARD) Fold(t, direction, odd, start);
  PetscCall(SGNEventBegin(SGN_EVENT_TRANSFORM));
  if (direction == SGN_FORWARD) fftw_execute_dft(t->plans.columns[direction], batch, (fftw_complex *)lines);
  else fftw_execute_dft(t->plans.columns[direction], (fftw_complex *)lines, batch);
  PetscCall(SGNEventEnd(SGN_EVENT_TRANSFORM));
  if (t->y.wall && direction == SGN_INVERSE) Fold(t, direction, odd, start);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNColumnsForward(SGNTransform t, PetscInt odd, PetscInt buffer, PetscInt line)
{
  PetscFunctionBegin;
  PetscCall(Execute(t, SGN_FORWARD, odd, buffer, line, t->lines[t->y.mixed]));
  if (t->y.mixed) Mix(t, t->y.mix[SGN_FORWARD][odd], t->lines[1], t->lines[0]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNColumnsInverse(SGNTransform t, PetscInt odd, PetscInt buffer, PetscInt line, PetscInt count)
{
  PetscFunctionBegin;
  /* Spare lines would otherwise grow with every unnormalised transform. */
  PetscCall(PetscArrayzero(t->lines[0] + (size_t)count * t->line_stride, (size_t)(SGN_BATCH - count) * t->line_stride));
  if (t->y.mixed) Mix(t, t->y.mix[SGN_INVERSE][odd], t->lines[0], t->lines[1]);
  PetscCall(Execute(t, SGN_INVERSE, odd, buffer, line, t->lines[t->y.mixed]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Multiplies a line by scale * k, or on a periodic axis by i scale * k. */
static void Differentiate(const SGNAxis *y, const PetscReal *restrict k, PetscReal scale, PetscReal *restrict line)
{
  const size_t size = (size_t)y->size;

  if (y->wall) {
    for (size_t w = 0; w < size; w++) line[w] *= scale * k[w];
    return;
  }
  for (size_t w = 0; w < size; w += 2) {
    const PetscReal re = line[w], im = line[w + 1];

    line[w] = -scale * k[w] * im;
    line[w + 1] = scale * k[w + 1] * re;
  }
}

/* Remembers the Nyquist modes of a batch's real columns, or with a stiffness puts them back. */
static void PassNyquist(SGNTransform t, PetscInt line, const PetscReal stiffness[])
{
  const PetscInt first = 2 * SGNColumnOf(t, line), count = PetscMin(2 * SGN_BATCH, t->x.n - first);
  PetscReal *kept = t->nyquist[1] + 2 * (size_t)line;

  for (PetscInt i = 0; i < count; i++) {
    PetscReal *mode = t->lines[0] + (size_t)(i / 2) * t->line_stride + t->y.n + i % 2;

    if (stiffness) *mode = stiffness[first + i] * kept[i];
    else kept[i] = *mode / (PetscReal)t->y.n;
  }
}

/* Neighbouring real columns go through one complex transform; a derivative does not mix them. */
PetscErrorCode SGNColumnsDerivative(SGNGrid grid, PetscInt odd, const PetscReal k[], const PetscReal stiffness[])
{
  static const PetscBool first[SGN_MAX_FIELDS] = {PETSC_TRUE};
  const PetscInt buffer = 0;
  SGNTransform t = grid->transform;
  const PetscInt lines = grid->lines - (grid->lines && 2 * SGNColumnOf(t, grid->lines - 1) >= t->x.n);
  const PetscReal scale = (t->y.wall && !odd ? -1 : 1) / (PetscReal)t->y.n;
  const int stiff = stiffness && SGNAxisHasNyquist(&t->y);

  PetscFunctionBegin;
  PetscCall(SGNExchange(grid, SGN_FORWARD, first));
  for (PetscInt line = 0; line < lines; line += SGN_BATCH) {
    if (t->y.wall) PetscCall(SGNColumnsForward(t, odd, buffer, line));
    else PetscCall(Execute(t, SGN_FORWARD, odd, buffer, line, t->lines[0]));
    if (stiff && !odd) PassNyquist(t, line, NULL);
    for (PetscInt i = 0; i < SGN_BATCH; i++)
      Differentiate(&t->y, k, line + i < lines ? scale : 0, t->lines[0] + (size_t)i * t->line_stride);
    if (stiff && odd) PassNyquist(t, line, stiffness);
    if (t->y.wall) PetscCall(SGNColumnsInverse(t, !odd, buffer, line, SGN_BATCH));
    else PetscCall(Execute(t, SGN_INVERSE, !odd, buffer, line, t->lines[0]));
  }
  PetscCall(SGNExchange(grid, SGN_INVERSE, first));
  PetscFunctionReturn(PETSC_SUCCESS);
}
