/* The past levels of a multistep scheme, evenly spaced in time. */
#ifndef SGN_HISTORY_H
#define SGN_HISTORY_H

#include "steppers/multistep.h"

enum { SGN_MAX_SLOTS = 4, SGN_MAX_HISTORY = 1 + SGN_MAX_SLOTS * SGN_MAX_ORDER };

typedef struct {
  PetscInt order;
  PetscInt slots, state_slots;             /* the first slots hold states or rates, and the rest vectors like carried */
  PetscInt levels;                         /* that are past and valid: order - 1 once started */
  PetscReal time, spacing;                 /* of the present level; between levels */
  Vec level[SGN_MAX_SLOTS][SGN_MAX_ORDER]; /* [slot][steps back]; a step fills [0] */
  Vec carried;                             /* a linearly implicit scheme's present velocity, once levels > 0 */
  Vec *work;                               /* three states, for the RK4 steps that start the scheme */
} SGNHistory;

/* The TS can then be asked for its history. */
PetscErrorCode SGNHistorySetUp(TS ts, PetscInt slots, PetscInt state_slots, SGNHistory *history);
PetscErrorCode SGNHistoryReset(TS ts, SGNHistory *history);

/* NULL for a one-step scheme. */
PetscErrorCode SGNHistoryOf(TS ts, SGNHistory **history);

/* The vectors that a restart needs. */
typedef struct {
  Vec modes;
  PetscInt components;
} SGNLevel;
PetscInt SGNHistoryList(const SGNHistory *history, PetscInt dim, SGNLevel list[SGN_MAX_HISTORY]);

/* Whether the past allows the TS's next step to be a multistep one. If it is of no use, it is forgotten. */
PetscBool SGNHistoryReady(TS ts, SGNHistory *history);

/* Once the present level is filled: interpolates the past to the TS's step, if that has changed. */
PetscErrorCode SGNHistoryRespace(TS ts, SGNHistory *history);

/* An RK4 step, whose first rate is in the present level of the given slot. */
PetscErrorCode SGNHistoryStartStep(TS ts, SGNHistory *history, PetscInt slot);

/* sum += scale * the combination of a slot's levels with a table's coefficients, oldest first. */
PetscErrorCode SGNHistoryAdd(SGNHistory *history, PetscInt slot, PetscReal scale, const PetscReal coefficients[],
                             Vec sum);

/* Ends a step: the present becomes the past, and the TS's time moves on. */
PetscErrorCode SGNHistoryAdvance(TS ts, SGNHistory *history);

#endif
