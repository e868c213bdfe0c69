#include "driver/converge/search.h"

#include <stdarg.h>

enum { NAME_SIZE = 256 };

/* Trials set or remove the first ones, and keep the last three as the user gave them, if the user did. */
static const char *const names[] = {"-sgn_n",   "-sgn_accuracy", "-ts_dt",         "-ts_time_step", "-ksp_rtol",
                                    "-ts_rtol", "-ts_atol",      "-ts_adapt_type", "-sgn_dealias",  "-sgn_length"};
enum { NAMES = sizeof names / sizeof *names, REMOVED = NAMES - 3 };

/* NULL removes the option. It counts as read either way, so that nothing warns of it. */
static PetscErrorCode Set(const SGNSearch *search, const char name[], const char value[])
{
  const char *prefix = search->sgn->settings->prefix;
  char full[NAME_SIZE];
  PetscBool found;

  PetscFunctionBegin;
  (void)snprintf(full, sizeof full, "-%s%s", prefix ? prefix : "", name + 1);
  PetscCall(value ? PetscOptionsSetValue(NULL, full, value) : PetscOptionsClearValue(NULL, full));
  PetscCall(PetscOptionsHasName(NULL, NULL, full, &found));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTrialOptionsSave(SGNSearch *search)
{
  PetscFunctionBegin;
  PetscCall(SGNSettingsCreate(search->sgn->comm, &search->originals));
  for (int i = 0; i < NAMES; i++) {
    const char *value;
    PetscBool found;

    PetscCall(PetscOptionsFindPair(NULL, search->sgn->settings->prefix, names[i], &value, &found));
    if (found) PetscCall(SGNSettingsRecord(search->originals, names[i], value ? value : ""));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTrialOptionsRestore(SGNSearch *search)
{
  PetscFunctionBegin;
  for (int i = 0; i < NAMES; i++) PetscCall(Set(search, names[i], SGNSettingsInForce(search->originals, names[i])));
  PetscCall(SGNSettingsDestroy(&search->originals));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PETSC_ATTRIBUTE_FORMAT(4, 5)
static void Add(char words[][SGN_WORD_SIZE], PetscInt *count, const char name[], const char format[], ...)
{
  va_list arguments;

  (void)snprintf(words[(*count)++], SGN_WORD_SIZE, "%s", name);
  va_start(arguments, format);
  (void)vsnprintf(words[(*count)++], SGN_WORD_SIZE, format, arguments);
  va_end(arguments);
}

/* Words after a case cannot remove its options, so those of a fixed step override all that would matter. */
PetscInt SGNTrialWords(const SGNSearch *search, const SGNTrial *trial, char words[SGN_TRIAL_WORDS][SGN_WORD_SIZE])
{
  SGNSettings originals = search->originals;
  PetscInt count = 0;

  if (search->sgn->box.dim == 1) Add(words, &count, "-sgn_n", "%" PetscInt_FMT, trial->n[0]);
  else Add(words, &count, "-sgn_n", "%" PetscInt_FMT ",%" PetscInt_FMT, trial->n[0], trial->n[1]);
  if (search->keeps_width) {
    char lengths[2][SGN_REAL_TEXT_SIZE];

    for (int axis = 0; axis < 2; axis++) SGNFormatReal(search->sgn->box.length[axis], lengths[axis]);
    Add(words, &count, "-sgn_length", "%s,%s", lengths[0], lengths[1]);
  }
  Add(words, &count, "-sgn_accuracy", "%g", trial->accuracy);
  if (trial->dealias && !SGNSettingsInForce(originals, "-sgn_dealias"))
    Add(words, &count, "-sgn_dealias", "%s", trial->dealias);
  if (trial->step == 0) return count;
  Add(words, &count, "-ts_dt", "%g", trial->step);
  if (SGNSettingsInForce(originals, "-ts_time_step")) Add(words, &count, "-ts_time_step", "%g", trial->step);
  if (SGNSettingsInForce(originals, "-ksp_rtol")) Add(words, &count, "-ksp_rtol", "%.0e", trial->tolerance);
  if (trial->adaptive) Add(words, &count, "-ts_adapt_type", "none");
  return count;
}

PetscErrorCode SGNTrialOptionsSet(const SGNSearch *search, const SGNTrial *trial)
{
  char words[SGN_TRIAL_WORDS][SGN_WORD_SIZE];
  const PetscInt count = SGNTrialWords(search, trial, words);

  PetscFunctionBegin;
  for (int i = 0; i < NAMES; i++)
    PetscCall(Set(search, names[i], i < REMOVED ? NULL : SGNSettingsInForce(search->originals, names[i])));
  for (PetscInt i = 0; i < count; i += 2) PetscCall(Set(search, words[i], words[i + 1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
