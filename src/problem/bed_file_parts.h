/* The stages of a bed from a file, which bed_file.c runs on rank 0. None is collective. */
#ifndef SGN_BED_FILE_PARTS_H
#define SGN_BED_FILE_PARTS_H

#include "base/arrays.h"
#include "io/raster.h"
#include "problem/bed_file.h"

/* A difference above this part of the depth is worth a warning or a refusal. */
#define SGN_BED_NOTICEABLE 0.02

/* metres = (the file's coordinate - zero) * scale */
typedef struct {
  PetscBool geographic;
  PetscReal zero[2], scale[2];
  PetscReal middle_longitude;
} SGNBedFrame;

/* Depths over exactly the box, linear between nodes. The first and last nodes of an axis are the box's ends; a profile
 * has n[1] = 1. */
typedef struct {
  PetscInt n[2];
  PetscReal *node[2], *depth;
  PetscBool blended[2][2]; /* for each end of each axis: its node mixes the file's opposite edges */
} SGNBedPatch;

struct _n_SGNBedFile {
  MPI_Comm comm;
  SGNBedFrame frame;

  /* The user's options. */
  PetscReal crop[2][2], spacing[2];
  PetscInt crop_count, spacing_count;

  /* The rest is on rank 0 only. Once the frame is chosen, the raster's axes are in the box's metres. */
  SGNRaster raster;
  const char *coordinates_source;
  PetscInt columns_round_globe; /* 0 unless the axis was continued round the globe */
  PetscInt axis_size[2];        /* the raster's n, or more where the axis was continued */
  PetscReal extent[2][2];       /* of the whole file, in its own coordinates */
  PetscReal region[2][2];       /* the crop or the whole file, in metres */
  PetscReal distortion;         /* the greatest relative error of east-west distances */

  /* What the header reports. */
  struct {
    PetscBool sampled, held[2];
    PetscReal file_range[2], smoothing[2], greatest_change, rms_change, min_depth, shelf_share;
  } report;
};

/* Settles whether the file is in degrees, and chooses the frame. */
PetscErrorCode SGNBedFileChooseFrame(SGNBedFile bed);

/* Sets what the user left open, and refuses a box that the file does not cover. */
PetscErrorCode SGNBedFileChooseBox(SGNBedFile bed, PetscBool has_origin, PetscBool has_length, SGNBox *box);

/* Reads the part of the file that the box needs, and refuses missing data. Destroy the patch after an error too. */
PetscErrorCode SGNBedFileCut(SGNBedFile bed, const SGNBox *box, SGNBedPatch *patch);
PetscErrorCode SGNBedPatchDestroy(SGNBedPatch *patch);

/* The patch, mirrored at walls or repeated, convolved with a Gaussian along each axis, at the box's points. With a
 * standard deviation of 0 this is linear interpolation. */
PetscErrorCode SGNBedPatchResample(const SGNBedPatch *patch, const SGNBox *box, const PetscReal sigma[2],
                                   PetscReal whole[]);

/* Marks the box's points that are shallower than the report's min_depth, and deepens the patch to it. */
PetscErrorCode SGNBedFileMakeShelf(SGNBedFile bed, const SGNBox *box, SGNBedPatch *patch, PetscReal shelf[]);

/* SGNBedFileSample, into arrays that hold the whole grid. */
PetscErrorCode SGNBedFileSampleWhole(SGNBedFile bed, const SGNBox *box, PetscReal *smoothing, PetscReal min_depth,
                                     PetscReal depth[], PetscReal shelf[]);

/* The place of a patch's node in the file's coordinates, for a message. */
const char *SGNBedFileNamePlace(SGNBedFile bed, const SGNBedPatch *patch, PetscInt node, char place[SGN_PLACE_SIZE]);

#endif
