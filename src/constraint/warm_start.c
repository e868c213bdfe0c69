#include "constraint/warm_start.h"

#include "base/arrays.h"
#include "base/events.h"

#include <petsc/private/kspimpl.h>

/* Right sides are kept only as sketches of this many random sums, which is enough for a fit of a few of them. A prime,
 * so that no grid's rows line up with it. */
enum { SKETCH = 127, ROWS = SKETCH + 1 + SGN_MAX_WARM_START };

typedef struct {
  SGNConstraint constraint;
  PetscInt depth, count, next; /* solutions: at most, so far, and the place of the next */
  Vec *solutions;
  PetscReal sketches[SGN_MAX_WARM_START][SKETCH], latest[SKETCH];
} WarmStart;

/* A reproducible number in (-1, 1) (the finaliser of SplitMix64). */
static PetscReal Scramble(uint64_t key)
{
  key = (key + 1) * 0x9e3779b97f4a7c15U;
  key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9U;
  key = (key ^ (key >> 27)) * 0x94d049bb133111ebU;
  return (PetscReal)(int64_t)(key ^ (key >> 31)) * 0x1p-63;
}

/* Cuts each component into pieces by its global numbering, so that the number of ranks does not matter, and adds them
 * up with random weights. */
static PetscErrorCode Sketch(SGNConstraint constraint, Vec b, PetscReal sketch[SKETCH])
{
  const PetscInt components = constraint->form == SGN_CONSTRAINT_VELOCITY ? constraint->medium->grid->box.dim : 1;
  PetscInt start, end;
  const PetscReal *values;

  PetscFunctionBegin;
  PetscCall(VecGetOwnershipRange(b, &start, &end));
  PetscCall(PetscArrayzero(sketch, SKETCH));
  PetscCall(VecGetArrayRead(b, &values));
  const PetscReal *piece = values;
  for (PetscInt c = 0; c < components; c++)
    for (PetscInt i = start / components; i < end / components;) {
      const PetscInt offset = i % SKETCH, length = PetscMin(SKETCH - offset, end / components - i);
      const PetscReal weight = Scramble(2 * (uint64_t)(i / SKETCH) + (uint64_t)c);

#pragma omp simd
      for (PetscInt w = 0; w < length; w++) sketch[offset + w] += weight * piece[w];
      piece += length;
      i += length;
    }
  PetscCall(VecRestoreArrayRead(b, &values));
  PetscCall(SGNReduce(constraint->medium->grid->comm, MPI_SUM, SKETCH, sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Minimises |latest - sum c_j sketch_j|^2 + noise^2 sum c_j^2 |sketch_j|^2, by modified Gram-Schmidt. The penalty
 * stands for the solver's error in each stored solution, which large coefficients would amplify. */
static void Fit(const WarmStart *warm, PetscReal noise, PetscReal c[])
{
  const PetscInt n = warm->count, rows = (SKETCH + n + SGN_LANES - 1) / SGN_LANES * SGN_LANES;
  PetscReal q[SGN_MAX_WARM_START + 1][ROWS], r[SGN_MAX_WARM_START][SGN_MAX_WARM_START + 1];

  for (PetscInt j = 0; j <= n; j++) {
    memcpy(q[j], j < n ? warm->sketches[j] : warm->latest, sizeof warm->latest);
    memset(q[j] + SKETCH, 0, sizeof **q * (ROWS - SKETCH));
    if (j < n) q[j][SKETCH + j] = noise * sqrt(SGNDot(rows, q[j], q[j]));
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

static PetscErrorCode FormGuess(KSPGuess guess, Vec b, Vec x)
{
  WarmStart *warm = guess->data;
  PetscReal c[SGN_MAX_WARM_START];

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_GUESS));
  PetscCall(Sketch(warm->constraint, b, warm->latest));
  if (warm->count) {
    Fit(warm, PetscMax((getenv("NOISE") ? atof(getenv("NOISE")) : 1) * guess->ksp->rtol, 1e-15), c);
    PetscCall(VecAXPBY(x, c[0], 0, warm->solutions[0]));
    PetscCall(VecMAXPY(x, warm->count - 1, c + 1, warm->solutions + 1));
    /* CG never corrects what the operator does not see, so repeated combination would grow it from round-off. */
    PetscCall(SGNConstraintProject(warm->constraint, x));
  }
  PetscCall(SGNEventEnd(SGN_EVENT_GUESS));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Update(KSPGuess guess, Vec b, Vec x)
{
  WarmStart *warm = guess->data;

  PetscFunctionBegin;
  if (guess->ksp->reason < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecCopy(x, warm->solutions[warm->next]));
  PetscCall(PetscArraycpy(warm->sketches[warm->next], warm->latest, SKETCH));
  warm->next = (warm->next + 1) % warm->depth;
  warm->count = PetscMin(warm->count + 1, warm->depth);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode View(KSPGuess guess, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(viewer, "least-squares combination of the last %" PetscInt_FMT " solutions\n",
                                   ((WarmStart *)guess->data)->depth));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(KSPGuess guess)
{
  WarmStart *warm = guess->data;

  PetscFunctionBegin;
  PetscCall(VecDestroyVecs(warm->depth, &warm->solutions));
  PetscCall(PetscFree(guess->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Create(KSPGuess guess)
{
  WarmStart *warm;

  PetscFunctionBegin;
  PetscCall(PetscNew(&warm));
  guess->data = warm;
  guess->ops->formguess = FormGuess;
  guess->ops->update = Update;
  guess->ops->view = View;
  guess->ops->destroy = Destroy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWarmStartAttach(SGNConstraint constraint, PetscInt depth)
{
  KSPGuess guess;

  PetscFunctionBegin;
  PetscCall(KSPGuessRegister("sgn", Create));
  PetscCall(KSPGetGuess(constraint->ksp, &guess));
  PetscCall(KSPGuessSetType(guess, "sgn"));
  WarmStart *warm = guess->data;
  warm->constraint = constraint;
  warm->depth = depth;
  PetscCall(VecDuplicateVecs(constraint->rhs, depth, &warm->solutions));
  PetscFunctionReturn(PETSC_SUCCESS);
}
