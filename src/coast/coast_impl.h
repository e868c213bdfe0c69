/* What the files of this folder share. The state is a Vec of grid values: eta, then the dim components of U = eta V. */
#ifndef SGN_COAST_IMPL_H
#define SGN_COAST_IMPL_H

#include "coast/coast.h"
#include "spectral/halo.h"
#include "spectral/symbol.h"

/* Some consecutive faces along an axis, by the index of the point before each. */
enum { SGN_STRIP = 32 };
typedef struct {
  PetscInt first, count;
  PetscBool wet; /* in this stage */
} SGNStrip;

/* A checkpoint keeps these numbers, so new ones go at the end. */
typedef struct {
  PetscReal depth; /* the greatest at the start, which scales the thresholds of depth */
  PetscReal stable_step;
  PetscReal pressure_time[2]; /* of p and of older_p */
  PetscReal local_share;      /* the greatest share of the waves' energy that the finite volumes have had */
  PetscReal first_level, run_up,
      rise; /* the waterline's first and greatest height, and the bed's rise over a cell there */
} SGNCoastNumbers;

typedef struct {
  SGNModel model;
  SGNHalo halo;
  SGNSymbol remainder, filtered;
  PetscInt dim;
  PetscReal spacing[2], cell; /* along each axis; the smaller */
  PetscReal empty, thin;      /* a depth below the first is 0, and below the second belongs to the shore */
  PetscBool shoreline;
  PetscInt64 bed_version;
  SGNCoastNumbers numbers;

  /* Fields with ghosts. In 1D the second components stay 0. */
  PetscReal *h, *zeta, *eta, *u[2], *V[2];
  PetscReal *theta;  /* 1 where the scheme is spectral, 0 where it is finite volumes */
  PetscReal *flag;   /* 1 at the shore and in bores, and fading behind those: the masks follow from it */
  PetscReal *marker; /* 1 where a front breaks, and fading behind it */
  PetscReal *B, *dispersive, *viscous; /* the Bernoulli function, its dispersive part, and the viscous stress */
  PetscReal *flux[2], *local_flux[2],
      *local_force[2]; /* of mass through faces; the finite volumes' own, and their U_t */
  PetscReal *work[3];

  /* Plain fields. */
  PetscReal *plain_V;     /* dim components */
  PetscReal *p, *older_p; /* of the last solve, and of one at an earlier time */
  PetscReal *viscosity, *speed_limit;
  PetscReal *available; /* eta at the start of the step */
  PetscReal *eta_t;     /* of the last stage */
  PetscReal *reached;   /* 1 on land that began dry and has been wet, -1 where there was water at the start */

  SGNStrip *strips[2]; /* the faces that are not wholly spectral */
  PetscInt strip_count[2];
  PetscReal *row_work; /* five rows */
  PetscReal *modes;    /* of two states */
  PetscReal *storage;  /* of all fields */
} SGNCoast;

/* A smooth step from 0 to 1 over 0 < s < 1. */
static inline PetscReal SGNSmoothStep(PetscReal s)
{
  s = PetscClipInterval(s, 0, 1);
  return s * s * (3 - 2 * s);
}

/* The second difference, and 12 dx times the central first derivative of fourth order. s is the step to the next point.
 */
static inline PetscReal SGNSecond(const PetscReal f[], PetscInt i, PetscInt s)
{
  return f[i + s] - 2 * f[i] + f[i - s];
}

static inline PetscReal SGNCentral(const PetscReal f[], PetscInt i, PetscInt s)
{
  return 8 * (f[i + s] - f[i - s]) - (f[i + 2 * s] - f[i - 2 * s]);
}

/* The step to the next row for a stencil over both axes; 0 in 1D, where such a stencil then acts along x alone. */
static inline PetscInt SGNAcross(const SGNCoast *coast)
{
  return coast->dim > 1 ? coast->halo->next[1] : 0;
}

/* stencils.c. Each reads a field whose ghosts are filled, and fills those of its result. */

/* c = Y (theta second(f)), with which central(f) / 12 + second(c) is dx times a derivative of f along the axis: the
 * filtered spectral one where theta is 1 throughout, and one that no transform carries over the shore. */
PetscErrorCode SGNCoastRemainder(SGNCoast *coast, PetscInt axis, SGNParity parity, const PetscReal f[], PetscReal c[]);
PetscErrorCode SGNCoastCreateSymbols(SGNCoast *coast);
/* The greatest of each point's neighbours, and their mean with weights 1, 2, 1, for even fields. */
PetscErrorCode SGNCoastDilate(SGNCoast *coast, const PetscReal f[], PetscReal result[]);
PetscErrorCode SGNCoastSmooth(SGNCoast *coast, const PetscReal f[], PetscReal result[]);

/* state.c */
/* Sets the water, zeta, eta and V, with their ghosts, from a state. */
PetscErrorCode SGNCoastUnpack(SGNCoast *coast, Vec state);
PetscErrorCode SGNCoastLoad(SGNModel model, Vec state);
PetscErrorCode SGNCoastFormState(SGNModel model, const PetscReal zeta[], const PetscReal u[], Vec state);
void SGNCoastSetThresholds(SGNCoast *coast);
/* U += chi T* p, for a plain field p */
PetscErrorCode SGNCoastAddPressure(SGNCoast *coast, const PetscReal p[], Vec state);

/* rates.c and finite_volumes.c */
PetscErrorCode SGNCoastRate(SGNModel model, PetscReal rate[]);
void SGNCoastListStrips(SGNCoast *coast);
/* Adds the finite volumes' share to the fluxes, limits the outflow of each point to its water, and sets local_force. */
PetscErrorCode SGNCoastFiniteVolumes(SGNCoast *coast);

/* step.c, masks.c and breaking.c: what happens between steps. step is the one just taken, and u the velocity then. */
PetscErrorCode SGNCoastEndStep(SGNModel model, PetscReal step, Vec state);
PetscErrorCode SGNCoastPrepareStep(SGNCoast *coast, PetscReal step, Vec state);
PetscErrorCode SGNCoastFindShore(SGNCoast *coast, PetscReal shore[]);
PetscErrorCode SGNCoastUpdateFlag(SGNCoast *coast, PetscReal step, const PetscReal shore[]);
PetscErrorCode SGNCoastUpdateTheta(SGNCoast *coast); /* and the strips, from the flag */
/* The water's phi and chi, from theta and the flag. */
PetscErrorCode SGNCoastUpdateMasks(SGNCoast *coast);
PetscErrorCode SGNCoastUpdateBreaking(SGNCoast *coast, PetscReal step, const PetscReal shore[]);
void SGNCoastLimitViscosity(SGNCoast *coast);

static inline PetscReal SGNDispersiveShare(PetscReal theta)
{
  return theta * theta < 1e-3 ? 0 : theta * theta;
}

/* measures.c, waterline.c and barriers.c */
PetscErrorCode SGNCoastInvariants(SGNModel model, PetscReal sums[4]);
PetscErrorCode SGNCoastToModes(SGNModel model, const PetscReal **state, const PetscReal **rate);
PetscErrorCode SGNCoastFollowWaterline(SGNCoast *coast, PetscBool first);
PetscErrorCode SGNCoastWarnOfRunUp(SGNModel model);
PetscErrorCode SGNCoastWarnOfBarriers(SGNCoast *coast);

#endif
