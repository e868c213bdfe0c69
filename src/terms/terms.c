#include "terms/terms.h"

/* clang-format off */
#define FOR_EACH_TYPE(apply)                                                                                           \
  apply(SGNSpongeSource) \
  apply(SGNAbsorberSource) \
  apply(SGNWavemakerSource) \
  apply(SGNFrictionSource) \
  apply(SGNManufacturedSource)
/* clang-format on */

#define DECLARE(name) extern const SGNSourceType name;
#define POINT_TO(name) &(name),

FOR_EACH_TYPE(DECLARE)

const SGNSourceType *SGNSourceTypeAt(PetscInt index)
{
  static const SGNSourceType *const types[] = {FOR_EACH_TYPE(POINT_TO) NULL};

  return types[index];
}
