#include "stepping/step_size.h"

const SGNOption SGNSteppingOptions[] = {
    {"-ts_max_time", SGN_OPTION_VALUE, "T", NULL, "the final time"},
    {"-ts_dt", SGN_OPTION_VALUE, "DT", "a stable, accurate step", "the largest step; an adaptive scheme's first"},
    {"-ts_time_step", SGN_OPTION_VALUE, "DT", NULL, "newer PETSc's name for -ts_dt; both work with every version"},
    {"-sgn_accuracy", SGN_OPTION_VALUE, "E", "about five digits",
     "the error of stepping and solving at the final time, over the waves' size; it chooses the step, the tolerance, "
     "the constraint and the dealiasing"},
    {"-ts_type", SGN_OPTION_VALUE, "rk4|ab2|ab3|ab4|sbdf2|sbdf3|sbdf4|rk|ssp", "rk4",
     "the scheme; rk and ssp are PETSc's, with their -ts_ options"},
    {"-sgn_form", SGN_OPTION_VALUE, "hamiltonian|momentum", "hamiltonian",
     "evolve V = G u / eta, or the paper's U = G u"},
    {"-sgn_dealias", SGN_OPTION_VALUE, "two_thirds|filter|none", "two_thirds",
     "truncate the rates, or filter the state after each step, which resolves more"},
    {"-sgn_fftw_planning", SGN_OPTION_VALUE, "auto|estimate|measure", "auto",
     "when to measure FFTW plans that are not cached; auto does if the run gains by it"},
    {"-sgn_sbdf_frozen", SGN_OPTION_FLAG, "", NULL, "keep the initial A in an sbdf scheme, as the paper does"},
    {"-sgn_sbdf_delta", SGN_OPTION_VALUE, "DELTA", "the largest that is stable",
     "the member of the sbdf family; 1 is plain SBDF"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

PetscErrorCode SGNStepControlUpdateModel(SGNStepControl control)
{
  PetscReal time;
  Vec state;

  PetscFunctionBegin;
  PetscCall(TSGetTime(control->ts, &time));
  PetscCall(TSGetSolution(control->ts, &state));
  PetscCall(SGNModelUpdate(control->model, time, state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc 3.25 prints a deprecation if it sees -ts_dt, so that option is out of the database while the TS reads it. */
static PetscErrorCode SetFromOptions(SGNSettings settings, TS ts)
{
  char name[256], *value;
  const char *text;
  PetscBool found;

  PetscFunctionBegin;
  (void)snprintf(name, sizeof name, "-%sts_dt", settings->prefix ? settings->prefix : "");
  PetscCall(PetscOptionsFindPair(NULL, NULL, name, &text, &found));
  PetscCall(PetscStrallocpy(found ? text : NULL, &value));
  if (found) PetscCall(PetscOptionsClearValue(NULL, name));
  const PetscErrorCode code = TSSetFromOptions(ts);
  if (found) PetscCall(PetscOptionsSetValue(NULL, name, value));
  PetscCall(PetscOptionsHasName(NULL, NULL, name, &found)); /* marks it as read again */
  PetscCall(PetscFree(value));
  PetscFunctionReturn(code);
}

/* PETSc 3.25 renamed this option, and ignores the old name. Both work with every version. */
static PetscErrorCode ReadStages(SGNSettings settings, TS ts)
{
  static const char *const names[] = {"-ts_ssp_nstages", "-ts_ssp_num_stages"};
  PetscBool ssp, given;
  PetscInt stages;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)ts, TSSSP, &ssp));
  for (int i = 0; i < 2 && ssp; i++) {
    PetscCall(PetscOptionsGetInt(NULL, settings->prefix, names[i], &stages, &given));
    if (given) PetscCall(TSSSPSetNumStages(ts, stages));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadStep(SGNStepControl control)
{
  SGNSettings settings = control->model->settings;
  PetscReal other = 0;
  PetscBool given, other_given;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-ts_dt", SGN_POSITIVE, &control->step, &given));
  PetscCall(SGNSettingsReal(settings, "-ts_time_step", SGN_POSITIVE, &other, &other_given));
  if (given && other_given && other != control->step)
    PetscCall(SGNWarn(settings->comm, "-ts_time_step %.6g overrides -ts_dt %.6g", other, control->step));
  if (other_given) control->step = other;
  control->automatic = (PetscBool)(!given && !other_given);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(SGNStepControl control)
{
  SGNSettings settings = control->model->settings;
  TS ts = control->ts;
  TSExactFinalTimeOption ending;
  PetscReal start, end = 0;
  PetscBool has_end;

  PetscFunctionBegin;
  PetscCall(ReadStep(control));
  control->accuracy = control->model->constraint->accuracy;
  PetscCall(SGNSettingsReal(settings, "-ts_max_time", SGN_NOT_NEGATIVE, &end, &has_end));
  PetscCall(TSSetMaxTime(ts, PETSC_MAX_REAL));
  PetscCall(TSSetTolerances(ts, control->atol = DBL_MIN, NULL, 1e-6, NULL));
  PetscCall(SetFromOptions(settings, ts));
  PetscCall(ReadStages(settings, ts));
  PetscCall(TSGetTime(ts, &start));
  SGNRequire(!has_end || start <= end, settings->comm,
             "-ts_init_time %.6g is after -ts_max_time %.6g; give a later final time", start, end);
  control->duration = has_end ? end - start : INFINITY;
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-ts_rtol", &control->ts_rtol_given));
  PetscCall(TSGetExactFinalTime(ts, &ending));
  if (ending == TS_EXACTFINALTIME_STEPOVER)
    PetscCall(
        SGNWarn(settings->comm, "-ts_exact_final_time stepover has no effect: the last step lands on the final time"));
  PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER)); /* a step lands on its target by itself */
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepControlCreate(SGNModel model, Vec state, SGNStepControl *result)
{
  SGNStepControl control;

  PetscFunctionBegin;
  PetscCall(PetscNew(&control));
  *result = control;
  control->model = model;
  PetscCall(VecDuplicate(state, &control->rate));
  PetscCall(VecDuplicate(state, &control->defect.sum));
  control->defect.steps = -1;
  PetscCall(KSPGetTolerances(model->constraint->ksp, &control->rtol, NULL, NULL, NULL));
  PetscCall(TSCreate(model->grid->comm, &control->ts));
  PetscCall(TSSetOptionsPrefix(control->ts, model->settings->prefix));
  PetscCall(TSSetSolution(control->ts, state));
  PetscCall(SGNSteppersAttach(control->ts, model));
  PetscCall(ReadOptions(control));
  (void)snprintf(model->advice, sizeof model->advice, "try a smoother initial state or a larger -sgn_n");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepControlDestroy(SGNStepControl *control)
{
  PetscFunctionBegin;
  if (!*control) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TSDestroy(&(*control)->ts));
  PetscCall(VecDestroy(&(*control)->rate));
  PetscCall(VecDestroy(&(*control)->defect.sum));
  PetscCall(PetscFree(*control));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUpScheme(SGNStepControl control)
{
  TSType type;

  PetscFunctionBegin;
  PetscCall(TSGetType(control->ts, &type));
  PetscCall(PetscStrncpy(control->type, type, sizeof control->type));
  PetscCall(SGNSettingsRecord(control->model->settings, "-ts_type", type));
  SGNRequire(!control->model->water->masks || !strcmp(type, "rk4"), control->model->grid->comm,
             "The TS type %s cannot serve " SGN_COAST_NEEDS ", which need rk4", type);
  PetscCall(TSSetUp(control->ts));
  PetscCall(TSRestartStep(control->ts));
  PetscCall(SGNSchemeIsAdaptive(control->ts, &control->adaptive));
  PetscCall(SGNStepSizeChoose(control));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepControlSetUp(SGNStepControl control)
{
  static const char *const efforts[] = {"auto", "estimate", "measure", NULL};
  SGNModel model = control->model;
  PetscInt effort = 0, most;
  PetscReal start, end;

  PetscFunctionBegin;
  PetscCall(SetUpScheme(control));
  PetscCall(TSGetTime(control->ts, &start));
  PetscCall(TSGetMaxTime(control->ts, &end));
  PetscCall(TSGetMaxSteps(control->ts, &most));
  const PetscReal step = control->adaptive ? control->stable : SGNStepSizeLongest(control);
  const PetscReal steps = end < PETSC_MAX_REAL / 4 ? PetscMin((end - start) / step, (PetscReal)most) : 1000;
  SGNRequire(steps < INT_MAX, model->grid->comm, "-ts_max_time %.6g takes %.3g steps of %s %.6g, which is too many; %s",
             end, (end - start) / step, control->automatic ? "the automatic" : "-ts_dt", step,
             control->automatic ? "check its unit, or give -ts_max_steps" : "use a larger step");

  /* FFTW's plans are measured if the run is long enough to gain. A rate takes some 40 transforms with its solve. */
  PetscCall(SGNSettingsChoice(model->settings, "-sgn_fftw_planning", efforts, &effort, NULL));
  if (effort != 1)
    PetscCall(SGNGridTune(model->grid, effort ? INFINITY : 40 * steps * (PetscReal)control->scheme.rates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes up what a library user has changed through the TS. */
static PetscErrorCode FollowUser(SGNStepControl control)
{
  PetscReal step;
  TSType type;

  PetscFunctionBegin;
  PetscCall(TSGetTimeStep(control->ts, &step));
  if (step != control->step) {
    SGNRequire(step > 0, control->model->grid->comm, "The time step must be positive, not %.6g", step);
    control->automatic = PETSC_FALSE;
    control->review_due = PETSC_TRUE;
    control->largest = step;
  }
  control->step = control->largest;
  PetscCall(TSGetType(control->ts, &type));
  if (strcmp(type, control->type) != 0) PetscCall(SetUpScheme(control));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepControlStep(SGNStepControl control, PetscReal target)
{
  SGNModel model = control->model;
  TS ts = control->ts;
  PetscReal start, time, end;
  PetscInt number;
  TSConvergedReason reason;
  Vec state;

  PetscFunctionBegin;
  PetscCall(FollowUser(control));
  PetscCall(TSGetTime(ts, &start));
  PetscCall(TSGetStepNumber(ts, &number));
  PetscCall(TSGetSolution(ts, &state));
  PetscCall(TSGetMaxTime(ts, &end));
  if (end == PETSC_MAX_REAL) PetscCall(TSSetMaxTime(ts, PETSC_MAX_REAL / 2)); /* TSStep wants one */
  PetscCall(SGNStepSizeReview(control, number, target - start));

  const PetscReal step = SGNStepSizeEven(control, target - start);
  PetscCheck(start + step > start, model->grid->comm, PETSC_ERR_NOT_CONVERGED,
             "The step fell to %.6g at t = %.6g, so the solution is blowing up; %s", step, start, model->advice);
  PetscCall(TSSetTimeStep(ts, step));
  model->step = step;
  PetscCall(SGNDefectBeforeStep(&control->defect, model, start, step, state, control->rate));
  if (number == 0) PetscCall(TSMonitor(ts, number, start, state));
  PetscCall(TSSetErrorIfStepFails(ts, PETSC_FALSE));
  if (control->pacer.context) PetscCall(control->pacer.before(control->pacer.context));
  PetscCall(TSPreStep(ts));
  control->stepping = PETSC_TRUE;
  PetscCall(TSStep(ts));
  PetscCall(TSGetConvergedReason(ts, &reason));
  PetscCheck(reason >= 0, model->grid->comm, PETSC_ERR_NOT_CONVERGED,
             "The adaptive scheme found no step at t = %.6g (%s); try a larger -ts_rtol or -sgn_n", start,
             TSConvergedReasons[reason]);
  control->stepping = PETSC_FALSE;
  PetscCall(SGNDefectAfterStep(&control->defect, state));
  PetscCall(TSPostStep(ts));

  PetscCall(TSGetTime(ts, &time));
  if (fabs(target - time) < 1e-6 * step) PetscCall(TSSetTime(ts, time = target));
  if (model->discretisation->end_step) {
    control->stepping = PETSC_TRUE;
    PetscCall(model->discretisation->end_step(model, time - start, state));
    control->stepping = PETSC_FALSE;
  }
  PetscCall(SGNSourcesEndStep(model, time, time - start, state));
  PetscCall(TSGetTimeStep(ts, &control->step));
  if (control->adaptive) control->largest = control->step;
  control->shortest_taken = control->longest_taken > 0 ? PetscMin(control->shortest_taken, time - start) : time - start;
  control->longest_taken = PetscMax(control->longest_taken, time - start);
  if (control->pacer.context) PetscCall(control->pacer.after(control->pacer.context, time, state));
  PetscCall(TSMonitor(ts, number + 1, time, state));
  if (time == end) PetscCall(SGNStepSizeReview(control, number + 1, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepControlView(SGNStepControl control, PetscViewer viewer)
{
  const char *end = SGNSettingsInForce(control->model->settings, "-ts_max_time");
  const char *kind = control->automatic ? " (automatic)" : "";

  PetscFunctionBegin;
  if (control->model->stable_step > 0)
    kind = control->automatic ? " at first, then following the flow" : " or less, following the flow";
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s, time step dt = %.6g%s%s%s\n", "stepping", control->type,
                                   control->automatic ? SGNStepSizeLongest(control) : control->largest,
                                   control->adaptive ? " at first, then adaptive" : kind, end ? ", to t = " : "",
                                   end ? end : ""));
  PetscCall(SGNSchemeView(control->ts, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
