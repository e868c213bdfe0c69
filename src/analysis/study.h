/* What solve and spectrum share. */
#ifndef SGN_STUDY_H
#define SGN_STUDY_H

#include "analysis/studies.h"
#include "io/json.h"

typedef struct {
  SGN sgn;
  SGNJson summary;
  SGNCoefficients coefficients;
} SGNStudy;

/* Sets up the problem, and checks that the summary can be written. */
PetscErrorCode SGNStudyOpen(SGN sgn, const char command[], SGNStudy *study);

/* Checks the options, then states the problem and the coefficients of A, on the screen and in the summary, and
 * tunes the FFTs for about so many transforms. */
PetscErrorCode SGNStudyStart(SGNStudy *study, SGNOptionsCheck check, PetscReal transforms);

#endif
