/* Fits the steps to a moving bed. They land on its breaks, and are shortened only while it moves fast. */
#include "motion/motion_impl.h"

#include "motion/kajiura.h"
#include "spectral/modes.h"
#include "steppers/history.h"
#include "stepping/accuracy.h"

/* The flow is looked at in each power of two of steps, up to this, after the bed begins to move or jumps. */
enum { YOUTH = 32 };

/* A step of the user's that is this many times too long for the motion is worth a warning. */
static const PetscReal FAR_TOO_LONG = 15;

/* The radians of a wave or of the motion that one step follows as accurately as the automatic step is meant to. */
static PetscReal Phase(SGNStepControl control)
{
  return pow(SGNAllowedError(control, NULL) / control->scheme.error, 1 / (PetscReal)control->scheme.order);
}

/* Takes the bed across the motion's stop. jump gets the uplift that this adds, and lifted says whether there is any. */
static PetscErrorCode MoveBed(SGNMotion motion, PetscReal time, PetscReal jump[], PetscBool *lifted)
{
  const SGNScene *scene = &motion->scene;
  const PetscReal instant = SGNSceneInstant(scene, time);
  SGNBed bed = scene->bed;
  PetscReal greatest[2] = {0, 0}; /* of the jump, and of the speed on either side */

  PetscFunctionBegin;
  for (int side = 0; side < 2; side++) {
    if (side) motion->stop = INFINITY;
    bed->time = NAN;
    PetscCall(SGNBedSetTime(bed, time));
    for (PetscInt i = 0; i < scene->grid->points; i++) {
      jump[i] = side ? jump[i] - bed->depth[i] : bed->depth[i];
      greatest[0] = PetscMax(greatest[0], side ? fabs(jump[i]) : 0);
      greatest[1] = PetscMax(greatest[1], fabs(bed->inflow[i]));
    }
  }
  PetscCall(SGNReduce(scene->grid->comm, MPI_MAX, 2, greatest));
  *lifted = (PetscBool)(greatest[0] > 10 * instant * greatest[1] + 1e-14 * scene->deepest);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The surface jumps with the bed, through Kajiura's filter at the water's present depth. work holds three fields. */
static PetscErrorCode Lift(SGNMotion motion, PetscReal time, Vec state, PetscReal work[], PetscReal modes[])
{
  SGNModel model = motion->control->model;
  SGNGrid grid = model->grid;
  PetscReal *zeta = work, *jump = zeta + grid->points, *surface = jump + grid->points, *eta = model->scratch;
  PetscBool lifted = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(SGNBedSetTime(motion->scene.bed, time));
  PetscCall(model->discretisation->get_field(model, state, 0, zeta));
  PetscCall(MoveBed(motion, time, jump, &lifted));
  if (!lifted) PetscFunctionReturn(PETSC_SUCCESS);
  motion->age = 0;
  for (PetscInt i = 0; i < grid->points; i++) eta[i] = zeta[i] + jump[i] + motion->scene.bed->depth[i];
  PetscCall(SGNKajiuraSpread(grid, eta, jump, surface));
  for (PetscInt i = 0; i < grid->points; i++) surface[i] += jump[i];
  if (model->dealias == SGN_DEALIAS_TWO_THIRDS) {
    PetscCall(SGNGridForward(grid, SGN_EVEN, surface, modes));
    SGNModesTruncate(grid, SGN_EVEN, modes);
    PetscCall(SGNGridInverse(grid, SGN_EVEN, modes, surface));
  }
  for (PetscInt i = 0; i < grid->points; i++) zeta[i] += surface[i];
  PetscCall(model->discretisation->set_field(model, state, 0, zeta));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A scheme's memory of the past is of no use beyond a break. */
static PetscErrorCode Cross(SGNMotion motion, PetscReal time, Vec state)
{
  SGNGrid grid = motion->scene.grid;
  SGNHistory *history;
  PetscReal *work, *modes;

  PetscFunctionBegin;
  PetscCall(SGNHistoryOf(motion->control->ts, &history));
  if (history) history->levels = 0;
  SGNModelCarry(motion->control->model, NULL);
  PetscCall(TSRestartStep(motion->control->ts));
  PetscCall(PetscMalloc2(3 * (size_t)grid->points + 1, &work, grid->modes, &modes));
  const PetscErrorCode code = Lift(motion, time, state, work, modes);
  PetscCall(PetscFree2(work, modes));
  PetscFunctionReturn(code);
}

/* With finite volumes the spectrum has short waves of the mask's own, which no step need follow. */
static PetscReal StepFor(SGNStepControl control, PetscReal phase, PetscReal frequency)
{
  return fmax(phase / frequency, control->model->masked ? control->stable / 8 : 0);
}

/* The control looks at the flow too seldom to see new waves in time. In the step that begins to make them there are
 * none to see yet, so that one follows the fastest that the grid holds. */
static PetscErrorCode FollowNewWaves(SGNMotion motion, SGNPace *pace)
{
  SGNStepControl control = motion->control;
  const PetscBool begins = (PetscBool)(pace->moves && !motion->was_moving);
  SGNFlow flow;
  Vec state;

  PetscFunctionBegin;
  if (begins) motion->age = 0;
  const PetscInt age = motion->age;
  if (age > YOUTH) PetscFunctionReturn(PETSC_SUCCESS);
  motion->age++;
  if (age & (age - 1)) PetscFunctionReturn(PETSC_SUCCESS);
  control->review_due = PETSC_TRUE; /* for the tolerances */
  if (!control->automatic || control->adaptive) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TSGetSolution(control->ts, &state));
  PetscCall(SGNModelRate(control->model, pace->time, state, control->rate));
  PetscCall(SGNFlowMeasure(control->model, state, control->rate, control->scheme.order, &flow));
  const PetscReal step = StepFor(control, pace->phase, flow.dominant);
  if (step < 0.8 * control->largest) control->largest = step;
  pace->step = fmin(pace->step, begins ? StepFor(control, pace->phase, flow.fastest) : control->largest);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Shortens a step that has no break inside, unless it is the user's. */
static PetscErrorCode Pace(SGNMotion motion, PetscReal time, PetscReal *step)
{
  SGNStepControl control = motion->control;
  SGNPace pace = {time, *step, Phase(control), PETSC_FALSE};

  PetscFunctionBegin;
  for (SGNPart part = motion->parts; part < motion->parts + motion->count; part++) {
    const PetscInt64 version = part->version;

    PetscCall(part->ops->pace(part, &pace));
    if (part->version != version) motion->scene.bed->time = NAN; /* the part was taken to other times */
  }
  PetscCall(FollowNewWaves(motion, &pace));
  motion->was_moving = pace.moves;
  if (control->automatic || control->adaptive) {
    *step /= ceil(*step / pace.step * (1 - 1e-9));
  } else if (*step > FAR_TOO_LONG * pace.step && *step * pace.phase > pace.step && !motion->warned) {
    motion->warned = PETSC_TRUE;
    PetscCall(SGNWarn(control->model->grid->comm,
                      "at t = %.6g the bed moves too fast for a step of %.3g; leave out -ts_dt", time, *step));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BeforeStep(void *context)
{
  SGNMotion motion = context;
  TS ts = motion->control->ts;
  PetscReal time, step;

  PetscFunctionBegin;
  PetscCall(TSGetTime(ts, &time));
  PetscCall(TSGetTimeStep(ts, &step));
  PetscCall(TSGetMaxTime(ts, &motion->scene.end));
  const PetscReal instant = SGNSceneInstant(&motion->scene, time + step);
  motion->stop = SGNMotionFirstBreak(motion, time + SGNSceneInstant(&motion->scene, time), time + step + instant);
  step = fmin(step, motion->stop - time);
  PetscCall(Pace(motion, time, &step));
  PetscCall(TSSetTimeStep(ts, step));
  /* The control's measurement of its error needs equal steps with no break. */
  if (step != motion->control->model->step || isfinite(motion->stop)) motion->control->defect.steps = -1;
  motion->control->model->step = step;
  motion->largest = motion->control->largest;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AfterStep(void *context, PetscReal time, Vec state)
{
  SGNMotion motion = context;
  SGNStepControl control = motion->control;

  PetscFunctionBegin;
  if (time < motion->stop - SGNSceneInstant(&motion->scene, time)) PetscFunctionReturn(PETSC_SUCCESS);
  control->largest = fmax(control->largest, motion->largest); /* an adaptive scheme need not recover from the landing */
  PetscCall(Cross(motion, time, state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMotionStart(SGNMotion motion, SGNStepControl control)
{
  Vec state;

  PetscFunctionBegin;
  if (!motion) PetscFunctionReturn(PETSC_SUCCESS);
  motion->control = control;
  motion->age = YOUTH + 1;
  control->pacer = (SGNPacer){BeforeStep, AfterStep, motion};
  if (control->model->water->masks) PetscCall(SGNMotionAppendSpread(motion, control->model));
  PetscCall(TSGetSolution(control->ts, &state));
  if (isfinite(motion->stop)) PetscCall(Cross(motion, motion->scene.start, state));
  PetscFunctionReturn(PETSC_SUCCESS);
}
