/* Manning's bed friction: V_t -= g n^2 |u| u / eta^(4/3). The coefficient is g n^2. */
#ifndef SGN_FRICTION_H
#define SGN_FRICTION_H

#include "base/box.h"
#include "model/source.h"

void SGNFrictionAdd(PetscReal coefficient, const SGNBox *box, const SGNSourceBlock *block);

/* The rate at which friction damps a disturbance of a flow of this speed and depth. */
PetscReal SGNFrictionRate(PetscReal coefficient, PetscReal speed, PetscReal depth);

#endif
