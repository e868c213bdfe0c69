/* Ranks on unlike processors, whose FFTWs reject each other's plans. */
#include "harness.h"

#include <fftw3.h>
#include <sgn.h>

static int rejections;

/* Takes the place of FFTW's own, and answers as it does for the plans of another processor. */
int fftw_import_wisdom_from_string(const char *input_string)
{
  rejections++;
  return 0;
}

/* A standing wave of wavenumber 1 on depth 1 has the frequency sqrt(3 g / 4), and is reversed after half a period. */
static PetscErrorCode EachRankPlansForItself(void)
{
  const PetscReal amplitude = 1e-7;
  PetscMPIInt ranks;
  PetscReal error;
  Vec start, end;
  SGN sgn;

  PetscFunctionBegin;
  assert_int_equal(setenv("XDG_CACHE_HOME", "/dev/null", 1), 0); /* no cache, so plans are measured and gathered */
  PetscCall(PetscOptionsInsertString(NULL, "-sgn_n 16,12 -sgn_length 6.283185307179586,3 -sgn_depth 1 -sgn_gravity 1 "
                                           "-sgn_zeta 1e-7*cos(x) -ts_dt 0.05 -sgn_fftw_planning measure"));
  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  PetscCall(SGNSetFromOptions(sgn));
  PetscCall(SGNSetUp(sgn));
  PetscCall(SGNCreateField(sgn, &start));
  PetscCall(SGNCreateField(sgn, &end));
  PetscCall(SGNGetField(sgn, SGN_FIELD_ZETA, start));
  PetscCall(SGNAdvance(sgn, PETSC_PI / sqrt(0.75)));
  PetscCall(SGNGetField(sgn, SGN_FIELD_ZETA, end));
  PetscCall(VecAXPY(end, 1, start));
  PetscCall(VecNorm(end, NORM_INFINITY, &error));
  ExpectBelow(error, 1e-5 * amplitude);
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
  assert_int_equal(rejections > 0, ranks > 1);
  PetscCall(VecDestroy(&start));
  PetscCall(VecDestroy(&end));
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(EachRankPlansForItself))
