#include "steppers/history.h"
#include "steppers/types.h"

static const char DESCRIBE[] = "SGNSchemeDescribe_C";

/* The first is the default. Those without a constructor are PETSc's. */
static const struct {
  const char *name;
  PetscErrorCode (*create)(TS);
  PetscInt order;
} types[] = {{"rk4", SGNCreateRK4, 4},
             {"ab2", SGNCreateAB, 2},
             {"ab3", SGNCreateAB, 3},
             {"ab4", SGNCreateAB, 4},
             {"sbdf2", SGNCreateSBDF, 2},
             {"sbdf3", SGNCreateSBDF, 3},
             {"sbdf4", SGNCreateSBDF, 4},
             {TSRK, NULL, 0},
             {TSSSP, NULL, 0}};
enum { TYPES = sizeof types / sizeof *types };

PetscInt SGNTypeOrder(TS ts)
{
  for (int i = 0; i < TYPES; i++)
    if (!strcmp(types[i].name, ((PetscObject)ts)->type_name)) return types[i].order;
  return 0;
}

static PetscErrorCode Destroy(TS ts)
{
  PetscFunctionBegin;
  PetscCall(ts->ops->reset(ts));
  PetscCall(PetscObjectComposeFunction((PetscObject)ts, DESCRIBE, NULL));
  PetscCall(PetscFree(ts->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTypeCreate(TS ts, size_t size, SGNType type)
{
  char *data;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(size, &data));
  ts->data = data;
  ts->ops->setup = type.setup;
  ts->ops->step = type.step;
  ts->ops->reset = type.reset;
  ts->ops->view = type.view;
  ts->ops->destroy = Destroy;
  PetscCall(PetscObjectComposeFunction((PetscObject)ts, DESCRIBE, type.describe));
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
    if (types[i].create) PetscCall(TSRegister(types[i].name, types[i].create));
  }
  PetscCall(SGNSettingsChoice(model->settings, "-ts_type", names, &chosen, NULL));
  PetscCall(TSSetRHSFunction(ts, NULL, Rate, model));
  if (model->dealias == SGN_DEALIAS_FILTER) PetscCall(TSSetPostStep(ts, Filter));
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

/* PETSc's explicit schemes, with figures that hold for all of an order. */
static PetscErrorCode DescribePETSc(TS ts, PetscReal growth, SGNScheme *scheme)
{
  PetscBool rk, reuses_last = PETSC_FALSE;

  PetscFunctionBegin;
  *scheme = (SGNScheme){.order = 2, .solves = PETSC_TRUE, .damping_limit = 2};
  PetscCall(PetscObjectTypeCompare((PetscObject)ts, TSRK, &rk));
  if (rk) {
    PetscCall(TSRKGetOrder(ts, &scheme->order));
    PetscCall(TSRKGetTableau(ts, &scheme->rates, NULL, NULL, NULL, NULL, NULL, NULL, &reuses_last));
    if (reuses_last) scheme->rates--;
  } else {
    PetscCall(TSSSPGetNumStages(ts, &scheme->rates));
  }
  scheme->error = 1 / tgamma((double)scheme->order + 2);
  /* A step amplifies a wave by (omega dt)^2 / 2 at order 1, and by (omega dt)^4 / 8 at order 2. */
  scheme->wave_limit = scheme->order > 2 ? 1.5 : PetscMin(1, scheme->order == 2 ? cbrt(8 * growth) : 2 * growth);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSchemeDescribe(TS ts, PetscReal growth, SGNScheme *scheme)
{
  SGNDescribe describe;

  PetscFunctionBegin;
  PetscCall(PetscObjectQueryFunction((PetscObject)ts, DESCRIBE, &describe));
  PetscCall((describe ? describe : DescribePETSc)(ts, growth, scheme));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSchemeView(TS ts, PetscViewer viewer)
{
  return SGNTypeOrder(ts) && ts->ops->view ? ts->ops->view(ts, viewer) : PETSC_SUCCESS;
}
