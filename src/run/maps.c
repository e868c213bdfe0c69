#include "run/maps.h"

#include "run/schedule.h"

/* Between steps more unequal than this, a parabola would magnify the solution's errors. */
static const PetscReal greatest_step_ratio = 10;

PetscErrorCode SGNMapsCreate(const PetscReal window[2], PetscInt points, SGNMaps *maps)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(maps));
  **maps = (struct _n_SGNMaps){.window = {window[0], window[1]}, .times = {-1, -1}, .points = points};
  for (int i = 0; i < SGN_MAP_FIELDS; i++) PetscCall(PetscCalloc1(points, &(*maps)->fields[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMapsDestroy(SGNMaps *maps)
{
  PetscFunctionBegin;
  if (!*maps) PetscFunctionReturn(PETSC_SUCCESS);
  for (int i = 0; i < SGN_MAP_FIELDS; i++) PetscCall(PetscFree((*maps)->fields[i]));
  PetscCall(PetscFree(*maps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal SGNMapsNextEdge(SGNMaps maps, PetscReal time)
{
  for (int edge = 0; maps && edge < 2; edge++)
    if (!SGNTimeReached(time, maps->window[edge])) return maps->window[edge];
  return PETSC_MAX_REAL;
}

PetscBool SGNMapsWant(SGNMaps maps, PetscReal time)
{
  return (PetscBool)(maps && time > maps->times[1] && SGNTimeReached(time, maps->window[0]) &&
                     (time <= maps->window[1] || SGNTimeReached(maps->window[1], time)));
}

/* A crest or a trough seldom falls on a step: at 20 steps a period the steps alone miss up to 1.2% of it. So where
 * the middle of three surfaces is an extreme, take the vertex z - b^2 / (4 a) of the parabola z + b t + a t^2. */
void SGNMapsAdd(SGNMaps maps, PetscReal time, const PetscReal zeta[])
{
  PetscReal *restrict highest = maps->fields[SGN_MAP_HIGHEST], *restrict lowest = maps->fields[SGN_MAP_LOWEST];
  PetscReal *restrict older = maps->fields[SGN_MAP_OLDER], *restrict newer = maps->fields[SGN_MAP_NEWER];
  const PetscReal before = maps->times[1] - maps->times[0], after = time - maps->times[1];
  const PetscBool fit =
      (PetscBool)(maps->times[0] >= 0 && before < greatest_step_ratio * after && after < greatest_step_ratio * before);
  const PetscReal by_before = fit ? 1 / before : 0, by_after = fit ? 1 / after : 0,
                  by_both = fit ? 1 / (before + after) : 0;

  if (!SGNMapsHaveBegun(maps))
    for (PetscInt i = 0; i < maps->points; i++) highest[i] = lowest[i] = zeta[i];
#pragma omp simd
  for (PetscInt i = 0; i < maps->points; i++) {
    const PetscReal rise = (newer[i] - older[i]) * by_before, next_rise = (zeta[i] - newer[i]) * by_after;
    const PetscReal a = (next_rise - rise) * by_both, b = rise + a * before;
    const PetscReal vertex = rise * next_rise <= 0 && a != 0 ? newer[i] - b * b / (4 * a) : zeta[i];

    highest[i] = PetscMax(highest[i], PetscMax(vertex, zeta[i]));
    lowest[i] = PetscMin(lowest[i], PetscMin(vertex, zeta[i]));
    older[i] = newer[i];
    newer[i] = zeta[i];
  }
  maps->times[0] = maps->times[1];
  maps->times[1] = time;
}
