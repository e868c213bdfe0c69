/* The events that -log_view shows. */
#ifndef SGN_EVENTS_H
#define SGN_EVENTS_H

#include "base/base.h"

typedef enum {
  SGN_EVENT_G,
  SGN_EVENT_A,
  SGN_EVENT_S,
  SGN_EVENT_Q,
  SGN_EVENT_RATE,
  SGN_EVENT_GUESS,
  SGN_EVENT_TRANSFORM, /* FFTW's execution and nothing else */
  SGN_EVENT_EXCHANGE,
  SGN_EVENT_COUNT
} SGNEvent;

extern PetscLogEvent SGNEvents[SGN_EVENT_COUNT];

/* May be called any number of times. */
PetscErrorCode SGNEventsRegister(void);

#define SGNEventBegin(event) PetscLogEventBegin(SGNEvents[event], 0, 0, 0, 0)
#define SGNEventEnd(event) PetscLogEventEnd(SGNEvents[event], 0, 0, 0, 0)

#endif
