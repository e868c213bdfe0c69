/* The commands solve and spectrum, and what they are given. */
#ifndef SGN_STUDY_H
#define SGN_STUDY_H

#include "bed/frame.h"
#include "constraint/constraint.h"
#include "io/json.h"

#include <sgn.h>

extern const SGNOption SGNSolveOptions[], SGNSpectrumOptions[];

typedef struct {
  MPI_Comm comm;
  SGNSettings settings;
  const SGNFrame *frame;
  SGNGrid grid;
  SGNConstraint constraint;
  SGNCoefficients coefficients;
  const Vec *rhs; /* two fields, in place of -sgn_rhs_x and -sgn_rhs_y; either may be NULL */
  SGNJson summary;
  PetscBool quiet;
  SGN problem;                  /* only for the next two */
  PetscErrorCode (*begin)(SGN); /* checks the options, once all are read, and states the problem */
  PetscErrorCode (*poll)(SGN);  /* raises an error if the user has asked to stop */
  PetscBool passed;             /* the result of spectrum's check */
} SGNStudy;

#define SGNStudyPrint(study, ...) ((study)->quiet ? PETSC_SUCCESS : PetscPrintf((study)->comm, __VA_ARGS__))

/* Begins, states the coefficients of A on the screen and in the summary, and tunes the FFTs for about so many
 * transforms. */
PetscErrorCode SGNStudyStart(SGNStudy *study, PetscReal transforms);

PetscErrorCode SGNSolveStudy(SGNStudy *study);
PetscErrorCode SGNSpectrumStudy(SGNStudy *study);

#endif
