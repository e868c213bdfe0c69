/* The one table of the units that files name. */
#ifndef SGN_UNITS_H
#define SGN_UNITS_H

#include "io/text.h"

/* NONE is no statement at all. OTHER is a unit that is unknown or of no use here; it is never taken for metres. */
typedef enum {
  SGN_UNIT_NONE,
  SGN_UNIT_LENGTH,
  SGN_UNIT_TIME,
  SGN_UNIT_ANGLE,
  SGN_UNIT_SPEED,
  SGN_UNIT_OTHER
} SGNUnitKind;

typedef struct {
  SGNUnitKind kind;
  PetscReal scale; /* to metres, seconds, degrees or metres a second */
  const char *name;
} SGNUnit;

/* The unit that a word names. Any other word gives SGN_UNIT_NONE, with a scale of 1. */
SGNUnit SGNUnitFind(SGNSpan word);

/* The unit of a text that is meant to be one, like "ft", "cm s-1", "meters above sea level" or "hours since 2020". */
SGNUnit SGNUnitParse(const char text[]);

/* "length", "time", ... */
const char *SGNUnitKindName(SGNUnitKind kind);

/* The unit in a label like "depth (cm)", "x [km from shore]", "t/ms" or "depth_ft". A lone word in brackets is a
 * unit, unless it is a known remark like "(MSL)". */
SGNUnit SGNUnitOfLabel(const char label[]);

#endif
