#include "base/arrays.h"
#include "base/events.h"
#include "spectral/transform.h"

#include <fftw3-mpi.h>

enum { CACHE_LINE = 8, PAGE = 512, BLOCK_POINTS = 1024 }; /* in values */
enum {
  ROUNDS = 4
}; /* in which the columns are dealt: more balance the band better, but cut rows into shorter pieces */

static PetscInt RoundUp(PetscInt value, PetscInt unit)
{
  return (value + unit - 1) / unit * unit;
}

/* An odd number of cache lines, so that strided accesses spread over the cache's sets. */
static PetscInt Stride(PetscInt values)
{
  return RoundUp(values, CACHE_LINE) | CACHE_LINE;
}

/* Rows go in fftw3-mpi's slabs, and lines in whole batches. */
static PetscErrorCode Distribute(SGNGrid grid)
{
  SGNTransform t = grid->transform;
  const PetscInt columns = t->x.size / 2;
  ptrdiff_t rows, first_row;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(grid->comm, &t->ranks));
  PetscCallMPI(MPI_Comm_rank(grid->comm, &t->rank));
  t->slab = (t->y.n + t->ranks - 1) / t->ranks;
  (void)fftw_mpi_local_size_many(2, (const ptrdiff_t[]){t->y.n, t->x.n}, 1, t->slab, grid->comm, &rows, &first_row);
  grid->rows = (PetscInt)rows;
  grid->first_row = rows ? (PetscInt)first_row : t->y.n;
  grid->points = grid->rows * t->x.n;
  t->block = PetscMax(1, PetscMin(t->slab, BLOCK_POINTS / t->x.n));

  if (grid->box.dim == 1) {
    t->ranks = 1;
    t->rank = 0;
    t->chunk = t->width = columns;
    grid->lines = grid->rows;
    grid->line_size = t->x.size;
  } else {
    t->chunk = t->ranks == 1 ? columns : PetscMax(1, columns / (ROUNDS * t->ranks * SGN_BATCH)) * SGN_BATCH;
    const PetscInt round = t->ranks * t->chunk, dealt = columns / round * t->chunk, rest = columns % round;

    t->width = RoundUp(dealt + PetscMin(rest, t->chunk), SGN_BATCH);
    grid->lines = dealt + PetscClipInterval(rest - t->rank * t->chunk, 0, t->chunk);
    grid->line_size = t->y.size;
  }
  grid->modes = grid->lines * grid->line_size;
  t->buffer_stride = Stride(2 * t->width);
  t->row_stride = t->ranks == 1 ? t->buffer_stride : Stride(t->x.size);
  t->line_stride = Stride(t->y.size + 2);
  t->y_weight = 1 / sqrt((PetscReal)t->y.n);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In whole batches and cache lines, so it may hold a few modes that are not in the band. */
static SGNBand FindBand(SGNGrid grid)
{
  SGNTransform t = grid->transform;
  const SGNAxis *along = grid->box.dim > 1 ? &t->y : &t->x;
  SGNBand band = {0, 0, 0};

  /* Between walls an entry along x pairs a high mode with a low one, so every entry counts. */
  while (band.lines < grid->lines && (t->x.wall || t->x.band[0][2 * (size_t)SGNColumnOf(t, band.lines)] > 0))
    band.lines = PetscMin(band.lines + SGN_BATCH, grid->lines);
  while (band.gap_start < along->size && along->band[0][band.gap_start] > 0) band.gap_start++;
  for (band.gap_end = band.gap_start; band.gap_end < along->size && along->band[0][band.gap_end] == 0;) band.gap_end++;
  band.gap_start = RoundUp(band.gap_start, CACHE_LINE);
  if (band.gap_end < along->size) band.gap_end -= band.gap_end % CACHE_LINE;
  if (band.gap_start >= band.gap_end) band.gap_start = band.gap_end = along->size;
  return band;
}

/* Hands out the next buffer of the storage; with no storage yet, only counts. */
static PetscReal *Take(PetscReal *storage, size_t *used, size_t count)
{
  PetscReal *buffer = storage ? storage + *used : NULL;

  *used += (count + PAGE - 1) / PAGE * PAGE;
  return buffer;
}

static size_t LayOut(SGNGrid grid, PetscReal *storage)
{
  SGNTransform t = grid->transform;
  const size_t buffer = (size_t)t->ranks * t->slab * t->buffer_stride, block = (size_t)t->block * t->x.n;
  size_t used = 0;

  for (int field = 0; field < SGN_MAX_FIELDS; field++) {
    t->in[field] = Take(storage, &used, block);
    t->out[field] = Take(storage, &used, block);
  }
  t->zeros = Take(storage, &used, block + 2); /* a 1D line is that long */
  t->folded = Take(storage, &used, block);
  t->spectra = Take(storage, &used, (size_t)t->block * t->row_stride);
  for (int i = 0; i < 3; i++)
    t->lines[i] = Take(storage, &used, PetscMax((size_t)SGN_BATCH * t->line_stride, (size_t)grid->line_size));
  t->batch = Take(storage, &used, (size_t)SGN_BATCH * t->y.size);
  t->across = Take(storage, &used, (size_t)grid->line_size);
  t->nyquist[0] = Take(storage, &used, (size_t)t->block);
  t->nyquist[1] = Take(storage, &used, 2 * (size_t)t->width);
  for (int field = 0; field < SGN_MAX_FIELDS; field++) {
    t->buffer[field] = Take(storage, &used, buffer);
    if (t->ranks > 1) t->received[field] = Take(storage, &used, buffer);
  }
  t->work = Take(storage, &used, (size_t)grid->modes);
  grid->zeros = t->zeros;
  grid->discard = Take(storage, &used, block + 2);
  return used;
}

static PetscErrorCode Allocate(SGNGrid grid)
{
  SGNTransform t = grid->transform;

  PetscFunctionBegin;
  PetscCall(SGNArrayCreate(LayOut(grid, NULL), &t->storage));
  (void)LayOut(grid, t->storage);
  PetscCall(PetscMalloc1((size_t)2 * SGN_MAX_FIELDS * t->ranks, &t->requests));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridCreate(MPI_Comm comm, const SGNBox *box, SGNGrid *result)
{
  SGNGrid grid;

  PetscFunctionBegin;
  PetscCall(SGNEventsRegister());
  fftw_mpi_init();
  PetscCall(PetscNew(&grid));
  PetscCall(PetscNew(&grid->transform));
  grid->comm = comm;
  grid->box = *box;
  grid->cell = SGNBoxSpacing(box, 0) * SGNBoxSpacing(box, 1);
  PetscCallMPI(MPI_Comm_dup(comm, &grid->transform->comm));
  PetscCall(SGNAxisCreate(box, 0, &grid->transform->x));
  PetscCall(SGNAxisCreate(box, 1, &grid->transform->y));
  PetscCall(Distribute(grid));
  grid->band = FindBand(grid);
  SGNCallShared(comm, Allocate(grid));
  PetscCall(SGNPlansCreate(grid));
  *result = grid;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridDestroy(SGNGrid *grid)
{
  PetscFunctionBegin;
  if (!*grid) PetscFunctionReturn(PETSC_SUCCESS);
  SGNTransform t = (*grid)->transform;
  SGNPlansDestroy(&t->plans);
  PetscCall(SGNAxisDestroy(&t->x));
  PetscCall(SGNAxisDestroy(&t->y));
  PetscCallMPI(MPI_Comm_free(&t->comm));
  SGNArrayDestroy(&t->storage);
  PetscCall(PetscFree(t->requests));
  PetscCall(PetscFree(t));
  PetscCall(PetscFree(*grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}
