#include "steppers/history.h"
#include "steppers/types.h"

/* The first is the default. Those without operations are PETSc's. */
typedef struct {
  const char *name;
  const SGNStepperOps *ops;
  PetscInt order;
} Type;
static const Type types[] = {{"rk4", &SGNRK4Ops, 4},    {"ab2", &SGNABOps, 2},     {"ab3", &SGNABOps, 3},
                             {"ab4", &SGNABOps, 4},     {"sbdf2", &SGNSBDFOps, 2}, {"sbdf3", &SGNSBDFOps, 3},
                             {"sbdf4", &SGNSBDFOps, 4}, {TSRK, NULL, 0},           {TSSSP, NULL, 0}};
enum { TYPES = sizeof types / sizeof *types };

static Type TypeOf(TS ts)
{
  for (int i = 0; i < TYPES; i++)
    if (!strcmp(types[i].name, ((PetscObject)ts)->type_name)) return types[i];
  return (Type){NULL, NULL, 0};
}

PetscInt SGNTypeOrder(TS ts)
{
  return TypeOf(ts).order;
}

static PetscErrorCode Destroy(TS ts)
{
  PetscFunctionBegin;
  PetscCall(ts->ops->reset(ts));
  PetscCall(PetscFree(ts->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Create(TS ts)
{
  const SGNStepperOps *ops = TypeOf(ts).ops;
  char *data;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(ops->size, &data));
  ts->data = data;
  ts->ops->setup = ops->setup;
  ts->ops->step = ops->step;
  ts->ops->reset = ops->reset;
  ts->ops->view = ops->view;
  ts->ops->destroy = Destroy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Rate(TS ts, PetscReal time, Vec state, Vec rate, void *model)
{
  return SGNModelRate(model, time, state, rate);
}

PetscErrorCode SGNSteppersGetModel(TS ts, SGNModel *model)
{
  PetscErrorCode (*rate)(TS, PetscReal, Vec, Vec, void *);

  PetscFunctionBegin;
  PetscCall(DMTSGetRHSFunction(ts->dm, &rate, (void **)model));
  PetscCheck(rate == Rate, PetscObjectComm((PetscObject)ts), PETSC_ERR_ARG_WRONG,
             "This TS type needs the TS of SGNGetTS");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A linearly implicit scheme has several roots near 1, which a filter on its newest level alone would push outside the
 * unit circle. On all levels alike, it shrinks every root. */
static PetscErrorCode Filter(TS ts)
{
  SGNLevel past[SGN_MAX_HISTORY];
  SGNHistory *history;
  SGNModel model;

  PetscFunctionBegin;
  PetscCall(SGNSteppersGetModel(ts, &model));
  PetscCall(SGNModelFilter(model, model->grid->box.dim + 1, ts->vec_sol));
  PetscCall(SGNHistoryOf(ts, &history));
  const PetscInt count = history && history->carried ? SGNHistoryList(history, model->grid->box.dim, past) : 0;
  for (PetscInt i = 0; i < count; i++) PetscCall(SGNModelFilter(model, past[i].components, past[i].modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSteppersAttach(TS ts, SGNModel model)
{
  const char *names[TYPES + 1] = {NULL};
  PetscInt chosen = 0;

  PetscFunctionBegin;
  for (int i = 0; i < TYPES; i++) {
    names[i] = types[i].name;
    if (types[i].ops) PetscCall(TSRegister(types[i].name, Create));
  }
  PetscCall(SGNSettingsChoice(model->settings, "-ts_type", names, &chosen, NULL));
  PetscCall(TSSetRHSFunction(ts, NULL, Rate, model));
  if (model->dealias == SGN_DEALIAS_FILTER && !model->discretisation->end_step) PetscCall(TSSetPostStep(ts, Filter));
  PetscCall(TSSetType(ts, names[chosen]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStepFinish(TS ts)
{
  PetscReal next;
  PetscBool accept;

  PetscFunctionBegin;
  PetscCall(TSAdaptChoose(ts->adapt, ts, ts->time_step, NULL, &next, &accept));
  ts->ptime += ts->time_step;
  ts->time_step = next;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSchemeDescribe(TS ts, PetscReal growth, SGNScheme *scheme)
{
  const Type type = TypeOf(ts);

  PetscFunctionBegin;
  SGNRequire(type.name, PetscObjectComm((PetscObject)ts),
             "The TS type %s is not supported; use rk4, or one that -ts_type lists", ((PetscObject)ts)->type_name);
  PetscCall((type.ops ? type.ops->describe : SGNDescribePETScScheme)(ts, growth, scheme));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSchemeView(TS ts, PetscViewer viewer)
{
  return TypeOf(ts).ops && ts->ops->view ? ts->ops->view(ts, viewer) : PETSC_SUCCESS;
}

void SGNSchemeGetChoices(TS ts, PetscReal choices[SGN_SCHEME_CHOICES])
{
  const SGNStepperOps *ops = TypeOf(ts).ops;

  if (ops && ops->get_choices) ops->get_choices(ts, choices);
}

PetscErrorCode SGNSchemeRestart(TS ts, const PetscReal choices[SGN_SCHEME_CHOICES])
{
  const SGNStepperOps *ops = TypeOf(ts).ops;

  PetscFunctionBegin;
  if (!ops) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ops->reset(ts));
  ts->setupcalled = PETSC_FALSE;
  if (ops->set_choices) ops->set_choices(ts, choices);
  PetscFunctionReturn(PETSC_SUCCESS);
}
