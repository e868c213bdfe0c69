/* The equations. A state is a Vec of modes: those of zeta, then those of the dim components of V = G u / eta (the
 * Hamiltonian form) or of U = G u (the momentum form). */
#ifndef SGN_MODEL_H
#define SGN_MODEL_H

#include "base/vectors.h"
#include "constraint/constraint.h"
#include "model/source.h"

typedef enum { SGN_FORM_HAMILTONIAN, SGN_FORM_MOMENTUM } SGNForm;
typedef enum { SGN_DEALIAS_TWO_THIRDS, SGN_DEALIAS_FILTER, SGN_DEALIAS_NONE } SGNDealias;
extern const char *const SGNForms[], *const SGNDealiasings[];

struct _n_SGNModel {
  SGNSettings settings;
  SGNGrid grid;
  SGNWater water;
  SGNConstraint constraint;
  PetscReal gravity;
  SGNForm form;
  SGNDealias dealias;
  SGNSource sources; /* a list */

  /* Grid values at the state that was last given to SGNModelUpdate. U, Gu and u have dim components. */
  PetscReal time;
  PetscReal *zeta, *u, *w, *vorticity; /* w = eta div u + u . grad h */
  PetscReal *U, *Gu;                   /* eta V and G u: the same array unless the bed moves */
  PetscBool rotational;                /* the Hamiltonian form has met vorticity; until then that field is not kept */
  SGNVecVersion state_version;
  PetscInt64 bed_version;

  PetscReal *block_V;  /* room for U / eta on one block */
  PetscReal *scratch;  /* a field, which holds nothing from one call to the next */
  PetscReal *bed_work; /* a field, if the bed moves */
  PetscReal *work;     /* the momentum form's modes */
  Vec carried;         /* if not NULL, modes of u that a linearly implicit scheme holds, in place of a solve */
  char advice[160];    /* what to try if the computation fails */
};

PetscErrorCode SGNModelCreate(SGNSettings settings, SGNConstraint constraint, PetscReal gravity, SGNModel *model);
PetscErrorCode SGNModelDestroy(SGNModel *model);

static inline SGNParity SGNStateParity(PetscInt component)
{
  return component ? SGNOdd(component - 1) : SGN_EVEN;
}

/* The state with this surface and velocity. */
PetscErrorCode SGNModelFormState(SGNModel model, const PetscReal zeta[], const PetscReal u[], Vec state);

/* Brings the water and the grid values to a state, unless they are there. Raises PETSC_ERR_NOT_CONVERGED if the
 * water is dry or not finite, or if the solve fails. */
PetscErrorCode SGNModelUpdate(SGNModel model, PetscReal time, Vec state);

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
