/* The gauges: where they stand, what their columns are called, and their values. */
#ifndef SGN_GAUGES_H
#define SGN_GAUGES_H

#include "io/gauge_file.h"
#include "io/gauge_list.h"
#include "output/sample.h"
#include "spectral/probe.h"

extern const SGNOption SGNGaugeOptions[];

/* The columns are zeta at every gauge; then on request u at every gauge, and v. */
typedef struct {
  PetscInt count, columns;
  SGNGauge *given;    /* as the user placed them */
  PetscReal *x, *y;   /* in the box */
  PetscBool degrees;  /* some were given in degrees */
  SGNProbe probes[3]; /* of zeta, u and v */
  PetscReal *values;  /* of the columns */
} SGNGauges;

/* Collective, once the bed is set up. There may be none. If they are not recorded, only -sgn_gauge_x and _y are read,
 * so that a case may hold those with no output. */
PetscErrorCode SGNGaugesCreate(const SGNSample *sample, PetscBool recorded, SGNGauges *gauges);

/* It does not communicate, and serves after an error too. */
PetscErrorCode SGNGaugesDestroy(SGNGauges *gauges);

/* Collective. Sets the values from the present state. It overwrites the sample's values. */
PetscErrorCode SGNGaugesMeasure(const SGNSample *sample, SGNGauges *gauges);

/* "zeta(x=1 y=2)", or "u(Hilo lon=-155.06 lat=19.73)". */
void SGNGaugesLabel(const SGNGauges *gauges, PetscInt dim, PetscInt column, char label[SGN_GAUGE_LABEL_SIZE]);

#endif
