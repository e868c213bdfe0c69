/* Variables on a rectilinear grid in a user's NetCDF file: their shape, their place and their values. Not collective.
 */
#ifndef SGN_NETCDF_GRID_H
#define SGN_NETCDF_GRID_H

#include "io/coordinates.h"
#include "io/netcdf_values.h"

/* A numeric variable that varies along one or two dimensions of space, and perhaps in time. */
enum { SGN_NETCDF_TIME = 2 };
typedef struct {
  int id;
  char name[SGN_NETCDF_TEXT_SIZE];
  PetscInt dim;
  /* For x, y and time: the place among the variable's dimensions, the dimension and its variable, or -1; the length. */
  int slot[3], dimension[3], coordinate[3];
  size_t length[3];
  PetscBool descending[2]; /* set by SGNNetCDFReadLattice */
} SGNNetCDFVariable;

/* Whether the variable has such a shape. Its last dimension is x, unless the coordinates say otherwise. */
PetscBool SGNNetCDFInspect(int ncid, int id, SGNNetCDFVariable *variable);

/* Whether a variable's name, or an attribute that describes it, holds one of the words. */
PetscBool SGNNetCDFIsCalled(int ncid, int variable, const char words[]);

/* The axis that a coordinate variable runs along, or -1 if nothing says. */
int SGNNetCDFAxisOf(int ncid, int coordinate);

/* The variable's positions and their coordinate system. Destroy the lattice after an error too. */
PetscErrorCode SGNNetCDFReadLattice(const char path[], int ncid, SGNNetCDFVariable *variable, SGNLattice *lattice);

/* Reads a window of the lattice at one record, times scale, with NaN for missing data. Row j starts at values + j *
 * pitch. */
PetscErrorCode SGNNetCDFReadWindow(const char path[], int ncid, const SGNNetCDFVariable *variable, PetscInt record,
                                   const PetscInt start[2], const PetscInt count[2], PetscReal scale, PetscInt pitch,
                                   PetscReal values[]);

#endif
