/* The wavemaker as a source term: the relaxation of its zone, and the forcing that raises the waves against it. */
#include "problem/wave_file.h"
#include "terms/relaxation.h"
#include "terms/wavemaker/wavemaker.h"

typedef struct {
  SGNRelaxation relaxation;
  SGNWavemaker maker;
} Source;

static PetscErrorCode CreateMaker(SGNModel model, SGNWavemaker *maker)
{
  PetscReal *time = NULL, *zeta = NULL;
  SGNSponges sponges;
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSpongesRead(model->settings, &model->grid->box, model->gravity, &sponges));
  PetscCall(SGNWaveFileRead(model->settings, &count, &time, &zeta));
  const PetscErrorCode code =
      SGNWavemakerCreate(model->settings, model->water, &sponges, &(SGNWaveRecord){count, time, zeta}, maker);
  PetscCall(PetscFree(time));
  PetscCall(PetscFree(zeta));
  PetscFunctionReturn(code);
}

static PetscErrorCode Create(SGNModel model, void **self)
{
  Source *source;

  PetscFunctionBegin;
  PetscCall(PetscNew(&source));
  *self = source;
  PetscCall(CreateMaker(model, &source->maker));
  if (!source->maker) PetscFunctionReturn(PetscFree(*self));
  PetscCall(PetscArrayzero(model->scratch, model->grid->points));
  SGNWavemakerAddRate(source->maker, model->scratch);
  PetscCall(SGNRelaxationSetUp(model->water, model->scratch, &source->relaxation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(void *self)
{
  PetscFunctionBegin;
  PetscCall(SGNWavemakerDestroy(&((Source *)self)->maker));
  PetscCall(SGNRelaxationDestroy(self));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Add(void *self, const SGNSourceBlock *block)
{
  SGNRelaxationAdd(self, block);
  SGNWavemakerAdd(((Source *)self)->maker, block);
}

static PetscErrorCode AddInitial(void *self, PetscReal zeta[], PetscReal u[])
{
  return SGNWavemakerAddInitial(((Source *)self)->maker, zeta, u);
}

static SGNSourceScales Scales(void *self)
{
  return SGNWavemakerGetScales(((Source *)self)->maker);
}

static PetscErrorCode View(void *self, PetscViewer viewer)
{
  return SGNWavemakerView(((Source *)self)->maker, viewer);
}

const SGNSourceType SGNWavemakerSource = {.title = "The wavemaker",
                                          .options = SGNWavemakerOptions,
                                          .create = Create,
                                          .destroy = Destroy,
                                          .add_initial = AddInitial,
                                          .add = Add,
                                          .add_damping = SGNRelaxationAddDamping,
                                          .scales = Scales,
                                          .view = View};
