/* The wave tank's source terms: sponge layers, the wavemaker and bed friction. */
#ifndef SGN_TANK_H
#define SGN_TANK_H

#include "base/settings.h"
#include "constraint/medium.h"
#include "model/source.h"

extern const SGNOption SGNTankOptions[];

typedef struct _n_SGNTank *SGNTank;

/* What the choice of a time step must allow for. Each is 0 if it does not apply. */
typedef struct {
  PetscReal damping;   /* the greatest relaxation rate */
  PetscReal frequency; /* the angular frequency of the waves that are made, which the step must resolve */
  PetscReal amplitude; /* their greatest elevation */
} SGNTankScales;

/* A surface record for -sgn_wave_type file, the same on every rank; count is 0 if there is none. */
typedef struct {
  PetscInt count;
  const PetscReal *time, *zeta;
} SGNWaveRecord;

/* Collective. shelf, if not NULL, is a field that is 1 where land became an absorbing shelf, and 0 elsewhere.
 * The tank is NULL if there is nothing for it to do. */
PetscErrorCode SGNTankCreate(SGNSettings settings, SGNMedium medium, PetscReal gravity, const PetscReal shelf[],
                             const SGNWaveRecord *record, SGNTank *tank);
PetscErrorCode SGNTankDestroy(SGNTank *tank);

SGNSource SGNTankSource(SGNTank tank);
SGNTankScales SGNTankGetScales(SGNTank tank);

/* Prints the tank's lines of a run's header. */
PetscErrorCode SGNTankView(SGNTank tank, PetscViewer viewer);

#endif
