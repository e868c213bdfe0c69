/* FFTW's plans for the two passes, and the decision to measure them. */
#include "spectral/transform.h"

#include <petsctime.h>

/* What measuring gains over estimating, as a share of the time in transforms, and what it takes at most for the
 * usual sizes. A size that would take longer is cut off by FFTW's time limit. */
static const double GAIN = 0.25, PLANNING_SECONDS = 0.6;

void SGNPlansDestroy(SGNPlans *plans)
{
  for (int direction = 0; direction < 2; direction++) {
    fftw_destroy_plan(plans->rows[direction][0]);
    fftw_destroy_plan(plans->rows[direction][1]);
    fftw_destroy_plan(plans->columns[direction]);
  }
  *plans = (SGNPlans){0};
}

/* Returns whether every plan could be made; FFTW_WISDOM_ONLY fails for one that is not cached. */
static PetscBool Plan(SGNGrid grid, unsigned flags, SGNPlans *plans)
{
  SGNTransform t = grid->transform;
  const int nx = (int)t->x.n, ny = (int)t->y.n, row = (int)t->row_stride / 2, line = (int)t->line_stride / 2;
  const int block = (int)PetscMax(t->block, 1), sizes[2] = {grid->rows >= block ? block : 0, (int)grid->rows % block};
  fftw_complex *spectra = (fftw_complex *)t->spectra, *lines = (fftw_complex *)t->lines[0];
  PetscBool made = PETSC_TRUE;

  for (int last = 0; last < 2; last++) {
    if (!sizes[last]) continue;
    plans->rows[SGN_FORWARD][last] = fftw_plan_many_dft_r2c(1, &nx, sizes[last], t->in[0], NULL, 1, nx, spectra, NULL,
                                                            1, row, flags | FFTW_PRESERVE_INPUT);
    plans->rows[SGN_INVERSE][last] =
        fftw_plan_many_dft_c2r(1, &nx, sizes[last], spectra, NULL, 1, row, t->in[0], NULL, 1, nx, flags);
    if (!plans->rows[SGN_FORWARD][last] || !plans->rows[SGN_INVERSE][last]) made = PETSC_FALSE;
  }
  flags |= FFTW_DESTROY_INPUT;
  if (grid->box.dim > 1 && grid->lines) {
    fftw_complex *batch = (fftw_complex *)(t->y.wall ? t->batch : t->buffer[0]);
    const int stride = t->y.wall ? SGN_BATCH : (int)t->buffer_stride / 2;

    plans->columns[SGN_FORWARD] =
        fftw_plan_many_dft(1, &ny, SGN_BATCH, batch, NULL, stride, 1, lines, NULL, 1, line, FFTW_FORWARD, flags);
    plans->columns[SGN_INVERSE] =
        fftw_plan_many_dft(1, &ny, SGN_BATCH, lines, NULL, 1, line, batch, NULL, stride, 1, FFTW_BACKWARD, flags);
    if (!plans->columns[SGN_FORWARD] || !plans->columns[SGN_INVERSE]) made = PETSC_FALSE;
  }
  if (!made) SGNPlansDestroy(plans);
  return made;
}

PetscErrorCode SGNPlansCreate(SGNGrid grid)
{
  SGNTransform t = grid->transform;
  PetscReal cached;

  PetscFunctionBegin;
  PetscCall(SGNWisdomLoad(grid->comm));
  cached = Plan(grid, FFTW_MEASURE | FFTW_WISDOM_ONLY, &t->plans);
  if (cached == 0)
    PetscCheck(Plan(grid, FFTW_ESTIMATE, &t->plans), PETSC_COMM_SELF, PETSC_ERR_LIB, "FFTW made no plan");
  PetscCall(SGNReduce(grid->comm, MPI_MIN, 1, &cached));
  t->measured = cached > 0 ? PETSC_TRUE : PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The shortest of a few timings of this rank's share of one transform. */
static PetscErrorCode TimeTransform(SGNGrid grid, PetscReal *seconds)
{
  SGNTransform t = grid->transform;
  const PetscInt rows = PetscMin(t->block, grid->rows);

  PetscFunctionBegin;
  *seconds = rows ? INFINITY : 0;
  for (int trial = 0; trial < 3 && rows; trial++) {
    PetscLogDouble start, stop;

    PetscCall(PetscArrayzero(t->in[0], rows * t->x.n));
    PetscCall(PetscTime(&start));
    fftw_execute(t->plans.rows[SGN_FORWARD][rows < t->block]);
    PetscCall(PetscTime(&stop));
    *seconds = PetscMin(*seconds, (stop - start) * (PetscReal)(grid->box.dim * grid->rows) / (PetscReal)rows);
  }
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 1, seconds));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridTune(SGNGrid grid, PetscReal transforms)
{
  SGNTransform t = grid->transform;
  SGNPlans plans = {0};
  PetscReal seconds;

  PetscFunctionBegin;
  if (t->measured) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TimeTransform(grid, &seconds));
  const PetscReal saving = GAIN * transforms * PetscMax(seconds, 1e-8);
  if (saving < PLANNING_SECONDS) PetscFunctionReturn(PETSC_SUCCESS);

  fftw_set_timelimit(PetscMin(saving / 2, 30)); /* for each plan; the two along x take nearly all the time */
  if (Plan(grid, FFTW_MEASURE, &plans)) {
    SGNPlansDestroy(&t->plans);
    t->plans = plans;
  }
  fftw_set_timelimit(FFTW_NO_TIMELIMIT);
  t->measured = PETSC_TRUE;
  PetscCall(SGNWisdomSave(grid->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
