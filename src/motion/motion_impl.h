/* What the files behind motion.h share. */
#ifndef SGN_MOTION_IMPL_H
#define SGN_MOTION_IMPL_H

#include "motion/motion.h"
#include "motion/part.h"

enum { SGN_MOST_PARTS = 3 };

struct _n_SGNMotion {
  SGNScene scene;
  int count;
  struct _n_SGNPart parts[SGN_MOST_PARTS];
  PetscInt64 version; /* the sum of the parts', when the bed last took their fields */
  /* The break that has not been crossed yet, or INFINITY. At it the bed is as just before; at any other, as after. */
  PetscReal stop;

  SGNStepControl control;
  PetscBool was_moving;
  PetscInt age;      /* steps since the bed last began to move, or jumped */
  PetscReal largest; /* the control's step before the present one */
  PetscBool warned;
};

/* The first break of any part in (after, until], or INFINITY. */
PetscReal SGNMotionFirstBreak(SGNMotion motion, PetscReal after, PetscReal until);

/* For a model whose state is the total depth, and so follows the bed by itself: adds the parts' spread as a source. */
PetscErrorCode SGNMotionAppendSpread(SGNMotion motion, SGNModel model);

#endif
