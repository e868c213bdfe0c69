/* A user's table of gauges: x and perhaps y, or lon and lat, and perhaps a name. Not collective. */
#ifndef SGN_GAUGE_LIST_H
#define SGN_GAUGE_LIST_H

#include "io/coordinates.h"

enum { SGN_GAUGE_NAME_SIZE = 128 };

typedef struct {
  PetscReal position[2];
  SGNCoordinates coordinates;
  char name[SGN_GAUGE_NAME_SIZE]; /* on one line; may be empty */
} SGNGauge;

/* Reads at most `most` gauges in dim dimensions. */
PetscErrorCode SGNGaugeListRead(const char path[], PetscInt dim, PetscInt most, SGNGauge gauges[], PetscInt *count);

#endif
