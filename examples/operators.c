static const char help[] = "Uses G and its preconditioner A in a KSP and an EPS of the caller's own.\n"
                           "Try -my_ksp_monitor, -my_ksp_type minres or -sgn_n 48,48.\n";

#include <sgn.h>
#include <slepceps.h>

/* A hump of water over a wavy bed. A prefix keeps the solvers below apart from the problem's own. */
static const char problem[] = "-sgn_n 24,16 -sgn_length 12,8 -sgn_coefficients paper "
                              "-sgn_depth 1-0.3*cos(pi*x/6)*cos(pi*y/4) -sgn_zeta 0.2*sin(pi*x/6)^2";

/* Solves G u = b for a b whose solution is known. */
static PetscErrorCode Solve(SGN sgn, Mat G, Mat A)
{
  KSP ksp;
  PC pc;
  Vec exact, u, b;
  PetscInt iterations;
  PetscReal error;

  PetscFunctionBeginUser;
  PetscCall(MatCreateVecs(G, &exact, &b));
  PetscCall(VecDuplicate(exact, &u));
  PetscCall(VecSetRandom(exact, NULL));
  PetscCall(MatMult(G, exact, b));

  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOptionsPrefix(ksp, "my_"));
  PetscCall(KSPSetOperators(ksp, G, A));
  PetscCall(KSPSetType(ksp, KSPCG));
  PetscCall(KSPSetTolerances(ksp, 1e-12, 0, 1e5, 1000));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(SGNConfigurePC(sgn, pc));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSolve(ksp, b, u));

  PetscCall(KSPGetIterationNumber(ksp, &iterations));
  PetscCall(VecAXPY(u, -1, exact));
  PetscCall(VecNorm(u, NORM_INFINITY, &error));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%" PetscInt_FMT " iterations left an error of %.1e\n", iterations, error));
  PetscCheck(error < 1e-9, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "The solve is inaccurate");

  PetscCall(KSPDestroy(&ksp));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&b));
  PetscFunctionReturn(0);
}

/* One end of the spectrum of G u = lambda A u. SLEPc's solves with A are one application of the shell. */
static PetscErrorCode Eigenvalue(SGN sgn, Mat G, Mat A, EPSWhich end, PetscReal *lambda)
{
  EPS eps;
  ST st;
  KSP ksp;
  PC pc;
  PetscInt converged;

  PetscFunctionBeginUser;
  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetOptionsPrefix(eps, "my_"));
  PetscCall(EPSSetOperators(eps, G, A));
  PetscCall(EPSSetProblemType(eps, EPS_GHEP));
  PetscCall(EPSSetWhichEigenpairs(eps, end));
  PetscCall(EPSSetTolerances(eps, 1e-5, 1000));
  PetscCall(EPSGetST(eps, &st));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(SGNConfigurePC(sgn, pc));
  PetscCall(EPSSetFromOptions(eps));
  PetscCall(EPSSolve(eps));
  PetscCall(EPSGetConverged(eps, &converged));
  PetscCheck(converged > 0, PETSC_COMM_WORLD, PETSC_ERR_NOT_CONVERGED, "No eigenvalue converged");
  PetscCall(EPSGetEigenvalue(eps, 0, lambda, NULL));
  PetscCall(EPSDestroy(&eps));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  SGN sgn;
  Mat G, A;
  PetscReal smallest, largest, kappa_ub;

  PetscCall(PetscOptionsInsertString(NULL, problem)); /* first, so that the command line overrides it */
  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  PetscCall(SGNSetFromOptions(sgn));
  PetscCall(SGNSetUp(sgn));
  PetscCall(SGNGetOperators(sgn, &G, &A));
  PetscCall(SGNGetCoefficients(sgn, NULL, NULL, &kappa_ub));

  PetscCall(Solve(sgn, G, A));
  PetscCall(Eigenvalue(sgn, G, A, EPS_SMALLEST_REAL, &smallest));
  PetscCall(Eigenvalue(sgn, G, A, EPS_LARGEST_REAL, &largest));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "The eigenvalues lie in [%.5f, %.5f], and the bound is [%.5f, 1]\n", smallest,
                        largest, 1 / kappa_ub));
  PetscCheck(smallest >= 1 / kappa_ub && largest <= 1, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "The bound does not hold");

  PetscCall(SGNDestroy(&sgn));
  PetscCall(SlepcFinalize());
  return 0;
}
