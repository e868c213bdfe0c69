/* Source terms, which are added to the rates of eta and V = G u / eta whichever form is evolved. */
#ifndef SGN_SOURCE_H
#define SGN_SOURCE_H

#include "base/settings.h"

#include <petscvec.h>

typedef struct _n_SGNModel *SGNModel;

/* Some consecutive rows of this rank. Every array starts at the first of them. In 1D, entries [1] read as 0, and what
 * is added to force[1] is dropped. */
typedef struct {
  PetscReal time;
  PetscInt first_row, rows; /* counted from the rank's own first row */
  PetscInt first, count;    /* the same in points */
  const PetscReal *eta, *zeta, *u[2], *V[2];
  PetscReal *mass, *force[2]; /* a source adds to these: to eta_t and to V_t */
  PetscReal greatest_drag;    /* the rate to which a drag is cut, in a film whose depth would make it stiffer */
} SGNSourceBlock;

/* What the choice of a time step must allow for. Each is 0 if it does not apply. */
typedef struct {
  PetscReal damping;   /* the greatest rate of decay that may come */
  PetscReal frequency; /* the angular frequency of the waves that are made, which the step must resolve */
  PetscReal amplitude; /* their greatest elevation */
} SGNSourceScales;

typedef struct {
  const char *name;
  PetscReal *values;
} SGNNamedField;

/* A kind of source. Only create, destroy and add are required. Those that return an error code are collective. */
typedef struct {
  const char *title; /* of its options in the help; NULL continues the previous source's */
  const SGNOption *options;
  /* Reads the options, and leaves self NULL if they do not ask for this source. */
  PetscErrorCode (*create)(SGNModel model, void **self);
  PetscErrorCode (*destroy)(void *self);
  /* Adds to the initial surface and velocity the waves that the source has made before the run. */
  PetscErrorCode (*add_initial)(void *self, PetscReal zeta[], PetscReal u[]);
  /* Before the blocks of each rate, with the model's grid values up to date. It may take transforms. */
  PetscErrorCode (*prepare)(void *self, SGNModel model);
  /* For each block in turn, and not at all on a rank with no rows. */
  void (*add)(void *self, const SGNSourceBlock *block);
  /* After each step, with the model at its end. This is where a source changes its state. */
  PetscErrorCode (*end_step)(void *self, SGNModel model, PetscReal step);
  /* The fields of that state, which checkpoints keep. The list ends with a NULL name. */
  const SGNNamedField *(*state)(void *self);
  /* Adds to a field the rate at which the source damps the present flow. */
  void (*add_damping)(void *self, SGNModel model, PetscReal rate[]);
  SGNSourceScales (*scales)(void *self);
  /* Prints its lines of a run's header. */
  PetscErrorCode (*view)(void *self, PetscViewer viewer);
} SGNSourceType;

typedef struct _n_SGNSource {
  const SGNSourceType *type;
  void *self;
  struct _n_SGNSource *next;
} * SGNSource;

/* Collective. Appends a source of this type to the model's, if the options ask for it. */
PetscErrorCode SGNSourcesAppend(SGNModel model, const SGNSourceType *type);

/* Each of these goes through all the model's sources. */
PetscErrorCode SGNSourcesDestroy(SGNModel model);
PetscErrorCode SGNSourcesAddInitial(SGNModel model, PetscReal zeta[], PetscReal u[]);
PetscErrorCode SGNSourcesPrepare(SGNModel model);
PetscErrorCode SGNSourcesView(SGNModel model, PetscViewer viewer);
PetscErrorCode SGNSourcesEndStep(SGNModel model, PetscReal time, PetscReal step, Vec state);
SGNSourceScales SGNSourcesGetScales(SGNModel model);
void SGNSourcesGetDamping(SGNModel model, PetscReal rate[]);

#endif
