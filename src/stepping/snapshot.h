/* All that a restart needs of the time stepping, as numbers and grid values, whatever the number of ranks. */
#ifndef SGN_SNAPSHOT_H
#define SGN_SNAPSHOT_H

#include "stepping/control.h"

/* Fields 0 to dim are zeta and the evolved vector (V or U). Then come the discretisation's own, and a multistep
 * scheme's history or a one-step scheme's unfinished defect, whose meaning depends on the TS type. */
enum { SGN_MAX_LEVELS = 4 };
typedef struct {
  PetscReal time, largest_step;
  PetscReal step_memory[4]; /* correction, greatest waves, the defect's steps and step; zeros if not known */
  PetscInt steps;
  PetscInt64 solves, iterations;
  PetscInt fields, levels;
  PetscReal level_times[SGN_MAX_LEVELS];
  /* What the scheme chose at the start of the run, then its limit for waves and its error; zeros if they are not known.
   */
  PetscReal choices[SGN_SCHEME_CHOICES + 2];
  PetscReal model[SGN_MODEL_NUMBERS]; /* the discretisation's own */
} SGNSnapshot;

PetscErrorCode SGNSnapshotGet(SGNStepControl control, SGNSnapshot *snapshot);
PetscErrorCode SGNSnapshotGetField(SGNStepControl control, PetscInt index, PetscReal field[]);

/* Collective. Gives the grid values of one of the snapshot's fields. */
typedef PetscErrorCode (*SGNSnapshotReader)(void *context, PetscInt index, PetscReal field[]);

/* Takes the snapshot's state, and sets the scheme, the step and the solver up from it. For another TS type than the one
 * that was saved, leave the step, the levels and the choices 0, and pass fields = 0. A step that the user gave
 * overrides largest_step. */
PetscErrorCode SGNSnapshotRestore(SGNStepControl control, const SGNSnapshot *snapshot, SGNSnapshotReader read,
                                  void *context);

#endif
