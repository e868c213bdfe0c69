/* The problem behind the public handle, and what the subcommands need beyond the public API.
 *
 * It is built in stages. Each stage runs those before it, and does nothing a second time:
 *   SGNSetUpBox        the box, the physics and the bed's file; allocates nothing of the grid's size
 *   SGNSetFromOptions  refuses what would not fit in memory, then makes the grid
 *   SGNSetUpBed        the water, with the water at rest
 *   SGNSetUpStudy      for solve and spectrum: the initial eta, and the constraint
 *   SGNSetUpModel      for a run, in place of the last: the initial state, the model and the TS
 *   SGNSetUp           the scheme and its step; a restart calls SGNSnapshotRestore instead */
#ifndef SGN_PROBLEM_H
#define SGN_PROBLEM_H

#include "bed/file.h"
#include "coast/coast.h"
#include "motion/motion.h"
#include "output/sample.h"
#include "stepping/snapshot.h"
#include "terms/manufactured.h"
#include "terms/terms.h"

#include <sgn.h>

/* The options of the box and the bed, and of the initial state. */
extern const SGNOption SGNProblemOptions[], SGNInitialOptions[];

struct _n_SGN {
  MPI_Comm comm;
  SGNSettings settings;
  SGNBox box;
  PetscBool has_box;
  PetscReal gravity, dispersion;
  SGNBedFile bed_file; /* or NULL */
  SGNFrame frame;
  SGNGrid grid;
  Vec given[SGN_FIELD_V + 1]; /* from SGNSetField */
  PetscBool manufactured, study;
  PetscBool shoreline, breaking;
  SGNBed bed;
  SGNMotion motion; /* or NULL */
  SGNWater water;
  SGNConstraint constraint;
  SGNModel model;
  SGNStepControl control;
  SGNMonitor monitor;
  void *monitor_context;
};

PetscErrorCode SGNSetUpBox(SGN sgn);
PetscErrorCode SGNSetUpBed(SGN sgn);
PetscErrorCode SGNSetUpStudy(SGN sgn);
PetscErrorCode SGNSetUpModel(SGN sgn);

/* An upper estimate of a run's memory over all ranks, after SGNSetUpBox. */
PetscReal SGNMemoryNeeded(SGN sgn);

/* Prints the header that states the problem, as far as it is set up. Lines are "%-10s %s": a label, then text. */
PetscErrorCode SGNView(SGN sgn, PetscViewer viewer);

/* Prints the closing line that names a much faster constraint, if there is one. */
PetscErrorCode SGNViewAdvice(SGN sgn, PetscViewer viewer);

/* With no room for values yet. */
SGNSample SGNSampleOf(SGN sgn);

#endif
