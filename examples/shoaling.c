static const char help[] = "A solitary wave climbs onto a shelf, with the bed given as an array and a monitor.\n"
                           "Try -sgn_constraint pressure, -sgn_n 2048 or -ksp_converged_reason.\n";

#include <sgn.h>

static const PetscReal amplitude = 0.2, start = 50;

static PetscReal Depth(PetscReal x)
{
  return 1 - (tanh((x - 90) / 3) - tanh((x - 170) / 3)) / 4;
}

/* The exact solitary wave for h = g = 1: zeta = a sech^2(k (x - x0)), k^2 = 3a / (4 (1 + a)). */
static PetscReal Surface(PetscReal x)
{
  return amplitude / pow(cosh(sqrt(0.75 * amplitude / (1 + amplitude)) * (x - start)), 2);
}

/* u = c zeta / (1 + zeta), c^2 = 1 + a */
static PetscReal Velocity(PetscReal x)
{
  return sqrt(1 + amplitude) * Surface(x) / (1 + Surface(x));
}

static PetscErrorCode SetField(SGN sgn, SGNField name, PetscReal (*function)(PetscReal))
{
  Vec field;
  PetscInt count;
  PetscScalar *values;

  PetscFunctionBeginUser;
  PetscCall(SGNCreateField(sgn, &field));
  PetscCall(SGNGetCoordinates(sgn, field, NULL));
  PetscCall(VecGetLocalSize(field, &count));
  PetscCall(VecGetArray(field, &values));
  for (PetscInt i = 0; i < count; i++) values[i] = function(values[i]);
  PetscCall(VecRestoreArray(field, &values));
  PetscCall(SGNSetField(sgn, name, field));
  PetscCall(VecDestroy(&field));
  PetscFunctionReturn(0);
}

typedef struct {
  Vec zeta;
  PetscReal highest, when;
} Crest;

static PetscErrorCode WatchCrest(SGN sgn, PetscInt step, PetscReal time, void *context)
{
  Crest *crest = context;
  PetscReal height;

  PetscFunctionBeginUser;
  PetscCall(SGNGetField(sgn, SGN_FIELD_ZETA, crest->zeta));
  PetscCall(VecMax(crest->zeta, NULL, &height));
  if (height > crest->highest) {
    crest->highest = height;
    crest->when = time;
  }
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  const PetscInt n[] = {1024};
  const PetscReal length[] = {200};
  SGN sgn;
  Crest crest = {NULL, 0, 0};
  PetscReal before, after;

  PetscCall(PetscOptionsSetValue(NULL, "-ts_dt", "0.05")); /* first, so that the command line overrides it */
  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  PetscCall(SGNSetGrid(sgn, 1, n, length, NULL, NULL));
  PetscCall(SGNSetGravity(sgn, 1));
  PetscCall(SGNSetFromOptions(sgn));
  PetscCall(SetField(sgn, SGN_FIELD_DEPTH, Depth));
  PetscCall(SetField(sgn, SGN_FIELD_ZETA, Surface));
  PetscCall(SetField(sgn, SGN_FIELD_U, Velocity));
  PetscCall(SGNSetUp(sgn));

  PetscCall(SGNCreateField(sgn, &crest.zeta));
  PetscCall(SGNSetMonitor(sgn, WatchCrest, &crest));
  PetscCall(SGNGetInvariants(sgn, NULL, NULL, &before));
  PetscCall(SGNAdvance(sgn, 70));
  PetscCall(SGNGetInvariants(sgn, NULL, NULL, &after));

  /* Where the depth halves, the wave grows by more than Green's law, 2^(1/4), and less than Boussinesq's, 2. */
  const PetscReal growth = crest.highest / amplitude, drift = fabs(after / before - 1);
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "The crest grew %.3f times by t = %.1f; the energy drifted by %.1e\n", growth,
                        crest.when, drift));
  PetscCheck(growth > pow(2, 0.25) && growth < 2, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "The growth is out of range");
  PetscCheck(drift < 1e-5, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "The energy is not conserved");

  PetscCall(VecDestroy(&crest.zeta));
  PetscCall(SGNDestroy(&sgn));
  PetscCall(PetscFinalize());
  return 0;
}
