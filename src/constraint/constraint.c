#include "constraint/constraint.h"

#include "constraint/audit.h"
#include "constraint/convergence.h"
#include "constraint/pressure/fit.h"
#include "constraint/pressure/petsc_pc.h"
#include "constraint/pressure/shore.h"
#include "constraint/shell.h"
#include "constraint/warm_start.h"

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
     "CG's tolerance, against the right side; PETSc's other -ksp_ options apply too, and in the pressure form its -pc_ "
     "options"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

/* Balanced coefficients take fewer iterations unless the contrast is great, or the slopes so steep that they weigh
 * more in G than the depth does. */
static SGNCoefficientSet FasterSet(SGNWater water)
{
  return water->eta_max < 30 * water->eta_min && water->bed->slope_max < 2 ? SGN_COEFFICIENTS_BALANCED
                                                                           : SGN_COEFFICIENTS_PAPER;
}

PetscErrorCode SGNConstraintChooseRule(SGNSettings settings, SGNConstraint constraint)
{
  PetscInt set = constraint->use == SGN_USE_RUN ? FasterSet(constraint->water) : SGN_COEFFICIENTS_PAPER;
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

static PetscErrorCode ReadAccuracy(SGNSettings settings, SGNConstraint constraint)
{
  PetscReal *accuracy = &constraint->accuracy;
  PetscBool given, own_tolerance, own_rank;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-sgn_accuracy", SGN_POSITIVE, accuracy, &given));
  SGNRequire(!given || (*accuracy >= 1e-12 && *accuracy <= 0.5), settings->comm,
             "-sgn_accuracy is a share of the waves' size, from 1e-12 to 0.5, not %.6g; 1e-3 gives three digits",
             *accuracy);
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-ksp_rtol", &own_tolerance));
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-sgn_pressure_rank", &own_rank));
  /* On steeper beds Q Q^T is far from the inverse of S. */
  constraint->may_correct = (PetscBool)(given && !own_tolerance && !own_rank && constraint->water->bed->slope_max < 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadForm(SGNSettings settings, SGNConstraint constraint)
{
  const SGNConstraintForm *const forms[] = {&SGNVelocityForm, &SGNPressureForm};
  const char *const names[] = {forms[0]->name, forms[1]->name, NULL};

  PetscFunctionBegin;
  if (constraint->use == SGN_USE_RUN) PetscCall(ReadAccuracy(settings, constraint));
  /* The pressure form is the faster one, except on slopes far steeper than any in nature. */
  PetscInt form = constraint->accuracy > 0 && constraint->water->bed->slope_max < 10;
  if (constraint->water->masks) {
    static const char *const needs[][2] = {
        {"-sgn_constraint", "pressure"}, {"-ksp_type", KSPCG}, {"-pc_type", PCSHELL}, {"-ksp_norm_type", "natural"}};

    for (int i = 0; i < 4; i++) PetscCall(SGNSettingsOnly(settings, needs[i][0], needs[i][1], SGN_COAST_NEEDS));
  } else {
    PetscCall(SGNSettingsChoice(settings, "-sgn_constraint", names, &form, NULL));
  }
  PetscCall(SGNSettingsInt(settings, "-sgn_pressure_rank", 0, SGN_FIT_MAX_RANK, &constraint->pressure_rank, NULL));
  constraint->form = constraint->water->masks ? &SGNShoreForm : forms[form];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ConfigureKSP(SGNSettings settings, SGNConstraint constraint)
{
  KSP ksp = constraint->ksp;
  PetscReal rtol = 1e-12;
  PetscInt depth = SGN_WARM_START;
  /* The shore's form makes its own guess, and has its own scale for the tolerance. */
  const PetscBool repeats = (PetscBool)(constraint->use == SGN_USE_RUN && constraint->form->right_side);
  PetscBool cg, own_norm, own_depth;
  const char *text;
  PC pc;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-ksp_rtol", SGN_NOT_NEGATIVE, &rtol, &constraint->rtol_given));
  SGNRequire(rtol < 1, settings->comm, "-ksp_rtol must be below 1, not %.6g", rtol);
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-sgn_warm_start", &own_depth));
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-ksp_norm_type", &own_norm));
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-ksp_guess_type", &constraint->guess_given));
  if (!constraint->water->masks)
    PetscCall(SGNSettingsInt(settings, "-sgn_warm_start", 0, SGN_MAX_WARM_START, &depth, NULL));
  else if (own_depth || constraint->guess_given)
    PetscCall(SGNWarn(settings->comm, "-sgn_warm_start and -ksp_guess_type have no effect with " SGN_COAST_NEEDS));
  if (repeats && depth && !constraint->guess_given) {
    PetscCall(SGNWarmStartCreate(constraint, depth, &constraint->warm_start));
    PetscCall(KSPSetInitialGuessNonzero(ksp, PETSC_TRUE));
  }
  PetscCall(KSPSetType(ksp, KSPCG));
  PetscCall(KSPSetTolerances(ksp, rtol, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(KSPSetFromOptions(ksp));

  /* The natural norm is CG's own product r . z, so it is free, and it measures the error's energy in both forms. */
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPCG, &cg));
  if (cg && !own_norm) PetscCall(KSPSetNormType(ksp, KSP_NORM_NATURAL));
  if (cg && repeats) PetscCall(SGNConvergenceAttach(settings, constraint));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(KSPGetType(ksp, &text));
  PetscCall(SGNSettingsRecord(settings, "-ksp_type", text));
  PetscCall(PCGetType(pc, &text));
  PetscCall(SGNSettingsRecord(settings, "-pc_type", text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetOperators(SGNConstraint constraint)
{
  return KSPSetOperators(constraint->ksp, constraint->matrix,
                         constraint->differences ? constraint->differences->matrix : constraint->matrix);
}

PetscErrorCode SGNConstraintCreate(SGNSettings settings, SGNWater water, SGNConstraintUse use, SGNConstraint *result)
{
  SGNConstraint constraint;
  PC pc;

  PetscFunctionBegin;
  PetscCall(PetscNew(&constraint));
  *result = constraint;
  constraint->water = water;
  constraint->use = use;
  PetscCall(ReadForm(settings, constraint));
  PetscCall(SGNConstraintChooseRule(settings, constraint));
  PetscCall(KSPCreate(settings->comm, &constraint->ksp));
  PetscCall(KSPSetOptionsPrefix(constraint->ksp, settings->prefix));
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(constraint->form->create(constraint, pc));
  PetscCall(SGNPetscPCChoose(settings, constraint));
  PetscCall(SetOperators(constraint));
  PetscCall(VecDuplicate(constraint->rhs, &constraint->solution));
  for (int i = 0; i < 2; i++) PetscCall(VecDuplicate(constraint->rhs, &constraint->work[i]));
  PetscCall(ConfigureKSP(settings, constraint));
  PetscCall(SGNPetscPCSetUp(settings, constraint));
  if (use == SGN_USE_RUN) PetscCall(SGNAuditMethod(settings, constraint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintDestroy(SGNConstraint *handle)
{
  SGNConstraint constraint = *handle;

  PetscFunctionBegin;
  if (!constraint) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPDestroy(&constraint->ksp));
  PetscCall(MatDestroy(&constraint->matrix));
  PetscCall(VecDestroy(&constraint->rhs));
  PetscCall(VecDestroy(&constraint->solution));
  for (int i = 0; i < 2; i++) PetscCall(VecDestroy(&constraint->work[i]));
  PetscCall(SGNWarmStartDestroy(&constraint->warm_start));
  PetscCall(PetscFree(constraint->convergence));
  PetscCall(SGNDifferencesDestroy(&constraint->differences));
  PetscCall(SGNOnGridDestroy(&constraint->on_grid));
  if (constraint->data) PetscCall(constraint->form->destroy(constraint));
  PetscCall(PetscFree(*handle));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OperatorsChanged(SGNConstraint constraint)
{
  PetscFunctionBegin;
  PetscCall(SGNMatChanged(constraint->matrix));
  PetscCall(SetOperators(constraint));
  if (constraint->on_grid) {
    PetscCall(SGNMatChanged(constraint->on_grid->G));
    PetscCall(SGNMatChanged(constraint->on_grid->A));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintSetSurface(SGNConstraint constraint, const PetscReal zeta[])
{
  PetscFunctionBegin;
  PetscCall(SGNWaterSetSurface(constraint->water, zeta));
  PetscCall(OperatorsChanged(constraint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintDepthChanged(SGNConstraint constraint)
{
  PetscFunctionBegin;
  PetscCall(SGNWaterChanged(constraint->water));
  PetscCall(OperatorsChanged(constraint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintPrepare(SGNConstraint constraint, const PetscReal U[])
{
  PetscReal *b;

  PetscFunctionBegin;
  PetscCall(SGNPetscPCUpdate(constraint));
  PetscCall(VecGetArrayWrite(constraint->rhs, &b));
  PetscCall(constraint->form->right_side(constraint, U, b));
  PetscCall(VecRestoreArrayWrite(constraint->rhs, &b));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintRecover(SGNConstraint constraint, const PetscReal U[], Vec solution, PetscReal u[],
                                    PetscReal w[])
{
  const PetscReal *x;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(solution, &x));
  PetscCall(constraint->form->recover(constraint, U, x, u, w));
  PetscCall(VecRestoreArrayRead(solution, &x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintChooseSolve(SGNConstraint constraint)
{
  PetscBool cg, shell, guessed;
  PetscReal atol;
  KSPNormType norm;
  PC pc;

  PetscFunctionBegin;
  constraint->corrects = PETSC_FALSE;
  if (!constraint->may_correct || !constraint->form->correct || constraint->rtol_given || !constraint->warm_start ||
      !constraint->convergence)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetNormType(constraint->ksp, &norm));
  PetscCall(KSPGetInitialGuessNonzero(constraint->ksp, &guessed));
  PetscCall(KSPGetTolerances(constraint->ksp, NULL, &atol, NULL, NULL));
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)constraint->ksp, KSPCG, &cg));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCSHELL, &shell));
  constraint->corrects = (PetscBool)(cg && shell && guessed && norm == KSP_NORM_NATURAL && atol < 1e-40);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A KSPGuess forgets its past solutions when the matrix changes, as it does before every solve, unless the
 * preconditioner is reused. So that is renewed first, and counts as reused during the solve. */
static PetscErrorCode SolveKeepingGuess(KSP ksp, Vec b, Vec x)
{
  PetscBool reuse;

  PetscFunctionBegin;
  PetscCall(KSPGetReusePreconditioner(ksp, &reuse));
  PetscCall(KSPSetUp(ksp));
  PetscCall(KSPSetReusePreconditioner(ksp, PETSC_TRUE));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPSetReusePreconditioner(ksp, reuse));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintSolve(SGNConstraint constraint, const PetscReal U[], PetscReal u[], PetscReal w[])
{
  PetscReal tolerance = constraint->corrected_to;
  PetscInt iterations;

  PetscFunctionBegin;
  if (constraint->corrects) PetscCall(SGNConstraintChooseSolve(constraint)); /* a library's user may change the KSP */
  if (!constraint->corrects) PetscCall(KSPGetTolerances(constraint->ksp, &tolerance, NULL, NULL, NULL));
  if (constraint->warm_start) PetscCall(SGNWarmStartPredict(constraint->warm_start, tolerance, constraint->solution));
  if (constraint->corrects) {
    PetscCall(constraint->form->correct(constraint, U, &constraint->corrected_to));
  } else {
    PetscCall(SGNConstraintPrepare(constraint, U));
    if (constraint->guess_given) PetscCall(SolveKeepingGuess(constraint->ksp, constraint->rhs, constraint->solution));
    else PetscCall(KSPSolve(constraint->ksp, constraint->rhs, constraint->solution));
  }
  if (constraint->warm_start) PetscCall(SGNWarmStartRemember(constraint->warm_start, constraint->solution));
  PetscCall(KSPGetIterationNumber(constraint->ksp, &iterations));
  constraint->solves++;
  constraint->iterations += iterations;
  if (constraint->use == SGN_USE_RUN && !constraint->corrects) PetscCall(SGNAuditSolve(constraint));
  PetscCall(SGNConstraintRecover(constraint, U, constraint->solution, u, w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintProject(SGNConstraint constraint, Vec x)
{
  PetscReal *values;

  PetscFunctionBegin;
  if (!constraint->form->project) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecGetArray(x, &values));
  constraint->form->project(constraint->water->grid, values);
  PetscCall(VecRestoreArray(x, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintGetRank(SGNConstraint constraint, PetscInt *rank)
{
  char text[SGN_DESCRIPTION_SIZE];

  return constraint->form->describe(constraint, rank, text);
}

PetscErrorCode SGNConstraintGetOperators(SGNConstraint constraint, Mat *G, Mat *A)
{
  PetscFunctionBegin;
  SGNRequire(!constraint->water->masks, constraint->water->grid->comm, "G and A are not defined with " SGN_COAST_NEEDS);
  if (!constraint->on_grid) PetscCall(SGNOnGridCreate(constraint->water, &constraint->rule, &constraint->on_grid));
  if (G) *G = constraint->on_grid->G;
  if (A) *A = constraint->on_grid->A;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintConfigurePC(SGNConstraint constraint, PC pc)
{
  PetscFunctionBegin;
  PetscCall(SGNConstraintGetOperators(constraint, NULL, NULL));
  PetscCall(SGNOnGridConfigurePC(constraint->on_grid, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}
