/* One of the sources that move the bed. Every call is collective. */
#ifndef SGN_MOTION_PART_H
#define SGN_MOTION_PART_H

#include "base/random.h"
#include "base/settings.h"
#include "bed/bed.h"
#include "bed/frame.h"

/* What a source is made for. */
typedef struct {
  SGNSettings settings;
  SGNGrid grid;
  SGNBed bed;
  const SGNFrame *frame;
  PetscReal gravity, deepest;
  PetscReal start, end; /* of the run; the end may be PETSC_MAX_REAL */
  PetscReal tick;       /* about the longest stable step */
} SGNScene;

/* Times that are closer than this are the same. */
static inline PetscReal SGNSceneInstant(const SGNScene *scene, PetscReal time)
{
  return 1e-12 * (fabs(time) + scene->tick);
}

/* A step that is about to be taken, and has no break inside. */
typedef struct {
  PetscReal time, step;
  PetscReal phase; /* the radians of the motion that one step can follow */
  PetscBool moves; /* the bed does during it */
} SGNPace;

typedef struct _n_SGNPart *SGNPart;

typedef struct {
  /* Brings the part's fields to a time that is no break. */
  PetscErrorCode (*update)(SGNPart part, PetscReal time);
  /* The first break in (after, until], or INFINITY. It does not communicate. */
  PetscReal (*first_break)(SGNPart part, PetscReal after, PetscReal until);
  /* Shortens the step if the motion asks for that, and sets moves if it does. It may change the part's fields. */
  PetscErrorCode (*pace)(SGNPart part, SGNPace *pace);
  PetscErrorCode (*destroy)(SGNPart part); /* frees self */
} SGNPartOps;

enum { SGN_PART_TEXT_SIZE = 1024 };

struct _n_SGNPart {
  const SGNPartOps *ops;
  const SGNScene *scene;
  void *self;
  PetscReal *rise, *speed;
  PetscReal *spread;    /* what Kajiura's filter adds to the speed; NULL if that does not go through it */
  PetscBool on_request; /* the spread is there for -sgn_uplift_filter, and is not the part's to update */
  PetscBool moving;     /* if not, the speed and the spread are to be taken as 0 */
  PetscInt64 version;   /* changes with those */

  uint64_t checksum; /* of what the user gave; these two are on rank 0 */
  char text[SGN_PART_TEXT_SIZE];
};

static inline void SGNPartChecksum(SGNPart part, size_t count, const PetscReal values[])
{
  for (size_t i = 0; i < count; i++) {
    uint64_t bits;

    memcpy(&bits, &values[i], sizeof bits);
    part->checksum = SGNRandomBits(part->checksum, bits);
  }
}

/* Each makes a source of a part that has only its scene and its fields, from the value of its option. */
PetscErrorCode SGNPartFromFormula(SGNPart part, const char text[]);
PetscErrorCode SGNPartFromFile(SGNPart part, const char path[]);
PetscErrorCode SGNPartFromFaults(SGNPart part, const char path[]);
/* The same from a field, in place of a formula with no t. */
PetscErrorCode SGNPartFromField(SGNPart part, Vec uplift);

#endif
