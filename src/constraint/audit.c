#include "constraint/audit.h"

enum { PERIOD = 251 }; /* solves between checks: a prime, so that every stage has its turn */
enum { MISSES = 3 };   /* in a row; a single one may be a right side that is passing through 0 */

/* A true residual passes up to this multiple of the tolerance, since the KSP may use another norm, or up to round-off.
 */
static const PetscReal SLACK = 100, ROUND_OFF = 1e-11, TRIAL_RTOL = 1e-7;

/* |b - K x| / |b| in CG's natural norm; 0 if b is. */
static PetscErrorCode TrueResidual(SGNConstraint constraint, Vec b, Vec x, PetscReal *share)
{
  PetscReal squares[2];
  Vec r = constraint->work[0], z = constraint->work[1];
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(MatMult(constraint->matrix, x, r));
  PetscCall(VecAYPX(r, -1, b));
  for (int i = 0; i < 2; i++) {
    PetscCall(PCApply(pc, i ? b : r, z));
    PetscCall(VecDot(i ? b : r, z, &squares[i]));
  }
  *share = squares[1] == 0 ? 0 : sqrt(fabs(squares[0] / squares[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNAuditSolve(SGNConstraint constraint)
{
  const PetscInt64 count = constraint->solves;
  KSPConvergedReason reason;
  PetscReal rtol, share;
  KSPType type;

  PetscFunctionBegin;
  if (constraint->misses >= MISSES || (!constraint->misses && count > 2 && count != 7 && count != 29 && count % PERIOD))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetConvergedReason(constraint->ksp, &reason));
  if (reason < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetTolerances(constraint->ksp, &rtol, NULL, NULL, NULL));
  PetscCall(TrueResidual(constraint, constraint->rhs, constraint->solution, &share));
  constraint->misses = share <= PetscMax(SLACK * rtol, ROUND_OFF) ? 0 : constraint->misses + 1;
  if (constraint->misses < MISSES) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetType(constraint->ksp, &type));
  PetscCall(
      SGNWarn(constraint->water->grid->comm,
              "-ksp_type %s stopped (%s) at a true relative residual of %.2g, not %.2g, so the results may be that "
              "far off; check the -ksp_ options",
              type, KSPConvergedReasons[reason], share, rtol));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves twice, the second time from the first solution if the run has warm starts, and gives the worse residual. */
static PetscErrorCode Try(SGNConstraint constraint, KSP ksp, KSPConvergedReason *reason, PetscReal *worst)
{
  SGNGrid grid = constraint->water->grid;
  PetscReal *U, share, position[2];

  PetscFunctionBegin;
  PetscCall(PetscCalloc1((size_t)grid->box.dim * grid->points, &U));
  for (int trial = 0; trial < 2 && *reason >= 0; trial++) {
    for (PetscInt i = 0; i < grid->points; i++) {
      SGNGridPosition(grid, i, position);
      const PetscReal phase = 2 * PETSC_PI * (position[0] - grid->box.origin[0]) / grid->box.length[0];
      U[i] = sin(phase) * exp((2 + 0.1 * trial) * cos(phase));
    }
    PetscCall(SGNConstraintPrepare(constraint, U));
    PetscCall(KSPSolve(ksp, constraint->rhs, constraint->solution));
    PetscCall(KSPGetConvergedReason(ksp, reason));
    PetscCall(TrueResidual(constraint, constraint->rhs, constraint->solution, &share));
    if (!(share <= *worst)) *worst = share;
  }
  PetscCall(PetscFree(U));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The same solver, silent, and with a tolerance that any sound method reaches. */
static PetscErrorCode CreateTrial(SGNConstraint constraint, KSP *trial)
{
  PetscReal atol, dtol;
  PetscBool warm;
  const char *prefix;
  PetscInt most;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPCreate(constraint->water->grid->comm, trial));
  PetscCall(KSPGetOptionsPrefix(constraint->ksp, &prefix));
  PetscCall(KSPSetOptionsPrefix(*trial, prefix));
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(KSPSetPC(*trial, pc));
  PetscCall(KSPGetInitialGuessNonzero(constraint->ksp, &warm));
  PetscCall(KSPSetInitialGuessNonzero(*trial, warm));
  PetscCall(KSPSetSkipPCSetFromOptions(*trial, PETSC_TRUE));
  PetscCall(KSPSetFromOptions(*trial));
  PetscCall(KSPMonitorCancel(*trial));
  PetscCall(KSPResetViewers(*trial));
  PetscCall(KSPConvergedReasonViewCancel(*trial));
  PetscCall(KSPGetTolerances(*trial, NULL, &atol, &dtol, &most));
  PetscCall(KSPSetTolerances(*trial, TRIAL_RTOL, atol, dtol, most));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNAuditMethod(SGNSettings settings, SGNConstraint constraint)
{
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  SGNFailure failure = {PETSC_SUCCESS, ""};
  PetscReal worst = 0;
  KSPNormType norm;
  PetscBool counted;
  KSPType type;
  KSP trial;

  PetscFunctionBegin;
  PetscCall(KSPGetType(constraint->ksp, &type));
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-ksp_max_it", &counted));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  failure.code = KSPGetNormType(constraint->ksp, &norm);
  PetscCall(PetscPopErrorHandler());
  SGNRequire(!failure.code, settings->comm,
             "-ksp_type %s does not take this -ksp_norm_type or -ksp_pc_side; leave them out", type);
  SGNRequire(norm != KSP_NORM_NONE || (counted && strcmp(type, KSPPREONLY) != 0), settings->comm,
             "-ksp_type %s with -ksp_norm_type none never tests its residual; use cg, with a norm or with a count of "
             "iterations in -ksp_max_it",
             type);
  if (!strcmp(type, KSPCG)) PetscFunctionReturn(PETSC_SUCCESS);
  /* It makes a matrix on all of PETSC_COMM_WORLD, and would wait for ever for the other ranks. */
  SGNRequire(strcmp(type, KSPTSIRM) != 0, settings->comm, "-ksp_type tsirm cannot solve the constraint; use cg");

  PetscCall(CreateTrial(constraint, &trial));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  failure.code = Try(constraint, trial, &reason, &worst);
  PetscCall(PetscPopErrorHandler());
  PetscCall(KSPDestroy(&trial));
  SGNRequire(!failure.code, settings->comm, "-ksp_type %s cannot solve the constraint (%.*s); use cg", type,
             (int)PetscMin(strcspn(failure.message, "\n"), 200), failure.message);
  PetscCall(VecZeroEntries(constraint->solution));
  /* A count that the user gave is the user's to judge, and the run reports on it. */
  if (counted && (reason == KSP_CONVERGED_ITS || reason == KSP_DIVERGED_ITS)) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(reason > 0 && worst <= 10 * SLACK * TRIAL_RTOL, settings->comm,
             "-ksp_type %s fails on a trial problem (%s at a true relative residual of %.2g); use cg, or other -ksp_ "
             "options or -sgn_coefficients",
             type, KSPConvergedReasons[reason], worst);
  PetscFunctionReturn(PETSC_SUCCESS);
}
