/* The parts of a transform. Private to this folder.
 *
 * A 2D transform is two passes that meet in a buffer of ny rows. The row pass works on a block of rows at a
 * time, and the column pass on a batch of complex columns, which it turns into contiguous lines; blocks and batches
 * fit in cache, so the work between transforms costs no trip to memory. A rank owns a slab of rows in the first pass
 * and some columns in the second, with an exchange between. In 1D there is no column pass: the buffer's one row
 * is the one line, and rank 0 owns it. */
#ifndef SGN_TRANSFORM_H
#define SGN_TRANSFORM_H

#include "spectral/axis.h"
#include "spectral/pipeline.h"

#include <fftw3.h>

enum { SGN_BATCH = 4 }; /* complex columns: one cache line of each row */

typedef struct {
  fftw_plan rows[2][2]; /* [direction][whether it is the slab's last, shorter block] */
  fftw_plan columns[2]; /* [direction] */
} SGNPlans;

struct _n_SGNTransform {
  SGNAxis x, y;
  PetscMPIInt ranks, rank; /* that share the buffers: one in 1D */
  PetscInt slab, block;    /* rows that a rank, and a block, holds at most */
  PetscInt chunk, width;   /* columns that are dealt to a rank at a time, and that it holds at most */
  PetscReal y_weight;      /* makes the column pass orthonormal */
  PetscInt buffer_stride, row_stride, line_stride;

  PetscReal *buffer[SGN_MAX_FIELDS];   /* every row of this rank's columns */
  PetscReal *received[SGN_MAX_FIELDS]; /* this rank's rows, a piece for each other rank's columns */
  MPI_Comm comm;                       /* for the exchange alone */
  MPI_Request *requests;

  PetscReal *in[SGN_MAX_FIELDS], *out[SGN_MAX_FIELDS], *zeros; /* blocks of grid values */
  PetscReal *folded, *spectra;                                 /* a block reordered for walls; a block of row FFTs */
  PetscReal *batch, *lines[3];                                 /* a batch reordered for walls; batches as lines */
  PetscReal *across;                                           /* a line */
  PetscReal *nyquist[2]; /* the Nyquist modes of a block's rows, and of this rank's columns */
  PetscReal *work;       /* modes */
  PetscReal *storage;

  SGNPlans plans;
  PetscBool measured;
};

/* The column of one of this rank's lines. Chunks are dealt to the ranks in turn, because dealiasing empties the last
 * third of the columns. */
static inline PetscInt SGNColumnOf(SGNTransform t, PetscInt line)
{
  return t->ranks == 1 ? line : (line / t->chunk * t->ranks + t->rank) * t->chunk + line % t->chunk;
}

/* plans.c */
PetscErrorCode SGNPlansCreate(SGNGrid grid);
void SGNPlansDestroy(SGNPlans *plans);

/* wisdom.c: the cache of plans. Neither fails because of the cache. Both are collective. */
PetscErrorCode SGNWisdomLoad(MPI_Comm comm);
PetscErrorCode SGNWisdomSave(MPI_Comm comm);

/* exchange.c. Collective: hands the buffers that are marked to the column pass (forward) or to the row pass. */
PetscErrorCode SGNExchange(SGNGrid grid, SGNDirection direction, const PetscBool marked[SGN_MAX_FIELDS]);
/* The 2 * chunk values of a row of this rank's slab from `start` on, which is a multiple of that. */
PetscReal *SGNBufferSegment(SGNTransform t, PetscInt buffer, PetscInt row, PetscInt start);
/* Copy `size` values of each of some rows between a buffer and a block with the given stride. */
void SGNBufferRead(SGNTransform t, PetscInt buffer, PetscInt first, PetscInt rows, PetscInt size, PetscInt stride,
                   PetscReal block[]);
void SGNBufferWrite(SGNTransform t, PetscInt buffer, PetscInt first, PetscInt rows, PetscInt size, PetscInt stride,
                    const PetscReal block[]);

/* rows.c. An inverse overwrites its buffer. */
PetscErrorCode SGNRowsForward(SGNTransform t, PetscInt odd, PetscInt first, PetscInt rows, PetscReal block[],
                              PetscInt buffer);
PetscErrorCode SGNRowsInverse(SGNTransform t, PetscInt odd, PetscInt first, PetscInt rows, PetscInt buffer,
                              PetscReal block[]);
/* With a stiffness for each row, the derivative of an even block remembers its Nyquist modes, and the next one of an
 * odd block gains them, times the stiffness. */
PetscErrorCode SGNRowsDerivative(SGNTransform t, PetscInt odd, const SGNTwiddle slope[2], PetscInt rows,
                                 const PetscReal stiffness[], const PetscReal block[], PetscReal derivative[]);

/* columns.c: between the batch that starts at a line and lines[0], without normalisation. Only `count` lines hold
 * values. */
PetscErrorCode SGNColumnsForward(SGNTransform t, PetscInt odd, PetscInt buffer, PetscInt line);
PetscErrorCode SGNColumnsInverse(SGNTransform t, PetscInt odd, PetscInt buffer, PetscInt line, PetscInt count);
/* Collective. Replaces the first buffer's grid values with their y derivative, for these wavenumbers. The stiffness,
 * for each column, acts as for rows. */
PetscErrorCode SGNColumnsDerivative(SGNGrid grid, PetscInt odd, const PetscReal k[], const PetscReal stiffness[]);

/* pipeline_terms.c: between modes and the lines of the batch that starts at a line. In the term's modes, that is line
 * number `place`. */
void SGNTermRead(SGNGrid grid, const SGNTerm *term, PetscBool band, PetscInt line, PetscInt place);
void SGNTermWrite(SGNGrid grid, const SGNTerm *term, PetscBool band, PetscInt line, PetscInt place);

/* Where a field's batch is, between its terms and the column pass. */
static inline PetscReal *SGNBatchLines(SGNGrid grid, PetscInt field)
{
  return grid->box.dim == 1 ? grid->transform->buffer[field] : grid->transform->lines[0];
}

/* pipeline.c. Collective: from the column pass, through the rows and the kernel, to the column pass. */
typedef struct {
  PetscBool used[2][SGN_MAX_FIELDS]; /* [direction] */
  SGNParity parity[2][SGN_MAX_FIELDS];
} SGNFields;
PetscErrorCode SGNRowsRun(SGNGrid grid, const SGNFields *fields, SGNKernel kernel, const void *context);

/* The parity after the term's derivative. */
static inline SGNParity SGNTermParity(const SGNTerm *term)
{
  return term->derivative == SGN_VALUE ? term->parity : (SGNParity)(term->parity ^ SGNOdd(term->derivative));
}

#endif
