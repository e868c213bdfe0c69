/* A bed from a user's file: its options, its placing in the box, and its resampling. Every call is collective. */
#ifndef SGN_BED_FILE_H
#define SGN_BED_FILE_H

#include "base/settings.h"
#include "bed/frame.h"
#include "spectral/grid.h"

extern const SGNOption SGNBedFileOptions[];

typedef struct _n_SGNBedFile *SGNBedFile;

/* Reads -sgn_depth_file on rank 0. The bed is NULL if that option is absent. */
PetscErrorCode SGNBedFileOpen(SGNSettings settings, SGNBedFile *bed);
PetscErrorCode SGNBedFileDestroy(SGNBedFile *bed);

/* The box has its dim, n and walls. Sets its origin and its length from the file, where the user gave none. */
PetscErrorCode SGNBedFilePlace(SGNBedFile bed, PetscBool has_origin, PetscBool has_length, SGNBox *box);

/* The frame of a placed box. The bed may be NULL. */
SGNFrame SGNBedFrame(SGNBedFile bed, const SGNBox *box);

/* Fills depth with the smoothed, resampled bed. smoothing is the Gaussian's standard deviation; a negative one is
 * replaced by the default. If min_depth is positive, all that is shallower gets that depth and shelf is set to 1
 * there and to 0 elsewhere; if not, land keeps its negative depth and shelf is NULL. With a shoreline the whole box may
 * be above level 0, and its land is smoothed less. */
PetscErrorCode SGNBedFileSample(SGNBedFile bed, SGNGrid grid, PetscBool shoreline, PetscReal *smoothing,
                                PetscReal min_depth, PetscReal depth[], PetscReal shelf[]);

/* Refuses a depth that is not positive, with its place. The file is NULL for any other bed. */
PetscErrorCode SGNBedRefuseLand(SGNBedFile file, SGNGrid grid, const PetscReal depth[]);

/* Prints what was understood, as lines of a run's header. */
PetscErrorCode SGNBedFileView(SGNBedFile bed, PetscViewer viewer);

PetscBool SGNBedFileIsProfile(SGNBedFile bed);

#endif
