/* The paper's discretisation: Fourier collocation. A state is a Vec of modes: those of zeta, then those of the dim
 * components of V = G u / eta (the Hamiltonian form) or of U = G u (the momentum form). */
#include "base/arrays.h"
#include "constraint/velocity/G.h"
#include "model/rates.h"
#include "spectral/modes.h"

/* The share of the surface that the two-thirds rule may always cut off. */
static const PetscReal HARMLESS_CUT = 1e-3;

static PetscErrorCode Create(SGNModel model)
{
  SGNGrid grid = model->grid;
  const size_t n = (size_t)grid->points, vector = n * grid->box.dim;
  PetscInt form = SGN_FORM_HAMILTONIAN, dealias = SGN_DEALIAS_TWO_THIRDS;

  PetscFunctionBegin;
  PetscCall(SGNSettingsChoice(model->settings, "-sgn_form", SGNForms, &form, NULL));
  PetscCall(SGNSettingsChoice(model->settings, "-sgn_dealias", SGNDealiasings, &dealias, NULL));
  SGNRequire(form == SGN_FORM_HAMILTONIAN || !model->water->bed->rate, grid->comm,
             "-sgn_form momentum cannot serve a bed that moves; leave it out");
  model->form = (SGNForm)form;
  model->dealias = (SGNDealias)dealias;
  PetscCall(SGNArrayCreate(n, &model->vorticity));
  PetscCall(SGNArrayCreate(vector, &model->U));
  model->Gu = model->U;
  if (model->water->bed->rate) {
    PetscCall(SGNArrayCreate(vector, &model->Gu));
    PetscCall(SGNArrayCreate(n, &model->bed_work));
  }
  PetscCall(SGNArrayCreate(2 * n, &model->block_V));
  PetscCall(SGNArrayCreate(form == SGN_FORM_MOMENTUM ? 3 * (size_t)grid->modes : 0, &model->work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(SGNModel model)
{
  PetscReal **const arrays[] = {&model->vorticity, &model->U, &model->block_V, &model->work, &model->bed_work};

  if (model->Gu != model->U) SGNArrayDestroy(&model->Gu);
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) SGNArrayDestroy(arrays[i]);
  return PETSC_SUCCESS;
}

static PetscErrorCode CreateState(SGNModel model, Vec *state)
{
  return SGNGridCreateModes(model->grid, model->grid->box.dim + 1, state);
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

/* -sgn_accuracy takes the filter, which costs more, on a grid so coarse that the two-thirds rule would cut into the
 * initial surface. modes is work space. */
static PetscErrorCode ChooseDealiasing(SGNModel model, const PetscReal zeta[], PetscReal modes[])
{
  SGNGrid grid = model->grid;
  const PetscReal accuracy = model->constraint->accuracy;
  PetscReal squares[2];
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(NULL, model->settings->prefix, "-sgn_dealias", &given));
  if (given || accuracy == 0 || model->constraint->solves > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGridForward(grid, SGN_EVEN, zeta, modes));
  squares[0] = SGNDot(grid->modes, modes, modes);
  SGNModesTruncate(grid, SGN_EVEN, modes);
  squares[1] = SGNDot(grid->modes, modes, modes);
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 2, squares));
  if (squares[0] - squares[1] > PetscSqr(PetscMax(accuracy, HARMLESS_CUT)) * squares[0])
    model->dealias = SGN_DEALIAS_FILTER;
  PetscCall(SGNSettingsRecord(model->settings, "-sgn_dealias", SGNDealiasings[model->dealias]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormState(SGNModel model, const PetscReal zeta[], const PetscReal u[], Vec state)
{
  SGNGrid grid = model->grid;
  PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(SGNConstraintSetSurface(model->constraint, zeta));
  PetscCall(VecGetArrayWrite(state, &modes));
  PetscCall(ChooseDealiasing(model, zeta, modes));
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

static PetscErrorCode Load(SGNModel model, Vec state)
{
  const PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(SGNLoadGridValues(model, state));
  if (!(model->water->eta_min > 0)) PetscCall(SGNModelFailForDepth(model));
  if (model->water->bed->rate) PetscCall(SGNAddBedMomentum(model, -1, model->U, model->Gu));
  if (model->carried) {
    PetscCall(VecGetArrayRead(model->carried, &modes));
    PetscCall(SGNVelocityOnGrid(model->water, modes, model->u, model->w));
    PetscCall(VecRestoreArrayRead(model->carried, &modes));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SGNConstraintSolve(model->constraint, model->Gu, model->u, model->w));
  PetscCall(SGNModelCheckSolve(model));
  PetscFunctionReturn(PETSC_SUCCESS);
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

static PetscErrorCode Rate(SGNModel model, PetscReal rate[])
{
  PetscReal *dispersive = model->water->dispersion > 1 ? model->scratch : NULL;

  PetscFunctionBegin;
  if (model->water->dispersion > 1)
    PetscCall(SGNGridFlux(model->grid, (SGNFlux){SGN_FLUX_BOTH, .p = model->zeta, .result = dispersive},
                          DispersiveKernel, &model));
  PetscCall((model->form == SGN_FORM_HAMILTONIAN ? SGNHamiltonianRate : SGNMomentumRate)(model, dispersive, rate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetField(SGNModel model, Vec state, PetscInt index, PetscReal field[])
{
  const PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(state, &modes));
  PetscCall(SGNGridInverse(model->grid, SGNStateParity(index), modes + (size_t)index * model->grid->modes, field));
  PetscCall(VecRestoreArrayRead(state, &modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetField(SGNModel model, Vec state, PetscInt index, const PetscReal field[])
{
  PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(VecGetArray(state, &modes));
  PetscCall(SGNGridForward(model->grid, SGNStateParity(index), field, modes + (size_t)index * model->grid->modes));
  PetscCall(VecRestoreArray(state, &modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNDiscretisation SGNSpectralDiscretisation = {.create = Create,
                                                     .destroy = Destroy,
                                                     .create_state = CreateState,
                                                     .form_state = FormState,
                                                     .load = Load,
                                                     .rate = Rate,
                                                     .invariants = SGNSpectralInvariants,
                                                     .get_field = GetField,
                                                     .set_field = SetField};
