/* The tables of one axis's transform. Private to this folder.
 *
 * Along x a real FFT gives n/2 + 1 complex entries; along y a complex FFT gives n. A table has two values an entry,
 * one for its real and one for its imaginary part.
 *
 * Odd fields are stored times i, so that on every kind of axis a derivative is real and diagonal: +k on an odd
 * field, -k on an even one. Between walls, the cosine and sine transforms come from the same FFTs by Makhoul's
 * method: reorder the points (SGNFold), transform, and turn each entry by w^m, w = exp(-i pi / 2n). */
#ifndef SGN_AXIS_H
#define SGN_AXIS_H

#include "base/box.h"

#include <complex.h>

typedef enum { SGN_FORWARD, SGN_INVERSE } SGNDirection;

/* A real 2 x 2 matrix for each entry: out[w] = own[w] in[w] + other[w] in[w ^ 1]. */
typedef struct {
  PetscReal *own, *other;
} SGNTwiddle;

/* A map of complex entries: out[m] = own[m] in[m] + mirror[m] in[n - m]. One entry past each table may be read. */
typedef struct {
  PetscReal *own, *mirror;
} SGNMix;

typedef struct {
  PetscInt n, size; /* points; values in a table */
  PetscBool wall;
  PetscReal *k;                          /* the wavenumber of a derivative: 0 for the highest mode */
  PetscReal *magnitude[2];               /* [odd] the true |k| */
  PetscReal *band[2];                    /* [odd] 1 up to two thirds of the top wavenumber, then 0 */
  PetscReal *filter[2];                  /* [odd] SGNFilterAt(|k| / top) */
  PetscReal *stencil[2];                 /* [odd] 4 sin^2(k dx / 2), the symbol of minus the second difference */
  PetscReal *band_k, *filtered_k, *ones; /* band times k; filter times k; 1 */

  /* x only. From the FFT of a field to its modes or its derivative's, or back from modes to the FFT of their field
   * or its derivative: [direction][odd, before any derivative][derivative]. */
  SGNTwiddle twiddle[2][2][2];
  SGNTwiddle slope[2], filtered_slope[2]; /* [odd] from the FFT of a field to that of its derivative */

  /* y only. With a wall on either axis, an entry's two parts belong to different x modes, so y needs a real basis:
   * cosines and sines between walls, and Hartley's cos + sin otherwise. [direction][odd] */
  PetscBool mixed;
  SGNMix mix[2][2];

  PetscReal *storage;
} SGNAxis;

PetscErrorCode SGNAxisCreate(const SGNBox *box, PetscInt index, SGNAxis *axis);
PetscErrorCode SGNAxisDestroy(SGNAxis *axis);

/* Fills tables like slope for other values in the places of k. */
void SGNAxisFillSlope(const SGNAxis *x, const PetscReal k[], SGNTwiddle slope[2]);

/* Between walls along y: the one map from the FFT of a field to that of its derivative, for these wavenumbers. */
void SGNAxisFillSlopeMix(const SGNAxis *y, PetscInt odd, const PetscReal k[], SGNMix slope);

/* The factor that makes entry m of the real FFT orthonormal. */
PetscReal SGNAxisWeight(const SGNAxis *x, PetscInt m);

/* The unit complex number by which entry m of the real FFT is turned when stored. */
double complex SGNAxisPhase(const SGNAxis *x, PetscInt m, PetscInt odd);

static inline PetscBool SGNAxisHasNyquist(const SGNAxis *axis)
{
  return axis->wall || axis->n % 2 ? PETSC_FALSE : PETSC_TRUE;
}

/* Where point j of n goes between walls: even points ascending, then odd points descending. */
static inline PetscInt SGNFold(PetscInt j, PetscInt n)
{
  return j % 2 ? n - 1 - j / 2 : j / 2;
}

#endif
