/* The measured surface record of -sgn_wave_file. */
#ifndef SGN_WAVE_FILE_H
#define SGN_WAVE_FILE_H

#include "base/settings.h"

/* Collective. Every rank gets the record, with times ascending, and frees each array with PetscFree. count is 0 if
 * the option is absent. */
PetscErrorCode SGNWaveFileRead(SGNSettings settings, PetscInt *count, PetscReal **time, PetscReal **zeta);

#endif
