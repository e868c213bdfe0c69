/* For tests of readers: a scratch file of each rank's own, seeded random numbers, and expected refusals. */
#ifndef SGN_TEST_SCRATCH_H
#define SGN_TEST_SCRATCH_H

#include "harness.h"

#include <unistd.h>

enum { SCRATCH_PATH_SIZE = 64 };

static inline const char *ScratchPath(char path[SCRATCH_PATH_SIZE])
{
  (void)snprintf(path, SCRATCH_PATH_SIZE, "./scratch-%ld", (long)getpid());
  return path;
}

static inline PetscErrorCode WriteScratch(const char bytes[], size_t size, char path[SCRATCH_PATH_SIZE])
{
  PetscFunctionBegin;
  (void)remove(ScratchPath(path));
  FILE *file = fopen(path, "wb");
  PetscCheck(file, PETSC_COMM_SELF, PETSC_ERR_FILE_OPEN, "cannot write %s", path);
  const size_t written = fwrite(bytes, 1, size, file);
  PetscCheck(!fclose(file) && written == size, PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "cannot write %s", path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Uniform in [0, 1), by Knuth's linear congruential generator. */
static inline PetscReal Uniform(uint64_t *state)
{
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (PetscReal)(*state >> 11) * 0x1p-53;
}

static inline PetscInt Below(uint64_t *state, size_t count)
{
  return (PetscInt)(Uniform(state) * (PetscReal)count);
}

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Makes a call that may fail, and keeps its error in an SGNFailure. */
#define Attempt(failure, call)                                                                                         \
  do {                                                                                                                 \
    (failure)->message[0] = '\0';                                                                                      \
    PetscCall(PetscPushErrorHandler(SGNFailureHandler, failure));                                                      \
    (failure)->code = (call);                                                                                          \
    PetscCall(PetscPopErrorHandler());                                                                                 \
  } while (0)

#define ExpectRefusal(call, words)                                                                                     \
  do {                                                                                                                 \
    SGNFailure refusal_;                                                                                               \
    Attempt(&refusal_, call);                                                                                          \
    PetscCheck(refusal_.code == PETSC_ERR_USER_INPUT && strstr(refusal_.message, words), PETSC_COMM_SELF,              \
               PETSC_ERR_PLIB, "wanted a refusal with '%s', got '%s'", words, refusal_.message);                       \
  } while (0)

#endif
