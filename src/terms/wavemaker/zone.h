/* The wavemaker's zone, and the linear waves that the model and the grid can carry in it. */
#ifndef SGN_ZONE_H
#define SGN_ZONE_H

#include "base/settings.h"
#include "constraint/medium.h"
#include "model/tank/sponge.h"

typedef struct {
  const SGNBox *box;
  PetscReal start, end, width;
  PetscInt first_column, columns;
  PetscReal gravity, dispersion, depth; /* the depth is the zone's mean */
} SGNZone;

/* Collective. Reads -sgn_wave_zone, which must be given. */
PetscErrorCode SGNZoneRead(SGNSettings settings, SGNMedium medium, const SGNSponges *sponges, SGNZone *zone);

/* The wavenumber of an angular frequency: infinite if the model has no such wave. */
PetscReal SGNZoneWavenumber(const SGNZone *zone, PetscReal frequency);
PetscReal SGNZonePhaseSpeed(const SGNZone *zone, PetscReal wavenumber);

/* The angular frequency up to which waves along x are made accurately, and travel much as real ones do. */
PetscReal SGNZoneTopFrequency(const SGNZone *zone);

/* Refuses, or warns of, a period that is too short for the model. */
PetscErrorCode SGNZoneCheckModel(MPI_Comm comm, const SGNZone *zone, PetscReal period);

/* Refuses, or warns of, a wave vector that is too long for the grid. */
PetscErrorCode SGNZoneCheckGrid(MPI_Comm comm, const SGNZone *zone, const PetscReal k[2]);

#endif
