/* What field files and checkpoints have in common: the classic format with 64-bit offsets, the grid, and the
 * attributes that name the version and the options. Nothing here communicates. */
#ifndef SGN_NETCDF_LAYOUT_H
#define SGN_NETCDF_LAYOUT_H

#include "base/box.h"
#include "base/settings.h"

#include <netcdf.h>

/* The attribute `title` tells the two apart. */
#define SGN_FIELDS_TITLE "sgn field file"
#define SGN_CHECKPOINT_TITLE "sgn checkpoint"

typedef struct {
  int id;
  const char *path; /* as the user gave it */
  PetscBool writing;
  int grid[2]; /* the dimensions x and y */
} SGNLayout;

/* Turns a NetCDF status into a write error, or for a file that is being read, into bad input. */
PetscErrorCode SGNLayoutCheck(const SGNLayout *layout, int status);
#define SGNCallNetCDF(layout, call) PetscCall(SGNLayoutCheck(layout, call))

/* Starts a file at an absolute path, with its attributes and its grid, and leaves it open for definitions. */
PetscErrorCode SGNLayoutCreate(SGNLayout *layout, const char resolved[], const char title[], const SGNBox *box,
                               SGNSettings settings);

/* Defines a variable of doubles on the grid. leading is a dimension that goes before the grid's, or -1. */
PetscErrorCode SGNLayoutDefineField(const SGNLayout *layout, const SGNBox *box, int leading, const char name[],
                                    const char long_name[], const char units[], int *variable);
PetscErrorCode SGNLayoutPutText(const SGNLayout *layout, int variable, const char name[], const char text[]);

/* Ends the definitions, and writes the coordinates. */
PetscErrorCode SGNLayoutEndDefinitions(const SGNLayout *layout, const SGNBox *box);

/* Opens a file for reading. Unless it is the program's own and has this title, the error ends with the cure. */
PetscErrorCode SGNLayoutOpen(SGNLayout *layout, const char title[], const char cure[]);

/* Refuses an open file whose grid has other sizes. */
PetscErrorCode SGNLayoutCheckGrid(const SGNLayout *layout, const SGNBox *box);

/* Records the file's options in saved. */
PetscErrorCode SGNLayoutGetOptions(const SGNLayout *layout, SGNSettings saved);

/* Replaces the options of a file that is open for definitions. */
PetscErrorCode SGNLayoutPutOptions(const SGNLayout *layout, SGNSettings settings);

/* The size of the buffer that suits a file on this grid. */
size_t SGNLayoutBufferSize(const SGNBox *box);

#endif
