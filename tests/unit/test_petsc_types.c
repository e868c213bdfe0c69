/* Every method that PETSc lists gives the exact solution in a run, or is refused by name. */
#include "harness.h"
#include "ripple.h"

static const Ripple solitary = {0.2, 0, 0};

static PetscErrorCode ExpectRightOrNamed(const char options[], const char name[], PetscReal bound, int *solved)
{
  SGNFailure failure;
  PetscReal error = NAN;

  PetscFunctionBegin;
  PetscCall(RunRipple(solitary, 0.05, options, &error, &failure));
  *solved += !failure.code;
  PetscCheck(failure.code ? strstr(failure.message, name) &&
                                (failure.code == PETSC_ERR_USER_INPUT || failure.code == PETSC_ERR_NOT_CONVERGED)
                          : error < bound,
             PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s: error %g %s", options, error, failure.code ? failure.message : "");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EveryKrylovMethodAndNorm(void)
{
  const char **types;
  int listed, count = 0, solved = 0;

  PetscFunctionBegin;
  PetscCall(KSPInitializePackage());
  PetscCall(PetscFunctionListGet(KSPList, &types, &listed));
  for (int t = 0; t < listed && types[t]; t++)
    for (int norm = KSP_NORM_DEFAULT; norm < KSP_NORM_MAX; norm++) {
      char options[160];

      if (!IsMine(&count)) continue;
      (void)snprintf(options, sizeof options, "-sgn_constraint %s -ksp_type %s %s %s",
                     (t + norm) % 2 ? "pressure" : "velocity", types[t], norm < 0 ? "" : "-ksp_norm_type",
                     norm < 0 ? "" : KSPNormTypes[norm]);
      PetscCall(ExpectRightOrNamed(options, types[t], 2e-6, &solved));
    }
  PetscCall(PetscFree(types));
  ExpectBelow(15, solved);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EveryRungeKuttaAndSSPScheme(void)
{
  static const char *const tableaus[] = {TSRK1FE, TSRK2A,  TSRK2B,  TSRK3,   TSRK3BS, TSRK4,
                                         TSRK5F,  TSRK5DP, TSRK5BS, TSRK6VR, TSRK7VR, TSRK8VR};
  static const char *const ssp[] = {TSSSPRKS2, TSSSPRKS3 " -ts_ssp_nstages 9", TSSSPRK104};
  char options[160];
  int solved = 0;

  PetscFunctionBegin;
  for (int t = 0; t < 12 + 3; t++) {
    (void)snprintf(options, sizeof options, t < 12 ? "-ts_type rk -ts_rk_type %s" : "-ts_type ssp -ts_ssp_type %s",
                   t < 12 ? tableaus[t] : ssp[t - 12]);
    PetscCall(ExpectRightOrNamed(options, "", 5e-5, &solved));
  }
  PetscCall(ExpectRightOrNamed("-ts_type ssp -ts_ssp_type rks3 -ts_ssp_nstages 5", "rks3", 0, &solved));
  PetscCall(ExpectRightOrNamed("-ts_type ssp -ts_ssp_type rks3 -ts_ssp_num_stages 5", "rks3", 0, &solved));
  PetscCall(ExpectRightOrNamed("-ts_type rk -ts_rk_type 4 -ts_adapt_type basic", "basic", 0, &solved));
  PetscCall(ExpectRightOrNamed("-ts_type rk -ts_adapt_type cfl", "cfl", 0, &solved));
  ExpectBelow(15, solved);
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(EveryKrylovMethodAndNorm), TEST(EveryRungeKuttaAndSSPScheme))
