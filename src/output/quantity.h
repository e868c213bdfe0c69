/* The named quantities that a run writes. Each file of this folder that defines some has one line in registry.c. */
#ifndef SGN_QUANTITY_H
#define SGN_QUANTITY_H

#include "io/field_file.h"
#include "output/sample.h"

enum { SGN_MOST_QUANTITIES = 64, SGN_MOST_RUNNING_FIELDS = 4 };

/* The running fields behind some maps. They start as zeros, and a checkpoint holds them by name. */
typedef struct {
  const char *names[SGN_MOST_RUNNING_FIELDS];
  /* Called at each step of the window. times has the two steps before, negative if there were none, and this one. */
  PetscErrorCode (*add)(const SGNSample *sample, const PetscReal times[3]);
} SGNAccumulator;

/* The greater of two values. A NaN, which a field has where it is dry, counts only if both are. */
static inline PetscReal SGNGreater(PetscReal a, PetscReal b)
{
  return isnan(a) || b > a ? b : a;
}

/* A table of these ends with a NULL name. */
typedef struct {
  SGNVariable variable;
  PetscErrorCode (*get)(const SGNSample *sample, int which); /* collective; sets the sample's values */
  int which;                                                 /* lets quantities share a function */
  PetscBool (*exists)(const SGNSample *sample);              /* the same on every rank; NULL for always */
  const SGNAccumulator *accumulator;                         /* for a map */
} SGNQuantity;

/* Those that this problem has, in the order of the files. The list ends with NULL. */
PetscErrorCode SGNQuantitiesList(const SGNSample *sample, const SGNQuantity *list[SGN_MOST_QUANTITIES]);

#endif
