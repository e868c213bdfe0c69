/* What the outputs may know of a problem, and room for one quantity on its way to a file. */
#ifndef SGN_SAMPLE_H
#define SGN_SAMPLE_H

#include "bed/frame.h"
#include "stepping/control.h"

#include <sgn.h>

typedef struct {
  PetscReal time, mass, momentum[2], energy;
} SGNTotals;

typedef struct {
  SGNSettings settings;
  const SGNFrame *frame;
  SGNGrid grid;
  SGNBed bed;
  SGNModel model;         /* NULL in a dry run */
  SGNStepControl control; /* the same */
  PetscBool manufactured, shoreline, breaking;
  SGNTotals totals;          /* as last measured, which is before each record */
  PetscReal *values;         /* this rank's part of a field, and one more; a number is the first, on every rank */
  PetscReal *const *running; /* a map's running fields */
} SGNSample;

/* Collective. Sets the values to a field of the present state. The flow is NaN where the ground is dry. */
PetscErrorCode SGNSampleGetField(const SGNSample *sample, SGNField name);

#endif
