/* Fields from a gridded file, brought through the frame to the box's points. Outside a smaller file they are 0.
 * Not collective: one rank holds whole fields of n[0] * n[1] values, which SGNGridScatter deals out. */
#ifndef SGN_GRIDDED_H
#define SGN_GRIDDED_H

#include "bed/frame.h"
#include "io/gridded_file.h"

/* How a lattice lies in the box. It serves any values on that lattice, from whatever format. */
typedef struct {
  const char *path;
  const SGNFrame *frame;
  const SGNLattice *lattice;
  PetscInt start[2], count[2]; /* the window of the lattice that the box needs */
  PetscBool covers;            /* the lattice reaches all of the box's points */

  PetscBool parallel; /* the lattice's axes run along the box's */
  PetscInt seam; /* if not 0, the window's columns from this one on come before its first: it goes round the globe */
  PetscReal *axis[2]; /* the window's positions: in the box's metres if parallel, else in the lattice's coordinates */
  PetscReal *at[2];   /* if not parallel, the box's points in the lattice's coordinates */
} SGNGridded;

/* A lattice with no units may be found to be in degrees. The arguments must outlive
 * the result, which is to be destroyed after an error too. */
PetscErrorCode SGNGriddedPlace(const SGNFrame *frame, const char path[], SGNLattice *lattice, SGNGridded *gridded);
PetscErrorCode SGNGriddedDestroy(SGNGridded *gridded);

/* From the window's values, with x running fastest, to a whole field. Missing values that it needs are refused under
 * this name. component is -1 for a scalar, or the axis along which a vector's component points. A line is the same for
 * every y. */
PetscErrorCode SGNGriddedInterpolate(const SGNGridded *gridded, const char name[], PetscInt component,
                                     const PetscReal window[], PetscReal whole[]);

/* Turns two interpolated components from the lattice's directions to the box's. */
PetscErrorCode SGNGriddedTurn(const SGNGridded *gridded, PetscReal u[], PetscReal v[]);

/* One record of a NetCDF variable as a whole field: a length for a scalar, a speed for a component. With may_dry,
 * missing values are dry ground, and NaN in the result. */
PetscErrorCode SGNGriddedRead(const SGNGridded *gridded, const SGNGriddedFile *file, const char name[],
                              PetscInt component, PetscInt record, PetscBool may_dry, PetscReal whole[]);

/* From a window that is NaN where it is dry to such a whole field. depth is the window of the file's bed if the values
 * are a surface over it, or else NULL. Both windows are overwritten. */
void SGNGriddedInterpolateWet(const SGNGridded *gridded, PetscReal window[], PetscReal depth[], PetscReal whole[]);

/* Where a point of the box lies along one of the window's axes, and the window's value there. */
PetscReal SGNGriddedPosition(const SGNGridded *gridded, PetscInt axis, PetscInt point);
PetscReal SGNGriddedBicubic(const SGNGridded *gridded, const PetscReal window[], PetscInt point);

/* Says that the file comes to nothing in the box: a refusal if it also leaves part of the box out, else a warning. */
PetscErrorCode SGNGriddedReportNothing(const SGNGridded *gridded);

/* Warns if a field ends in a step where a smaller file does. */
PetscErrorCode SGNGriddedWarnOfStep(const SGNGridded *gridded, const char name[], const PetscReal whole[]);

#endif
