#include "analysis/study.h"

PetscErrorCode SGNStudyOpen(SGN sgn, const char command[], SGNStudy *study)
{
  const char *path;

  PetscFunctionBegin;
  study->sgn = sgn;
  PetscCall(SGNSetUpStudy(sgn));
  PetscCall(SGNCoefficientsCompute(sgn->water, sgn->constraint->rule, &study->coefficients));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_summary", &path));
  PetscCall(SGNJsonOpen(sgn->comm, path, command, &study->summary));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStudyStart(SGNStudy *study, SGNOptionsCheck check, PetscReal transforms)
{
  const SGN sgn = study->sgn;
  const SGNCoefficients *c = &study->coefficients;

  PetscFunctionBegin;
  PetscCall(check(sgn));
  PetscCall(SGNView(sgn, PETSC_VIEWER_STDOUT_(sgn->comm)));
  PetscCall(PetscPrintf(sgn->comm, "%-10s sigma = %.8g, alpha = %.8g, kappa_ub = %.8g\n", "A", c->sigma, c->alpha,
                        c->kappa_ub));
  PetscCall(SGNJsonText(study->summary, "constraint", sgn->constraint->form->name));
  PetscCall(SGNJsonReal(study->summary, "sigma", c->sigma));
  PetscCall(SGNJsonReal(study->summary, "alpha", c->alpha));
  PetscCall(SGNJsonReal(study->summary, "kappa_ub", c->kappa_ub));
  PetscCall(SGNGridTune(sgn->grid, transforms));
  PetscFunctionReturn(PETSC_SUCCESS);
}
