#include "constraint/warm_start.h"

#include "base/arrays.h"
#include "base/events.h"
#include "base/random.h"

/* The fit sees only sketches of the solutions: this many random sums, a prime so that no grid's rows line up with it.
 */
enum { SKETCH = 127, ROWS = SKETCH + 1 + SGN_MAX_WARM_START, MAX_PERIOD = 16, KEPT = SGN_MAX_WARM_START + MAX_PERIOD };

static const PetscReal MOST_GROWTH = 10; /* of a prediction over the solutions that it combines */

struct _n_SGNWarmStart {
  SGNConstraint constraint;
  PetscInt depth, period;
  PetscInt count;                           /* of solves so far, up to KEPT */
  PetscReal *solutions[SGN_MAX_WARM_START]; /* the latest first */
  PetscReal sketches[KEPT][SKETCH];         /* a ring */
  PetscReal squares[KEPT];                  /* of their lengths */
  PetscInt newest;
};

/* Copies values and adds them to a sketch, in pieces with random weights. Both depend only on the values' numbers on a
 * single rank, so that the number of ranks does not matter. */
static void Sketch(PetscInt component, PetscInt first, PetscInt count, const PetscReal values[], PetscReal copy[],
                   PetscReal sketch[SKETCH])
{
  for (PetscInt i = first; i < first + count;) {
    const PetscInt offset = i % SKETCH, length = PetscMin(SKETCH - offset, first + count - i);
    const PetscReal weight =
        (PetscReal)(int64_t)SGNRandomBits(0, 2 * (uint64_t)(i / SKETCH) + (uint64_t)component) * 0x1p-63;

#pragma omp simd
    for (PetscInt w = 0; w < length; w++) {
      copy[w] = values[w];
      sketch[offset + w] += weight * values[w];
    }
    copy += length;
    values += length;
    i += length;
  }
}

