/* The control of time stepping: the TS and its options, the size of the step, and the solver's tolerance. */
#ifndef SGN_CONTROL_H
#define SGN_CONTROL_H

#include "model/warnings.h"
#include "steppers/steppers.h"
#include "stepping/defect.h"

extern const SGNOption SGNSteppingOptions[];

/* Something that must fit the steps to itself, as a moving bed does. Before a step it may shorten the TS's step, and
 * after one it may change the state. */
typedef struct {
  PetscErrorCode (*before)(void *context);
  PetscErrorCode (*after)(void *context, PetscReal time, Vec state);
  void *context; /* NULL if there is none */
} SGNPacer;

typedef struct _n_SGNStepControl {
  SGNModel model;
  TS ts;
  Vec rate;      /* of the state, when the flow was last measured */
  char type[32]; /* of the TS, when its scheme was described */
  SGNScheme scheme;
  PetscBool adaptive, automatic; /* the TS picks its steps; the user gave no step */
  PetscBool atol_given, ts_rtol_given;
  PetscReal accuracy, duration; /* -sgn_accuracy, or 0; of the run, or infinite */
  PetscReal greatest_waves;     /* their size, at any look at the flow */
  SGNPacer pacer;
  SGNDefect defect;
  PetscReal correction; /* the step that the measured error asks for, over the one that the spectrum asks for */
  PetscReal shortest_taken, longest_taken; /* steps */
  PetscReal stiffest;                      /* rate of damping, when the flow was last measured */
  PetscReal largest, stable;               /* steps */
  PetscReal step, rtol, atol; /* as last given to the TS and the KSP, to tell if the user has changed them */
  PetscBool review_due, advised_unstable;
  PetscBool stepping; /* stays set if a step fails */
  SGNWarned warned;
} * SGNStepControl;

/* Makes the TS around a state, and reads its options. */
PetscErrorCode SGNStepControlCreate(SGNModel model, Vec state, SGNStepControl *control);
PetscErrorCode SGNStepControlDestroy(SGNStepControl *control);

/* Sets the scheme, the step and the tolerance up for the TS's present state. */
PetscErrorCode SGNStepControlSetUp(SGNStepControl control);

/* Brings the model to the TS's time and state. */
PetscErrorCode SGNStepControlUpdateModel(SGNStepControl control);

/* One step towards a later time. The steps up to it are equal, and the last lands on it exactly. This runs the TS's
 * monitors, and gives the warnings about the model's range. After an error the state is of no further use. */
PetscErrorCode SGNStepControlStep(SGNStepControl control, PetscReal target);

/* Prints the scheme's lines of a run's header. */
PetscErrorCode SGNStepControlView(SGNStepControl control, PetscViewer viewer);

#endif
