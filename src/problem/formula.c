#include "problem/formula.h"

#include "base/arrays.h"
#include "problem/expression.h"

enum { TIME = 1U << SGN_T, DEGREES = 1U << SGN_LON | 1U << SGN_LAT };

static PetscErrorCode CheckVariables(SGNGrid grid, const SGNFrame *frame, const char option[], unsigned variables)
{
  PetscFunctionBegin;
  SGNRequire(grid->box.dim > 1 || !(variables & 1U << SGN_Y), grid->comm,
             "%s holds y, but the problem is 1D; write it in x, or give -sgn_n two values", option);
  SGNRequire(SGNFrameIsOnGlobe(frame) || !(variables & DEGREES), grid->comm,
             "%s holds lon or lat, but the box has no place on the globe; write it in x and y, or give a "
             "-sgn_depth_file in degrees or with a coordinate system",
             option);
  SGNRequire(!(variables & TIME), grid->comm, "%s cannot depend on t; %s", option,
             strcmp(option, "-sgn_depth") ? "write it for the time at which the run starts"
                                          : "give the bed at rest here, and its rise in x, y and t as -sgn_uplift");
  PetscFunctionReturn(PETSC_SUCCESS);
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

/* values has room for each node. The nodes that are the same everywhere are evaluated at the first point alone. */
static void Fill(SGNGrid grid, const SGNExpression *expression, const PetscReal lon[], const PetscReal lat[],
                 PetscReal values[], PetscReal field[])
{
  for (PetscInt i = 0; i < grid->points; i++) {
    PetscReal place[SGN_T] = {0, 0, lon ? lon[i] : 0, lat ? lat[i] : 0};

    SGNGridPosition(grid, i, place);
    for (PetscInt k = 0; k < expression->count; k++) {
      const SGNNode *node = &expression->nodes[k];

      if (i > 0 && !node->variables) continue;
      values[k] = node->operation ? SGNOperationApply(node->operation, values[node->operands[0]],
                                                      values[node->operands[1]], values[node->operands[2]])
                                  : node->constant;
      for (unsigned v = 0; v < SGN_T && !node->operation; v++)
        if (node->variables == 1U << v) values[k] = place[v];
    }
    field[i] = values[expression->count - 1];
  }
}

static PetscErrorCode Evaluate(SGNGrid grid, const SGNFrame *frame, const char option[],
                               const SGNExpression *expression, PetscReal field[])
{
  const unsigned variables = expression->nodes[expression->count - 1].variables;
  const PetscInt on_globe = variables & DEGREES ? grid->points : 0;
  PetscReal *values, *lon, *lat;

  PetscFunctionBegin;
  PetscCall(CheckVariables(grid, frame, option, variables));
  PetscCall(PetscCalloc3(expression->count, &values, on_globe, &lon, on_globe, &lat));
  const PetscErrorCode code = variables & DEGREES ? FindDegrees(grid, frame, lon, lat) : PETSC_SUCCESS;
  if (!code) Fill(grid, expression, on_globe ? lon : NULL, on_globe ? lat : NULL, values, field);
  PetscCall(PetscFree3(values, lon, lat));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNFormulaEvaluate(SGNGrid grid, const SGNFrame *frame, const char option[], const char text[],
                                  PetscReal field[])
{
  SGNExpression expression = {0};
  char place[SGN_PLACE_SIZE];
  PetscReal least;

  PetscFunctionBegin;
  PetscErrorCode code = SGNExpressionParse(grid->comm, option, text, &expression);
  if (!code) code = Evaluate(grid, frame, option, &expression, field);
  PetscCall(PetscFree(expression.nodes));
  PetscCall(code);
  PetscCall(SGNGridLocateLeast(grid, field, &least, place));
  SGNRequire(isfinite(least), grid->comm, "%s is not finite at %s; look for a division by 0 or a negative root", option,
             place);
  PetscFunctionReturn(PETSC_SUCCESS);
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
