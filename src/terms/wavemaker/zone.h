/* The wavemaker's zone, and the linear waves that the model and the grid can carry in it. */
#ifndef SGN_ZONE_H
#define SGN_ZONE_H

#include "base/settings.h"
#include "terms/sponge.h"
#include "water/water.h"

/* A surface record for -sgn_wave_type file, the same on every rank; count is 0 if there is none. */
typedef struct {
  PetscInt count;
  const PetscReal *time, *zeta;
} SGNWaveRecord;

typedef struct {
  const SGNBox *box;
  PetscReal start, end, width;
  PetscInt first_column, columns;
  PetscReal rise;                       /* the width of the last part, across which the waves' envelope rises */
  PetscInt first_source, sources;       /* that part's columns */
  PetscReal gravity, dispersion, depth; /* the depth is the zone's mean */
} SGNZone;

/* Collective. Reads -sgn_wave_zone, which must be given. */
PetscErrorCode SGNZoneRead(SGNSettings settings, SGNWater water, const SGNSponges *sponges, SGNZone *zone);

/* Confines the envelope's rise, which is at first the whole zone, to the least width that costs no accuracy. A steep
 * wave then has little room in which to part from the linear one that the sources assume. */
void SGNZoneNarrow(SGNZone *zone);

/* The envelope, which is 0 upstream of its rise and 1 from x1 on, and its first three derivatives. */
void SGNZoneEnvelope(const SGNZone *zone, PetscReal x, PetscReal m[4]);

/* The wavenumber of an angular frequency: infinite if the model has no such wave. */
PetscReal SGNZoneWavenumber(const SGNZone *zone, PetscReal frequency);
PetscReal SGNZonePhaseSpeed(const SGNZone *zone, PetscReal wavenumber);

/* The top wavenumber that dealiasing keeps along an axis, and the number of points that would put it above k. */
PetscReal SGNZoneGridWavenumber(const SGNZone *zone, PetscInt axis);
PetscReal SGNZonePointsFor(const SGNZone *zone, PetscInt axis, PetscReal k);

/* The step between the wavenumbers that fit the box along y. */
PetscReal SGNZoneModeSpacing(const SGNZone *zone);

/* The angular frequency up to which waves along x are made accurately, and travel much as real ones do. */
PetscReal SGNZoneTopFrequency(const SGNZone *zone);

/* Refuses, or warns of, a period that is too short for the model. */
PetscErrorCode SGNZoneCheckModel(MPI_Comm comm, const SGNZone *zone, PetscReal period);

/* Refuses, or warns of, a wave vector that is too long for the grid. */
PetscErrorCode SGNZoneCheckGrid(MPI_Comm comm, const SGNZone *zone, const PetscReal k[2]);

#endif
