/* Users' formulas on the grid: in x and y, and in lon and lat where the frame is on the globe.
 * option names the formula in errors. */
#ifndef SGN_FORMULA_H
#define SGN_FORMULA_H

#include "bed/frame.h"
#include "spectral/grid.h"

/* Collective. Fills a field from a formula that may not hold t. */
PetscErrorCode SGNFormulaEvaluate(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                                  PetscReal field[]);

/* Collective. Warns, stating the box, if a formula in the position gave a field that is next to nothing in it. */
PetscErrorCode SGNFormulaWarnIfNothing(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                                       const PetscReal field[]);

#endif
