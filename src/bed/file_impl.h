/* The stages of a bed from a file, which file.c runs on rank 0. None is collective. */
#ifndef SGN_BED_FILE_IMPL_H
#define SGN_BED_FILE_IMPL_H

#include "bed/file.h"
#include "bed/patch.h"
#include "io/raster.h"

/* A difference above this part of the depth is worth a warning or a refusal. */
#define SGN_BED_NOTICEABLE 0.02

struct _n_SGNBedFile {
  MPI_Comm comm;
  const char *path;
  SGNFrame frame;

  /* The user's options. */
  PetscReal crop[2][2], spacing[2];
  PetscInt crop_count, spacing_count;
  PetscBool shoreline;

  /* What the sampling found. */
  struct {
    PetscBool sampled, held[2];
    PetscReal file_range[2], smoothing[2], greatest_change, rms_change, min_depth, shelf_share;
    SGNSign sign;
    char shallowest_place[SGN_PLACE_SIZE];
  } report;

  /* The rest is on rank 0 only. Once the frame is chosen, the raster's axes are in the box's metres. */
  SGNRaster raster;
  const char *coordinates_source;
  PetscInt columns_round_globe; /* 0 unless the axis was continued round the globe */
  PetscInt axis_size[2];        /* the raster's n, or more where the axis was continued */
  PetscReal extent[2][2];       /* of the whole file, in its own coordinates */
  PetscReal region[2][2];       /* the crop or the whole file, in metres */
  PetscReal zero[2], scale[2];  /* metres = (the file's coordinate - zero) * scale */
  PetscReal distortion;         /* the greatest relative error of distances */
};

/* Whether the file's positions were longitudes and latitudes. */
static inline PetscBool SGNBedFileInDegrees(SGNBedFile bed)
{
  return bed->raster.lattice.coordinates == SGN_IN_DEGREES ? PETSC_TRUE : PETSC_FALSE;
}

/* From the box's metres back to the file's own coordinate. */
static inline PetscReal SGNBedFileCoordinate(SGNBedFile bed, PetscInt a, PetscReal metres)
{
  return bed->zero[a] + metres / bed->scale[a];
}

/* Settles whether the file is in degrees, and chooses the frame. */
PetscErrorCode SGNBedFileChooseFrame(SGNBedFile bed);

/* Sets what the user left open, and refuses a box that the file does not cover. */
PetscErrorCode SGNBedFileChooseBox(SGNBedFile bed, PetscBool has_origin, PetscBool has_length, SGNBox *box);

/* Reads the part of the file that the box needs, and refuses missing data. Destroy the patch after an error too. */
PetscErrorCode SGNBedFileCut(SGNBedFile bed, const SGNBox *box, SGNBedPatch *patch);

/* Warns of a bed that no sea has, and names the likely slip. The report has the patch's range. */
PetscErrorCode SGNBedFileWarnIfAbsurd(SGNBedFile bed, const SGNBox *box, const SGNBedPatch *patch);

/* Warns if the whole grid's depth lets water into ground that the patch shelters. */
PetscErrorCode SGNBedFileWarnOfLostShelter(SGNBedFile bed, const SGNBox *box, const SGNBedPatch *patch,
                                           const PetscReal depth[]);

/* Marks the box's points that are shallower than the report's min_depth, and deepens the patch to it. */
PetscErrorCode SGNBedFileMakeShelf(SGNBedFile bed, const SGNBox *box, SGNBedPatch *patch, PetscReal shelf[]);

/* SGNBedFileSample, into arrays that hold the whole grid. */
PetscErrorCode SGNBedFileSampleWhole(SGNBedFile bed, const SGNBox *box, PetscReal *smoothing, PetscReal min_depth,
                                     PetscReal depth[], PetscReal shelf[]);

/* The place of a patch's node in the file's coordinates, for a message. */
const char *SGNBedFileNamePlace(SGNBedFile bed, const SGNBedPatch *patch, PetscInt node, char place[SGN_PLACE_SIZE]);

#endif
