#include "analysis/error_history.h"

typedef struct {
  const SGNStudy *study;
  SGNConstraint constraint, exact; /* the study's, and the one that finds the reference */
  SGNErrorHistory *history;
  PetscInt capacity;
  PetscReal norm_b;
  Vec reference, iterate, difference; /* vectors of the KSP */
  Vec u, G_u;
  PetscReal *zero, *w;
} Tracker;

static PetscErrorCode Poll(KSP ksp, PetscInt iteration, PetscReal residual, void *tracker)
{
  const SGNStudy *study = ((Tracker *)tracker)->study;

  return study->poll(study->problem);
}

/* Each pass solves for the residual that the last one left. Two reach round-off, and neither asks CG for so much that
 * round-off could derail it. */
static PetscErrorCode Refine(Tracker *tracker, SGNSettings settings, const PetscReal b[], KSPConvergedReason *reason)
{
  static const PetscReal tolerances[] = {1e-10, 1e-6};
  Vec x = tracker->reference, residual = tracker->difference;
  Mat K;

  PetscFunctionBegin;
  PetscCall(SGNConstraintCreate(settings, tracker->constraint->water, SGN_USE_STUDY, &tracker->exact));
  SGNConstraint solver = tracker->exact;
  PetscCall(SGNConstraintPrepare(solver, b));
  PetscCall(KSPMonitorSet(solver->ksp, Poll, tracker, NULL));
  PetscCall(KSPGetOperators(solver->ksp, &K, NULL));
  PetscCall(VecZeroEntries(x));
  for (int pass = 0; pass < 2; pass++) {
    PetscCall(MatResidual(K, solver->rhs, x, residual));
    PetscCall(SGNConstraintProject(solver, residual));
    PetscCall(KSPSetTolerances(solver->ksp, tolerances[pass], 0, PETSC_DEFAULT, 200000));
    PetscCall(KSPSolve(solver->ksp, residual, solver->solution));
    PetscCall(KSPGetConvergedReason(solver->ksp, reason));
    if (*reason < 0) break;
    PetscCall(VecAXPY(x, 1, solver->solution));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The reference is solved in the same form, but under options of its own: the user's tolerances, preconditioner,
 * coefficients and monitors must not reach it. */
static PetscErrorCode SolveReference(Tracker *tracker, const PetscReal b[])
{
  const SGNWater water = tracker->constraint->water;
  PetscOptions options;
  SGNSettings settings;
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;

  PetscFunctionBegin;
  PetscCall(PetscOptionsCreate(&options));
  PetscCall(PetscOptionsSetValue(options, "-sgn_constraint", tracker->constraint->form->name));
  PetscCall(PetscOptionsPush(options));
  PetscCall(SGNSettingsCreate(water->grid->comm, &settings));
  const PetscErrorCode code = Refine(tracker, settings, b, &reason);
  PetscCall(SGNConstraintDestroy(&tracker->exact));
  PetscCall(SGNSettingsDestroy(&settings));
  PetscCall(PetscOptionsPop());
  PetscCall(PetscOptionsDestroy(&options));
  PetscCall(code);
  PetscCheck(reason > 0, water->grid->comm, PETSC_ERR_NOT_CONVERGED,
             "the reference solve failed (%s); try the other -sgn_constraint, or a smoother bed",
             KSPConvergedReasons[reason]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* |u|_G / |b| for the velocity that a vector of the KSP and a momentum U stand for. */
static PetscErrorCode EnergyNorm(Tracker *tracker, const PetscReal U[], Vec x, PetscReal *norm)
{
  PetscReal *u, energy;
  Mat G, A;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(tracker->u, &u));
  PetscCall(SGNConstraintRecover(tracker->constraint, U, x, u, tracker->w));
  PetscCall(VecRestoreArrayWrite(tracker->u, &u));
  PetscCall(SGNConstraintGetOperators(tracker->constraint, &G, &A));
  PetscCall(MatMult(G, tracker->u, tracker->G_u));
  PetscCall(VecDot(tracker->u, tracker->G_u, &energy));
  *norm = sqrt(energy) / tracker->norm_b;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u is linear in U and x. Subtracting before it is formed keeps the derivatives in G from magnifying round-off. */
static PetscErrorCode Record(Tracker *tracker, PetscInt iteration, Vec x)
{
  SGNErrorHistory *history = tracker->history;

  PetscFunctionBegin;
  if (iteration >= tracker->capacity) {
    tracker->capacity = 2 * iteration + 64;
    PetscCall(PetscRealloc((size_t)tracker->capacity * sizeof *history->errors, &history->errors));
  }
  while (history->count <= iteration) history->errors[history->count++] = NAN;
  PetscCall(VecWAXPY(tracker->difference, -1, tracker->reference, x));
  PetscCall(EnergyNorm(tracker, tracker->zero, tracker->difference, &history->errors[iteration]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The flexible BiCGStab methods keep the iterate itself, but KSPBuildSolution would precondition it once more. */
static PetscErrorCode Monitor(KSP ksp, PetscInt iteration, PetscReal residual, void *context)
{
  Tracker *tracker = context;
  PetscBool kept;
  Vec x = tracker->iterate;

  PetscFunctionBegin;
  PetscCall(Poll(ksp, iteration, residual, tracker));
  if (iteration == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscObjectTypeCompareAny((PetscObject)ksp, &kept, KSPFBCGS, KSPFBCGSR, KSPPIPEBCGS, KSPQMRCGS, ""));
  if (kept) PetscCall(KSPGetSolution(ksp, &x));
  else PetscCall(KSPBuildSolution(ksp, x, NULL));
  PetscCall(Record(tracker, iteration, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveTracked(Tracker *tracker, const PetscReal b[])
{
  const SGNConstraint constraint = tracker->constraint;
  PetscInt iterations;

  PetscFunctionBegin;
  PetscCall(SGNConstraintPrepare(constraint, b));
  PetscCall(EnergyNorm(tracker, b, tracker->reference, &tracker->history->of_zero));
  PetscCall(VecZeroEntries(constraint->solution));
  PetscCall(Record(tracker, 0, constraint->solution));
  PetscCall(KSPMonitorSet(constraint->ksp, Monitor, tracker, NULL));
  PetscCall(KSPSolve(constraint->ksp, constraint->rhs, constraint->solution));
  PetscCall(KSPMonitorCancel(constraint->ksp));
  PetscCall(KSPGetIterationNumber(constraint->ksp, &iterations));
  PetscCall(Record(tracker, iterations, constraint->solution));
  tracker->history->count = iterations + 1; /* some methods monitor a step that they do not count */
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNErrorHistoryRecord(const SGNStudy *study, Vec b, SGNErrorHistory *history)
{
  const SGNConstraint constraint = study->constraint;
  const SGNGrid grid = study->grid;
  Tracker tracker = {.study = study, .constraint = constraint, .history = history};
  const PetscReal *values;

  PetscFunctionBegin;
  *history = (SGNErrorHistory){0};
  PetscCall(VecNorm(b, NORM_2, &tracker.norm_b));
  PetscCall(VecDuplicate(constraint->solution, &tracker.reference));
  PetscCall(VecGetArrayRead(b, &values));
  PetscCall(VecDuplicate(constraint->solution, &tracker.difference));
  PetscCall(VecDuplicate(constraint->solution, &tracker.iterate));
  PetscCall(VecDuplicate(b, &tracker.u));
  PetscCall(VecDuplicate(b, &tracker.G_u));
  PetscCall(PetscCalloc2(grid->box.dim * grid->points, &tracker.zero, grid->points, &tracker.w));
  PetscErrorCode code = SolveReference(&tracker, values);
  if (!code) code = SolveTracked(&tracker, values);
  PetscCall(VecRestoreArrayRead(b, &values));

  PetscCall(PetscFree2(tracker.zero, tracker.w));
  PetscCall(VecDestroy(&tracker.G_u));
  PetscCall(VecDestroy(&tracker.u));
  PetscCall(VecDestroy(&tracker.iterate));
  PetscCall(VecDestroy(&tracker.difference));
  PetscCall(VecDestroy(&tracker.reference));
  PetscFunctionReturn(code);
}
