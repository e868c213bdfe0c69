/* The equations, in one of two discretisations: collocation.c, which is the paper's, and coast/. */
#ifndef SGN_MODEL_H
#define SGN_MODEL_H

#include "base/vectors.h"
#include "constraint/constraint.h"
#include "model/source.h"

typedef enum { SGN_FORM_HAMILTONIAN, SGN_FORM_MOMENTUM } SGNForm;
typedef enum { SGN_DEALIAS_TWO_THIRDS, SGN_DEALIAS_FILTER, SGN_DEALIAS_NONE } SGNDealias;
extern const char *const SGNForms[], *const SGNDealiasings[];

enum { SGN_MODEL_NUMBERS = 12 };

/* How a state is held, and how its rate is found. All of these are collective, and those after set_field may be NULL.
 */
typedef struct {
  PetscErrorCode (*create)(SGNModel), (*destroy)(SGNModel);
  PetscErrorCode (*create_state)(SGNModel, Vec *state);
  /* The state with this surface and velocity. */
  PetscErrorCode (*form_state)(SGNModel, const PetscReal zeta[], const PetscReal u[], Vec state);
  /* Sets the water and the model's grid values, with a solve for u. */
  PetscErrorCode (*load)(SGNModel, Vec state);
  /* These two follow a load. The sums are this rank's of zeta, of the two components of U, and of twice the energy. */
  PetscErrorCode (*rate)(SGNModel, PetscReal rate[]), (*invariants)(SGNModel, PetscReal sums[4]);
  /* A checkpoint's fields as grid values, in order: zeta, the evolved vector, and then kept_fields more. */
  PetscErrorCode (*get_field)(SGNModel, Vec state, PetscInt index, PetscReal field[]);
  PetscErrorCode (*set_field)(SGNModel, Vec state, PetscInt index, const PetscReal field[]);
  PetscInt kept_fields;
  /* A checkpoint's numbers. They come back after all of its fields. */
  void (*get_numbers)(SGNModel, PetscReal numbers[SGN_MODEL_NUMBERS]);
  PetscErrorCode (*restore)(SGNModel, Vec state, const PetscReal numbers[SGN_MODEL_NUMBERS]);
  /* Follows the last stage of each step, and may change the state. It takes the place of SGNModelFilter. */
  PetscErrorCode (*end_step)(SGNModel, PetscReal step, Vec state);
  /* If a state is not the modes of zeta and V: replaces the arrays of the loaded state and of its rate by such modes.
   */
  PetscErrorCode (*to_modes)(SGNModel, const PetscReal **state, const PetscReal **rate);
  /* Takes the place of the warnings of warnings.h. */
  PetscErrorCode (*warn_at_end)(SGNModel);
  PetscErrorCode (*view)(SGNModel, PetscViewer);
} SGNDiscretisation;

extern const SGNDiscretisation SGNSpectralDiscretisation;

struct _n_SGNModel {
  SGNSettings settings;
  SGNGrid grid;
  SGNWater water;
  SGNConstraint constraint;
  const SGNDiscretisation *discretisation;
  PetscReal gravity;
  SGNForm form;
  SGNDealias dealias;
  SGNSource sources; /* a list */

  /* Grid values at the state that was last given to SGNModelUpdate. u has dim components. */
  PetscReal time;
  PetscReal *zeta, *u, *w; /* w = eta div u + u . grad h */
  SGNVecVersion state_version;
  PetscInt64 bed_version;

  PetscReal step;     /* that is being taken */
  PetscReal *scratch; /* a field, which holds nothing from one call to the next */
  char advice[160];   /* what to try if the computation fails */

  /* The spectral discretisation's. */
  PetscReal *U, *Gu;    /* eta V and G u, with dim components: the same array unless the bed moves */
  PetscReal *vorticity; /* kept only once the Hamiltonian form has met some, and is then rotational */
  PetscBool rotational;
  PetscReal *block_V;  /* room for U / eta on one block */
  PetscReal *bed_work; /* a field, if the bed moves */
  PetscReal *work;     /* the momentum form's modes */
  Vec carried;         /* if not NULL, modes of u that a linearly implicit scheme holds, in place of a solve */

  /* Another discretisation's, and what it tells the choice of the step. */
  void *data;
  PetscReal stable_step; /* the longest next one, without damping; 0 leaves it to flow.h */
  PetscReal least_error; /* the share of the waves by which it is wrong at any step */
  PetscBool masked;      /* the spectrum of to_modes has the mask's own short waves */
};

PetscErrorCode SGNModelCreate(SGNSettings settings, const SGNDiscretisation *discretisation, SGNConstraint constraint,
                              PetscReal gravity, SGNModel *model);
PetscErrorCode SGNModelDestroy(SGNModel *model);

static inline SGNParity SGNStateParity(PetscInt component)
{
  return component ? SGNOdd(component - 1) : SGN_EVEN;
}

/* Brings the water and the grid values to a state, unless they are there. Raises PETSC_ERR_NOT_CONVERGED if the
 * water is dry or not finite, or if the solve fails. */
PetscErrorCode SGNModelUpdate(SGNModel model, PetscReal time, Vec state);

/* For a load. The first raises the error of water that is dry or not finite, and the second that of a failed solve. */
PetscErrorCode SGNModelFailForDepth(SGNModel model);
PetscErrorCode SGNModelCheckSolve(SGNModel model);

/* Makes the next SGNModelUpdate do its work again. */
void SGNModelForget(SGNModel model);

/* Sets the carried velocity, or tells the model that its values changed. */
void SGNModelCarry(SGNModel model, Vec velocity);

/* SGNModelUpdate, and the state's time derivative. */
PetscErrorCode SGNModelRate(SGNModel model, PetscReal time, Vec state, Vec rate);

/* Applies the filter of SGN_DEALIAS_FILTER to the modes of a state (dim + 1 components) or a velocity (dim). */
PetscErrorCode SGNModelFilter(SGNModel model, PetscInt components, Vec vector);

/* The integrals of zeta, of the two components of U, and of the energy density, after SGNModelUpdate. */
PetscErrorCode SGNModelInvariants(SGNModel model, PetscReal *mass, PetscReal momentum[2], PetscReal *energy);

#endif