static PetscErrorCode Store(SGNConstraint constraint, Vec x, PetscReal copy[], PetscReal sketch[SKETCH])
{
  SGNGrid grid = constraint->water->grid;
  const PetscReal *values;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(sketch, SKETCH));
  PetscCall(VecGetArrayRead(x, &values));
  size_t start = 0;
  SGNPiece piece;
  for (PetscInt i = 0; (piece = constraint->form->piece(grid, i)).count; i++, start += (size_t)piece.count)
    Sketch(piece.component, piece.first, piece.count, values + start, copy + start, sketch);
  PetscCall(VecRestoreArrayRead(x, &values));
  PetscCall(SGNReduce(grid->comm, MPI_SUM, SKETCH, sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Minimises |target - sum c_j sketch_j|^2 + noise^2 sum c_j^2 |sketch_j|^2, by modified Gram-Schmidt. The penalty
 * stands for the solver's error in each stored solution, which large coefficients would amplify. */
static void Fit(SGNWarmStart warm, PetscInt n, PetscReal noise, PetscReal c[])
{
  const PetscInt rows = (SKETCH + n + SGN_LANES - 1) / SGN_LANES * SGN_LANES;
  PetscReal q[SGN_MAX_WARM_START + 1][ROWS], r[SGN_MAX_WARM_START][SGN_MAX_WARM_START + 1];

  for (PetscInt j = 0; j <= n; j++) {
    const PetscInt back = j < n ? warm->period + j : warm->period - 1, place = (warm->newest + KEPT - back) % KEPT;

    memcpy(q[j], warm->sketches[place], sizeof *warm->sketches);
    memset(q[j] + SKETCH, 0, sizeof **q * (ROWS - SKETCH));
    if (j < n) q[j][SKETCH + j] = noise * sqrt(warm->squares[place]);
  }
  for (PetscInt j = 0; j < n; j++) {
    const PetscReal square = SGNDot(rows, q[j], q[j]), inverse = square > 1e-280 ? 1 / square : 0;

    for (PetscInt k = j + 1; k <= n; k++) {
      const PetscReal share = r[j][k] = inverse * SGNDot(rows, q[j], q[k]);

#pragma omp simd
      for (PetscInt w = 0; w < rows; w++) q[k][w] -= share * q[j][w];
    }
  }
  for (PetscInt j = n - 1; j >= 0; j--) {
    c[j] = r[j][n];
    for (PetscInt k = j + 1; k < n; k++) c[j] -= r[j][k] * c[k];
  }
}

/* A fit to solutions of very unlike sizes, as after a start from rest, can predict a huge one. CG would then lose its
 * accuracy to round-off. */
static PetscBool IsPlausible(SGNWarmStart warm, PetscInt n, const PetscReal c[])
{
  const PetscReal *sketches[SGN_MAX_WARM_START];
  PetscReal prediction[SKETCH], largest = 0;

  for (PetscInt j = 0; j < n; j++) {
    sketches[j] = warm->sketches[(warm->newest + KEPT - j) % KEPT];
    largest = PetscMax(largest, warm->squares[(warm->newest + KEPT - j) % KEPT]);
  }
  SGNArrayCombine(SKETCH, n, c, sketches, PETSC_FALSE, prediction);
  return SGNDot(SKETCH, prediction, prediction) <= PetscSqr(MOST_GROWTH) * largest ? PETSC_TRUE : PETSC_FALSE;
}

PetscErrorCode SGNWarmStartPredict(SGNWarmStart warm, PetscReal rtol, Vec x)
{
  PetscInt n = PetscMin(warm->count - warm->period, warm->depth);
  PetscReal c[SGN_MAX_WARM_START], *values;
  PetscInt size;

  PetscFunctionBegin;
  if (!warm->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNEventBegin(SGN_EVENT_GUESS));
  if (n > 0) Fit(warm, n, PetscMax(rtol / 4, 1e-15), c);
  if (n <= 0 || !IsPlausible(warm, n, c)) {
    n = 1;
    c[0] = 1;
  }
  PetscCall(VecGetLocalSize(x, &size));
  PetscCall(VecGetArrayWrite(x, &values));
  SGNArrayCombine(size, n, c, (const PetscReal *const *)warm->solutions, PETSC_FALSE, values);
  PetscCall(VecRestoreArrayWrite(x, &values));
  /* CG never corrects what the operator does not see, so repeated combination would grow it from round-off. */
  PetscCall(SGNConstraintProject(warm->constraint, x));
  PetscCall(SGNEventEnd(SGN_EVENT_GUESS));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWarmStartRemember(SGNWarmStart warm, Vec x)
{
  PetscReal *oldest = warm->solutions[warm->depth - 1];

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_GUESS));
  for (PetscInt j = warm->depth - 1; j > 0; j--) warm->solutions[j] = warm->solutions[j - 1];
  warm->solutions[0] = oldest;
  warm->newest = (warm->newest + 1) % KEPT;
  warm->count = PetscMin(warm->count + 1, KEPT);
  PetscCall(Store(warm->constraint, x, oldest, warm->sketches[warm->newest]));
  warm->squares[warm->newest] = SGNDot(SKETCH, warm->sketches[warm->newest], warm->sketches[warm->newest]);
  PetscCall(SGNEventEnd(SGN_EVENT_GUESS));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWarmStartCreate(SGNConstraint constraint, PetscInt depth, SGNWarmStart *warm)
{
  PetscInt size;

  PetscFunctionBegin;
  PetscCall(PetscNew(warm));
  (*warm)->constraint = constraint;
  (*warm)->depth = depth;
  (*warm)->period = 1;
  PetscCall(VecGetLocalSize(constraint->rhs, &size));
  for (PetscInt j = 0; j < depth; j++) PetscCall(SGNArrayCreate((size_t)size, &(*warm)->solutions[j]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWarmStartDestroy(SGNWarmStart *warm)
{
  PetscFunctionBegin;
  for (PetscInt j = 0; *warm && j < (*warm)->depth; j++) SGNArrayDestroy(&(*warm)->solutions[j]);
  PetscCall(PetscFree(*warm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNWarmStartSetPeriod(SGNWarmStart warm, PetscInt period)
{
  if (warm) warm->period = PetscMin(period, MAX_PERIOD);
}
