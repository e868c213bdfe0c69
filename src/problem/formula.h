/* Users' formulas on the grid: in x and y, in lon and lat where the frame is on the globe, and for some options in t.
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

typedef struct _n_SGNFormula *SGNFormula;

/* Collective. Compiles a formula that may hold t. Its parts that do not depend on t are evaluated here, once. The grid
 * and the option's name must outlive it. */
PetscErrorCode SGNFormulaCreate(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                                SGNFormula *formula);
PetscErrorCode SGNFormulaDestroy(SGNFormula *formula);
PetscBool SGNFormulaDependsOnTime(SGNFormula formula);

/* Fills a field with the values at a time, which may not be finite. It neither communicates nor allocates. */
void SGNFormulaValues(SGNFormula formula, PetscReal time, PetscReal field[]);

/* Collective. The same, but refuses values that are not finite, with their place. */
PetscErrorCode SGNFormulaCheckedValues(SGNFormula formula, PetscReal time, PetscReal field[]);

#endif
