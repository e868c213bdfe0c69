/* The surface, the velocity and their integrals, which are per unit density, and in 1D per unit width. */
#include "output/quantity.h"

enum { MASS, MOMENTUM_X, MOMENTUM_Y, ENERGY };

static PetscErrorCode GetField(const SGNSample *sample, int which)
{
  return SGNSampleGetField(sample, (SGNField)which);
}

static PetscBool MayDry(const SGNSample *sample)
{
  return sample->breaking;
}

static PetscBool StaysWet(const SGNSample *sample)
{
  return (PetscBool)!sample->breaking;
}

static PetscBool MayDryIn2D(const SGNSample *sample)
{
  return (PetscBool)(MayDry(sample) && sample->grid->box.dim == 2);
}

static PetscBool StaysWetIn2D(const SGNSample *sample)
{
  return (PetscBool)(StaysWet(sample) && sample->grid->box.dim == 2);
}

/* The fields have a fill value only in a run that may need one. */
/* clang-format off */
#define FIELDS(missing, in_any, in_2d) \
  {{"zeta", SGN_RECORD_FIELD, "surface elevation", "m", .standard_name = "sea_surface_height_above_mean_sea_level", \
    .may_be_missing = (missing)}, GetField, SGN_FIELD_ZETA, .exists = (in_any)}, \
  {{"u", SGN_RECORD_FIELD, "depth-averaged velocity along x", "m s-1", \
    .standard_name = "barotropic_sea_water_x_velocity", .may_be_missing = (missing)}, \
   GetField, SGN_FIELD_U, .exists = (in_any)}, \
  {{"v", SGN_RECORD_FIELD, "depth-averaged velocity along y", "m s-1", \
    .standard_name = "barotropic_sea_water_y_velocity", .may_be_missing = (missing)}, \
   GetField, SGN_FIELD_V, .exists = (in_2d)}
/* clang-format on */

static PetscErrorCode GetTotal(const SGNSample *sample, int which)
{
  const SGNTotals *totals = &sample->totals;

  sample->values[0] = (PetscReal[]){totals->mass, totals->momentum[0], totals->momentum[1], totals->energy}[which];
  return PETSC_SUCCESS;
}

const SGNQuantity SGNFlowQuantities[] = {
    FIELDS(PETSC_FALSE, StaysWet, StaysWetIn2D),
    FIELDS(PETSC_TRUE, MayDry, MayDryIn2D),
    {{"mass", SGN_RECORD_NUMBER, "integral of the surface elevation", "m3", .units_1d = "m2"}, GetTotal, .which = MASS},
    {{"momentum_x", SGN_RECORD_NUMBER, "integral of G u along x", "m4 s-1", .units_1d = "m3 s-1"},
     GetTotal,
     .which = MOMENTUM_X},
    {{"momentum_y", SGN_RECORD_NUMBER, "integral of G u along y", "m4 s-1", .units_1d = "m3 s-1"},
     GetTotal,
     .which = MOMENTUM_Y},
    {{"energy", SGN_RECORD_NUMBER, "total energy per unit density", "m5 s-2", .units_1d = "m4 s-2"},
     GetTotal,
     .which = ENERGY},
    {.variable.name = NULL}};
