#include "output/sample.h"

PetscErrorCode SGNSampleGetField(const SGNSample *sample, SGNField name)
{
  const PetscInt points = sample->grid->points;
  SGNModel model = sample->model;

  PetscFunctionBegin;
  if (name == SGN_FIELD_DEPTH) PetscFunctionReturn(PetscArraycpy(sample->values, sample->bed->unmoved, points));
  PetscCall(SGNStepControlUpdateModel(sample->control));
  const PetscReal *source = name == SGN_FIELD_ZETA ? model->zeta : model->u + (name == SGN_FIELD_V ? points : 0);
  PetscCall(PetscArraycpy(sample->values, source, points));
  for (PetscInt i = 0; i < points && sample->breaking; i++)
    if (model->water->eta[i] <= model->water->masks->dry) sample->values[i] = NAN;
  PetscFunctionReturn(PETSC_SUCCESS);
}
