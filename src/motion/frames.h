/* A source that is given as fields at some times, and is linear in time between them. It is as the first before them
 * and as the last after them, and jumps where a time is repeated. Every call is collective. */
#ifndef SGN_FRAMES_H
#define SGN_FRAMES_H

#include "motion/part.h"

/* Makes the part such a source, with fields of zeros at these times, which do not descend. name is for messages. */
PetscErrorCode SGNFramesCreate(SGNPart part, const char name[], PetscInt count, const PetscReal times[]);

PetscReal *SGNFramesField(SGNPart part, PetscInt index);

/* Once the fields are filled. Appends their range and times to the part's text, and warns of what looks amiss. size is
 * the greatest uplift or subsidence. filtered sends the motion between the jumps through Kajiura's filter too. */
PetscErrorCode SGNFramesFinish(SGNPart part, PetscBool filtered, PetscReal *size);

#endif
