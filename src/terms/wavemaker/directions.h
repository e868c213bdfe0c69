/* The directions of a sea. Each frequency has one, so no two waves interfere for good, and the significant height has
 * no standing pattern. A direction is one of the box's modes along y; between walls a mode is a wave and its mirror
 * image. */
#ifndef SGN_DIRECTIONS_H
#define SGN_DIRECTIONS_H

#include "terms/wavemaker/waves.h"

/* The mean of the directions, weighted by energy, and their standard deviation; in radians. */
typedef struct {
  PetscReal mean, spread;
} SGNDirections;

/* Reads -sgn_wave_angle and -sgn_wave_spread. Both are 0 for a long-crested sea along x. */
PetscErrorCode SGNDirectionsRead(SGNSettings settings, const SGNBox *box, SGNDirections *directions);

/* The number of frequencies that suits these directions, for a sea whose peak has the wavenumber k. */
PetscReal SGNDirectionsComponents(const SGNZone *zone, SGNDirections directions, PetscReal k);

/* Gives each of the waves its mode, adjusts their size between walls, and adds what was reached to their description.
 * offset, in [0, 1), varies the choice. */
PetscErrorCode SGNDirectionsAssign(MPI_Comm comm, const SGNZone *zone, SGNDirections wanted, PetscReal offset,
                                   SGNWaves *waves);

#endif
