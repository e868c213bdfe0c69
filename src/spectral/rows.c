/* The pass along x. */
#include "base/events.h"
#include "spectral/quad.h"
#include "spectral/transform.h"

/* Reorders the rows of a block as SGNFold says, or back. The mirrored half of an odd field changes sign. */
static inline void Fold(SGNDirection direction, PetscInt odd, PetscInt n, PetscInt rows, PetscReal *restrict plain,
                        PetscReal *restrict folded)
{
  const PetscReal sign = odd ? -1 : 1;
  const PetscInt whole = n - n % 8;

  for (PetscInt row = 0; row < rows; row++, plain += n, folded += n) {
    PetscReal *up = folded, *down = folded + n;

    for (PetscReal *from = plain; from < plain + whole; from += 8, up += 4, down -= 4) {
      if (direction == SGN_FORWARD) {
        const SGNQuad a = SGN_QUAD_AT(from), b = SGN_QUAD_AT(from + 4);

        SGN_QUAD_AT(up) = SGN_QUAD_PICK_OF_TWO(a, b, 0, 2, 4, 6);
        SGN_QUAD_AT(down - 4) = sign * SGN_QUAD_PICK_OF_TWO(a, b, 7, 5, 3, 1);
      } else {
        const SGNQuad a = SGN_QUAD_AT(up), b = sign * SGN_QUAD_AT(down - 4);

        SGN_QUAD_AT(from) = SGN_QUAD_PICK_OF_TWO(a, b, 0, 7, 1, 6);
        SGN_QUAD_AT(from + 4) = SGN_QUAD_PICK_OF_TWO(a, b, 2, 5, 3, 4);
      }
    }
    for (PetscInt j = whole; j < n; j++) {
      if (direction == SGN_FORWARD) folded[SGNFold(j, n)] = (j % 2 ? sign : 1) * plain[j];
      else plain[j] = (j % 2 ? sign : 1) * folded[SGNFold(j, n)];
    }
  }
}

static PetscErrorCode Analyse(SGNTransform t, PetscInt odd, PetscInt rows, const PetscReal block[], PetscReal spectra[])
{
  PetscReal *in = (PetscReal *)block; /* the plan leaves it as it is */

  PetscFunctionBegin;
  if (t->x.wall || fftw_alignment_of(in)) in = t->folded;
  if (t->x.wall) Fold(SGN_FORWARD, odd, t->x.n, rows, (PetscReal *)block, in);
  else if (in != block) PetscCall(PetscArraycpy(in, block, rows * t->x.n));
  PetscCall(SGNEventBegin(SGN_EVENT_TRANSFORM));
  fftw_execute_dft_r2c(t->plans.rows[SGN_FORWARD][rows < t->block], in, (fftw_complex *)spectra);
  PetscCall(SGNEventEnd(SGN_EVENT_TRANSFORM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Synthesise(SGNTransform t, PetscInt odd, PetscInt rows, PetscReal spectra[], PetscReal block[])
{
  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_TRANSFORM));
  fftw_execute_dft_c2r(t->plans.rows[SGN_INVERSE][rows < t->block], (fftw_complex *)spectra,
                       t->x.wall ? t->folded : block);
  PetscCall(SGNEventEnd(SGN_EVENT_TRANSFORM));
  if (t->x.wall) Fold(SGN_INVERSE, odd, t->x.n, rows, block, t->folded);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A rank that has the whole buffer transforms it where it lies. */
static PetscReal *Spectra(SGNTransform t, PetscInt buffer, PetscInt first)
{
  return t->ranks == 1 ? t->buffer[buffer] + (size_t)first * t->buffer_stride : t->spectra;
}

PetscErrorCode SGNRowsForward(SGNTransform t, PetscInt odd, PetscInt first, PetscInt rows, PetscReal block[],
                              PetscInt buffer)
{
  PetscFunctionBegin;
  PetscCall(Analyse(t, odd, rows, block, Spectra(t, buffer, first)));
  if (t->ranks > 1) SGNBufferWrite(t, buffer, first, rows, t->x.size, t->row_stride, t->spectra);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRowsInverse(SGNTransform t, PetscInt odd, PetscInt first, PetscInt rows, PetscInt buffer,
                              PetscReal block[])
{
  PetscFunctionBegin;
  if (t->ranks > 1) SGNBufferRead(t, buffer, first, rows, t->x.size, t->row_stride, t->spectra);
  PetscCall(Synthesise(t, odd, rows, Spectra(t, buffer, first), block));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On a periodic axis a derivative only swaps an entry's two parts. */
static inline void Twiddle(const SGNAxis *x, PetscBool wall, SGNTwiddle twiddle, PetscReal *restrict row)
{
  const PetscReal *restrict own = twiddle.own, *restrict other = twiddle.other;
  const size_t size = (size_t)x->size;

  for (size_t w = 0; w < size; w += 2) {
    const PetscReal re = row[w], im = row[w + 1];

    row[w] = wall ? own[w] * re + other[w] * im : other[w] * im;
    row[w + 1] = wall ? own[w + 1] * im + other[w + 1] * re : other[w + 1] * re;
  }
}

PetscErrorCode SGNRowsDerivative(SGNTransform t, PetscInt odd, const SGNTwiddle slope[2], PetscInt rows,
                                 const PetscReal stiffness[], const PetscReal block[], PetscReal derivative[])
{
  const int stiff = stiffness && SGNAxisHasNyquist(&t->x);
  PetscReal *spectrum = t->spectra;

  PetscFunctionBegin;
  PetscCall(Analyse(t, odd, rows, block, t->spectra));
  for (PetscInt row = 0; row < rows; row++, spectrum += t->row_stride) {
    if (stiff && !odd) t->nyquist[0][row] = spectrum[t->x.n] / (PetscReal)t->x.n;
    if (t->x.wall) Twiddle(&t->x, PETSC_TRUE, slope[odd], spectrum);
    else Twiddle(&t->x, PETSC_FALSE, slope[odd], spectrum);
    if (stiff && odd) spectrum[t->x.n] = stiffness[row] * t->nyquist[0][row];
  }
  PetscCall(Synthesise(t, !odd, rows, t->spectra, derivative));
  PetscFunctionReturn(PETSC_SUCCESS);
}
