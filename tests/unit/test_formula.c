/* Formulas on the globe, and texts that are no formula. */
#include "scratch.h"

#include "problem/expression.h"
#include "problem/formula.h"

static PetscErrorCode FormulasFollowThePlace(void)
{
  const SGNFrame frame = {{2, {6, 5}, {3, 2}, {-1, 0}, {PETSC_TRUE, PETSC_FALSE}},
                          {SGN_MAP_DEGREES, {140, 35}, {10, 20}, ""}};
  PetscReal field[30], position[2];
  SGNGrid grid;

  PetscFunctionBegin;
  PetscCall(SGNGridCreate(PETSC_COMM_WORLD, &frame.box, &grid));
  PetscCall(
      SGNFormulaEvaluate(grid, &frame, "-f", "exp(-(x - 2)^2)*cos(y) + (lon if y > 1 else -lat)*tanh(2) + x*y", field));
  for (PetscInt i = 0; i < grid->points; i++) {
    SGNGridPosition(grid, i, position);
    const PetscReal x = position[0], y = position[1], degrees = y > 1 ? 140 + x / 10 : -35 - y / 20;
    ExpectBelow(fabs(field[i] - (exp(-PetscSqr(x - 2)) * cos(y) + degrees * tanh(2) + x * y)), 1e-13);
  }
  PetscCall(SGNGridDestroy(&grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode NonsenseIsRefused(void)
{
  static const char *const texts[] = {
      "",      " ",       "1 +",   "* 2",    "(1",      "1)",    "()",           "sin()",
      "sin x", "sin(1,)", "2(x)",  "(x)(x)", "x(2)",    "1 2",   "1e",           "1e999",
      "1.2.3", "0x10",    "1_000", "2j",     "1 if x",  "x ? 1", "x ? 1 else 2", "1 + not 0",
      "!x",    "x <> 1",  "x = 1", "1, 2",   "[1]",     "1 | 2", "np.max(x, 0)", "os.sin(x)",
      "X",     "nan",     "x and", "1 << 2", "0<x<1<y", "1 # 2"};

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(texts); i++) {
    SGNExpression expression;
    SGNFailure failure;

    Attempt(&failure, SGNExpressionParse(PETSC_COMM_SELF, "-f", texts[i], &expression));
    PetscCall(PetscFree(expression.nodes));
    PetscCheck(failure.code == PETSC_ERR_USER_INPUT, PETSC_COMM_SELF, PETSC_ERR_PLIB, "'%s' was accepted", texts[i]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(FormulasFollowThePlace), TEST(NonsenseIsRefused))
