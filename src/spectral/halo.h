/* Fields with a halo of ghost points around a rank's slab, for stencils. The ghosts hold the neighbouring ranks' rows,
 * the periodic images, or the mirror images in a wall. In 1D there are ghosts along x only. */
#ifndef SGN_HALO_H
#define SGN_HALO_H

#include "spectral/grid.h"

enum { SGN_GHOSTS = 2 };

/* `count` consecutive indices in each of some rows: from `first` on, `pitch` apart, and before `end`. */
typedef struct {
  PetscInt first, count, pitch, end;
} SGNRows;

typedef struct _n_SGNHalo {
  SGNGrid grid;
  PetscInt size;    /* of a field with its ghosts */
  PetscInt next[2]; /* from an index to that of the next point along each axis */
  SGNRows points;   /* the rank's own */
  SGNRows faces[2]; /* along each axis, the points before all faces of those: one more at the low end */
  struct _n_SGNHaloMessages *messages;
} * SGNHalo;

PetscErrorCode SGNHaloCreate(SGNGrid grid, SGNHalo *halo);
PetscErrorCode SGNHaloDestroy(SGNHalo *halo);

/* Collective. */
PetscErrorCode SGNHaloFill(SGNHalo halo, SGNParity parity, PetscReal field[]);

/* Between a plain field and the rank's own points of one with ghosts. */
void SGNHaloPad(SGNHalo halo, const PetscReal plain[], PetscReal field[]);
void SGNHaloStrip(SGNHalo halo, const PetscReal field[], PetscReal plain[]);

/* The point of an axis that any index stands for, and whether it is seen in a mirror. */
PetscInt SGNImageOf(const SGNBox *box, PetscInt axis, PetscInt index, PetscBool *mirrored);

/* A vectorised loop of i over rows: no index may depend on another. Over the rank's own points, SGN_PLAIN(i) is the
 * same point's index in a plain field. The last argument has further clauses of `omp simd`, such as reductions. */
#define SGN_PRAGMA(text) _Pragma(#text)
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define SGN_FOR_ROWS_WITH(i, rows, clauses)                                                                            \
  for (PetscInt row_ = (rows).first, plain_ = 0, count_ = (rows).count; (void)plain_, row_ < (rows).end;               \
       row_ += (rows).pitch, plain_ += count_)                                                                         \
  SGN_PRAGMA(omp simd clauses) for (PetscInt i = row_; i < row_ + count_; i++)
/* NOLINTEND(bugprone-macro-parentheses) */
#define SGN_FOR_ROWS(i, rows) SGN_FOR_ROWS_WITH (i, rows, )
#define SGN_PLAIN(i) ((i)-row_ + plain_)

#endif
