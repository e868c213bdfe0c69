/* The water that Kajiura's filter moves aside while a fault slips, as a source of mass. */
#include "motion/motion_impl.h"

static PetscErrorCode Create(SGNModel model, void **self)
{
  *self = model->water->bed->motion.context;
  return PETSC_SUCCESS;
}

/* The motion is its creator's to destroy. */
static PetscErrorCode Destroy(void *self)
{
  return PETSC_SUCCESS;
}

static void Add(void *self, const SGNSourceBlock *block)
{
  SGNMotion motion = self;

  for (SGNPart part = motion->parts; part < motion->parts + motion->count; part++)
    for (PetscInt i = 0; part->spread && part->moving && i < block->count; i++)
      block->mass[i] += part->spread[block->first + i];
}

PetscErrorCode SGNMotionAppendSpread(SGNMotion motion, SGNModel model)
{
  static const SGNSourceType type = {.create = Create, .destroy = Destroy, .add = Add};

  for (int k = 0; k < motion->count; k++)
    if (motion->parts[k].spread) return SGNSourcesAppend(model, &type);
  return PETSC_SUCCESS;
}
