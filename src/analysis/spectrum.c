/* sgn spectrum: the eigenvalues of G u = lambda A u, and what follows from them. */
#include "analysis/dense.h"
#include "analysis/eigensolver.h"
#include "analysis/optimal_coefficients.h"
#include "analysis/study.h"
#include "constraint/pressure/petsc_pc.h"
#include "steppers/sbdf_family.h"

const SGNOption SGNSpectrumOptions[] = {
    {"-sgn_spectrum_all", SGN_OPTION_FLAG, "", NULL,
     "also compute every eigenvalue, for up to 4096 unknowns (nx in 1D, 2 nx ny in 2D)"},
    {"-sgn_summary", SGN_OPTION_OUTPUT, "F.json", NULL, "file for the results"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

enum { TYPICAL_TRANSFORMS = 20000 };

/* The bounds can be attained, so a comparison with one allows for this much relative round-off. */
static const PetscReal round_off = 1e-9;

typedef struct {
  PetscReal value[2], error[2]; /* indexed by SGN_LOWEST and SGN_HIGHEST */
} Ends;

/* The upper end comes first: it is the easier, and the search for the lower one needs it. */
static PetscErrorCode FindEnds(SGNEigensolver solvers[], Ends *ends)
{
  PetscFunctionBegin;
  PetscCall(SGNEigensolverSolve(solvers[SGN_HIGHEST], 0));
  PetscCall(SGNEigensolverSolve(solvers[SGN_LOWEST],
                                1.01 * (solvers[SGN_HIGHEST]->values[0] + solvers[SGN_HIGHEST]->errors[0])));
  for (SGNSpectrumPart part = SGN_LOWEST; part <= SGN_HIGHEST; part++) {
    ends->value[part] = solvers[part]->values[0];
    ends->error[part] = solvers[part]->errors[0];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportValues(const SGNStudy *study, SGNEigensolver solver)
{
  static const char *const labels[] = {"lambda_min", "lambda_max", "selected"};
  static const char *const keys[] = {"lowest_eigenvalues", "highest_eigenvalues", "selected_eigenvalues"};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < solver->count; i++)
    PetscCall(SGNStudyPrint(study, "%-10s %#.8g +- %.1e\n", i ? "" : labels[solver->part], solver->values[i],
                            solver->errors[i]));
  if (solver->count > 1 || solver->part == SGN_SELECTED)
    PetscCall(SGNJsonReals(study->summary, keys[solver->part], solver->count, solver->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* These values are exact to round-off, and so replace the ends that the searches found. */
static PetscErrorCode ReportAll(const SGNStudy *study, SGNPencil pencil, Ends *ends)
{
  PetscReal *values;
  PetscInt size;

  PetscFunctionBegin;
  PetscCall(MatGetSize(pencil->K, &size, NULL));
  PetscCall(PetscMalloc1(size, &values));
  PetscCall(SGNDenseEigenvalues(pencil->K, pencil->inner, values));
  ends->value[SGN_LOWEST] = values[0];
  ends->value[SGN_HIGHEST] = values[size - 1];
  PetscCall(SGNJsonReals(study->summary, "eigenvalues", size, values));
  for (PetscInt i = 0; i < size && !study->summary; i++)
    PetscCall(SGNStudyPrint(study, "%-10s %#.12g\n", i ? "" : "all", values[i]));
  if (study->summary)
    PetscCall(SGNStudyPrint(study, "%-10s %" PetscInt_FMT " eigenvalues, in the summary\n", "all", size));
  PetscCall(PetscFree(values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The balanced set gives up lambda <= 1 on purpose, so it is held to the interval that the theorem gives for it. */
static PetscErrorCode CheckBound(const SGNStudy *study, const Ends *ends, PetscBool *within)
{
  const SGNCoefficientRule rule = study->constraint->rule;
  const SGNCoefficients *c = &study->coefficients;
  const PetscBool balanced = rule.set == SGN_COEFFICIENTS_BALANCED && rule.sigma <= 0 && rule.alpha <= 0;
  const PetscReal lower = balanced ? c->lower : 1 / c->kappa_ub, upper = balanced ? c->upper : 1;
  const PetscReal least = ends->value[SGN_LOWEST], greatest = ends->value[SGN_HIGHEST];

  PetscFunctionBegin;
  *within = least >= lower * (1 - round_off) && greatest <= upper * (1 + round_off) ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(SGNStudyPrint(study, "%-10s %#.6g\n", "kappa", greatest / least));
  PetscCall(SGNStudyPrint(study, "%-10s %s: the spectrum is %s %s [%#.6g, %#.6g]\n", "bound",
                          *within ? "passed" : "FAILED", *within ? "within" : "not within",
                          balanced ? "the balanced set's own interval" : "[1/kappa_ub, 1] =", lower, upper));
  PetscCall(SGNJsonReal(study->summary, "lambda_min", least));
  PetscCall(SGNJsonReal(study->summary, "lambda_max", greatest));
  PetscCall(SGNJsonReal(study->summary, "lambda_min_error", ends->error[SGN_LOWEST]));
  PetscCall(SGNJsonReal(study->summary, "lambda_max_error", ends->error[SGN_HIGHEST]));
  PetscCall(SGNJsonReal(study->summary, "kappa", greatest / least));
  PetscCall(SGNJsonReal(study->summary, "bound_lower", lower));
  PetscCall(SGNJsonReal(study->summary, "bound_upper", upper));
  PetscCall(SGNJsonBool(study->summary, "within_bound", *within));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* gamma_P <= kappa_ub <= (lambda_+ / lambda_-) gamma_P, which the paper proves for its own set. */
static PetscErrorCode ReportOptimum(const SGNStudy *study)
{
  const PetscReal kappa_ub = study->coefficients.kappa_ub, factor = SGN_LAMBDA_PLUS / SGN_LAMBDA_MINUS;
  SGNOptimalCoefficients best;

  PetscFunctionBegin;
  PetscCall(SGNOptimalCoefficientsCompute(study->constraint->water, &best));
  const PetscBool holds = best.gamma <= kappa_ub * (1 + round_off) && kappa_ub <= factor * best.gamma * (1 + round_off);
  PetscCall(SGNStudyPrint(study, "%-10s %#.6g, at sigma = %#.6g, alpha = %#.6g\n", "gamma_P", best.gamma, best.sigma,
                          best.alpha));
  PetscCall(SGNStudyPrint(study, "%-10s kappa_ub = %#.4g gamma_P, which is %s (1 to %.4g)\n", "", kappa_ub / best.gamma,
                          holds ? "quasi-optimal" : "not quasi-optimal", factor));
  PetscCall(SGNJsonReal(study->summary, "gamma_p", best.gamma));
  PetscCall(SGNJsonReal(study->summary, "sigma_p", best.sigma));
  PetscCall(SGNJsonReal(study->summary, "alpha_p", best.alpha));
  PetscCall(SGNJsonBool(study->summary, "quasi_optimal", holds));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the classical schemes are zero-stable with this A; and for orders 3 and 4, the largest delta of the family
 * that is, once A is scaled to suit. The ends are widened by their errors. */
static PetscErrorCode ReportStability(const SGNStudy *study, const Ends *ends)
{
  const PetscReal least = ends->value[SGN_LOWEST] - ends->error[SGN_LOWEST];
  const PetscReal greatest = ends->value[SGN_HIGHEST] + ends->error[SGN_HIGHEST];

  PetscFunctionBegin;
  for (int order = 1; order <= 4; order++) {
    PetscReal lower, upper;
    char key[32];

    SGNSBDFInterval(order, 1, &lower, &upper);
    const PetscBool stable = least > lower && greatest < upper ? PETSC_TRUE : PETSC_FALSE;
    PetscCall(SGNStudyPrint(study, "sbdf%-6d %szero-stable: it needs lambda in (%.4g, %.4g)", order,
                            stable ? "" : "not ", lower, upper));
    (void)snprintf(key, sizeof key, "sbdf%d_zero_stable", order);
    PetscCall(SGNJsonBool(study->summary, key, stable));
    if (order > 2) {
      const PetscReal delta = least > 0 ? SGNSBDFLargestDelta(order, greatest / least) : 0;

      if (!stable && delta > 0)
        PetscCall(SGNStudyPrint(study, "; with A rescaled, a delta up to %.3g would do", delta));
      else if (!stable) PetscCall(SGNStudyPrint(study, "; no scale of A or usable delta helps"));
      (void)snprintf(key, sizeof key, "sbdf%d_delta", order);
      PetscCall(SGNJsonReal(study->summary, key, delta));
    }
    PetscCall(SGNStudyPrint(study, "\n"));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A pencil and the searches in it. */
typedef struct {
  SGNPencil pencil;
  SGNEigensolver solvers[SGN_SELECTED + 1];
} Searches;

static PetscErrorCode CreateSearches(const SGNStudy *study, SGNPencilKind kind, Searches *searches)
{
  PetscFunctionBegin;
  PetscCall(SGNPencilCreate(study, kind, &searches->pencil));
  for (SGNSpectrumPart part = SGN_LOWEST; part <= (kind == SGN_PENCIL_OF_G ? SGN_SELECTED : SGN_HIGHEST); part++)
    PetscCall(SGNEigensolverCreate(searches->pencil, part, &searches->solvers[part]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroySearches(Searches *searches)
{
  PetscFunctionBegin;
  for (SGNSpectrumPart part = SGN_LOWEST; part <= SGN_SELECTED; part++)
    PetscCall(SGNEigensolverDestroy(&searches->solvers[part]));
  PetscCall(SGNPencilDestroy(&searches->pencil));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportPressure(const SGNStudy *study, Searches *searches)
{
  Ends ends;
  PetscInt rank;

  PetscFunctionBegin;
  PetscCall(CreateSearches(study, SGN_PENCIL_OF_S, searches));
  PetscCall(FindEnds(searches->solvers, &ends));
  const PetscReal least = ends.value[SGN_LOWEST], greatest = ends.value[SGN_HIGHEST];
  PetscCall(SGNConstraintGetRank(study->constraint, &rank));
  PetscCall(
      SGNStudyPrint(study, "%-10s kappa = %#.4g, from %#.4g to %#.4g", "pressure", greatest / least, least, greatest));
  if (rank) PetscCall(SGNStudyPrint(study, ", at rank %" PetscInt_FMT, rank));
  PetscCall(SGNStudyPrint(study, "\n"));
  PetscCall(SGNJsonReal(study->summary, "pressure_lambda_min", least));
  PetscCall(SGNJsonReal(study->summary, "pressure_lambda_max", greatest));
  PetscCall(SGNJsonReal(study->summary, "pressure_kappa", greatest / least));
  PetscCall(SGNJsonInt(study->summary, "pressure_rank", rank));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadSpectrumAll(const SGNStudy *study, PetscBool *all)
{
  PetscFunctionBegin;
  *all = PETSC_FALSE;
  PetscCall(SGNSettingsFlag(study->settings, "-sgn_spectrum_all", all));
  const PetscInt64 unknowns = (PetscInt64)study->grid->box.dim * study->grid->box.n[0] * study->grid->box.n[1];
  SGNRequire(!*all || unknowns <= SGN_DENSE_MOST_UNKNOWNS, study->comm,
             "-sgn_spectrum_all takes at most %d unknowns, and this grid has %" PetscInt64_FMT
             "; lower -sgn_n, or ask for a few at each end with -eps_nev",
             SGN_DENSE_MOST_UNKNOWNS, unknowns);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WarnOfIdlePC(const SGNStudy *study)
{
  PetscBool none;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(study->constraint->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCNONE, &none));
  if (none && !study->constraint->form->dual)
    PetscCall(SGNWarn(study->comm, "-pc_type none has no effect: the eigenvalues are those of G u = lambda A u"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Study(SGNStudy *study, Searches *searches)
{
  SGNEigensolver *solvers = searches->solvers;
  Ends ends;
  PetscBool all;

  PetscFunctionBegin;
  PetscCall(ReadSpectrumAll(study, &all));
  PetscCall(WarnOfIdlePC(study));
  PetscCall(SGNPetscPCRequireSymmetric(study->constraint, "the eigensolver", "use another -pc_type"));
  PetscCall(CreateSearches(study, SGN_PENCIL_OF_G, searches));
  PetscCall(SGNStudyStart(study, TYPICAL_TRANSFORMS));
  PetscCall(SGNStudyPrint(study, "\n"));

  PetscCall(FindEnds(solvers, &ends));
  if (solvers[SGN_SELECTED]) PetscCall(SGNEigensolverSolve(solvers[SGN_SELECTED], 0));
  for (SGNSpectrumPart part = SGN_LOWEST; part <= SGN_SELECTED && solvers[part]; part++)
    PetscCall(ReportValues(study, solvers[part]));
  if (all) PetscCall(ReportAll(study, searches->pencil, &ends));
  PetscCall(DestroySearches(searches));

  PetscCall(CheckBound(study, &ends, &study->passed));
  PetscCall(ReportOptimum(study));
  PetscCall(ReportStability(study, &ends));
  if (study->constraint->form->dual) PetscCall(ReportPressure(study, searches));
  PetscCall(SGNJsonClose(&study->summary));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSpectrumStudy(SGNStudy *study)
{
  Searches searches = {0};
  PetscBool callers; /* SLEPc is */

  PetscFunctionBegin;
  PetscCall(SlepcInitialized(&callers));
  if (!callers) PetscCall(SlepcInitialize(NULL, NULL, NULL, NULL));
  const PetscErrorCode code = Study(study, &searches);
  /* What is left to destroy was interrupted, and may object to it. The first error is the one to report. */
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  (void)DestroySearches(&searches);
  PetscCall(PetscPopErrorHandler());
  if (!callers) PetscCall(SlepcFinalize());
  PetscFunctionReturn(code);
}
