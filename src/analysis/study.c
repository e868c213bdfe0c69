#include "analysis/study.h"

PetscErrorCode SGNStudyStart(SGNStudy *study, PetscReal transforms)
{
  const SGNCoefficients *c = &study->coefficients;

  PetscFunctionBegin;
  PetscCall(study->begin(study->problem));
  PetscCall(SGNStudyPrint(study, "%-10s sigma = %.8g, alpha = %.8g, kappa_ub = %.8g\n", "A", c->sigma, c->alpha,
                          c->kappa_ub));
  PetscCall(SGNJsonText(study->summary, "constraint", study->constraint->form->name));
  PetscCall(SGNJsonReal(study->summary, "sigma", c->sigma));
  PetscCall(SGNJsonReal(study->summary, "alpha", c->alpha));
  PetscCall(SGNJsonReal(study->summary, "kappa_ub", c->kappa_ub));
  PetscCall(SGNGridTune(study->grid, transforms));
  PetscFunctionReturn(PETSC_SUCCESS);
}
