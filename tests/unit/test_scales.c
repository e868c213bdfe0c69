/* The automatic steps and tolerances give their accuracy for waves of any size, on a tide and on a current. */
#include "harness.h"
#include "ripple.h"

static PetscErrorCode EverySchemeKeepsItsAccuracy(void)
{
  static const struct {
    const char *options;
    PetscReal bound;
  } schemes[] = {{"rk4", 1e-5},
                 {"ab2", 1e-3},
                 {"ab3", 1e-5},
                 {"ab4", 1e-5},
                 {"sbdf2", 1e-3},
                 {"sbdf3", 1e-5},
                 {"sbdf4", 1e-5},
                 {"ssp", 1e-3},
                 {"rk -ts_rk_type 4", 1e-5},
                 {"rk -ts_rk_type 3bs", 1e-4},
                 {"rk -ts_rk_type 5dp", 1e-4}};
  static const PetscReal amplitudes[] = {1e-8, 1e-6, 1e-3, 0.1};
  int count = 0;

  PetscFunctionBegin;
  for (size_t s = 0; s < sizeof schemes / sizeof *schemes; s++)
    for (int kind = 0; kind < 32; kind++) {
      const Ripple ripple = {amplitudes[kind % 4], kind & 4 ? 0.5 : 0, kind & 8 ? 0.4 : 0};
      char options[128];
      SGNFailure failure;
      PetscReal error = NAN;

      if (!IsMine(&count)) continue;
      (void)snprintf(options, sizeof options, "-ts_type %s -sgn_constraint %s", schemes[s].options,
                     kind & 16 ? "pressure" : "velocity");
      PetscCall(RunRipple(ripple, 1, options, &error, &failure));
      PetscCheck(!failure.code && error < schemes[s].bound, PETSC_COMM_SELF, PETSC_ERR_PLIB,
                 "%s, amplitude %g, tide %g, current %g: error %g %s", options, ripple.amplitude, ripple.tide,
                 ripple.current, error, failure.code ? failure.message : "");
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(EverySchemeKeepsItsAccuracy))
