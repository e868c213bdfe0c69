/* The distributed grid and its transforms.
 *
 * A field is an array of `points` grid values: the rank's rows, x running fastest. Its modes are an array of
 * `modes` real coefficients in an orthonormal basis, so a dot product is the same in both. A Vec of several
 * components holds them one after another on each rank. */
#ifndef SGN_GRID_H
#define SGN_GRID_H

#include "base/box.h"

#include <petscvec.h>

/* The axes along which a field changes sign when mirrored. Component c of a vector has parity SGNOdd(c), and a
 * derivative along an axis flips that axis's bit. */
typedef enum { SGN_EVEN = 0, SGN_ODD_X = 1, SGN_ODD_Y = 2, SGN_ODD_XY = 3 } SGNParity;

static inline SGNParity SGNOdd(PetscInt axis)
{
  return axis ? SGN_ODD_Y : SGN_ODD_X;
}

/* The modes that can be in the two-thirds band: the first lines, but for a gap in each. */
typedef struct {
  PetscInt lines, gap_start, gap_end;
} SGNBand;

typedef struct _n_SGNTransform *SGNTransform;

typedef struct _n_SGNGrid {
  MPI_Comm comm;
  SGNBox box;
  PetscInt first_row, rows;   /* this rank's slab, which may be empty */
  PetscInt points, modes;     /* on this rank */
  PetscInt lines, line_size;  /* the modes are lines * line_size coefficients */
  PetscReal cell;             /* the length or area that a point stands for */
  PetscReal *zeros, *discard; /* in 1D, the fields that stand in for a vector's second component */
  SGNBand band;
  SGNTransform transform;
} * SGNGrid;

PetscErrorCode SGNGridCreate(MPI_Comm comm, const SGNBox *box, SGNGrid *grid);
PetscErrorCode SGNGridDestroy(SGNGrid *grid);

/* Collective. Measures FFTW's plans, and caches them, if that takes less time than it saves over so many transforms.
 * Until then the grid uses cached plans, or estimated ones. */
PetscErrorCode SGNGridTune(SGNGrid grid, PetscReal transforms);

/* The two components of a vector of grid values, from some point on. In 1D the second reads as 0 and writes to it are
 * dropped, so that one kernel serves 1D and 2D. */
typedef struct {
  const PetscReal *x, *y;
} SGNPair;

static inline SGNPair SGNPairFrom(SGNGrid grid, const PetscReal vector[], PetscInt first)
{
  return (SGNPair){vector + first, (grid->box.dim > 1 ? vector + grid->points : grid->zeros) + first};
}

static inline PetscReal *SGNSecondWrite(SGNGrid grid, PetscReal vector[])
{
  return grid->box.dim > 1 ? vector + grid->points : grid->discard;
}

PetscErrorCode SGNGridCreateField(SGNGrid grid, PetscInt components, Vec *field);
/* These two are for the time loop: they start as zeros, and have the faster operations of vectors.h. */
PetscErrorCode SGNGridCreateFastField(SGNGrid grid, Vec *field);
PetscErrorCode SGNGridCreateModes(SGNGrid grid, PetscInt components, Vec *modes);

PetscErrorCode SGNGridForward(SGNGrid grid, SGNParity parity, const PetscReal field[], PetscReal modes[]);
PetscErrorCode SGNGridInverse(SGNGrid grid, SGNParity parity, const PetscReal modes[], PetscReal field[]);
/* The same for the dim components of a vector. */
PetscErrorCode SGNGridForwardVector(SGNGrid grid, const PetscReal vector[], PetscReal modes[]);
PetscErrorCode SGNGridInverseVector(SGNGrid grid, const PetscReal modes[], PetscReal vector[]);
PetscErrorCode SGNGridDerivative(SGNGrid grid, SGNParity parity, PetscInt axis, const PetscReal field[],
                                 PetscReal derivative[]);

/* Between a field and the whole n[0] * n[1] array on rank 0; other ranks may pass NULL for it. */
PetscErrorCode SGNGridGather(SGNGrid grid, const PetscReal field[], PetscReal whole[]);
PetscErrorCode SGNGridScatter(SGNGrid grid, const PetscReal whole[], PetscReal field[]);

/* The coordinates of this rank's point number `point`. */
void SGNGridPosition(SGNGrid grid, PetscInt point, PetscReal position[2]);

/* Collective. The least value of a field (a NaN, if it holds one) and its place, as "x = 1.5, y = 2". */
PetscErrorCode SGNGridLocateLeast(SGNGrid grid, const PetscReal field[], PetscReal *least, char place[SGN_PLACE_SIZE]);

#endif
