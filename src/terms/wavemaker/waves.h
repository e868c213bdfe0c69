/* The waves to be made, as the elevation at the zone's downstream end and the box's lowest y:
 *
 *   zeta(t) = Re sum_j a_j(t) exp(-i omega_j (t - epoch))
 *
 * The a_j are constants, or for a record are given at the times epoch + s * hop and blended between them. */
#ifndef SGN_WAVES_H
#define SGN_WAVES_H

#include "model/source.h"
#include "terms/wavemaker/steady.h"
#include "terms/wavemaker/zone.h"

#include <complex.h>

typedef struct {
  PetscInt count, segments;
  PetscReal *frequency;
  double complex *amplitude; /* count for each segment */
  PetscReal epoch, hop;
  PetscReal begin, finish; /* the waves are 0 outside these times */
  PetscReal ramp;          /* the time over which they rise after begin; 0 for a record */
  PetscReal lead;          /* for a record, the time over which it rises before its first row; otherwise 0 */
  PetscInt *mode;          /* for each wave, ky over SGNZoneModeSpacing; NULL if all run along x */
  SGNSteadyWave steady;    /* with no harmonics, unless the waves are steady ones */
  PetscReal period;        /* a typical one */
  SGNSourceScales scales;
  char description[256];
} SGNWaves;

/* Ends a message about periods beyond SGNZoneTopFrequency. */
#define SGN_TOO_SHORT "which the grid or the model cannot carry; try more points, or -sgn_dispersion 1.159"

/* A degree in radians, and the steepest heading in degrees. */
#define SGN_DEGREE (PETSC_PI / 180)
#define SGN_STEEPEST 80.0

/* Refuses a heading, in degrees and not 0, that the box cannot have. */
PetscErrorCode SGNWavesCheckAngle(MPI_Comm comm, const SGNBox *box, PetscReal angle);

/* Each reads its own options and fills in waves, which is zero on entry. A sea with directions narrows the zone. */
PetscErrorCode SGNWavesRegular(SGNSettings settings, const SGNZone *zone, SGNWaves *waves);
PetscErrorCode SGNWavesSteady(SGNSettings settings, const SGNZone *zone, SGNWaves *waves);
PetscErrorCode SGNWavesSea(SGNSettings settings, SGNZone *zone, PetscBool tma, SGNWaves *waves);
PetscErrorCode SGNWavesRecorded(SGNSettings settings, const SGNZone *zone, const SGNWaveRecord *record,
                                SGNWaves *waves);

/* Chooses among those by -sgn_wave_type, and narrows the zone for a record. */
PetscErrorCode SGNWavesRead(SGNSettings settings, SGNZone *zone, const SGNWaveRecord *record, SGNWaves *waves);
PetscErrorCode SGNWavesDestroy(SGNWaves *waves);

/* Whether -sgn_wave_zone is given. Refuses the other wave options without it. */
PetscErrorCode SGNWavesWanted(SGNSettings settings, PetscBool *wanted);

/* The terms of the sum at a time between begin and finish, ramp included. */
void SGNWavesEvaluate(const SGNWaves *waves, PetscReal time, double complex terms[]);

#endif
