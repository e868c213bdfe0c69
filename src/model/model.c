#include "model/model.h"

#include "base/arrays.h"
#include "base/events.h"

const char *const SGNForms[] = {"hamiltonian", "momentum", NULL};
const char *const SGNDealiasings[] = {"two_thirds", "filter", "none", NULL};

PetscErrorCode SGNModelCreate(SGNSettings settings, const SGNDiscretisation *discretisation, SGNConstraint constraint,
                              PetscReal gravity, SGNModel *result)
{
  SGNGrid grid = constraint->water->grid;
  SGNModel model;

  PetscFunctionBegin;
  PetscCall(PetscNew(&model));
  *result = model;
  *model = (struct _n_SGNModel){.settings = settings,
                                .grid = grid,
                                .water = constraint->water,
                                .constraint = constraint,
                                .discretisation = discretisation,
                                .gravity = gravity,
                                .advice = "try a smaller -ts_dt"};
  PetscReal **const scalars[] = {&model->zeta, &model->w, &model->scratch};
  for (int i = 0; i < 3; i++) PetscCall(SGNArrayCreate((size_t)grid->points, scalars[i]));
  PetscCall(SGNArrayCreate((size_t)grid->box.dim * grid->points, &model->u));
  PetscCall(discretisation->create(model));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNModelDestroy(SGNModel *model)
{
  SGNModel m = *model;

  PetscFunctionBegin;
  if (!m) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSourcesDestroy(m));
  PetscCall(m->discretisation->destroy(m));
  PetscReal **const arrays[] = {&m->zeta, &m->w, &m->scratch, &m->u};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) SGNArrayDestroy(arrays[i]);
  PetscCall(PetscFree(*model));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNModelFailForDepth(SGNModel model)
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

PetscErrorCode SGNModelCheckSolve(SGNModel model)
{
  KSPConvergedReason reason;
  char place[SGN_PLACE_SIZE];
  PetscReal least;
  PetscInt iterations;
  KSPType type;

  PetscFunctionBegin;
  PetscCall(KSPGetConvergedReason(model->constraint->ksp, &reason));
  if (reason >= 0) PetscFunctionReturn(PETSC_SUCCESS);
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
  PetscCall(model->discretisation->load(model, state));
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

PetscErrorCode SGNModelRate(SGNModel model, PetscReal time, Vec state, Vec rate)
{
  PetscReal *values;

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_RATE));
  PetscCall(SGNModelUpdate(model, time, state));
  PetscCall(SGNSourcesPrepare(model));
  PetscCall(VecGetArrayWrite(rate, &values));
  PetscCall(model->discretisation->rate(model, values));
  PetscCall(VecRestoreArrayWrite(rate, &values));
  PetscCall(SGNEventEnd(SGN_EVENT_RATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNModelInvariants(SGNModel model, PetscReal *mass, PetscReal momentum[2], PetscReal *energy)
{
  PetscReal sums[4];

  PetscFunctionBegin;
  PetscCall(model->discretisation->invariants(model, sums));
  PetscCall(SGNReduce(model->grid->comm, MPI_SUM, 4, sums));
  PetscCheck(isfinite(sums[3]), model->grid->comm, PETSC_ERR_NOT_CONVERGED,
             "The solution blew up at t = %.6g: its energy is not finite; %s", model->time, model->advice);
  *mass = model->grid->cell * sums[0];
  momentum[0] = model->grid->cell * sums[1];
  momentum[1] = model->grid->cell * sums[2];
  *energy = model->grid->cell * sums[3] / 2;
  PetscFunctionReturn(PETSC_SUCCESS);
}
