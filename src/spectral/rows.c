/* The pass along x. */
#include "base/events.h"
#include "spectral/transform.h"

/* Reorders the rows of a block as SGNFold says, or back. The mirrored half of an odd field changes sign. */
static void Fold(SGNDirection direction, PetscInt odd, PetscInt n, PetscInt rows, PetscReal *restrict plain,
                 PetscReal *restrict folded)
{
  const PetscReal sign = odd ? -1 : 1;
  const ptrdiff_t half = n / 2, last = n - 1;

  for (PetscInt row = 0; row < rows; row++, plain += n, folded += n) {
    if (direction == SGN_FORWARD) {
      for (ptrdiff_t m = 0; m < half; m++) {
        folded[m] = plain[2 * m];
        folded[last - m] = sign * plain[2 * m + 1];
      }
      if (n % 2) folded[half] = plain[last];
    } else {
      for (ptrdiff_t m = 0; m < half; m++) {
        plain[2 * m] = folded[m];
        plain[2 * m + 1] = sign * folded[last - m];
      }
      if (n % 2) plain[last] = folded[half];
    }
  }
}

static PetscErrorCode Analyse(SGNTransform t, PetscInt odd, PetscInt rows, PetscReal block[], PetscReal spectra[])
{
  PetscFunctionBegin;
  if (t->x.wall) Fold(SGN_FORWARD, odd, t->x.n, rows, block, t->folded);
  PetscCall(SGNEventBegin(SGN_EVENT_TRANSFORM));
  fftw_execute_dft_r2c(t->plans.rows[SGN_FORWARD][rows < t->block], t->x.wall ? t->folded : block,
                       (fftw_complex *)spectra);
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

/* A rank that has the whole sheet transforms it where it lies. */
static PetscReal *Spectra(SGNTransform t, PetscInt sheet, PetscInt first)
{
  return t->ranks == 1 ? t->sheet[sheet] + (size_t)first * t->sheet_stride : t->spectra[0];
}

PetscErrorCode SGNRowsForward(SGNTransform t, PetscInt odd, PetscInt first, PetscInt rows, PetscReal block[],
                              PetscInt sheet)
{
  PetscFunctionBegin;
  PetscCall(Analyse(t, odd, rows, block, Spectra(t, sheet, first)));
  if (t->ranks > 1) SGNSheetWrite(t, sheet, first, rows, t->x.size, t->row_stride, t->spectra[0]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRowsInverse(SGNTransform t, PetscInt odd, PetscInt first, PetscInt rows, PetscInt sheet,
                              PetscReal block[])
{
  PetscFunctionBegin;
  if (t->ranks > 1) SGNSheetRead(t, sheet, first, rows, t->x.size, t->row_stride, t->spectra[0]);
  PetscCall(Synthesise(t, odd, rows, Spectra(t, sheet, first), block));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Turn(size_t size, const PetscReal *restrict own, const PetscReal *restrict other,
                 const PetscReal *restrict in, PetscReal *restrict out)
{
  for (size_t w = 0; w < size; w += 2) {
    out[w] = own[w] * in[w] + other[w] * in[w + 1];
    out[w + 1] = own[w + 1] * in[w + 1] + other[w + 1] * in[w];
  }
}

PetscErrorCode SGNRowsDerivative(SGNTransform t, PetscInt odd, PetscInt rows, const PetscReal stiffness[],
                                 PetscReal block[], PetscReal derivative[])
{
  const SGNTurn slope = t->x.slope[odd];

  PetscFunctionBegin;
  PetscCall(Analyse(t, odd, rows, block, t->spectra[0]));
  for (size_t start = 0; start < (size_t)rows * t->row_stride; start += t->row_stride)
    Turn((size_t)t->x.size, slope.own, slope.other, t->spectra[0] + start, t->spectra[1] + start);
  for (PetscInt row = 0; row < rows && stiffness && SGNAxisHasNyquist(&t->x); row++) {
    const size_t place = (size_t)row * t->row_stride + t->x.n;

    if (odd) t->spectra[1][place] = stiffness[row] * t->nyquist[0][row];
    else t->nyquist[0][row] = t->spectra[0][place] / (PetscReal)t->x.n;
  }
  PetscCall(Synthesise(t, !odd, rows, t->spectra[1], derivative));
  PetscFunctionReturn(PETSC_SUCCESS);
}
