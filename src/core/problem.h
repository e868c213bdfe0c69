/* The problem behind the public handle, and what the subcommands need beyond the public API.
 *
 * It is built in stages. Each stage runs those before it, and does nothing a second time:
 *   SGNSetUpBox        the box, the physics and the bed's file; allocates nothing of the grid's size
 *   SGNSetFromOptions  refuses what would not fit in memory, then makes the grid
 *   SGNSetUpBed        the water, with the water at rest
 *   SGNSetUpStudy      for solve and spectrum: the initial eta, and the constraint
 *   SGNSetUp           for a run, in place of the last: the initial state, the model, the TS and its step */
#ifndef SGN_PROBLEM_H
#define SGN_PROBLEM_H

#include "bed/file.h"
#include "constraint/constraint.h"
#include "model/model.h"
#include "terms/manufactured.h"
#include "terms/terms.h"

#include <sgn.h>

/* The options of the box and the bed; of the initial state; of the equations and their stepping. */
extern const SGNOption SGNProblemOptions[], SGNInitialOptions[], SGNSteppingOptions[];

typedef struct _n_SGNClock *SGNClock;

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
  PetscBool manufactured;
  SGNBed bed;
  SGNWater water;
  SGNConstraint constraint;
  SGNModel model;
  TS ts;
  SGNClock clock;
  SGNMonitor monitor;
  void *monitor_context;
};

PetscErrorCode SGNSetUpBox(SGN sgn);
PetscErrorCode SGNSetUpBed(SGN sgn);
PetscErrorCode SGNSetUpStudy(SGN sgn);

/* An upper estimate of a run's memory over all ranks, after SGNSetUpBox. */
PetscReal SGNMemoryNeeded(SGN sgn);

/* Prints the header that states the problem, as far as it is set up. Lines are "%-10s %s": a label, then text. */
PetscErrorCode SGNView(SGN sgn, PetscViewer viewer);

/* Prints the closing line that names a much faster constraint, if there is one. */
PetscErrorCode SGNViewAdvice(SGN sgn, PetscViewer viewer);

/* One step towards a later time. The steps up to it are equal, and the last lands on it exactly. This runs the TS's
 * monitors, and gives the warnings about the model's range. After an error the state is of no further use. */
PetscErrorCode SGNStep(SGN sgn, PetscReal target);

/* The modes of zeta, for a probe. They hold until the next step. */
PetscErrorCode SGNGetSurfaceModes(SGN sgn, const PetscReal **modes);

/* All that a restart needs, whatever the number of ranks. Fields 0 to dim are zeta and the evolved vector (V or U);
 * the rest are a multistep scheme's history, whose meaning depends on the TS type. */
enum { SGN_MAX_LEVELS = 4 };
typedef struct {
  PetscReal time, largest_step;
  PetscInt steps;
  PetscInt64 solves, iterations;
  PetscInt fields, levels;
  PetscReal level_times[SGN_MAX_LEVELS];
} SGNSnapshot;

PetscErrorCode SGNGetSnapshot(SGN sgn, SGNSnapshot *snapshot);
PetscErrorCode SGNGetSnapshotField(SGN sgn, PetscInt index, Vec field);

/* After SGNSetUp: set the snapshot, then each of its fields. For another TS type than the one that was saved, pass
 * levels = 0, fields = dim + 1 and largest_step = 0. A step that the user gave overrides largest_step. */
PetscErrorCode SGNSetSnapshot(SGN sgn, const SGNSnapshot *snapshot);
PetscErrorCode SGNSetSnapshotField(SGN sgn, PetscInt index, Vec field);

#endif
