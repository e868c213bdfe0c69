/* PETSc's own explicit schemes, rk and ssp: what they can do, and how long a step they can take. */
#include "steppers/types.h"

#include <complex.h>

enum { MOST_STAGES = 100 };

PetscErrorCode SGNSchemeIsAdaptive(TS ts, PetscBool *adaptive)
{
  MPI_Comm comm = PetscObjectComm((PetscObject)ts);
  const PetscReal *embedded = NULL;
  PetscBool rk, fixed, estimates;
  TSAdaptType type;
  TSAdapt adapt;

  PetscFunctionBegin;
  PetscCall(TSGetAdapt(ts, &adapt));
  PetscCall(TSAdaptGetType(adapt, &type));
  PetscCall(PetscObjectTypeCompare((PetscObject)adapt, TSADAPTNONE, &fixed));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)adapt, &estimates, TSADAPTBASIC, TSADAPTDSP, ""));
  PetscCall(PetscObjectTypeCompare((PetscObject)ts, TSRK, &rk));
  if (rk) PetscCall(TSRKGetTableau(ts, NULL, NULL, NULL, NULL, &embedded, NULL, NULL, NULL));
  SGNRequire(fixed || estimates, comm, "-ts_adapt_type %s is not supported; choose from none, basic and dsp", type);
  SGNRequire(fixed || embedded, comm,
             "This scheme of -ts_type %s has no error estimate for -ts_adapt_type %s; use -ts_type rk -ts_rk_type 5dp",
             ((PetscObject)ts)->type_name, type);
  *adaptive = (PetscBool)!fixed;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* y' = z y, for a y that holds the coefficients of a polynomial in z. */
static PetscErrorCode TimesZ(TS ts, PetscReal time, Vec y, Vec rate, void *count)
{
  const PetscReal *in;
  PetscReal *out;

  PetscFunctionBegin;
  ++*(PetscInt *)count;
  PetscCall(VecGetArrayRead(y, &in));
  PetscCall(VecGetArrayWrite(rate, &out));
  for (int j = 0; j <= MOST_STAGES; j++) out[j] = j ? in[j - 1] : 0;
  PetscCall(VecRestoreArrayWrite(rate, &out));
  PetscCall(VecRestoreArrayRead(y, &in));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CopySSP(TS ts, TS copy)
{
  MPI_Comm comm = PetscObjectComm((PetscObject)ts);
  PetscInt stages;
  TSSSPType type;

  PetscFunctionBegin;
  PetscCall(TSSSPGetType(ts, &type));
  PetscCall(TSSSPGetNumStages(ts, &stages));
  const PetscReal root = sqrt((PetscReal)stages);
  SGNRequire(stages >= 2 && stages <= MOST_STAGES, comm, "-ts_ssp_nstages must be from 2 to %d", MOST_STAGES);
  SGNRequire(strcmp(type, TSSSPRKS3) != 0 || root == floor(root), comm,
             "-ts_ssp_type rks3 needs a square number of stages; give -ts_ssp_nstages 4 or 9");
  PetscCall(TSSetType(copy, TSSSP));
  PetscCall(TSSSPSetType(copy, type));
  PetscCall(TSSSPSetNumStages(copy, stages));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One step of the same scheme for y' = z y, from y = 1, gives its stability polynomial R(z). */
static PetscErrorCode FindPolynomial(TS ts, PetscBool rk, PetscReal R[MOST_STAGES + 1], PetscInt *rates)
{
  TSRKType type;
  TSAdapt adapt;
  TS copy;
  Vec y;

  PetscFunctionBegin;
  PetscCall(TSCreate(PETSC_COMM_SELF, &copy));
  PetscCall(TSSetOptionsPrefix(copy, "sgn_polynomial_"));
  if (rk) {
    PetscCall(TSRKGetType(ts, &type));
    PetscCall(TSSetType(copy, TSRK));
    PetscCall(TSRKSetType(copy, type));
  } else {
    const PetscErrorCode code = CopySSP(ts, copy);

    if (code) PetscCall(TSDestroy(&copy));
    PetscCall(code);
  }
  R[0] = 1;
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, MOST_STAGES + 1, R, &y));
  PetscCall(TSSetRHSFunction(copy, NULL, TimesZ, rates));
  PetscCall(TSGetAdapt(copy, &adapt));
  PetscCall(TSAdaptSetType(adapt, TSADAPTNONE));
  PetscCall(TSSetSolution(copy, y));
  PetscCall(TSSetTimeStep(copy, 1));
  PetscCall(TSSetMaxSteps(copy, 1));
  PetscCall(TSSetExactFinalTime(copy, TS_EXACTFINALTIME_STEPOVER));
  PetscCall(TSStep(copy));
  PetscCall(TSDestroy(&copy));
  PetscCall(VecDestroy(&y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The last |z| along a direction before the first that grows faster than is tolerated. */
static PetscReal Limit(const PetscReal R[], double complex direction, PetscReal growth)
{
  PetscReal stable = 1e-6;

  for (;;) {
    double complex factor = 0;

    for (int j = MOST_STAGES; j >= 0; j--) factor = factor * direction * stable * 1.03 + R[j];
    if (!(cabs(factor) <= 1 + growth * stable + 1e-14)) return stable;
    stable *= 1.03;
  }
}

PetscErrorCode SGNDescribePETScScheme(TS ts, PetscReal growth, SGNScheme *scheme)
{
  PetscReal R[MOST_STAGES + 1] = {0};
  PetscBool rk, reuses_last = PETSC_FALSE;

  PetscFunctionBegin;
  *scheme = (SGNScheme){.solves = PETSC_TRUE};
  PetscCall(PetscObjectTypeCompare((PetscObject)ts, TSRK, &rk));
  PetscCall(FindPolynomial(ts, rk, R, &scheme->rates));
  while (fabs(R[scheme->order + 1] * tgamma((double)scheme->order + 2) - 1) < 1e-9) scheme->order++;
  if (rk) {
    PetscCall(TSRKGetOrder(ts, &scheme->order));
    PetscCall(TSRKGetTableau(ts, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &reuses_last));
  }
  if (reuses_last) scheme->rates--;
  scheme->error =
      1 / tgamma((double)scheme->order + 2); /* a scheme tuned to do better on linear waves may not on others */
  scheme->wave_limit = Limit(R, I, growth);
  scheme->damping_limit = Limit(R, -1, 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}
