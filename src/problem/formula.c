#include "problem/formula.h"

#include "base/arrays.h"
#include "problem/expression.h"

enum { TIME = 1U << SGN_T, DEGREES = 1U << SGN_LON | 1U << SGN_LAT };

struct _n_SGNFormula {
  SGNGrid grid;
  const char *option;
  SGNExpression expression;
  PetscReal *values; /* of each node, at one point */

  /* The nodes that vary in space alone, and that a node in t reads or that are the whole formula; their fields. */
  PetscInt kept_count, *kept;
  PetscReal *kept_fields;

  PetscInt moving_count, *moving; /* the nodes that vary in space and in time */
};

static unsigned VariablesOf(SGNFormula formula)
{
  return formula->expression.nodes[formula->expression.count - 1].variables;
}

PetscBool SGNFormulaDependsOnTime(SGNFormula formula)
{
  return VariablesOf(formula) & TIME ? PETSC_TRUE : PETSC_FALSE;
}

static PetscBool IsInSpaceAlone(const SGNNode *node)
{
  return node->variables && !(node->variables & TIME) ? PETSC_TRUE : PETSC_FALSE;
}

static PetscErrorCode CheckVariables(SGNFormula formula, const SGNFrame *frame, PetscBool timed)
{
  MPI_Comm comm = formula->grid->comm;
  const unsigned variables = VariablesOf(formula);

  PetscFunctionBegin;
  SGNRequire(formula->grid->box.dim > 1 || !(variables & 1U << SGN_Y), comm,
             "%s holds y, but the problem is 1D; write it in x, or give -sgn_n two values", formula->option);
  SGNRequire(SGNFrameIsOnGlobe(frame) || !(variables & DEGREES), comm,
             "%s holds lon or lat, but the box has no place on the globe; write it in x and y, or give a "
             "-sgn_depth_file in degrees or with a coordinate system",
             formula->option);
  SGNRequire(timed || !(variables & TIME), comm, "%s cannot depend on t; %s", formula->option,
             strcmp(formula->option, "-sgn_depth")
                 ? "write it for the time at which the run starts"
                 : "give the bed at rest here, and its rise in x, y and t as -sgn_uplift");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the nodes that are the same at every point. */
static void EvaluateUniform(SGNFormula formula, PetscReal time)
{
  for (PetscInt k = 0; k < formula->expression.count; k++) {
    const SGNNode *node = &formula->expression.nodes[k];

    if (node->variables & ~TIME) continue;
    formula->values[k] = node->operation   ? SGNNodeApply(node, formula->values)
                         : node->variables ? time
                                           : node->constant;
  }
}

static PetscErrorCode SortNodes(SGNFormula formula)
{
  const PetscInt count = formula->expression.count;
  const SGNNode *nodes = formula->expression.nodes;

  PetscFunctionBegin;
  PetscCall(PetscCalloc3(count, &formula->values, count, &formula->kept, count, &formula->moving));
  if (IsInSpaceAlone(&nodes[count - 1])) formula->kept[formula->kept_count++] = count - 1;
  for (PetscInt k = 0; k < count; k++) {
    const PetscInt *operands = nodes[k].operands;

    if (!(nodes[k].variables & TIME) || nodes[k].variables == TIME) continue;
    formula->moving[formula->moving_count++] = k;
    for (int i = 0; i < (nodes[k].operation->one ? 1 : nodes[k].operation->two ? 2 : 3); i++)
      if (IsInSpaceAlone(&nodes[operands[i]])) formula->kept[formula->kept_count++] = operands[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void FillKept(SGNFormula formula, const PetscReal lon[], const PetscReal lat[])
{
  PetscReal *kept = formula->kept_fields, *values = formula->values;

  EvaluateUniform(formula, 0);
  for (PetscInt i = 0; i < formula->grid->points && formula->kept_count; i++) {
    PetscReal place[SGN_T] = {0, 0, lon ? lon[i] : 0, lat ? lat[i] : 0};

    SGNGridPosition(formula->grid, i, place);
    for (PetscInt k = 0; k < formula->expression.count; k++) {
      const SGNNode *node = &formula->expression.nodes[k];

      if (!IsInSpaceAlone(node)) continue;
      if (node->operation) values[k] = SGNNodeApply(node, values);
      else
        for (unsigned v = 0; v < SGN_T; v++)
          if (node->variables == 1U << v) values[k] = place[v];
    }
    for (PetscInt k = 0; k < formula->kept_count; k++) *kept++ = values[formula->kept[k]];
  }
}

static PetscErrorCode FindDegrees(SGNGrid grid, const SGNFrame *frame, PetscReal lon[], PetscReal lat[])
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < grid->points; i++) {
    PetscReal position[2];

    SGNGridPosition(grid, i, position);
    lon[i] = position[0];
    lat[i] = position[1];
  }
  SGNCallShared(grid->comm, SGNFrameToDegrees(frame, grid->points, lon, lat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Compile(SGNFormula formula, const SGNFrame *frame, const char text[], PetscBool timed)
{
  SGNGrid grid = formula->grid;
  PetscReal *lon = NULL, *lat = NULL;
  PetscErrorCode code = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(SGNExpressionParse(grid->comm, formula->option, text, &formula->expression));
  PetscCall(CheckVariables(formula, frame, timed));
  PetscCall(SortNodes(formula));
  PetscCall(PetscMalloc1((size_t)formula->kept_count * (size_t)grid->points, &formula->kept_fields));
  if (VariablesOf(formula) & DEGREES) {
    PetscCall(PetscMalloc2(grid->points, &lon, grid->points, &lat));
    code = FindDegrees(grid, frame, lon, lat);
  }
  if (!code) FillKept(formula, lon, lat);
  PetscCall(PetscFree2(lon, lat));
  PetscFunctionReturn(code);
}

static PetscErrorCode Create(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                             PetscBool timed, SGNFormula *formula)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(formula));
  (*formula)->grid = grid;
  (*formula)->option = option;
  const PetscErrorCode code = Compile(*formula, frame, text, timed);
  if (code) PetscCall(SGNFormulaDestroy(formula));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNFormulaCreate(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                                SGNFormula *formula)
{
  return Create(grid, frame, option, text, PETSC_TRUE, formula);
}

PetscErrorCode SGNFormulaDestroy(SGNFormula *formula)
{
  PetscFunctionBegin;
  if (!*formula) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree((*formula)->expression.nodes));
  PetscCall(PetscFree3((*formula)->values, (*formula)->kept, (*formula)->moving));
  PetscCall(PetscFree((*formula)->kept_fields));
  PetscCall(PetscFree(*formula));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNFormulaValues(SGNFormula formula, PetscReal time, PetscReal field[])
{
  const PetscReal *kept = formula->kept_fields;
  PetscReal *values = formula->values;

  EvaluateUniform(formula, time);
  for (PetscInt i = 0; i < formula->grid->points; i++) {
    for (PetscInt k = 0; k < formula->kept_count; k++) values[formula->kept[k]] = *kept++;
    for (PetscInt k = 0; k < formula->moving_count; k++)
      values[formula->moving[k]] = SGNNodeApply(&formula->expression.nodes[formula->moving[k]], values);
    field[i] = values[formula->expression.count - 1];
  }
}

PetscErrorCode SGNFormulaCheckedValues(SGNFormula formula, PetscReal time, PetscReal field[])
{
  char place[SGN_PLACE_SIZE], when[40] = "";
  PetscReal least;

  PetscFunctionBegin;
  SGNFormulaValues(formula, time, field);
  PetscCall(SGNGridLocateLeast(formula->grid, field, &least, place));
  if (SGNFormulaDependsOnTime(formula)) (void)snprintf(when, sizeof when, ", t = %.6g", time);
  SGNRequire(isfinite(least), formula->grid->comm,
             "%s is not finite at %s%s; look for a division by 0 or a negative root", formula->option, place, when);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFormulaEvaluate(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                                  PetscReal field[])
{
  SGNFormula formula;

  PetscFunctionBegin;
  PetscCall(Create(grid, frame, option, text, PETSC_FALSE, &formula));
  const PetscErrorCode code = SGNFormulaCheckedValues(formula, 0, field);
  PetscCall(SGNFormulaDestroy(&formula));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNFormulaWarnIfNothing(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                                       const PetscReal field[])
{
  char box[SGN_FRAME_TEXT_SIZE];
  SGNExpression expression;
  PetscReal least, greatest;

  PetscFunctionBegin;
  PetscCall(SGNRangeOf(grid->comm, grid->points, field, &least, &greatest));
  if (fmax(-least, greatest) > SGNFrameNothing(frame)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNExpressionParse(grid->comm, option, text, &expression));
  const unsigned variables = expression.nodes[expression.count - 1].variables;
  PetscCall(PetscFree(expression.nodes));
  if (!variables) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(grid->comm, SGNFrameDescribe(frame, box));
  PetscCall(SGNWarn(grid->comm, "%s comes to nothing at the grid's points; the box has %s%s", option,
                    SGNIsRoot(grid->comm) ? box : "",
                    SGNFrameIsOnGlobe(frame) && !(variables & DEGREES) ? ", so for degrees write lon and lat" : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}
