#include "model/model.h"

#include "base/arrays.h"
#include "base/events.h"
#include "constraint/velocity/G.h"
#include "model/rates.h"
#include "spectral/modes.h"

const char *const SGNForms[] = {"hamiltonian", "momentum", NULL};
const char *const SGNDealiasings[] = {"two_thirds", "filter", "none", NULL};

PetscErrorCode SGNModelCreate(SGNSettings settings, SGNConstraint constraint, PetscReal gravity, SGNModel *result)
{
  SGNGrid grid = constraint->water->grid;
  const size_t n = (size_t)grid->points, vector = n * grid->box.dim;
  PetscInt form = SGN_FORM_HAMILTONIAN, dealias = SGN_DEALIAS_TWO_THIRDS;
  SGNModel model;

  PetscFunctionBegin;
  PetscCall(SGNSettingsChoice(settings, "-sgn_form", SGNForms, &form, NULL));
  PetscCall(SGNSettingsChoice(settings, "-sgn_dealias", SGNDealiasings, &dealias, NULL));
  SGNRequire(form == SGN_FORM_HAMILTONIAN || !constraint->water->bed->rate, grid->comm,
             "-sgn_form momentum cannot serve a bed that moves; leave it out");
  PetscCall(PetscNew(&model));
  model->settings = settings;
  model->grid = grid;
  model->water = constraint->water;
  model->constraint = constraint;
  model->gravity = gravity;
  model->form = (SGNForm)form;
  model->dealias = (SGNDealias)dealias;
  PetscReal **const scalars[] = {&model->zeta, &model->w, &model->vorticity, &model->scratch};
  for (int i = 0; i < 4; i++) PetscCall(SGNArrayCreate(n, scalars[i]));
  PetscCall(SGNArrayCreate(vector, &model->U));
  model->Gu = model->U;
  if (model->water->bed->rate) {
    PetscCall(SGNArrayCreate(vector, &model->Gu));
    PetscCall(SGNArrayCreate(n, &model->bed_work));
  }
  PetscCall(SGNArrayCreate(vector, &model->u));
  PetscCall(SGNArrayCreate(2 * n, &model->block_V));
  PetscCall(SGNArrayCreate(form == SGN_FORM_MOMENTUM ? 3 * (size_t)grid->modes : 0, &model->work));
  (void)snprintf(model->advice, sizeof model->advice, "try a smaller -ts_dt");
  *result = model;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNModelDestroy(SGNModel *model)
{
  SGNModel m = *model;

  PetscFunctionBegin;
  if (!m) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSourcesDestroy(m));
  if (m->Gu != m->U) SGNArrayDestroy(&m->Gu);
  PetscReal **const arrays[] = {&m->zeta,    &m->w, &m->vorticity, &m->scratch, &m->U,
                                &m->block_V, &m->u, &m->work,      &m->bed_work};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) SGNArrayDestroy(arrays[i]);
  PetscCall(PetscFree(*model));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of a state, or of a velocity, which has no zeta. */
