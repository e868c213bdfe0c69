#include "model/tank.h"

#include "model/tank/damping.h"
#include "model/tank/friction.h"
#include "model/tank/shelf.h"
#include "terms/wavemaker/wavemaker.h"

#include <petscviewer.h>

const SGNOption SGNTankOptions[] = {
    {"-sgn_sponge_x", SGN_OPTION_VALUE, "left,right", "0,0", "widths of the absorbing layers at the ends of x"},
    {"-sgn_sponge_y", SGN_OPTION_VALUE, "low,high", "0,0", "widths of the absorbing layers at the ends of y"},
    {"-sgn_manning", SGN_OPTION_VALUE, "n", "0", "Manning's coefficient of bed friction"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL},
};

struct _n_SGNTank {
  const SGNBox *box;
  SGNSponges sponges;
  SGNWavemaker maker; /* or NULL */
  SGNDamping damping;
  PetscReal manning, friction; /* n and g n^2 */
  SGNTankScales scales;
};

static PetscErrorCode SetUpDamping(SGNTank tank, SGNMedium medium, PetscReal gravity, const PetscReal shelf[])
{
  PetscReal has_shelf = shelf ? 1 : 0; /* a rank with no rows may have no array */

  PetscFunctionBegin;
  PetscCall(SGNReduce(medium->grid->comm, MPI_MAX, 1, &has_shelf));
  if (!SGNSpongesExist(&tank->sponges) && !tank->maker && has_shelf == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNDampingCreate(medium->grid, &tank->damping));
  SGNSpongesAddRate(&tank->sponges, medium, tank->damping.rate);
  if (tank->maker) SGNWavemakerAddRate(tank->maker, tank->damping.rate);
  if (has_shelf > 0) PetscCall(SGNShelfAddRate(medium, gravity, shelf, tank->damping.rate));
  PetscCall(SGNDampingFinish(&tank->damping));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTankCreate(SGNSettings settings, SGNMedium medium, PetscReal gravity, const PetscReal shelf[],
                             const SGNWaveRecord *record, SGNTank *tank)
{
  SGNTank self;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *tank = self;
  self->box = &medium->grid->box;
  PetscCall(SGNSettingsReal(settings, "-sgn_manning", SGN_NOT_NEGATIVE, &self->manning, NULL));
  self->friction = gravity * self->manning * self->manning;
  PetscCall(SGNSpongesRead(settings, self->box, gravity, &self->sponges));
  PetscCall(SGNWavemakerCreate(settings, medium, &self->sponges, record, &self->maker));
  PetscCall(SetUpDamping(self, medium, gravity, shelf));
  if (self->maker) self->scales = SGNWavemakerGetScales(self->maker);
  /* Friction is stiffest in the shallowest water; allow for a Froude number of 1/2 there. */
  self->scales.damping = self->damping.greatest +
                         SGNFrictionRate(self->friction, sqrt(gravity * medium->depth_min) / 2, medium->depth_min);
  if (self->scales.damping == 0) PetscCall(SGNTankDestroy(tank));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTankDestroy(SGNTank *tank)
{
  PetscFunctionBegin;
  if (!*tank) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNWavemakerDestroy(&(*tank)->maker));
  PetscCall(SGNDampingDestroy(&(*tank)->damping));
  PetscCall(PetscFree(*tank));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AddSources(void *context, const SGNSourceBlock *block)
{
  SGNTank tank = context;

  if (tank->damping.greatest > 0) SGNDampingAdd(&tank->damping, block);
  if (tank->maker) SGNWavemakerAdd(tank->maker, block);
  if (tank->friction > 0) SGNFrictionAdd(tank->friction, tank->box, block);
}

SGNSource SGNTankSource(SGNTank tank)
{
  return (SGNSource){tank ? AddSources : NULL, tank};
}

SGNTankScales SGNTankGetScales(SGNTank tank)
{
  return tank ? tank->scales : (SGNTankScales){0, 0, 0};
}

PetscErrorCode SGNTankView(SGNTank tank, PetscViewer viewer)
{
  PetscFunctionBegin;
  if (!tank) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSpongesView(&tank->sponges, viewer));
  if (tank->maker) PetscCall(SGNWavemakerView(tank->maker, viewer));
  if (tank->friction > 0)
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s Manning's n = %.6g\n", "friction", tank->manning));
  PetscFunctionReturn(PETSC_SUCCESS);
}
