#include "output/maps.h"

#include "output/schedule.h"

static SGNRunningFields *Find(SGNMaps maps, const SGNAccumulator *accumulator)
{
  for (int i = 0; i < maps->count; i++)
    if (maps->running[i].accumulator == accumulator) return &maps->running[i];
  return NULL;
}

PetscErrorCode SGNMapsCreate(const PetscReal window[2], const SGNQuantity *const quantities[], PetscInt points,
                             SGNMaps *maps)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(maps));
  **maps = (struct _n_SGNMaps){.window = {window[0], window[1]}, .times = {-1, -1}};
  for (; *quantities; quantities++) {
    const SGNAccumulator *accumulator = (*quantities)->accumulator;

    if (!accumulator || Find(*maps, accumulator)) continue;
    SGNRunningFields *running = &(*maps)->running[(*maps)->count++];
    running->accumulator = accumulator;
    for (int k = 0; k < SGN_MOST_RUNNING_FIELDS && accumulator->names[k]; k++)
      PetscCall(PetscCalloc1(points, &running->fields[k]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMapsDestroy(SGNMaps *maps)
{
  PetscFunctionBegin;
  for (int i = 0; *maps && i < (*maps)->count; i++)
    for (int k = 0; k < SGN_MOST_RUNNING_FIELDS; k++) PetscCall(PetscFree((*maps)->running[i].fields[k]));
  PetscCall(PetscFree(*maps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNMapsNextEdge(SGNMaps maps, PetscReal time)
{
  for (int edge = 0; maps && edge < 2; edge++)
    if (!SGNTimeReached(time, maps->window[edge])) return maps->window[edge];
  return PETSC_MAX_REAL;
}

PetscErrorCode SGNMapsAdd(SGNMaps maps, PetscReal time, SGNSample sample)
{
  PetscFunctionBegin;
  if (!maps || time <= maps->times[1] || !SGNTimeReached(time, maps->window[0]) ||
      (time > maps->window[1] && !SGNTimeReached(maps->window[1], time)))
    PetscFunctionReturn(PETSC_SUCCESS);
  for (int i = 0; i < maps->count; i++) {
    sample.running = maps->running[i].fields;
    PetscCall(maps->running[i].accumulator->add(&sample, (PetscReal[]){maps->times[0], maps->times[1], time}));
  }
  maps->times[0] = maps->times[1];
  maps->times[1] = time;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNQuantityGet(const SGNQuantity *quantity, SGNMaps maps, SGNSample sample)
{
  const SGNRunningFields *running = SGNMapsHaveBegun(maps) ? Find(maps, quantity->accumulator) : NULL;

  sample.running = running && !running->lost ? running->fields : NULL;
  if (!quantity->accumulator || sample.running) return quantity->get(&sample, quantity->which);
  for (PetscInt i = 0; i <= sample.grid->points; i++) sample.values[i] = NAN;
  return PETSC_SUCCESS;
}
