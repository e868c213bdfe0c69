#include "output/quantity.h"

/* Every table of quantities, one a line. */
/* clang-format off */
#define TABLES(ENTRY) \
  ENTRY(SGNBedQuantities) \
  ENTRY(SGNExtremeQuantities) \
  ENTRY(SGNMomentQuantities) \
  ENTRY(SGNArrivalQuantities) \
  ENTRY(SGNFlowQuantities) \
  ENTRY(SGNCoastQuantities) \
  ENTRY(SGNErrorQuantities)
/* clang-format on */

#define DECLARE(table) extern const SGNQuantity table[]; /* NOLINT(bugprone-macro-parentheses) */
#define LIST(table) table,
TABLES(DECLARE)

PetscErrorCode SGNQuantitiesList(const SGNSample *sample, const SGNQuantity *list[SGN_MOST_QUANTITIES])
{
  static const SGNQuantity *const tables[] = {TABLES(LIST) NULL};
  int count = 0;

  PetscFunctionBegin;
  for (int i = 0; tables[i]; i++)
    for (const SGNQuantity *quantity = tables[i]; quantity->variable.name; quantity++) {
      PetscCheck(count + 1 < SGN_MOST_QUANTITIES, sample->grid->comm, PETSC_ERR_PLIB, "Raise SGN_MOST_QUANTITIES");
      if (!quantity->exists || quantity->exists(sample)) list[count++] = quantity;
    }
  list[count] = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}
