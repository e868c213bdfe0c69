/* Users' formulas in x and y. */
#ifndef SGN_FORMULA_H
#define SGN_FORMULA_H

#include "spectral/grid.h"

/* Collective. Fills a field; option names the formula in errors. */
PetscErrorCode SGNFormulaEvaluate(SGNGrid grid, const char option[], const char formula[], PetscReal field[]);

#endif
