#include "model/rates.h"

PetscErrorCode SGNSourcesAppend(SGNModel model, const SGNSourceType *type)
{
  SGNSource *last = &model->sources;

  PetscFunctionBegin;
  while (*last) last = &(*last)->next;
  PetscCall(PetscNew(last));
  (*last)->type = type;
  PetscCall(type->create(model, &(*last)->self)); /* it is in the list already, to be destroyed after a refusal */
  if (!(*last)->self) PetscCall(PetscFree(*last));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSourcesDestroy(SGNModel model)
{
  PetscFunctionBegin;
  while (model->sources) {
    SGNSource source = model->sources;

    model->sources = source->next;
    if (source->self) PetscCall(source->type->destroy(source->self));
    PetscCall(PetscFree(source));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSourcesAddInitial(SGNModel model, PetscReal zeta[], PetscReal u[])
{
  PetscFunctionBegin;
  for (SGNSource s = model->sources; s; s = s->next)
    if (s->type->add_initial) PetscCall(s->type->add_initial(s->self, zeta, u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSourcesPrepare(SGNModel model)
{
  PetscFunctionBegin;
  for (SGNSource s = model->sources; s; s = s->next)
    if (s->type->prepare) PetscCall(s->type->prepare(s->self, model));
  PetscFunctionReturn(PETSC_SUCCESS);
}

SGNPair SGNSourcesAdd(SGNModel model, const SGNBlock *block, PetscReal mass[], PetscReal *const force[2])
{
  const PetscInt first = block->first, n = model->grid->box.n[0];
  const SGNPair u = SGNPairFrom(model->grid, model->u, first), U = SGNPairFrom(model->grid, model->U, first);
  const PetscReal *eta = model->water->eta + first;
  PetscReal *Vx = model->block_V, *Vy = model->block_V + block->count;
  const SGNSourceBlock rows = {.time = model->time,
                               .first_row = first / n,
                               .rows = block->count / n,
                               .first = first,
                               .count = block->count,
                               .eta = eta,
                               .zeta = model->zeta + first,
                               .u = {u.x, u.y},
                               .V = {Vx, Vy},
                               .mass = mass,
                               .force = {force[0], force[1]},
                               .greatest_drag = INFINITY};

  SGN_FOR_POINTS (i, block) {
    const PetscReal per_eta = 1 / eta[i];

    Vx[i] = per_eta * U.x[i];
    Vy[i] = per_eta * U.y[i];
    mass[i] = 0;
  }
  for (SGNSource s = model->sources; s; s = s->next) s->type->add(s->self, &rows);
  return (SGNPair){Vx, Vy};
}

PetscErrorCode SGNSourcesEndStep(SGNModel model, PetscReal time, PetscReal step, Vec state)
{
  PetscFunctionBegin;
  for (SGNSource s = model->sources; s; s = s->next) {
    if (!s->type->end_step) continue;
    PetscCall(SGNModelUpdate(model, time, state));
    PetscCall(s->type->end_step(s->self, model, step));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNSourcesGetDamping(SGNModel model, PetscReal rate[])
{
  memset(rate, 0, sizeof *rate * (size_t)model->grid->points);
  for (SGNSource s = model->sources; s; s = s->next)
    if (s->type->add_damping) s->type->add_damping(s->self, model, rate);
}

SGNSourceScales SGNSourcesGetScales(SGNModel model)
{
  SGNSourceScales all = {0, 0, 0};

  for (SGNSource s = model->sources; s; s = s->next) {
    if (!s->type->scales) continue;
    const SGNSourceScales one = s->type->scales(s->self);

    all.damping = PetscMax(all.damping, one.damping);
    all.frequency = PetscMax(all.frequency, one.frequency);
    all.amplitude = PetscMax(all.amplitude, one.amplitude);
  }
  return all;
}

PetscErrorCode SGNSourcesView(SGNModel model, PetscViewer viewer)
{
  PetscFunctionBegin;
  for (SGNSource s = model->sources; s; s = s->next)
    if (s->type->view) PetscCall(s->type->view(s->self, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
