/* The options, the storage, and what a checkpoint keeps. */
#include "base/arrays.h"
#include "coast/coast_impl.h"

const SGNOption SGNCoastOptions[] = {{"-sgn_shoreline", SGN_OPTION_FLAG, "", NULL,
                                      "allow land, where the depth is negative: it floods and dries, and waves break"},
                                     {"-sgn_breaking", SGN_OPTION_FLAG, "", NULL, "let waves break, and capture bores"},
                                     {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

PetscErrorCode SGNCoastRead(SGNSettings settings, PetscBool *shoreline, PetscBool *breaking)
{
  PetscFunctionBegin;
  *shoreline = PETSC_FALSE;
  PetscCall(SGNSettingsFlag(settings, "-sgn_shoreline", shoreline));
  *breaking = *shoreline;
  PetscCall(SGNSettingsFlag(settings, "-sgn_breaking", breaking));
  SGNRequire(*breaking || !*shoreline, settings->comm, "-sgn_shoreline needs breaking; leave out -sgn_breaking");
  if (*breaking) PetscCall(SGNSettingsRecord(settings, "-sgn_breaking", "true"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Hands out the fields from the storage, and returns its size; with no storage yet, only counts. */
static size_t LayOut(SGNCoast *c, PetscReal *storage)
{
  SGNGrid grid = c->model->grid;
  PetscReal **const with_ghosts[] = {&c->h,
                                     &c->zeta,
                                     &c->eta,
                                     &c->u[0],
                                     &c->u[1],
                                     &c->V[0],
                                     &c->V[1],
                                     &c->theta,
                                     &c->flag,
                                     &c->marker,
                                     &c->B,
                                     &c->dispersive,
                                     &c->viscous,
                                     &c->flux[0],
                                     &c->flux[1],
                                     &c->local_flux[0],
                                     &c->local_flux[1],
                                     &c->local_force[0],
                                     &c->local_force[1],
                                     &c->work[0],
                                     &c->work[1],
                                     &c->work[2],
                                     NULL};
  PetscReal **const plain[] = {&c->p,         &c->older_p, &c->viscosity, &c->speed_limit,
                               &c->available, &c->eta_t,   &c->reached,   NULL};
  const struct {
    PetscReal **const *fields;
    size_t size;
  } groups[] = {{with_ghosts, (size_t)c->halo->size},
                {plain, (size_t)grid->points},
                {(PetscReal * *const[]){&c->plain_V, NULL}, (size_t)c->dim * grid->points},
                {(PetscReal * *const[]){&c->row_work, NULL}, 5 * (size_t)grid->box.n[0]},
                {(PetscReal * *const[]){&c->modes, NULL}, 2 * (size_t)(1 + c->dim) * grid->modes}};
  size_t used = 0;

  for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
    for (PetscReal **const *field = groups[i].fields; *field; field++) {
      **field = storage ? storage + used : NULL;
      used += (groups[i].size + 15) / 8 * 8;
    }
  return used;
}

static PetscErrorCode Create(SGNModel model)
{
  SGNGrid grid = model->grid;
  PetscBool breaking;
  SGNCoast *coast;

  PetscFunctionBegin;
  PetscCall(PetscNew(&coast));
  model->data = coast;
  *coast = (SGNCoast){
      .model = model, .dim = grid->box.dim, .spacing = {SGNBoxSpacing(&grid->box, 0), SGNBoxSpacing(&grid->box, 1)}};
  coast->cell = PetscMin(coast->spacing[0], coast->spacing[coast->dim - 1]);
  PetscCall(SGNCoastRead(model->settings, &coast->shoreline, &breaking));
  PetscCall(SGNSettingsOnly(model->settings, "-sgn_form", "hamiltonian", SGN_COAST_NEEDS));
  PetscCall(SGNSettingsOnly(model->settings, "-sgn_dealias", "filter", SGN_COAST_NEEDS));
  PetscCall(SGNSettingsOnly(model->settings, "-ts_type", "rk4", SGN_COAST_NEEDS));
  model->dealias = SGN_DEALIAS_FILTER;
  PetscCall(SGNHaloCreate(grid, &coast->halo));
  PetscCall(SGNCoastCreateSymbols(coast));
  SGNCallShared(grid->comm, SGNArrayCreate(LayOut(coast, NULL), &coast->storage));
  (void)LayOut(coast, coast->storage);
  for (PetscInt axis = 0; axis < coast->dim; axis++)
    PetscCall(PetscMalloc1((size_t)(grid->rows + 1) * (grid->box.n[0] / SGN_STRIP + 2), &coast->strips[axis]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(SGNModel model)
{
  SGNCoast *coast = model->data;

  PetscFunctionBegin;
  for (int axis = 0; axis < 2; axis++) PetscCall(PetscFree(coast->strips[axis]));
  SGNArrayDestroy(&coast->storage);
  PetscCall(SGNSymbolDestroy(&coast->remainder));
  PetscCall(SGNSymbolDestroy(&coast->filtered));
  PetscCall(SGNHaloDestroy(&coast->halo));
  PetscCall(PetscFree(model->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateState(SGNModel model, Vec *state)
{
  return SGNVecCreate(model->grid->comm, (1 + model->grid->box.dim) * model->grid->points, PETSC_DETERMINE, state);
}

/* A checkpoint's fields after zeta and U. Their order is part of its format. The first two have ghosts. */
enum { WITH_GHOSTS = 2, KEPT = 9 };

static PetscReal *Kept(const SGNCoast *c, PetscInt index)
{
  PetscReal *const *slope = c->model->water->masks->slope;

  return (PetscReal *[KEPT]){c->flag,        c->marker,  c->p,     c->older_p, c->viscosity,
                             c->speed_limit, c->reached, slope[0], slope[1]}[index];
}

static PetscErrorCode GetField(SGNModel model, Vec state, PetscInt index, PetscReal field[])
{
  const SGNCoast *coast = model->data;
  const PetscInt n = model->grid->points, kept = index - 1 - coast->dim;
  const PetscReal *y;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(state, &y));
  if (kept < 0 || kept >= WITH_GHOSTS)
    PetscCall(PetscArraycpy(field, kept < 0 ? y + (size_t)index * n : Kept(coast, kept), n));
  else SGNHaloStrip(coast->halo, Kept(coast, kept), field);
  PetscCall(VecRestoreArrayRead(state, &y));
  for (PetscInt i = 0; i < n && index == 0; i++) field[i] -= model->water->bed->depth[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetField(SGNModel model, Vec state, PetscInt index, const PetscReal field[])
{
  const SGNCoast *coast = model->data;
  const PetscInt n = model->grid->points, kept = index - 1 - coast->dim;
  PetscReal *y;

  PetscFunctionBegin;
  if (index == 0) PetscCall(SGNCoastUnpack(model->data, state)); /* takes up the bed, before its saved slope comes */
  PetscCall(VecGetArray(state, &y));
  if (kept < 0 || kept >= WITH_GHOSTS)
    PetscCall(PetscArraycpy(kept < 0 ? y + (size_t)index * n : Kept(coast, kept), field, n));
  else SGNHaloPad(coast->halo, field, Kept(coast, kept));
  for (PetscInt i = 0; i < n && index == 0; i++) y[i] += model->water->bed->depth[i];
  PetscCall(VecRestoreArray(state, &y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

_Static_assert(sizeof(SGNCoastNumbers) <= sizeof(PetscReal[SGN_MODEL_NUMBERS]),
               "a checkpoint has no room for the numbers");

static void GetNumbers(SGNModel model, PetscReal numbers[SGN_MODEL_NUMBERS])
{
  memcpy(numbers, &((SGNCoast *)model->data)->numbers, sizeof(SGNCoastNumbers));
}

static PetscErrorCode Restore(SGNModel model, Vec state, const PetscReal numbers[SGN_MODEL_NUMBERS])
{
  SGNCoast *coast = model->data;

  PetscFunctionBegin;
  memcpy(&coast->numbers, numbers, sizeof coast->numbers);
  SGNRequire(coast->numbers.depth > 0 && coast->numbers.stable_step > 0, model->grid->comm,
             "The checkpoint lacks the numbers of the shoreline; it is damaged");
  model->step = model->stable_step = coast->numbers.stable_step;
  SGNCoastSetThresholds(coast);
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, coast->flag));
  PetscCall(SGNCoastUpdateTheta(coast));
  PetscCall(SGNCoastUpdateMasks(coast));
  PetscCall(SGNCoastUnpack(coast, state));
  PetscCall(PetscArraycpy(coast->available, model->water->eta, model->grid->points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode View(SGNModel model, PetscViewer viewer)
{
  const PetscBool shoreline = ((SGNCoast *)model->data)->shoreline;

  PetscFunctionBegin;
  if (shoreline)
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s land floods and dries; it is dry under a depth of %.2g\n",
                                     "shoreline", model->water->masks->dry));
  PetscCall(PetscViewerASCIIPrintf(
      viewer, "%-10s on, with finite volumes %s; this brings rk4, the filter and the pressure form\n", "breaking",
      shoreline ? "at the shore and in bores" : "in bores"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNDiscretisation SGNCoastDiscretisation = {.create = Create,
                                                  .destroy = Destroy,
                                                  .create_state = CreateState,
                                                  .form_state = SGNCoastFormState,
                                                  .load = SGNCoastLoad,
                                                  .rate = SGNCoastRate,
                                                  .invariants = SGNCoastInvariants,
                                                  .end_step = SGNCoastEndStep,
                                                  .to_modes = SGNCoastToModes,
                                                  .warn_at_end = SGNCoastWarnOfRunUp,
                                                  .view = View,
                                                  .kept_fields = KEPT,
                                                  .get_field = GetField,
                                                  .set_field = SetField,
                                                  .get_numbers = GetNumbers,
                                                  .restore = Restore};
