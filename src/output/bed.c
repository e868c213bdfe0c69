/* The bed's fields. */
#include "output/quantity.h"

static PetscErrorCode GetDepth(const SGNSample *sample, int which)
{
  return SGNSampleGetField(sample, SGN_FIELD_DEPTH);
}

static PetscBool Moves(const SGNSample *sample)
{
  return (PetscBool)(sample->bed->rate != NULL);
}

static PetscErrorCode GetUplift(const SGNSample *sample, int which)
{
  SGNBed bed = sample->bed;

  PetscFunctionBegin;
  PetscCall(SGNBedSetTime(bed, sample->totals.time));
  for (PetscInt i = 0; i < bed->grid->points; i++) sample->values[i] = bed->unmoved[i] - bed->depth[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool HasShelf(const SGNSample *sample)
{
  return (PetscBool)(sample->bed->absorber != NULL);
}

static PetscErrorCode GetShelf(const SGNSample *sample, int which)
{
  return PetscArraycpy(sample->values, sample->bed->absorber, sample->grid->points);
}

const SGNQuantity SGNBedQuantities[] = {
    {{"depth", SGN_STATIC_FIELD, "still water depth", "m", .standard_name = "sea_floor_depth_below_mean_sea_level"},
     .get = GetDepth},
    {{"shelf", SGN_STATIC_FIELD, "1 where land or shallows became an absorbing shelf", .units = "1"},
     .get = GetShelf,
     .exists = HasShelf},
    {{"uplift", SGN_RECORD_FIELD, "rise of the bed", .units = "m"}, .get = GetUplift, .exists = Moves},
    {.variable.name = NULL}};
