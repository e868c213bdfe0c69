/* CF's grid mappings: a NetCDF file's statement of its coordinate system. Not collective. */
#ifndef SGN_NETCDF_MAPPING_H
#define SGN_NETCDF_MAPPING_H

#include "io/coordinates.h"

/* Gives the lattice of a 2D variable the system that the file states for it, if it states one. */
PetscErrorCode SGNNetCDFGetMapping(const char path[], int ncid, int variable, SGNLattice *lattice);

/* In a file that is open for definitions, adds the variable crs, and names it as the grid mapping of every variable on
 * the dimensions x and y. A system with no map adds nothing, and its variable is -1. status is NetCDF's. */
PetscErrorCode SGNNetCDFPutMapping(int ncid, const SGNCoordinateSystem *system, int *variable, int *status);

#endif
