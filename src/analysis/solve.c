/* sgn solve: one solve of G u = b, with its error at each iteration beside the a-priori bound. */
#include "analysis/error_history.h"
#include "analysis/solve_check.h"
#include "analysis/study.h"
#include "problem/formula.h"

#include <petsctime.h>

const SGNOption SGNSolveOptions[] = {
    {"-sgn_rhs_x", SGN_OPTION_FORMULA, "FORMULA", "0", "x component of b in G u = b"},
    {"-sgn_rhs_y", SGN_OPTION_FORMULA, "FORMULA", "0", "y component of b"},
    {"-sgn_summary", SGN_OPTION_OUTPUT, "F.json", NULL, "file for the results and the whole history"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

enum { MOST_PRINTED_ROWS = 60, TYPICAL_TRANSFORMS = 1000 };

static PetscErrorCode FillRightHandSide(const SGNStudy *study, Vec b)
{
  static const char *const names[] = {"-sgn_rhs_x", "-sgn_rhs_y"};
  PetscReal *values, largest;

  PetscFunctionBegin;
  PetscCall(VecGetArray(b, &values));
  for (PetscInt axis = 0; axis < 2; axis++) {
    const PetscInt points = study->grid->points;
    const PetscReal *given;
    const char *formula;

    PetscCall(SGNSettingsText(study->settings, names[axis], &formula));
    if (study->rhs[axis]) {
      PetscCall(VecGetArrayRead(study->rhs[axis], &given));
      PetscCall(PetscArraycpy(values + (size_t)axis * points, given, points));
      PetscCall(VecRestoreArrayRead(study->rhs[axis], &given));
    } else if (formula) {
      SGNRequire(axis < study->grid->box.dim, study->comm,
                 "-sgn_rhs_y needs a 2D problem; give -sgn_n nx,ny, or leave it out");
      PetscCall(SGNFormulaEvaluate(study->grid, study->frame, names[axis], formula, values + (size_t)axis * points));
    }
  }
  PetscCall(VecRestoreArray(b, &values));
  PetscCall(VecNorm(b, NORM_INFINITY, &largest));
  SGNRequire(largest > 0, study->comm,
             "the right-hand side b is 0; give it as a formula, like -sgn_rhs_x 'cos(4*pi*x)'");
  SGNRequire(largest > 1e-100 && largest < 1e100, study->comm,
             "the right-hand side b reaches %g, whose square is out of range; scale it towards 1", largest);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Before the summary is replaced. Most methods object as they are set up; these only once they solve. */
static PetscErrorCode RefuseUnsuitedMethod(KSP ksp)
{
  PetscBool unsuited;
  KSPType type;

  PetscFunctionBegin;
  PetscCall(KSPGetType(ksp, &type));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)ksp, &unsuited, KSPPIPECGRR, KSPQCG, KSPTSIRM, ""));
  SGNRequire(!unsuited, PetscObjectComm((PetscObject)ksp),
             "-ksp_type %s needs more of the matrix-free operators than their action; use another, such as cg", type);
  PetscCall(KSPSetUp(ksp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves again from zero, with nothing watching. KSPSolve itself looks up some viewers in the options. */
static PetscErrorCode TimeSolve(SGNConstraint constraint, Vec b, PetscReal *seconds)
{
  const SGNGrid grid = constraint->water->grid;
  const PetscReal *U;
  PetscReal *u, *w;
  PetscOptions none;
  PetscLogDouble start, end;

  PetscFunctionBegin;
  PetscCall(KSPResetViewers(constraint->ksp));
  PetscCall(KSPConvergedReasonViewCancel(constraint->ksp));
  PetscCall(PetscOptionsCreate(&none));
  PetscCall(PetscOptionsPush(none));
  PetscCall(VecZeroEntries(constraint->solution));
  PetscCall(PetscCalloc2(grid->box.dim * grid->points, &u, grid->points, &w));
  PetscCall(VecGetArrayRead(b, &U));
  PetscCallMPI(MPI_Barrier(grid->comm));
  PetscCall(PetscTime(&start));
  const PetscErrorCode code = SGNConstraintSolve(constraint, U, u, w);
  PetscCall(PetscTime(&end));
  PetscCall(VecRestoreArrayRead(b, &U));
  PetscCall(PetscOptionsPop());
  PetscCall(PetscOptionsDestroy(&none));
  PetscCall(PetscFree2(u, w));
  PetscCall(code);
  *seconds = end - start;
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 1, seconds));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The theorem speaks of CG on G, preconditioned by A. */
static PetscErrorCode BoundApplies(SGNConstraint constraint, PetscBool *applies)
{
  PetscBool is_cg, is_A;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)constraint->ksp, KSPCG, &is_cg));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCSHELL, &is_A));
  *applies = is_cg && is_A && !constraint->form->dual ? PETSC_TRUE : PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* epsilon_j <= 2 ((sqrt(kappa_ub) - 1) / (sqrt(kappa_ub) + 1))^j epsilon(0) */
