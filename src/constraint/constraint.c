#include "constraint/constraint.h"

#include "constraint/low_rank.h"
#include "constraint/pressure.h"
#include "constraint/shells.h"
#include "constraint/stop.h"
#include "constraint/velocity.h"
#include "constraint/warm_start.h"

const char *const SGNConstraintForms[] = {"velocity", "pressure", NULL};

const SGNOption SGNConstraintOptions[] = {
    {"-sgn_constraint", SGN_OPTION_VALUE, "velocity|pressure", "velocity",
     "solve G u = U with the paper's A, or in the scalar form, which is faster over a varied bed"},
    {"-sgn_coefficients", SGN_OPTION_VALUE, "paper|simple|balanced", "paper; for CG in a run, the faster",
     "the rule for sigma and alpha in A"},
    {"-sgn_sigma", SGN_OPTION_VALUE, "SIGMA", NULL, "sigma, set by hand"},
    {"-sgn_alpha", SGN_OPTION_VALUE, "ALPHA", NULL, "alpha, set by hand"},
    {"-sgn_pressure_rank", SGN_OPTION_VALUE, "M", "0",
     "terms in the pressure form's preconditioner, up to 6; 0 chooses"},
    {"-sgn_warm_start", SGN_OPTION_VALUE, "COUNT", "12",
     "past solutions that a run's solves start from; 0 starts cold"},
    {"-ksp_rtol", SGN_OPTION_VALUE, "TOLERANCE", "in a run, below the time error; otherwise 1e-12",
     "CG's tolerance, against the right side; all of PETSc's -ksp_ and -pc_ options work"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

/* Balanced coefficients take fewer iterations unless the contrast is great, or the slopes so steep that they weigh
 * more in G than the depth does. */
static SGNCoefficientSet FasterSet(SGNMedium medium)
{
  return medium->eta_max < 30 * medium->eta_min && medium->slope_max < 2 ? SGN_COEFFICIENTS_BALANCED
                                                                         : SGN_COEFFICIENTS_PAPER;
}

static PetscErrorCode ReadRule(SGNSettings settings, SGNConstraintUse use, SGNConstraint constraint)
{
  PetscInt set = use == SGN_USE_RUN ? FasterSet(constraint->medium) : SGN_COEFFICIENTS_PAPER;
  PetscBool sigma_given, alpha_given;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-sgn_sigma", SGN_POSITIVE, &constraint->rule.sigma, &sigma_given));
  PetscCall(SGNSettingsReal(settings, "-sgn_alpha", SGN_POSITIVE, &constraint->rule.alpha, &alpha_given));
  if (sigma_given || alpha_given) set = SGN_COEFFICIENTS_PAPER;
  PetscCall(SGNSettingsChoice(settings, "-sgn_coefficients", SGNCoefficientSets, &set, &constraint->set_given));
  PetscCall(SGNSettingsRecord(settings, "-sgn_coefficients", SGNCoefficientSets[set]));
  constraint->rule.set = (SGNCoefficientSet)set;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateKSP(SGNSettings settings, SGNConstraintUse use, SGNConstraint constraint)
{
  PetscReal rtol = 1e-12;
  PetscInt depth = SGN_WARM_START;
  PetscBool cg, shell, own_norm, own_guess;
  const char *text;
  KSP ksp;
  PC pc;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-ksp_rtol", SGN_NOT_NEGATIVE, &rtol, &constraint->rtol_given));
  SGNRequire(rtol < 1, settings->comm, "-ksp_rtol must be below 1, not %.6g", rtol);
  PetscCall(SGNSettingsInt(settings, "-sgn_warm_start", 0, SGN_MAX_WARM_START, &depth, NULL));
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-ksp_norm_type", &own_norm));
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-ksp_guess_type", &own_guess));

  PetscCall(KSPCreate(settings->comm, &constraint->ksp));
  ksp = constraint->ksp;
  PetscCall(KSPSetOptionsPrefix(ksp, settings->prefix));
  PetscCall(KSPSetType(ksp, KSPCG));
  PetscCall(KSPSetTolerances(ksp, rtol, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(SGNShellsAttach(constraint));
  if (use == SGN_USE_RUN) PetscCall(SGNStopAttach(ksp, constraint->rhs, &constraint->stop));
  PetscCall(KSPSetFromOptions(ksp));
  if (use == SGN_USE_RUN && depth && !own_guess) PetscCall(SGNWarmStartAttach(constraint, depth));

  /* The natural norm is CG's own product r . z, so it is free, and it measures the error's energy in both forms. */
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPCG, &cg));
  if (cg && !own_norm) PetscCall(KSPSetNormType(ksp, KSP_NORM_NATURAL));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)pc, &shell, PCSHELL, PCNONE, ""));
  SGNRequire(shell, settings->comm, "The operator is matrix-free, so -pc_type can only be shell (the default) or none");
  PetscCall(KSPGetType(ksp, &text));
  PetscCall(SGNSettingsRecord(settings, "-ksp_type", text));
  PetscCall(PCGetType(pc, &text));
  PetscCall(SGNSettingsRecord(settings, "-pc_type", text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintCreate(SGNSettings settings, SGNMedium medium, SGNConstraintUse use, SGNConstraint *result)
{
  SGNGrid grid = medium->grid;
  PetscInt form = SGN_CONSTRAINT_VELOCITY, rank = 0;
  SGNConstraint constraint;

  PetscFunctionBegin;
  PetscCall(PetscNew(result));
  constraint = *result;
  constraint->medium = medium;
  PetscCall(SGNSettingsChoice(settings, "-sgn_constraint", SGNConstraintForms, &form, NULL));
  PetscCall(SGNSettingsInt(settings, "-sgn_pressure_rank", 0, SGN_FIT_MAX_RANK, &rank, NULL));
  PetscCall(ReadRule(settings, use, constraint));
  constraint->form = (SGNConstraintForm)form;
  PetscCall(SGNVelocityCreate(medium, &constraint->velocity));
  if (form == SGN_CONSTRAINT_PRESSURE) {
    PetscCall(SGNLowRankCreate(medium, rank, &constraint->low_rank));
    /* A run takes the still depth, so that the energy is still conserved and a restart finds the same operator. */
    PetscCall(SGNPressureStiffness(medium, use == SGN_USE_RUN ? medium->depth : medium->eta, &constraint->stiffness));
    PetscCall(SGNGridCreateFastField(grid, &constraint->rhs));
  } else {
    PetscCall(SGNGridCreateModes(grid, grid->box.dim, &constraint->rhs));
  }
  PetscCall(VecDuplicate(constraint->rhs, &constraint->solution));
  PetscCall(CreateKSP(settings, use, constraint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintDestroy(SGNConstraint *constraint)
{
  PetscFunctionBegin;
  if (!*constraint) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPDestroy(&(*constraint)->ksp));
  PetscCall(VecDestroy(&(*constraint)->rhs));
  PetscCall(VecDestroy(&(*constraint)->solution));
  PetscCall(SGNStopDestroy(&(*constraint)->stop));
  PetscCall(SGNLowRankDestroy(&(*constraint)->low_rank));
  PetscCall(PetscFree((*constraint)->stiffness));
  PetscCall(SGNVelocityDestroy(&(*constraint)->velocity));
  PetscCall(PetscFree(*constraint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintPrepare(SGNConstraint constraint, const PetscReal U[])
{
  SGNVelocity velocity = constraint->velocity;
  PetscReal *rhs;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(constraint->rhs, &rhs));
  if (constraint->form == SGN_CONSTRAINT_PRESSURE) {
    PetscCall(SGNLowRankUpdate(constraint->low_rank));
    PetscCall(SGNPressureRightSide(constraint->medium, U, rhs));
  } else {
    PetscCall(SGNCoefficientsChoose(constraint->medium, constraint->rule, &velocity->sigma, &velocity->alpha));
    PetscCall(SGNVelocityForward(velocity, U, rhs));
  }
  PetscCall(VecRestoreArrayWrite(constraint->rhs, &rhs));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintRecover(SGNConstraint constraint, const PetscReal U[], Vec solution, PetscReal u[],
                                    PetscReal w[])
{
  const PetscReal *x;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(solution, &x));
  if (constraint->form == SGN_CONSTRAINT_PRESSURE) PetscCall(SGNPressureRecover(constraint->medium, U, x, u, w));
  else PetscCall(SGNVelocityEvaluate(constraint->velocity, x, u, w));
  PetscCall(VecRestoreArrayRead(solution, &x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintSolve(SGNConstraint constraint, const PetscReal U[], PetscReal u[], PetscReal w[])
{
  PetscInt iterations;

  PetscFunctionBegin;
  PetscCall(SGNConstraintPrepare(constraint, U));
  PetscCall(KSPSolve(constraint->ksp, constraint->rhs, constraint->solution));
  PetscCall(KSPGetIterationNumber(constraint->ksp, &iterations));
  constraint->solves++;
  constraint->iterations += iterations;
  PetscCall(SGNConstraintRecover(constraint, U, constraint->solution, u, w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintProject(SGNConstraint constraint, Vec x)
{
  PetscReal *values;

  PetscFunctionBegin;
  if (constraint->form == SGN_CONSTRAINT_PRESSURE) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecGetArray(x, &values));
  SGNVelocityProject(constraint->velocity, values);
  PetscCall(VecRestoreArray(x, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintGetCoefficients(SGNConstraint constraint, SGNCoefficients *coefficients)
{
  PetscFunctionBegin;
  PetscCall(SGNCoefficientsCompute(constraint->medium, constraint->rule, coefficients));
  constraint->velocity->sigma = coefficients->sigma;
  constraint->velocity->alpha = coefficients->alpha;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintGetRank(SGNConstraint constraint, PetscInt *rank)
{
  PetscFunctionBegin;
  *rank = 0;
  if (!constraint->low_rank) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNLowRankUpdate(constraint->low_rank));
  *rank = SGNLowRankFit(constraint->low_rank)->rank;
  PetscFunctionReturn(PETSC_SUCCESS);
}
