#include "spectral/axis.h"

#include "spectral/modes.h"

enum { TABLES = 12, X_TABLES = 24, Y_TABLES = 8 };

PetscReal SGNAxisWeight(const SGNAxis *x, PetscInt m)
{
  return sqrt((m == 0 || 2 * m == x->n ? 1.0 : 2.0) / (PetscReal)x->n);
}

static double complex WallTwiddle(PetscInt m, PetscInt n)
{
  return cexp(-I * PETSC_PI * (PetscReal)m / (2.0 * (PetscReal)n));
}

double complex SGNAxisPhase(const SGNAxis *x, PetscInt m, PetscInt odd)
{
  return (x->wall ? WallTwiddle(m, x->n) : 1) * (odd ? I : 1);
}

/* The signed number of the mode at place w of a table. */
static PetscInt Mode(const SGNAxis *axis, PetscInt index, PetscInt w, PetscInt odd)
{
  const PetscInt m = w / 2, n = axis->n;

  if (!axis->wall) return 2 * m > n ? m - n : m;
  if (index == 0) return w % 2 ? m - n : m;
  return odd && m == 0 ? n : m;
}

static void FillWavenumbers(SGNAxis *axis, PetscInt index, PetscReal length)
{
  const PetscInt period = axis->wall ? 2 * axis->n : axis->n; /* in points */
  const PetscReal unit = (axis->wall ? 1 : 2) * PETSC_PI / length;

  for (PetscInt w = 0; w < axis->size; w++) {
    const PetscInt signed_mode = Mode(axis, index, w, 0);

    for (PetscInt odd = 0; odd < 2; odd++) {
      const PetscInt mode = PetscAbsInt(Mode(axis, index, w, odd));
      const PetscReal fraction = 2.0 * (PetscReal)mode / (PetscReal)period;

      axis->magnitude[odd][w] = unit * (PetscReal)mode;
      axis->band[odd][w] = 3 * mode <= period ? 1 : 0;
      axis->stencil[odd][w] = PetscSqr(2 * sin(PETSC_PI / 2 * fraction));
      axis->filter[odd][w] = SGNFilterAt(fraction);
    }
    axis->k[w] = 2 * PetscAbsInt(signed_mode) == period ? 0 : unit * (PetscReal)signed_mode;
    axis->band_k[w] = axis->band[0][w] * axis->k[w];
    axis->filtered_k[w] = axis->filter[0][w] * axis->k[w];
    axis->ones[w] = 1;
  }
}

/* Entry m becomes the map z -> after * diag(re, im) * (before * z). */
static void SetTwiddle(SGNTwiddle twiddle, PetscInt m, double complex after, PetscReal re, PetscReal im,
                       double complex before)
{
  for (PetscInt part = 0; part < 2; part++) {
    const double complex turned = before * (part ? I : 1),
                         image = after * (re * creal(turned) + I * im * cimag(turned));

    twiddle.own[2 * m + part] = part ? cimag(image) : creal(image);
    twiddle.other[2 * m + 1 - part] = part ? creal(image) : cimag(image);
  }
}

static void FillTwiddles(SGNAxis *x)
{
  for (PetscInt m = 0; m < x->size / 2; m++) {
    const PetscReal weight = SGNAxisWeight(x, m), back = 1 / (weight * (PetscReal)x->n);
    const double complex phase[2] = {SGNAxisPhase(x, m, 0), SGNAxisPhase(x, m, 1)};

    for (PetscInt odd = 0; odd < 2; odd++) {
      const PetscReal re = (odd ? 1 : -1) * x->k[2 * m], im = (odd ? 1 : -1) * x->k[2 * m + 1];

      SetTwiddle(x->twiddle[SGN_FORWARD][odd][0], m, 1, 1, 1, weight * phase[odd]);
      SetTwiddle(x->twiddle[SGN_FORWARD][odd][1], m, 1, re, im, weight * phase[odd]);
      SetTwiddle(x->twiddle[SGN_INVERSE][odd][0], m, back * conj(phase[odd]), 1, 1, 1);
      SetTwiddle(x->twiddle[SGN_INVERSE][odd][1], m, back * conj(phase[!odd]), re, im, 1);
    }
  }
  SGNAxisFillSlope(x, x->k, x->slope);
  SGNAxisFillSlope(x, x->filtered_k, x->filtered_slope);
}

void SGNAxisFillSlope(const SGNAxis *x, const PetscReal k[], SGNTwiddle slope[2])
{
  for (PetscInt m = 0; m < x->size / 2; m++)
    for (PetscInt odd = 0; odd < 2; odd++) {
      const PetscReal sign = odd ? 1 : -1;

      SetTwiddle(slope[odd], m, conj(SGNAxisPhase(x, m, !odd)) / (PetscReal)x->n, sign * k[2 * m], sign * k[2 * m + 1],
                 SGNAxisPhase(x, m, odd));
    }
}

