/* Manning's bed friction: V_t -= g n^2 |u| u / eta^(4/3). */
#include "terms/friction.h"

#include "model/model.h"

static const SGNOption options[] = {
    {"-sgn_manning", SGN_OPTION_VALUE, "n", "0", "Manning's coefficient of bed friction"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

typedef struct {
  PetscReal n, g_n2;
  PetscReal greatest_damping;
} Friction;

/* The rate at which friction damps a disturbance of a flow of this speed and depth. */
static PetscReal Damping(const Friction *friction, PetscReal speed, PetscReal eta)
{
  return 2 * friction->g_n2 * speed * SGNInverseFourThirds(eta);
}

static PetscErrorCode Create(SGNModel model, void **self)
{
  const PetscReal shallowest = model->water->bed->depth_min;
  const PetscBool masked = (PetscBool)(model->water->masks != NULL);
  PetscReal n = 0;
  Friction *friction;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(model->settings, "-sgn_manning", SGN_NOT_NEGATIVE, &n, NULL));
  if (n == 0) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire((masked || shallowest > 1e-20) && model->water->eta_max > 1e-20 && model->water->eta_max < 1e20,
             model->grid->comm, "-sgn_manning needs depths between 1e-20 and 1e20; use other units");
  PetscCall(PetscNew(&friction));
  *self = friction;
  *friction = (Friction){.n = n, .g_n2 = model->gravity * n * n};
  /* Friction is stiffest in the shallowest water; allow for a Froude number of 1/2 there. Films cut their drag. */
  if (!masked) friction->greatest_damping = Damping(friction, sqrt(model->gravity * shallowest) / 2, shallowest);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(void *self)
{
  return PetscFree(self);
}

static void Add(void *self, const SGNSourceBlock *block)
{
  const PetscReal g_n2 = ((Friction *)self)->g_n2, *eta = block->eta, *u = block->u[0], *v = block->u[1];
  const PetscReal most = block->greatest_drag;
  const PetscInt count = block->count;
  PetscReal *force_x = block->force[0], *force_y = block->force[1];

#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const PetscReal full = g_n2 * SGNInverseFourThirds(eta[i]) * sqrt(u[i] * u[i] + v[i] * v[i]),
                    drag = PetscMin(full, most);

    force_x[i] -= drag * u[i];
    force_y[i] -= drag * v[i];
  }
}

static void AddDamping(void *self, SGNModel model, PetscReal rate[])
{
  const SGNPair u = SGNPairFrom(model->grid, model->u, 0);

  for (PetscInt i = 0; i < model->grid->points; i++)
    if (!model->water->masks || model->water->masks->phi[i] == 1)
      rate[i] += Damping(self, sqrt(u.x[i] * u.x[i] + u.y[i] * u.y[i]), model->water->eta[i]);
}

static SGNSourceScales Scales(void *self)
{
  return (SGNSourceScales){.damping = ((Friction *)self)->greatest_damping};
}

static PetscErrorCode View(void *self, PetscViewer viewer)
{
  return PetscViewerASCIIPrintf(viewer, "%-10s Manning's n = %.6g\n", "friction", ((Friction *)self)->n);
}

const SGNSourceType SGNFrictionSource = {.title = "Friction",
                                         .options = options,
                                         .create = Create,
                                         .destroy = Destroy,
                                         .add = Add,
                                         .add_damping = AddDamping,
                                         .scales = Scales,
                                         .view = View};
