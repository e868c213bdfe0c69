#include "spectral/symbol.h"

#include "spectral/transform.h"

struct _n_SGNSymbol {
  SGNGrid grid;
  PetscReal *values[2]; /* in the places of each axis's wavenumbers */
  SGNTwiddle along_x[2];
  PetscReal *storage;
};

PetscErrorCode SGNSymbolCreate(SGNGrid grid, PetscReal (*f)(PetscReal), SGNSymbol *result)
{
  const SGNAxis *axes[] = {&grid->transform->x, &grid->transform->y};
  const size_t size = (size_t)axes[0]->size;
  SGNSymbol symbol;

  PetscFunctionBegin;
  PetscCall(PetscNew(&symbol));
  *result = symbol;
  symbol->grid = grid;
  PetscCall(PetscMalloc1(5 * size + axes[1]->size, &symbol->storage));
  for (size_t i = 0; i < 2; i++) {
    symbol->along_x[i] = (SGNTwiddle){symbol->storage + 2 * i * size, symbol->storage + (2 * i + 1) * size};
    symbol->values[i] = symbol->storage + (4 + i) * size;
    for (PetscInt w = 0; w < axes[i]->size; w++)
      symbol->values[i][w] = axes[i]->k[w] == 0 ? 0 : f(axes[i]->k[w] * SGNBoxSpacing(&grid->box, (PetscInt)i));
  }
  SGNAxisFillSlope(axes[0], symbol->values[0], symbol->along_x);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSymbolDestroy(SGNSymbol *symbol)
{
  PetscFunctionBegin;
  if (*symbol) PetscCall(PetscFree((*symbol)->storage));
  PetscCall(PetscFree(*symbol));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSymbolApply(SGNSymbol symbol, PetscInt axis, PetscInt odd, PetscInt pitch, PetscReal field[])
{
  SGNGrid grid = symbol->grid;
  SGNTransform t = grid->transform;
  const size_t n = (size_t)t->x.n;

  PetscFunctionBegin;
  if (axis) {
    SGNBufferWrite(t, 0, 0, grid->rows, t->x.n, pitch, field);
    PetscCall(SGNColumnsDerivative(grid, odd, symbol->values[1], NULL));
    SGNBufferRead(t, 0, 0, grid->rows, t->x.n, pitch, field);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  for (PetscInt first = 0; first < grid->rows; first += t->block, field += (size_t)t->block * pitch) {
    const PetscInt rows = PetscMin(t->block, grid->rows - first);

    for (size_t row = 0; row < (size_t)rows; row++) memcpy(t->out[0] + row * n, field + row * pitch, n * sizeof *field);
    PetscCall(SGNRowsDerivative(t, odd, symbol->along_x, rows, NULL, t->out[0], t->in[0]));
    for (size_t row = 0; row < (size_t)rows; row++) memcpy(field + row * pitch, t->in[0] + row * n, n * sizeof *field);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
