/* The units that files name. */
#ifndef SGN_UNITS_H
#define SGN_UNITS_H

#include "io/text.h"

typedef enum { SGN_UNIT_NONE, SGN_UNIT_LENGTH, SGN_UNIT_TIME, SGN_UNIT_ANGLE } SGNUnitKind;

typedef struct {
  SGNUnitKind kind;
  PetscReal scale; /* to metres, seconds or degrees */
  const char *name;
} SGNUnit;

/* The unit that a word names. Any other word gives SGN_UNIT_NONE, with a scale of 1. */
SGNUnit SGNUnitFind(SGNSpan word);

/* The unit in a label like "depth (cm)", "x [km from shore]", "t/ms" or "depth_ft". */
SGNUnit SGNUnitOfLabel(const char label[]);

#endif
