/* A look ahead at a motion that is known only by evaluation: when it moves, and how fast. Every call is collective. */
#ifndef SGN_SURVEY_H
#define SGN_SURVEY_H

#include "motion/part.h"
#include "motion/timed_formula.h"

typedef struct _n_SGNSurvey *SGNSurvey;

/* The part is that of the formula. */
PetscErrorCode SGNSurveyCreate(SGNPart part, SGNTimedFormula formula, SGNSurvey *survey);
PetscErrorCode SGNSurveyDestroy(SGNSurvey *survey);

/* The part's pace. It surveys a further stretch of time when the step goes beyond what is known, and refuses a motion
 * that no step could follow. */
PetscErrorCode SGNSurveyPace(SGNSurvey survey, SGNPace *pace);

#endif
