/* -sgn_uplift. Its breaks are those of its parts that depend on t alone, such as min(t, 2) or t > 5. */
#include "motion/frames.h"
#include "motion/survey.h"
#include "problem/formula.h"

#define OPTION "-sgn_uplift"

typedef struct {
  SGNExpression expression;
  SGNTimedFormula formula;
  SGNSurvey survey;
  PetscReal earliest; /* no break up to this time counts */
} Uplift;

/* size gets the greatest magnitudes of the rise and the speed, which are infinite if a value is not finite. */
static PetscErrorCode Evaluate(SGNPart part, PetscReal time, PetscReal size[2])
{
  SGNGrid grid = part->scene->grid;
  const PetscInt points = grid->points;
  const PetscReal *rise = part->rise, *speed = part->speed;
  const PetscBool differs = SGNTimedFormulaEvaluate(((Uplift *)part->self)->formula, time, part->rise, part->speed);
  const PetscBool was_moving = part->moving;
  PetscReal highest = 0, fastest = 0;

  PetscFunctionBegin;
#pragma omp simd reduction(max : highest, fastest)
  for (PetscInt i = 0; i < points; i++) {
    const PetscReal height = isnan(rise[i]) ? INFINITY : fabs(rise[i]),
                    rate = isnan(speed[i]) ? INFINITY : fabs(speed[i]);

    highest = PetscMax(highest, height);
    fastest = PetscMax(fastest, rate);
  }
  PetscReal all[3] = {highest, fastest, differs};
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 3, all));
  PetscCall(PetscArraycpy(size, all, 2));
  part->moving = (PetscBool)(all[1] * part->scene->tick > PETSC_MACHINE_EPSILON * all[0]);
  part->version += part->moving || was_moving || all[2] > 0 || !part->version;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Update(SGNPart part, PetscReal time)
{
  SGNGrid grid = part->scene->grid;
  char place[SGN_PLACE_SIZE];
  PetscReal size[2], least;

  PetscFunctionBegin;
  time = fmax(time, ((Uplift *)part->self)->earliest);
  if (part->version && !part->moving && SGNTimedFormulaRests(((Uplift *)part->self)->formula, time, part->scene->tick))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Evaluate(part, time, size));
  if (isfinite(size[0] + size[1])) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGridLocateLeast(grid, isfinite(size[0]) ? part->speed : part->rise, &least, place));
  SETERRQ(grid->comm, PETSC_ERR_USER_INPUT,
          OPTION "%s is not finite at %s, t = %.6g; look for a division by 0, an overflow, or a root of 0 or less",
          isfinite(size[0]) ? "'s rate of change" : "", place, time);
}

static PetscReal FirstBreak(SGNPart part, PetscReal after, PetscReal until)
{
  const Uplift *uplift = part->self;
  PetscReal found = INFINITY;

  for (after = fmax(after, uplift->earliest); after < until && isinf(found);) {
    const PetscReal next = fmin(after + part->scene->tick / 7.3 + SGNSceneInstant(part->scene, after), until);

    found = SGNTimedFormulaFind(uplift->formula, SGN_BRANCHES, after, next, 1e-6 * SGNSceneInstant(part->scene, 0));
    after = next;
  }
  return found;
}

static PetscErrorCode Pace(SGNPart part, SGNPace *pace)
{
  return SGNSurveyPace(((Uplift *)part->self)->survey, pace);
}

static PetscErrorCode Destroy(SGNPart part)
{
  Uplift *uplift = part->self;

  PetscFunctionBegin;
  PetscCall(SGNSurveyDestroy(&uplift->survey));
  PetscCall(SGNTimedFormulaDestroy(&uplift->formula));
  PetscCall(PetscFree(uplift->expression.nodes));
  PetscCall(PetscFree(part->self));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A break at the very start counts if the bed was unmoved or where it is now, as with t >= 0 or max(t, 0). What t % 2
 * or sqrt(t) < 1 give before the start is an accident. */
static PetscErrorCode JudgeStart(SGNPart part)
{
  const SGNScene *scene = part->scene;
  const PetscReal start = scene->start, instant = SGNSceneInstant(scene, start);
  const PetscBool breaks = (PetscBool)isfinite(FirstBreak(part, start - instant, start + instant));
  PetscReal before[2], after[2];

  PetscFunctionBegin;
  if (breaks) {
    PetscCall(Evaluate(part, start - instant, before));
    PetscCall(Evaluate(part, start + instant, after));
    if (!(isfinite(before[1]) &&
          (before[0] == 0 || fabs(after[0] - before[0]) <= 1e-9 * (after[0] + scene->tick * after[1]))))
      ((Uplift *)part->self)->earliest = start + instant;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Evaluate(part, start, after));
  if (after[0] == 0 && after[1] > 0 && isfinite(after[1]))
    PetscCall(SGNWarn(scene->grid->comm,
                      OPTION
                      " is already rising or sinking when the run starts, with the water's velocity as given; for "
                      "a bed that starts from rest, write max(t, %.6g) for t",
                      start));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MakeSudden(SGNPart part, const char text[])
{
  const SGNScene *scene = part->scene;
  PetscReal size;

  PetscFunctionBegin;
  PetscCall(Destroy(part));
  PetscCall(SGNFramesCreate(part, OPTION, 2, (PetscReal[]){0, 0}));
  PetscCall(SGNFormulaEvaluate(scene->grid, scene->frame, OPTION, text, SGNFramesField(part, 1)));
  PetscCall(SGNFormulaWarnIfNothing(scene->grid, scene->frame, OPTION, text, SGNFramesField(part, 1)));
  PetscCall(SGNFramesFinish(part, PETSC_TRUE, &size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of the operations and the numbers, however they were spelt. */
static void Checksum(SGNPart part, const SGNExpression *expression)
{
  for (const SGNNode *node = expression->nodes; node < expression->nodes + expression->count; node++) {
    const char *name = node->operation ? node->operation->names : "";

    SGNPartChecksum(part, 5,
                    (PetscReal[]){node->constant, node->variables, (PetscReal)node->operands[0],
                                  (PetscReal)node->operands[1], (PetscReal)node->operands[2]});
    for (; *name && *name != ' '; name++) SGNPartChecksum(part, 1, &(PetscReal){*name});
  }
}

PetscErrorCode SGNPartFromFormula(SGNPart part, const char text[])
{
  static const SGNPartOps ops = {Update, FirstBreak, Pace, Destroy};
  const SGNScene *scene = part->scene;
  Uplift *uplift;

  PetscFunctionBegin;
  PetscCall(PetscNew(&uplift));
  part->self = uplift;
  part->ops = &ops;
  uplift->earliest = -INFINITY;
  PetscCall(SGNExpressionParse(scene->grid->comm, OPTION, text, &uplift->expression));
  Checksum(part, &uplift->expression);
  (void)snprintf(part->text, sizeof part->text, "%.100s%s", text, strlen(text) > 100 ? "..." : "");
  if (!(uplift->expression.nodes[uplift->expression.count - 1].variables & 1U << SGN_T))
    PetscFunctionReturn(MakeSudden(part, text));
  PetscCall(SGNTimedFormulaCreate(scene->grid, scene->frame, OPTION, &uplift->expression, &uplift->formula));
  PetscCall(SGNSurveyCreate(part, uplift->formula, &uplift->survey));
  PetscCall(JudgeStart(part));
  PetscFunctionReturn(PETSC_SUCCESS);
}