static PetscErrorCode ReportHistory(const SGNStudy *study, const SGNErrorHistory *history)
{
  const PetscReal root = sqrt(study->coefficients.kappa_ub), rate = (root - 1) / (root + 1);
  const PetscInt stride = (history->count - 1) / MOST_PRINTED_ROWS + 1;
  PetscReal *bounds;
  PetscBool applies = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(BoundApplies(study->constraint, &applies));
  PetscCall(PetscMalloc1(history->count, &bounds));
  PetscCall(SGNStudyPrint(study, "\n%9s  %-10s  %s\n", "iteration", "epsilon",
                          applies ? "bound" : "bound for CG with G and A, which is not this solver"));
  for (PetscInt j = 0; j < history->count; j++) {
    bounds[j] = 2 * pow(rate, (PetscReal)j) * history->of_zero;
    if (j % stride == 0 || j == history->count - 1)
      PetscCall(SGNStudyPrint(study, "%9" PetscInt_FMT "  %10.4e  %10.4e\n", j, history->errors[j], bounds[j]));
  }
  PetscCall(SGNJsonInt(study->summary, "iterations", history->count - 1));
  PetscCall(SGNJsonReals(study->summary, "error_history", history->count, history->errors));
  PetscCall(SGNJsonReals(study->summary, "bound_history", history->count, bounds));
  PetscCall(SGNJsonBool(study->summary, "bound_applies", applies));
  PetscCall(PetscFree(bounds));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A fixed count of iterations is what the user asked for, so falling short of the tolerance is then no failure. */
static PetscErrorCode ReportOutcome(const SGNStudy *study, const SGNSolveOutcome *outcome, PetscReal seconds)
{
  const MPI_Comm comm = study->comm;
  const KSP ksp = study->constraint->ksp;
  KSPNormType norm;
  KSPType type;
  char norm_name[32], state[200];

  PetscFunctionBegin;
  PetscCall(KSPGetType(ksp, &type));
  PetscCall(KSPGetNormType(ksp, &norm));
  PetscCall(PetscStrncpy(norm_name, KSPNormTypes[norm], sizeof norm_name));
  PetscCall(PetscStrtolower(norm_name));
  (void)snprintf(state, sizeof state, "(%s, -ksp_norm_type %s): epsilon is %.2e after %" PetscInt_FMT " iterations",
                 KSPConvergedReasons[outcome->reason], norm_name, outcome->error, outcome->iterations);
  const PetscBool done = (PetscBool)(outcome->converged || outcome->fixed_count);
  PetscCheck(done || outcome->reason > 0, comm, PETSC_ERR_NOT_CONVERGED,
             "-ksp_type %s did not converge %s; raise -ksp_max_it or -ksp_rtol, or try another -ksp_type or the other "
             "-sgn_constraint",
             type, state);
  PetscCheck(done, comm, PETSC_ERR_NOT_CONVERGED,
             "-ksp_type %s did not converge, though it stopped %s; use another, such as cg", type, state);
  if (!outcome->converged)
    PetscCall(SGNWarn(comm, "-ksp_type %s stopped at -ksp_max_it, short of -ksp_rtol %s", type, state));
  PetscCall(SGNStudyPrint(study, "\n%-10s epsilon = %.2e after %" PetscInt_FMT " iterations, in %.3g s\n",
                          outcome->converged ? "solved" : "stopped", outcome->error, outcome->iterations, seconds));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Study(SGNStudy *study, Vec b, SGNErrorHistory *history)
{
  SGNSolveOutcome outcome;
  PetscLogStage tracking;
  PetscReal seconds;
  PetscInt rank;

  PetscFunctionBegin;
  PetscCall(FillRightHandSide(study, b));
  PetscCall(RefuseUnsuitedMethod(study->constraint->ksp));
  PetscCall(SGNStudyStart(study, TYPICAL_TRANSFORMS));

  /* -log_view then shows the timed solve by itself, in the main stage. */
  PetscCall(PetscLogStageGetId("Error history", &tracking));
  if (tracking < 0) PetscCall(PetscLogStageRegister("Error history", &tracking));
  PetscCall(PetscLogStagePush(tracking));
  const PetscErrorCode code = SGNErrorHistoryRecord(study, b, history);
  PetscCall(PetscLogStagePop());
  PetscCall(code);
  PetscCall(SGNSolveCheck(study->constraint, history, &outcome));
  PetscCall(ReportHistory(study, history));
  PetscCall(TimeSolve(study->constraint, b, &seconds));

  PetscCall(SGNConstraintGetRank(study->constraint, &rank));
  if (rank) PetscCall(SGNJsonInt(study->summary, "pressure_rank", rank));
  PetscCall(SGNJsonBool(study->summary, "converged", outcome.converged));
  PetscCall(SGNJsonReal(study->summary, "solve_seconds", seconds));
  PetscCall(SGNJsonClose(&study->summary));
  PetscCall(ReportOutcome(study, &outcome, seconds));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSolveStudy(SGNStudy *study)
{
  SGNErrorHistory history = {0};
  Vec b;

  PetscFunctionBegin;
  PetscCall(SGNGridCreateField(study->grid, study->grid->box.dim, &b));
  const PetscErrorCode code = Study(study, b, &history);
  PetscCall(PetscFree(history.errors));
  PetscCall(VecDestroy(&b));
  PetscFunctionReturn(code);
}
