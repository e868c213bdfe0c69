/* The frame: where the box lies on the globe. Every position that a user or a file gives goes through it.
 *
 * The equations know only the box's x and y, in true metres. The bed's file sets the frame; with any other bed the box
 * is a plane with no place on the globe. Every rank holds the same frame, and nothing here communicates. A projected
 * frame sets up its projection in each call, so convert many positions at once. */
#ifndef SGN_FRAME_H
#define SGN_FRAME_H

#include "base/box.h"
#include "io/coordinates.h"

typedef struct {
  SGNBox box;
  SGNCoordinateSystem system; /* of the box's x and y */
} SGNFrame;

static inline PetscBool SGNFrameIsOnGlobe(const SGNFrame *frame)
{
  return frame->system.map ? PETSC_TRUE : PETSC_FALSE;
}

/* Between the box's x and y, and longitude and latitude, in place. Either convention of longitudes is taken; those
 * returned are in that of the bed's file or crop. Both are for a frame on the globe. */
PetscErrorCode SGNFrameFromDegrees(const SGNFrame *frame, PetscInt count, PetscReal x[], PetscReal y[]);
PetscErrorCode SGNFrameToDegrees(const SGNFrame *frame, PetscInt count, PetscReal x[], PetscReal y[]);

/* Whether a position in metres is in the box or on its edge. y is ignored in 1D. */
PetscBool SGNFrameContains(const SGNFrame *frame, PetscReal x, PetscReal y);

/* Takes positions that the user gave with no unit for degrees, and converts them in
 * place, if as such they all lie in the box. Refuses a mixture, and warns of metres that look like degrees. `what` is
 * "gauge" or the like. Every rank makes the same call. */
PetscErrorCode SGNFrameGuessDegrees(MPI_Comm comm, const SGNFrame *frame, const char what[], PetscInt count,
                                    PetscReal x[], PetscReal y[], PetscBool *degrees);

/* A field no larger than this is lost in the round-off of any depth that the grid can resolve. */
static inline PetscReal SGNFrameNothing(const SGNFrame *frame)
{
  return 1e-16 * SGNBoxSpacing(&frame->box, 0);
}

/* The box for a message: "x from 0 to 18235 and y from 0 to 22188 (longitude 140 to 140.2, latitude 35 to 35.2)". */
enum { SGN_FRAME_TEXT_SIZE = 240 };
PetscErrorCode SGNFrameDescribe(const SGNFrame *frame, char text[SGN_FRAME_TEXT_SIZE]);

#endif
