/* The bed's fields. */
#include "output/quantity.h"

static PetscErrorCode GetDepth(const SGNSample *sample, int which)
{
  return SGNGetField(sample->sgn, SGN_FIELD_DEPTH, sample->field);
}

static PetscBool HasShelf(SGN sgn)
{
  return (PetscBool)(sgn->bed->absorber != NULL);
}

static PetscErrorCode GetShelf(const SGNSample *sample, int which)
{
  return PetscArraycpy(sample->values, sample->sgn->bed->absorber, sample->sgn->grid->points);
}

const SGNQuantity SGNBedQuantities[] = {
    {{"depth", SGN_STATIC_FIELD, "still water depth", "m", .standard_name = "sea_floor_depth_below_mean_sea_level"},
     .get = GetDepth},
    {{"shelf", SGN_STATIC_FIELD, "1 where land or shallows became an absorbing shelf", .units = "1"},
     .get = GetShelf,
     .exists = HasShelf},
    {.variable.name = NULL}};
