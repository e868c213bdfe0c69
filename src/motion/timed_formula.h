/* A formula in t on the grid, with its exact derivative in time. */
#ifndef SGN_TIMED_FORMULA_H
#define SGN_TIMED_FORMULA_H

#include "bed/frame.h"
#include "problem/expression.h"
#include "spectral/grid.h"

typedef struct _n_SGNTimedFormula *SGNTimedFormula;

/* Collective. What does not depend on t is evaluated here, once. option names the formula in errors. The grid and the
 * expression must outlive the result; destroy it after an error too. */
PetscErrorCode SGNTimedFormulaCreate(SGNGrid grid, const SGNFrame *frame, const char option[],
                                     const SGNExpression *expression, SGNTimedFormula *formula);
PetscErrorCode SGNTimedFormulaDestroy(SGNTimedFormula *formula);

/* The rest neither communicate nor allocate. */

/* Fills the fields, which may not be finite. Returns whether any of the values differs from what was there. */
PetscBool SGNTimedFormulaEvaluate(SGNTimedFormula formula, PetscReal time, PetscReal values[], PetscReal rates[]);

/* Whether t enters as it did in the last evaluation, and at no rate that would show over a duration. It is cheap, and
 * the same on every rank. */
PetscBool SGNTimedFormulaRests(SGNTimedFormula formula, PetscReal time, PetscReal duration);

/* The parts that depend on t alone switch branches at their kinks and jumps, and have their zeros where a pulse peaks.
 * This finds such a turn in (after, until] to a tolerance, or gives INFINITY. Two that undo each other are missed. */
typedef enum { SGN_BRANCHES, SGN_ZEROS } SGNTurnKind;
PetscReal SGNTimedFormulaFind(SGNTimedFormula formula, SGNTurnKind kind, PetscReal after, PetscReal until,
                              PetscReal tolerance);

#endif
