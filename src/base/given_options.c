#include "base/given_options.h"

#include <ctype.h>

enum { NAME_SIZE = 256 };

/* PETSc lists its options only as one text, whose words are no more than candidates for names, since a value may hold
 * spaces. */
PetscErrorCode SGNGivenOptionsList(SGNOptionFilter wanted, SGNSettings list)
{
  char *all, *rest;

  PetscFunctionBegin;
  PetscCall(PetscOptionsGetAll(NULL, &all));
  for (char *word = strtok_r(all, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
    const char *value;
    PetscBool found;

    if (word[0] != '-' || !isalpha((unsigned char)word[1]) || strlen(word) >= NAME_SIZE) continue;
    if (!wanted(word) || SGNSettingsInForce(list, word)) continue;
    PetscCall(PetscOptionsFindPair(NULL, NULL, word, &value, &found));
    if (found) PetscCall(SGNSettingsRecord(list, word, value ? value : "true"));
  }
  PetscCall(PetscFree(all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGivenOptionsFormat(SGNOptionFilter wanted, char text[], size_t size)
{
  SGNSettings list;

  PetscFunctionBegin;
  text[0] = '\0';
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, &list));
  PetscCall(SGNGivenOptionsList(wanted, list));
  for (PetscInt i = 0; i < list->count; i++) {
    const SGNSetting *option = &list->in_force[i];
    const PetscBool bare = (PetscBool)(!option->value[0] || !strcmp(option->value, "true"));
    const size_t used = strlen(text);

    (void)snprintf(text + used, size - used, "%s%s%s%.100s", i ? " " : "", option->name, bare ? "" : " ",
                   bare ? "" : option->value);
  }
  PetscCall(SGNSettingsDestroy(&list));
  PetscFunctionReturn(PETSC_SUCCESS);
}
