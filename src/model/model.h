/* The equations. A state is a Vec of modes: those of zeta, then those of the dim components of V = G u / eta (the
 * Hamiltonian form) or of U = G u (the momentum form). */
#ifndef SGN_MODEL_H
#define SGN_MODEL_H

#include "constraint/constraint.h"
#include "model/source.h"

typedef enum { SGN_FORM_HAMILTONIAN, SGN_FORM_MOMENTUM } SGNForm;
typedef enum { SGN_DEALIAS_TWO_THIRDS, SGN_DEALIAS_FILTER, SGN_DEALIAS_NONE } SGNDealias;
extern const char *const SGNForms[], *const SGNDealiasings[];

enum { SGN_MAX_SOURCES = 2 };

typedef struct _n_SGNModel {
  SGNSettings settings;
  SGNGrid grid;
  SGNMedium medium;
  SGNConstraint constraint;
  PetscReal gravity;
  SGNForm form;
  SGNDealias dealias;
  PetscInt source_count;
  SGNSource sources[SGN_MAX_SOURCES];

  /* Grid values at the state that was last given to SGNModelUpdate. U and u have dim components. */
  PetscReal time;
  PetscReal *zeta, *U, *u, *w, *vorticity;
  PetscBool rotational; /* the Hamiltonian form has met vorticity; until then that field is not kept */
  PetscObjectId state_id;
  PetscObjectState state_version;

  PetscReal *V;       /* U / eta on the block that the sources last saw, from each component's start */
  PetscReal *scratch; /* a field */
  PetscReal *work;    /* the momentum form's modes */
  Vec carried;        /* if not NULL, modes of u that a linearly implicit scheme holds, in place of a solve */
  char advice[160];   /* what to try if the computation fails */
} * SGNModel;

PetscErrorCode SGNModelCreate(SGNSettings settings, SGNConstraint constraint, PetscReal gravity, SGNModel *model);
PetscErrorCode SGNModelDestroy(SGNModel *model);

static inline SGNParity SGNStateParity(PetscInt component)
{
  return component ? SGNOdd(component - 1) : SGN_EVEN;
}

/* The state with this surface and velocity. The medium must already have that surface. */
PetscErrorCode SGNModelFormState(SGNModel model, const PetscReal zeta[], const PetscReal u[], Vec state);

/* Brings the medium and the grid values to a state, unless they are there. Raises PETSC_ERR_NOT_CONVERGED if the
 * water is dry or not finite, or if the solve fails. */
PetscErrorCode SGNModelUpdate(SGNModel model, PetscReal time, Vec state);

/* Sets the carried velocity, or tells the model that its values changed. */
void SGNModelCarry(SGNModel model, Vec velocity);

/* SGNModelUpdate, and the state's time derivative. Modes that dealiasing removes must be 0 in rate already, as they
 * are in any new Vec and in any combination of states and rates. */
PetscErrorCode SGNModelRate(SGNModel model, PetscReal time, Vec state, Vec rate);

/* Applies the filter of SGN_DEALIAS_FILTER to the modes of a state or of a velocity. */
PetscErrorCode SGNModelFilter(SGNModel model, Vec vector);

/* The integrals of zeta, of the two components of U, and of the energy density, after SGNModelUpdate. */
PetscErrorCode SGNModelInvariants(SGNModel model, PetscReal *mass, PetscReal momentum[2], PetscReal *energy);

#endif
