/* The pass along y. */
#include "base/events.h"
#include "spectral/quad.h"
#include "spectral/transform.h"

/* Copies a buffer's batch to t->batch with its rows reordered as SGNFold says, or back. */
static void Fold(SGNTransform t, SGNDirection direction, PetscInt odd, PetscReal *restrict buffer)
{
  const ptrdiff_t n = t->y.n, stride = t->buffer_stride, size = 2 * (ptrdiff_t)SGN_BATCH;

  for (ptrdiff_t half = 0; half < 2; half++) { /* the even rows, then the odd ones */
    const PetscReal sign = odd && half ? -1 : 1;
    PetscReal *row = buffer + half * stride, *folded = t->batch + half * (n - 1) * size;

    for (ptrdiff_t j = half; j < n; j += 2, row += 2 * stride, folded += half ? -size : size)
      for (ptrdiff_t w = 0; w < size; w += 4) {
        if (direction == SGN_FORWARD) SGN_QUAD_AT(folded + w) = sign * SGN_QUAD_AT(row + w);
        else SGN_QUAD_AT(row + w) = sign * SGN_QUAD_AT(folded + w);
      }
  }
}

/* Overwrites the entry after each line of `in` and `out`, for which the stride leaves room. */
static void Mix(SGNTransform t, SGNMix mix, PetscReal *restrict in, PetscReal *restrict out)
{
  const ptrdiff_t size = t->y.size, stride = t->line_stride;
  const SGNQuad turn = {1, -1, 1, -1};

  for (ptrdiff_t line = 0; line < SGN_BATCH; line++)
    memcpy(in + line * stride + size, in + line * stride, 2 * sizeof *in);
  for (ptrdiff_t w = 0; w < size; w += 4) {
    const SGNQuad a = SGN_QUAD_AT(mix.own + w), b = SGN_QUAD_AT(mix.mirror + w);
    const SGNQuad a_re = SGN_QUAD_PICK(a, 0, 0, 2, 2), a_im = turn * SGN_QUAD_PICK(a, 1, 1, 3, 3);
    const SGNQuad b_re = SGN_QUAD_PICK(b, 0, 0, 2, 2), b_im = turn * SGN_QUAD_PICK(b, 1, 1, 3, 3);

    for (ptrdiff_t line = 0; line < SGN_BATCH; line++) {
      const SGNQuad z = SGN_QUAD_AT(in + line * stride + w), far = SGN_QUAD_AT(in + line * stride + size - w - 2);
      const SGNQuad mirrored = SGN_QUAD_PICK(far, 2, 3, 0, 1), cross = a_im * z + b_im * mirrored;

      SGN_QUAD_AT(out + line * stride + w) = a_re * z + b_re * mirrored + SGN_QUAD_PICK(cross, 1, 0, 3, 2);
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

/* Multiplies a line by i k / n, on a periodic axis. */
static void Differentiate(const SGNAxis *y, const PetscReal *restrict k, PetscReal *restrict line)
{
  const size_t size = (size_t)y->size;
  const PetscReal scale = 1 / (PetscReal)y->n;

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
  const int stiff = stiffness && SGNAxisHasNyquist(&t->y);
  const SGNMix slope = {t->lines[2], t->lines[2] + t->line_stride};
  PetscReal *result = t->lines[t->y.wall];

  PetscFunctionBegin;
  if (t->y.wall) SGNAxisFillSlopeMix(&t->y, odd, k, slope);
  PetscCall(SGNExchange(grid, SGN_FORWARD, first));
  for (PetscInt line = 0; line < lines; line += SGN_BATCH) {
    const size_t count = (size_t)PetscMin(SGN_BATCH, lines - line);

    PetscCall(Execute(t, SGN_FORWARD, odd, buffer, line, t->lines[0]));
    if (stiff && !odd) PassNyquist(t, line, NULL);
    if (t->y.wall) Mix(t, slope, t->lines[0], result);
    for (size_t i = 0; i < count && !t->y.wall; i++) Differentiate(&t->y, k, result + i * t->line_stride);
    if (count < SGN_BATCH)
      PetscCall(PetscArrayzero(result + count * t->line_stride, (SGN_BATCH - count) * t->line_stride));
    if (stiff && odd) PassNyquist(t, line, stiffness);
    PetscCall(Execute(t, SGN_INVERSE, !odd, buffer, line, result));
  }
  PetscCall(SGNExchange(grid, SGN_INVERSE, first));
  PetscFunctionReturn(PETSC_SUCCESS);
}
