/* Runs cmocka tests inside PETSc, on any number of ranks. A test is a function that returns a PetscErrorCode. */
#ifndef SGN_TEST_HARNESS_H
#define SGN_TEST_HARNESS_H

#include "base/base.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Fails unless value <= bound; a NaN fails. */
#define ExpectBelow(value, bound)                                                                                      \
  do {                                                                                                                 \
    const PetscReal value_ = (value), bound_ = (bound);                                                                \
    PetscCheck(value_ <= bound_, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s is %g, above %g", #value, value_, bound_);       \
  } while (0)

typedef struct {
  PetscErrorCode (*run)(void);
} Test;

static inline void RunTest(void **state)
{
  assert_int_equal(((Test *)*state)->run(), PETSC_SUCCESS);
}

#define TEST(function) ((struct CMUnitTest){#function, RunTest, NULL, NULL, &(Test){function}})

#define TEST_MAIN(...)                                                                                                 \
  int main(int argc, char **argv)                                                                                      \
  {                                                                                                                    \
    const struct CMUnitTest tests[] = {__VA_ARGS__};                                                                   \
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));                                                              \
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);                                                      \
    PetscCall(PetscFinalize());                                                                                        \
    return failed;                                                                                                     \
  }

#endif
