/* The shoreline, bores and breaking: a discretisation that is spectral in open water, and a finite-volume scheme for
 * shallow water on land, within a few cells of the shore, and in bores. docs/coast.md has the equations. */
#ifndef SGN_COAST_H
#define SGN_COAST_H

#include "model/model.h"

extern const SGNOption SGNCoastOptions[];
extern const SGNDiscretisation SGNCoastDiscretisation;

/* Reads the options. The shoreline brings breaking with it, and either needs this discretisation. */
PetscErrorCode SGNCoastRead(SGNSettings settings, PetscBool *shoreline, PetscBool *breaking);

static inline PetscBool SGNIsCoast(SGNModel model)
{
  return (PetscBool)(model && model->discretisation == &SGNCoastDiscretisation);
}

/* The rest are for a model with this discretisation. Those that return an error code are collective. */

/* The greatest height that the waterline has reached, or NaN if there has been none; and the area of the land that has
 * been under water. */
PetscErrorCode SGNCoastGetFlood(SGNModel model, PetscReal *run_up, PetscReal *area);

PetscBool SGNCoastBeganDry(SGNModel model, PetscInt point);

/* Sets a field to 1 where waves break, and to 0 elsewhere. */
void SGNCoastGetBreaking(SGNModel model, PetscReal field[]);

/* After SGNModelUpdate: zeta (component 0), u or v at some places, on every rank. A spectral sum would carry the kink
 * at the shore to every place, so this interpolates locally. A dry place reads the height of the ground, and no
 * velocity. */
PetscErrorCode SGNCoastInterpolate(SGNModel model, PetscInt component, PetscInt count, const PetscReal x[],
                                   const PetscReal y[], PetscReal values[]);

#endif
