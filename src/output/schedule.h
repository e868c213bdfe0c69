/* The times at which something is written: the multiples of an interval. */
#ifndef SGN_SCHEDULE_H
#define SGN_SCHEDULE_H

#include "base/base.h"

typedef struct {
  PetscReal interval; /* 0 if there is none */
  PetscReal next;     /* the first multiple after the present time; PETSC_MAX_REAL if there is none */
  PetscReal last;     /* when it was last written; negative if never */
} SGNSchedule;

#define SGN_NO_SCHEDULE ((SGNSchedule){0, PETSC_MAX_REAL, -1})

/* The latest time that counts as this one. 3 * 0.1 and 0.3 differ by round-off, and must not get a record each. */
static inline PetscReal SGNTimeEnd(PetscReal time)
{
  return time * (1 + 1e-11);
}

static inline PetscBool SGNTimeReached(PetscReal time, PetscReal mark)
{
  return (PetscBool)(SGNTimeEnd(time) >= mark);
}

/* Moves on to the first multiple after this time. */
static inline void SGNSchedulePass(SGNSchedule *schedule, PetscReal time)
{
  if (schedule->interval <= 0) return;
  const PetscReal passed = floor(SGNTimeEnd(time) / schedule->interval);

  schedule->next = (passed + 1) * schedule->interval;
  if (SGNTimeReached(time, schedule->next)) schedule->next = (passed + 2) * schedule->interval;
}

#endif
