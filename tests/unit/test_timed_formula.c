/* The rates of formulas in t against differences of their values, and the times of their kinks. */
#include "scratch.h"

#include "motion/timed_formula.h"

enum { POINTS = 200 };
static const SGNFrame frame = {.box = {1, {POINTS, 1}, {0.3, 1}, {0.2001, 0}, {PETSC_FALSE, PETSC_FALSE}}};

typedef struct {
  SGNExpression expression;
  SGNTimedFormula formula;
} Compiled;

static PetscErrorCode Compile(SGNGrid grid, const char text[], Compiled *compiled)
{
  PetscFunctionBegin;
  PetscCall(SGNExpressionParse(grid->comm, "-f", text, &compiled->expression));
  PetscCall(SGNTimedFormulaCreate(grid, &frame, "-f", &compiled->expression, &compiled->formula));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Release(Compiled *compiled)
{
  PetscFunctionBegin;
  PetscCall(SGNTimedFormulaDestroy(&compiled->formula));
  PetscCall(PetscFree(compiled->expression.nodes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckRate(SGNGrid grid, const char text[])
{
  PetscReal values[3][POINTS] = {{0}}, rates[POINTS];
  Compiled compiled;

  PetscFunctionBegin;
  PetscCall(Compile(grid, text, &compiled));
  for (int k = 0; k < 3; k++)
    (void)SGNTimedFormulaEvaluate(compiled.formula, 0.37 + (PetscReal[]){-1e-6, 1e-6, 0}[k], values[k], rates);
  for (PetscInt i = 0; i < grid->points; i++)
    PetscCheck(fabs(rates[i] - (values[1][i] - values[0][i]) / 2e-6) < 1e-7 * (1 + fabs(rates[i])), PETSC_COMM_SELF,
               PETSC_ERR_PLIB, "the rate of %s is not %g", text, rates[i]);
  PetscCall(Release(&compiled));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EveryOperationHasItsRate(void)
{
  static const char *const functions[] = {"sin cos tan asin acos atan sinh cosh tanh sech asinh atanh exp expm1 log "
                                          "log1p log2 log10 sqrt cbrt erf erfc abs "
                                          "sign floor ceil trunc rint radians degrees - + not",
                                          "mod fmod pow hypot atan2 min max minimum maximum heaviside sum avg",
                                          "+ - * / // ^ < <= > >= == != && || and or"};
  static const char *const whole[] = {"acosh(1 + x + t)",
                                      "abs(x - t)",
                                      "clip(x*t, t/4, t*t)",
                                      "where(x < t, x*t, -t*t)",
                                      "(x - t)^2 + (x - t)^3 + 2^(x*t)",
                                      "sqrt(max(0, x - t))^3",
                                      "1/cosh(4000*x + t)^2 + cosh(4000*x + t)^-2"};
  char text[80];
  SGNGrid grid;

  PetscFunctionBegin;
  PetscCall(SGNGridCreate(PETSC_COMM_WORLD, &frame.box, &grid));
  for (int form = 0; form < 3; form++)
    for (SGNSpan rest = SGNSpanOf(functions[form]), name; SGNSpanNextWord(&rest, " ", &name);)
      for (int uniform = 0; uniform < 2; uniform++) {
        const char *a = uniform ? "(0.3 + t)" : "(x + t)";

        if (form == 2) (void)snprintf(text, sizeof text, "x*(%s %.*s (2*t*t))", a, SGNSpanShown(name));
        else (void)snprintf(text, sizeof text, "x*(%.*s(%s%s))", SGNSpanShown(name), a, form ? ", 2*t*t" : "");
        PetscCall(CheckRate(grid, text));
      }
  for (size_t i = 0; i < COUNT(whole); i++) PetscCall(CheckRate(grid, whole[i]));
  PetscCall(SGNGridDestroy(&grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode KinksAreFoundAndRestIsKnown(void)
{
  static const char *const texts[] = {"x*min(t*t, 2)", "x*(abs(t*t - 2.5) < 0.5)", "sin(x - clip(t, 0, sqrt(2)))",
                                      "x*(t*t if t*t < 2 else 2)"};
  PetscReal values[POINTS] = {0}, rates[POINTS];
  Compiled compiled;
  SGNGrid grid;

  PetscFunctionBegin;
  PetscCall(SGNGridCreate(PETSC_COMM_WORLD, &frame.box, &grid));
  for (size_t i = 0; i < COUNT(texts); i++) {
    PetscCall(Compile(grid, texts[i], &compiled));
    ExpectBelow(fabs(SGNTimedFormulaFind(compiled.formula, SGN_BRANCHES, 0.1, 9, 0) - sqrt(2)), 1e-15);
    assert_true(isinf(SGNTimedFormulaFind(compiled.formula, SGN_BRANCHES, 2, 9, 0)));
    (void)SGNTimedFormulaEvaluate(compiled.formula, 1.4, values, rates);
    assert_false(SGNTimedFormulaRests(compiled.formula, 1.5, 1));
    (void)SGNTimedFormulaEvaluate(compiled.formula, 2, values, rates);
    assert_true(SGNTimedFormulaRests(compiled.formula, 3, 1));
    PetscCall(Release(&compiled));
  }
  PetscCall(SGNGridDestroy(&grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(EveryOperationHasItsRate), TEST(KinksAreFoundAndRestIsKnown))