static PetscErrorCode ForEachComponent(SGNModel model, void (*apply)(SGNGrid, SGNParity, PetscReal[]),
                                       PetscInt components, Vec vector)
{
  SGNGrid grid = model->grid;
  PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(VecGetArray(vector, &modes));
  const PetscInt first = grid->box.dim + 1 - components;
  for (PetscInt c = first; c <= grid->box.dim; c++)
    apply(grid, SGNStateParity(c), modes + (size_t)(c - first) * grid->modes);
  PetscCall(VecRestoreArray(vector, &modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNModelFilter(SGNModel model, PetscInt components, Vec vector)
{
  return ForEachComponent(model, SGNModesFilter, components, vector);
}

PetscErrorCode SGNModelFormState(SGNModel model, const PetscReal zeta[], const PetscReal u[], Vec state)
{
  SGNGrid grid = model->grid;
  PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(SGNConstraintSetSurface(model->constraint, zeta));
  PetscCall(VecGetArrayWrite(state, &modes));
  PetscReal *evolved = modes + grid->modes;
  PetscCall(SGNGridForwardVector(grid, u, evolved));
  PetscCall(SGNApplyG(model->water, evolved, evolved));
  PetscCall(SGNGridInverseVector(grid, evolved, model->Gu));
  if (model->water->bed->rate) PetscCall(SGNAddBedMomentum(model, 1, model->Gu, model->U));
  for (PetscInt c = 0; c < grid->box.dim && model->form == SGN_FORM_HAMILTONIAN; c++)
    for (PetscInt i = 0; i < grid->points; i++) model->U[c * grid->points + i] /= model->water->eta[i];
  PetscCall(SGNGridForward(grid, SGN_EVEN, zeta, modes));
  PetscCall(SGNGridForwardVector(grid, model->U, evolved));
  PetscCall(VecRestoreArrayWrite(state, &modes));
  if (model->dealias == SGN_DEALIAS_TWO_THIRDS)
    PetscCall(ForEachComponent(model, SGNModesTruncate, grid->box.dim + 1, state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FailForDepth(SGNModel model)
{
  char place[SGN_PLACE_SIZE];
  PetscReal least;

  PetscFunctionBegin;
  PetscCall(SGNGridLocateLeast(model->grid, model->water->eta, &least, place));
  PetscCheck(isfinite(least), model->grid->comm, PETSC_ERR_NOT_CONVERGED,
             "The solution blew up at t = %.6g: it is not finite at %s; %s", model->time, place, model->advice);
  SETERRQ(model->grid->comm, PETSC_ERR_NOT_CONVERGED,
          "The water ran dry or the solution blew up at t = %.6g: the depth is %.3g at %s; %s", model->time, least,
          place, model->advice);
}

static PetscErrorCode FailForSolver(SGNModel model, KSPConvergedReason reason)
{
  char place[SGN_PLACE_SIZE];
  PetscReal least;
  PetscInt iterations;
  KSPType type;

  PetscFunctionBegin;
  PetscCall(KSPGetType(model->constraint->ksp, &type));
  const PetscBool cg = (PetscBool)!strcmp(type, KSPCG);
  const char *advice = cg ? model->advice : "try -ksp_type cg";
  PetscCall(KSPGetIterationNumber(model->constraint->ksp, &iterations));
  PetscCall(SGNGridLocateLeast(model->grid, model->water->eta, &least, place));
  SETERRQ(model->grid->comm, PETSC_ERR_NOT_CONVERGED,
          "%s%s failed at t = %.6g (%s after %" PetscInt_FMT " iterations; the least depth is %.3g, at %s); %s",
          cg ? "CG" : "-ksp_type ", cg ? "" : type, model->time, KSPConvergedReasons[reason], iterations, least, place,
          reason == KSP_DIVERGED_ITS ? "try a larger -ksp_max_it or -ksp_rtol, or the other -sgn_constraint" : advice);
}

static PetscErrorCode FindVelocity(SGNModel model)
{
  KSPConvergedReason reason;
  const PetscReal *modes;

  PetscFunctionBegin;
  if (model->carried) {
    PetscCall(VecGetArrayRead(model->carried, &modes));
    PetscCall(SGNVelocityOnGrid(model->water, modes, model->u, model->w));
    PetscCall(VecRestoreArrayRead(model->carried, &modes));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SGNConstraintSolve(model->constraint, model->Gu, model->u, model->w));
  PetscCall(KSPGetConvergedReason(model->constraint->ksp, &reason));
  if (reason < 0) PetscCall(FailForSolver(model, reason));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNModelUpdate(SGNModel model, PetscReal time, Vec state)
{
  const SGNVecVersion version = SGNVecGetVersion(state);
  SGNBed bed = model->water->bed;

  PetscFunctionBegin;
  model->time = time;
  PetscCall(SGNBedSetTime(bed, time));
  if (version.id == model->state_version.id && version.state == model->state_version.state &&
      bed->version == model->bed_version)
    PetscFunctionReturn(PETSC_SUCCESS);
  SGNModelForget(model);
  PetscCall(SGNModelLoad(model, state));
  if (!(model->water->eta_min > 0)) PetscCall(FailForDepth(model));
  if (bed->rate) PetscCall(SGNAddBedMomentum(model, -1, model->U, model->Gu));
  PetscCall(FindVelocity(model));
  model->state_version = version;
  model->bed_version = bed->version;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNModelForget(SGNModel model)
{
  model->state_version = (SGNVecVersion){0, 0};
}

void SGNModelCarry(SGNModel model, Vec velocity)
{
  if (velocity || model->carried) SGNModelForget(model);
  model->carried = velocity;
}

/* (a_d - 1) (g / 3) (eta |grad zeta|^2 - div(eta^2 grad zeta)), the derivative by eta of the energy that a_d adds */
static void DispersiveKernel(const void *context, const SGNBlock *block)
{
  SGNModel model = *(const SGNModel *)context;
  const PetscReal weight = (model->water->dispersion - 1) * model->gravity / 3;
  const PetscReal *eta = model->water->eta + block->first, *zx = block->in[0], *zy = block->in[1];
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2];

  SGN_FOR_POINTS (i, block) {
    const PetscReal slope_x = zx[i], slope_y = zy[i], factor = weight * eta[i];

    x[i] = -factor * eta[i] * slope_x;
    y[i] = -factor * eta[i] * slope_y;
    local[i] = factor * (slope_x * slope_x + slope_y * slope_y);
  }
}

PetscErrorCode SGNModelRate(SGNModel model, PetscReal time, Vec state, Vec rate)
{
  PetscReal *modes, *dispersive = model->water->dispersion > 1 ? model->scratch : NULL;

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_RATE));
  PetscCall(SGNModelUpdate(model, time, state));
  PetscCall(SGNSourcesPrepare(model));
  if (model->water->dispersion > 1)
    PetscCall(SGNGridFlux(model->grid, (SGNFlux){SGN_FLUX_BOTH, .p = model->zeta, .result = dispersive},
                          DispersiveKernel, &model));
  PetscCall(VecGetArrayWrite(rate, &modes));
  if (model->form == SGN_FORM_HAMILTONIAN) PetscCall(SGNHamiltonianRate(model, dispersive, modes));
  else PetscCall(SGNMomentumRate(model, dispersive, modes));
  PetscCall(VecRestoreArrayWrite(rate, &modes));
  PetscCall(SGNEventEnd(SGN_EVENT_RATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}
