/* Variables on one grid in a NetCDF file, the program's own or anyone's, with the dimensions x and perhaps y and time
 * in any order. problem/gridded.h brings them to the box. Not collective. */
#ifndef SGN_GRIDDED_FILE_H
#define SGN_GRIDDED_FILE_H

#include "io/netcdf_grid.h"

typedef struct {
  const char *path;
  PetscBool is_open, is_output; /* of this program */
  int ncid;
  SGNNetCDFVariable main; /* the variable that sets the grid */
  SGNLattice lattice;
  PetscInt records;  /* 1 if there is no time axis */
  PetscReal *times;  /* as stored; NULL if the file has none */
  SGNUnit time_unit; /* of any kind, as the file has it */
} SGNGriddedFile;

/* The main variable is the first that the file has of names, which blanks separate. The path must outlive the file.
 * Close it after an error too. */
PetscErrorCode SGNGriddedFileOpen(const char path[], const char names[], SGNGriddedFile *file);
PetscErrorCode SGNGriddedFileClose(SGNGriddedFile *file);

PetscBool SGNGriddedFileHas(const SGNGriddedFile *file, const char name[]);

/* Reads a window of a variable of this kind, in metres and seconds, with x running fastest and NaN for missing data. */
PetscErrorCode SGNGriddedFileRead(const SGNGriddedFile *file, const char name[], SGNUnitKind kind, PetscInt record,
                                  const PetscInt start[2], const PetscInt count[2], PetscReal values[]);

#endif
