#include "base/settings.h"

#include <ctype.h>
#include <strings.h>

enum { ENTRY_SIZE = 64, MOST_INTS = 64 };

PetscErrorCode SGNSettingsCreate(MPI_Comm comm, SGNSettings *settings)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(settings));
  (*settings)->comm = comm;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsDestroy(SGNSettings *settings)
{
  PetscFunctionBegin;
  if (!*settings) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < (*settings)->count; i++) {
    PetscCall(PetscFree((*settings)->in_force[i].name));
    PetscCall(PetscFree((*settings)->in_force[i].value));
  }
  PetscCall(PetscFree((*settings)->in_force));
  PetscCall(PetscFree((*settings)->prefix));
  PetscCall(PetscFree(*settings));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static SGNSetting *Find(SGNSettings settings, const char name[])
{
  for (PetscInt i = 0; i < settings->count; i++)
    if (!strcmp(settings->in_force[i].name, name)) return &settings->in_force[i];
  return NULL;
}

const char *SGNSettingsInForce(SGNSettings settings, const char name[])
{
  const SGNSetting *setting = Find(settings, name);

  return setting ? setting->value : NULL;
}

PetscErrorCode SGNSettingsRecord(SGNSettings settings, const char name[], const char value[])
{
  SGNSetting *setting = Find(settings, name);

  PetscFunctionBegin;
  if (setting && !strcmp(setting->value, value)) PetscFunctionReturn(PETSC_SUCCESS);
  if (!setting) {
    PetscCall(PetscRealloc((size_t)(settings->count + 1) * sizeof *setting, &settings->in_force));
    setting = &settings->in_force[settings->count++];
    setting->value = NULL;
    PetscCall(PetscStrallocpy(name, &setting->name));
  }
  PetscCall(PetscFree(setting->value));
  PetscCall(PetscStrallocpy(value, &setting->value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNFormatReal(PetscReal value, char text[SGN_REAL_TEXT_SIZE])
{
  for (int digits = 15; digits <= 17; digits++) {
    (void)snprintf(text, SGN_REAL_TEXT_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value) break;
  }
}

PetscErrorCode SGNSettingsRecordReals(SGNSettings settings, const char name[], PetscInt count, const PetscReal values[])
{
  char *text, *end;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(SGN_REAL_TEXT_SIZE * (count + 1), &text));
  end = text;
  for (PetscInt i = 0; i < count; i++) {
    if (i) *end++ = ',';
    SGNFormatReal(values[i], end);
    end += strlen(end);
  }
  PetscCall(SGNSettingsRecord(settings, name, text));
  PetscCall(PetscFree(text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The option's text, or NULL if it is absent. */
static PetscErrorCode Lookup(SGNSettings settings, const char name[], const char **text)
{
  PetscBool found;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(NULL, settings->prefix, name, text, &found));
  SGNRequire(!found || (*text && **text), settings->comm, "%s has no value; give one after it", name);
  if (!found) *text = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies the next entry of a list without its surrounding blanks. The cursor becomes NULL after the last. */
static PetscErrorCode NextEntry(SGNSettings settings, const char name[], PetscInt index, PetscInt most,
                                const char **cursor, char entry[ENTRY_SIZE])
{
  const char *start = *cursor + strspn(*cursor, " \t");
  size_t length = strcspn(start, ",");

  PetscFunctionBegin;
  SGNRequire(index < most || most > 1, settings->comm, "%s takes one value, not a list; write decimals with a point",
             name);
  SGNRequire(index < most, settings->comm, "%s takes at most %" PetscInt_FMT " values; give fewer", name, most);
  *cursor = start[length] ? start + length + 1 : NULL;
  while (length && isspace((unsigned char)start[length - 1])) length--;
  SGNRequire(length, settings->comm, "%s has an empty entry; separate values with single commas and no spaces", name);
  SGNRequire(length < ENTRY_SIZE, settings->comm, "%s: '%.20s...' is too long for a value; shorten it", name, start);
  PetscCall(PetscArraycpy(entry, start, length));
  entry[length] = '\0';
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsText(SGNSettings settings, const char name[], const char **text)
{
  PetscFunctionBegin;
  PetscCall(Lookup(settings, name, text));
  if (!*text) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSettingsRecord(settings, name, *text));
  *text = SGNSettingsInForce(settings, name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsOnly(SGNSettings settings, const char name[], const char value[], const char who[])
{
  const char *text;

  PetscFunctionBegin;
  PetscCall(Lookup(settings, name, &text));
  SGNRequire(!text || !strcasecmp(text, value), settings->comm, "%s %.60s cannot serve %s, which need %s; leave it out",
             name, text, who, value);
  PetscCall(SGNSettingsRecord(settings, name, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsReals(SGNSettings settings, const char name[], SGNRange range, PetscInt most,
                                PetscReal values[], PetscInt *count)
{
  const char *cursor;
  char entry[ENTRY_SIZE], *end;

  PetscFunctionBegin;
  PetscCall(Lookup(settings, name, &cursor));
  for (*count = 0; cursor; ++*count) {
    PetscCall(NextEntry(settings, name, *count, most, &cursor, entry));
    const PetscReal value = strtod(entry, &end);
    SGNRequire(!*end && isfinite(value), settings->comm, "%s: '%s' is not a finite number; write one like 0.5 or 2e-3",
               name, entry);
    SGNRequire(range != SGN_POSITIVE || value > 0, settings->comm, "%s must be positive, not %s", name, entry);
    SGNRequire(range != SGN_NOT_NEGATIVE || value >= 0, settings->comm, "%s must be 0 or more, not %s", name, entry);
    values[*count] = value;
  }
  if (*count) PetscCall(SGNSettingsRecordReals(settings, name, *count, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsInts(SGNSettings settings, const char name[], PetscInt least, PetscInt greatest,
                               PetscInt most, PetscInt values[], PetscInt *count)
{
  PetscReal reals[MOST_INTS];

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(settings, name, SGN_ANY, PetscMin(most, MOST_INTS), reals, count));
  for (PetscInt i = 0; i < *count; i++) {
    SGNRequire(reals[i] == floor(reals[i]) && reals[i] >= (PetscReal)least && reals[i] <= (PetscReal)greatest,
               settings->comm, "%s takes whole numbers from %" PetscInt_FMT " to %" PetscInt_FMT ", not %.15g", name,
               least, greatest, reals[i]);
    values[i] = (PetscInt)reals[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends a word to a list, cutting what does not fit. */
static void Append(char list[], size_t size, const char separator[], const char word[])
{
  const size_t used = strlen(list);

  (void)snprintf(list + used, size - used, "%s%s", used ? separator : "", word);
}

PetscErrorCode SGNSettingsChoices(SGNSettings settings, const char name[], const char *const choices[], PetscInt most,
                                  PetscInt indices[], PetscInt *count)
{
  const char *cursor;
  char entry[ENTRY_SIZE], known[256] = "", chosen[256] = "";

  PetscFunctionBegin;
  for (PetscInt i = 0; choices[i]; i++) Append(known, sizeof known, ", ", choices[i]);
  PetscCall(Lookup(settings, name, &cursor));
  for (*count = 0; cursor; ++*count) {
    PetscInt i = 0;

    PetscCall(NextEntry(settings, name, *count, most, &cursor, entry));
    while (choices[i] && strcasecmp(choices[i], entry) != 0) i++;
    SGNRequire(choices[i], settings->comm, "%s: '%s' is not known; choose from %s", name, entry, known);
    indices[*count] = i;
    Append(chosen, sizeof chosen, ",", choices[i]);
  }
  if (*count) PetscCall(SGNSettingsRecord(settings, name, chosen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsReal(SGNSettings settings, const char name[], SGNRange range, PetscReal *value,
                               PetscBool *given)
{
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(settings, name, range, 1, value, &count));
  if (given) *given = count ? PETSC_TRUE : PETSC_FALSE;
  else PetscCall(SGNSettingsRecordReals(settings, name, 1, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsInt(SGNSettings settings, const char name[], PetscInt least, PetscInt most, PetscInt *value,
                              PetscBool *given)
{
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsInts(settings, name, least, most, 1, value, &count));
  if (given) *given = count ? PETSC_TRUE : PETSC_FALSE;
  else PetscCall(SGNSettingsRecordReals(settings, name, 1, &(PetscReal){(PetscReal)*value}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsChoice(SGNSettings settings, const char name[], const char *const choices[], PetscInt *index,
                                 PetscBool *given)
{
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsChoices(settings, name, choices, 1, index, &count));
  if (given) *given = count ? PETSC_TRUE : PETSC_FALSE;
  else PetscCall(SGNSettingsRecord(settings, name, choices[*index]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSettingsFlag(SGNSettings settings, const char name[], PetscBool *value)
{
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
  const char *text;
  PetscInt index = 1;
  PetscBool found;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(NULL, settings->prefix, name, &text, &found));
  if (!found) PetscFunctionReturn(PETSC_SUCCESS);
  if (text && *text) PetscCall(SGNSettingsChoice(settings, name, words, &index, NULL));
  *value = index % 2 ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(SGNSettingsRecord(settings, name, words[index % 2]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
