/* The search of SGNConverge, and the parts that this folder divides it into. Every call is collective. */
#ifndef SGN_CONVERGE_SEARCH_H
#define SGN_CONVERGE_SEARCH_H

#include "analysis/surfaces.h"
#include "driver/handle.h"
#include "io/json.h"

enum { SGN_MOST_TRIALS = 96, SGN_TRIAL_WARNINGS = 4, SGN_TRIAL_WORDS = 16, SGN_WORD_SIZE = 64 };

/* The grid and the step are refined together, until the last run can serve as a reference. Against it the grid is then
 * coarsened, and then the step is lengthened. */
typedef enum { SGN_STAGE_REFINE, SGN_STAGE_GRID, SGN_STAGE_STEP } SGNSearchStage;

/* One run of the case, with other numerical settings and no outputs. */
typedef struct {
  SGNSearchStage stage;
  PetscInt n[2];
  PetscReal accuracy;
  PetscReal step;      /* 0 for the automatic one */
  const char *dealias; /* one of SGNDealiasings; NULL until the run has chosen, or if it has no choice */
  /* The run chooses these if its step is automatic. Otherwise they come from such a run on the same grid. */
  PetscReal tolerance;
  PetscBool adaptive;

  PetscInt steps;
  double seconds;
  SGNFailure failure;
  SGNSurfaces surfaces; /* their values are on rank 0 */
  PetscReal error;      /* its difference from the reference; NaN until that is known, or if it failed */
  PetscReal change;     /* while refining, its difference from the trial before; otherwise NaN */
  char *warnings[SGN_TRIAL_WARNINGS];
} SGNTrial;

typedef struct {
  SGN sgn;
  SGNBox given_box;      /* before the options were read */
  SGNSettings originals; /* the user's values of the options that trials change */
  PetscBool keeps_width; /* the width of the box would otherwise follow the grid, as it does over a profile */
  PetscReal accuracy;
  PetscInt most_points;
  PetscReal start, end, interval; /* steps land on the end, and on each multiple of the interval after the start */
  SGNTrial trials[SGN_MOST_TRIALS];
  PetscInt count;
  PetscBool begun; /* a trial has been set up, so the options are sound */

  const SGNTrial *reference; /* the finest that ran to the end, or NULL */
  SGNDifference change;      /* from the trial before it */
  PetscReal order;           /* at which the changes fall with the spacing; NaN if there was only one */
  PetscReal reference_error; /* estimated from these two; infinite if there was no change to measure */
  const SGNTrial *best;      /* NULL if no trial meets the accuracy */
  SGNJson summary;
} SGNSearch;

/* trial_options.c. Trials read the problem's own options, a few of which are changed for each. */
PetscErrorCode SGNTrialOptionsSave(SGNSearch *search);
PetscErrorCode SGNTrialOptionsSet(const SGNSearch *search, const SGNTrial *trial);
PetscErrorCode SGNTrialOptionsRestore(SGNSearch *search);

/* The names and values that make the case into this trial, and their number. It does not communicate. */
PetscInt SGNTrialWords(const SGNSearch *search, const SGNTrial *trial, char words[SGN_TRIAL_WORDS][SGN_WORD_SIZE]);

/* trial.c */

/* Adds a trial with these settings to the search, and runs it. That it is refused or fails is no error. */
PetscErrorCode SGNTrialRun(SGNSearch *search, SGNTrial settings, SGNTrial **trial);
PetscErrorCode SGNTrialCompare(const SGNSearch *search, const SGNTrial *coarse, const SGNTrial *fine,
                               SGNDifference *difference);

/* The time of one of the surfaces. It does not communicate. */
PetscReal SGNTrialTime(const SGNSearch *search, PetscInt index);

/* search.c */
PetscErrorCode SGNSearchRun(SGNSearch *search);

/* report.c. Begin is for the first trial that is set up. The figure of a row is NaN if there is none. */
PetscErrorCode SGNSearchReportBegin(SGNSearch *search);
void SGNSearchReportTrial(const SGNSearch *search, const SGNTrial *trial, PetscReal figure);
void SGNSearchReportReference(const SGNSearch *search);
PetscErrorCode SGNSearchReportResults(SGNSearch *search);

#endif
