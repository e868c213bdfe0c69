/* What a shoreline and breaking add: the run-up, the flooded land, and where waves break. */
#include "coast/coast.h"
#include "output/quantity.h"

static PetscBool Breaks(const SGNSample *sample)
{
  return SGNIsCoast(sample->model);
}

static PetscBool HasShore(const SGNSample *sample)
{
  return (PetscBool)(Breaks(sample) && sample->shoreline);
}

static PetscErrorCode GetBreaking(const SGNSample *sample, int which)
{
  SGNCoastGetBreaking(sample->model, sample->values);
  return PETSC_SUCCESS;
}

static PetscErrorCode GetFlood(const SGNSample *sample, int which)
{
  PetscReal both[2];

  PetscFunctionBegin;
  PetscCall(SGNCoastGetFlood(sample->model, &both[0], &both[1]));
  sample->values[0] = both[which];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddDepth(const SGNSample *sample, const PetscReal times[3])
{
  SGNWater water = sample->model->water;
  PetscReal *greatest = sample->running[0];

  for (PetscInt i = 0; i < water->grid->points; i++) greatest[i] = PetscMax(greatest[i], water->eta[i]);
  return PETSC_SUCCESS;
}

static const SGNAccumulator depths = {{"eta_highest"}, AddDepth};

static PetscErrorCode GetFloodDepth(const SGNSample *sample, int which)
{
  SGNModel model = sample->model;

  for (PetscInt i = 0; i < model->grid->points; i++) {
    const PetscReal depth = sample->running[0][i];

    sample->values[i] = SGNCoastBeganDry(model, i) && depth > model->water->masks->dry ? depth : NAN;
  }
  return PETSC_SUCCESS;
}

const SGNQuantity SGNCoastQuantities[] = {
    {{"breaking", SGN_RECORD_FIELD, "1 where waves break", .units = "1"}, GetBreaking, .exists = Breaks},
    {{"flood_depth", SGN_MAP, "greatest depth of water in the time window, on land that began dry", .units = "m"},
     GetFloodDepth,
     .exists = HasShore,
     .accumulator = &depths},
    {{"run_up", .kind = SGN_SUMMARY_NUMBER}, GetFlood, 0, .exists = HasShore},
    {{"flooded_area", .kind = SGN_SUMMARY_NUMBER}, GetFlood, 1, .exists = HasShore},
    {.variable.name = NULL}};
