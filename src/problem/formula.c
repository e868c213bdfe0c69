#include "problem/formula.h"

#include <ctype.h>
#include <muParserDLL.h>

enum { LONGEST = 16000 };

static double Sech(double x)
{
  return 1 / cosh(x);
}

/* muparser takes "0,5" for 5 and "x=5" for an assignment, which no user means, and it has no "**". */
static PetscErrorCode Clean(MPI_Comm comm, const char option[], const char formula[], char clean[])
{
  int depth = 0;

  PetscFunctionBegin;
  SGNRequire(strlen(formula) <= LONGEST, comm, "%s is longer than %d characters; give such a field as a file", option,
             LONGEST);
  for (const char *c = formula; *c; c++) {
    depth += (*c == '(') - (*c == ')');
    SGNRequire(isprint((unsigned char)*c) || isspace((unsigned char)*c), comm,
               "%s has a character that is not plain ASCII at position %d; retype it", option, (int)(c - formula) + 1);
    SGNRequire(*c != ',' || depth > 0, comm, "%s has a comma outside a function; write decimals with a point", option);
    SGNRequire(*c != '=' || c[1] == '=' || (c > formula && strchr("<>=!", c[-1])), comm,
               "%s has a single '='; give the expression alone, and compare with '=='", option);
    if (c[0] == '*' && c[1] == '*') {
      *clean++ = '^';
      c++;
    } else {
      *clean++ = isspace((unsigned char)*c) ? ' ' : *c;
    }
  }
  *clean = '\0';
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFormulaEvaluate(SGNGrid grid, const char option[], const char formula[], PetscReal field[])
{
  char clean[LONGEST + 1], problem[160] = "", place[SGN_PLACE_SIZE];
  PetscReal position[2] = {0, 0}, least;

  PetscFunctionBegin;
  PetscCall(Clean(grid->comm, option, formula, clean));
  muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
  mupDefineConst(parser, "pi", PETSC_PI);
  mupDefineFun1(parser, "sech", Sech, 1);
  mupDefineFun1(parser, "erf", erf, 1);
  mupDefineFun1(parser, "floor", floor, 1);
  mupDefineFun2(parser, "mod", fmod, 1);
  mupDefineFun2(parser, "pow", pow, 1);
  mupDefineFun2(parser, "hypot", hypot, 1);
  mupDefineVar(parser, "x", &position[0]);
  if (grid->box.dim > 1) mupDefineVar(parser, "y", &position[1]);
  mupSetExpr(parser, clean);
  (void)mupEval(parser); /* parses it, on ranks with no points too */
  if (mupError(parser)) (void)snprintf(problem, sizeof problem, "%s", mupGetErrorMsg(parser));
  for (PetscInt i = 0; i < grid->points && !*problem; i++) {
    SGNGridPosition(grid, i, position);
    field[i] = mupEval(parser);
  }
  mupRelease(parser);
  if (*problem && problem[strlen(problem) - 1] == '.') problem[strlen(problem) - 1] = '\0';
  SGNRequire(!*problem, grid->comm, "%s is not a valid formula: %s; write one in %s, like 1 - 0.5*exp(-x^2)", option,
             problem, grid->box.dim > 1 ? "x and y" : "x (the problem is 1D)");
  PetscCall(SGNGridLocateLeast(grid, field, &least, place));
  SGNRequire(isfinite(least), grid->comm, "%s is not finite at %s; look for a division by 0 or a negative root", option,
             place);
  PetscFunctionReturn(PETSC_SUCCESS);
}
