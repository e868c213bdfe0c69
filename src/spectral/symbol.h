/* Operators like a derivative along one axis, with another symbol than i k. */
#ifndef SGN_SYMBOL_H
#define SGN_SYMBOL_H

#include "spectral/grid.h"

typedef struct _n_SGNSymbol *SGNSymbol;

/* The symbol is i f(k dx), for an odd function f. It is 0 on the highest mode. */
PetscErrorCode SGNSymbolCreate(SGNGrid grid, PetscReal (*f)(PetscReal kappa), SGNSymbol *symbol);
PetscErrorCode SGNSymbolDestroy(SGNSymbol *symbol);

/* Collective, and in place. The field's rows start pitch values apart; odd is its parity along the axis. */
PetscErrorCode SGNSymbolApply(SGNSymbol symbol, PetscInt axis, PetscInt odd, PetscInt pitch, PetscReal field[]);

#endif