/* The real basis takes z[m] and z[n - m] to a z[m] + conj(a) z[n - m]; this is a. */
static double complex MixFactor(const SGNAxis *y, PetscInt m, PetscInt odd)
{
  if (!y->wall) return (odd ? I : 1) * (1 + I) / 2;
  return m ? (odd ? I : 1) * WallTwiddle(m, y->n) / sqrt(2) : 0.5;
}

static void SetComplex(PetscReal table[], PetscInt m, double complex value)
{
  table[2 * m] = creal(value);
  table[2 * m + 1] = cimag(value);
}

static void FillMixes(SGNAxis *y)
{
  for (PetscInt odd = 0; odd < 2; odd++)
    for (PetscInt m = 0; m < y->n; m++) {
      const double complex a = MixFactor(y, m, odd);

      SetComplex(y->mix[SGN_FORWARD][odd].own, m, a);
      SetComplex(y->mix[SGN_FORWARD][odd].mirror, m, conj(a));
      SetComplex(y->mix[SGN_INVERSE][odd].own, m, conj(a));
      SetComplex(y->mix[SGN_INVERSE][odd].mirror, (y->n - m) % y->n, a);
    }
}

static double complex Entry(const PetscReal table[], PetscInt m)
{
  return table[2 * m] + I * table[2 * m + 1];
}

void SGNAxisFillSlopeMix(const SGNAxis *y, PetscInt odd, const PetscReal k[], SGNMix slope)
{
  const SGNMix first = y->mix[SGN_FORWARD][odd], last = y->mix[SGN_INVERSE][!odd];
  const PetscReal scale = (odd ? 1 : -1) / (PetscReal)y->n;

  for (PetscInt m = 0; m < y->n; m++) {
    const PetscInt far = m ? y->n - m : 0;
    const double complex a = scale * k[2 * m] * Entry(last.own, m), b = scale * k[2 * far] * Entry(last.mirror, m);

    SetComplex(slope.own, m, a * Entry(first.own, m) + b * Entry(first.mirror, far));
    SetComplex(slope.mirror, m, a * Entry(first.mirror, m) + b * Entry(first.own, far));
  }
}

static PetscReal *NextTable(const SGNAxis *axis, size_t *used)
{
  return axis->storage + (*used)++ * (size_t)axis->size;
}

static SGNTwiddle NextTwiddle(const SGNAxis *axis, size_t *used)
{
  PetscReal *own = NextTable(axis, used);

  return (SGNTwiddle){own, NextTable(axis, used)};
}

PetscErrorCode SGNAxisCreate(const SGNBox *box, PetscInt index, SGNAxis *axis)
{
  size_t used = 0;

  PetscFunctionBegin;
  axis->n = box->n[index];
  axis->wall = box->wall[index];
  axis->size = 2 * (index ? axis->n : axis->n / 2 + 1);
  axis->mixed = index && box->dim > 1 && (box->wall[0] || box->wall[1]) ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(PetscCalloc1((size_t)axis->size * (TABLES + (index ? Y_TABLES : X_TABLES)) + 2, &axis->storage));
  axis->k = NextTable(axis, &used);
  axis->band_k = NextTable(axis, &used);
  axis->filtered_k = NextTable(axis, &used);
  axis->ones = NextTable(axis, &used);
  for (PetscInt odd = 0; odd < 2; odd++) {
    axis->magnitude[odd] = NextTable(axis, &used);
    axis->band[odd] = NextTable(axis, &used);
    axis->filter[odd] = NextTable(axis, &used);
    axis->stencil[odd] = NextTable(axis, &used);
    if (index == 0) axis->slope[odd] = NextTwiddle(axis, &used);
    if (index == 0) axis->filtered_slope[odd] = NextTwiddle(axis, &used);
    for (PetscInt direction = 0; direction < 2; direction++) {
      if (index == 0) {
        axis->twiddle[direction][odd][0] = NextTwiddle(axis, &used);
        axis->twiddle[direction][odd][1] = NextTwiddle(axis, &used);
      } else {
        axis->mix[direction][odd].own = NextTable(axis, &used);
        axis->mix[direction][odd].mirror = NextTable(axis, &used);
      }
    }
  }
  FillWavenumbers(axis, index, box->length[index]);
  if (index == 0) FillTwiddles(axis);
  if (axis->mixed) FillMixes(axis);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNAxisDestroy(SGNAxis *axis)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(axis->storage));
  PetscFunctionReturn(PETSC_SUCCESS);
}
