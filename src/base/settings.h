/* Strict reading of PETSc's options database. PETSc's own getters let nan, overflow, cut lists and missing values
 * pass, and their errors omit the option's name. These do not, and they keep a record of every value in force. */
#ifndef SGN_SETTINGS_H
#define SGN_SETTINGS_H

#include "base/base.h"

typedef enum {
  SGN_OPTION_VALUE,
  SGN_OPTION_FLAG,
  SGN_OPTION_FORMULA, /* may hold spaces and start with a minus */
  SGN_OPTION_INPUT,   /* a file that is read; in a case, relative to the case */
  SGN_OPTION_OUTPUT   /* a file that is written */
} SGNOptionKind;

/* A module declares its options in a table that ends with a NULL name. */
typedef struct {
  const char *name; /* with its dash */
  SGNOptionKind kind;
  const char *argument; /* as the help shows it: "nx[,ny]"; "" for a flag */
  const char *fallback; /* the default, in words; NULL if there is none */
  const char *help;
} SGNOption;

typedef enum { SGN_ANY, SGN_NOT_NEGATIVE, SGN_POSITIVE } SGNRange;

typedef struct {
  char *name; /* with its dash, without the prefix */
  char *value;
} SGNSetting;

typedef struct _n_SGNSettings {
  MPI_Comm comm;
  char *prefix;
  PetscInt count;
  SGNSetting *in_force;
} * SGNSettings;

PetscErrorCode SGNSettingsCreate(MPI_Comm comm, SGNSettings *settings);
PetscErrorCode SGNSettingsDestroy(SGNSettings *settings);

/* The value of a scalar getter holds the default on entry, and given (which may be NULL) says whether the user set
 * it. A default is recorded as in force only when given is NULL: pass it for options that have no default. */
PetscErrorCode SGNSettingsReal(SGNSettings settings, const char name[], SGNRange range, PetscReal *value,
                               PetscBool *given);
PetscErrorCode SGNSettingsInt(SGNSettings settings, const char name[], PetscInt least, PetscInt most, PetscInt *value,
                              PetscBool *given);
PetscErrorCode SGNSettingsFlag(SGNSettings settings, const char name[], PetscBool *value);
/* choices ends with NULL. */
PetscErrorCode SGNSettingsChoice(SGNSettings settings, const char name[], const char *const choices[], PetscInt *index,
                                 PetscBool *given);
/* Refuses any other value than the one that `who` need, and records that one. */
PetscErrorCode SGNSettingsOnly(SGNSettings settings, const char name[], const char value[], const char who[]);
/* text is NULL if the option is absent; the settings own it. */
PetscErrorCode SGNSettingsText(SGNSettings settings, const char name[], const char **text);

/* Comma-separated lists of at most `most` entries; count is 0 if the option is absent. */
PetscErrorCode SGNSettingsReals(SGNSettings settings, const char name[], SGNRange range, PetscInt most,
                                PetscReal values[], PetscInt *count);
PetscErrorCode SGNSettingsInts(SGNSettings settings, const char name[], PetscInt least, PetscInt greatest,
                               PetscInt most, PetscInt values[], PetscInt *count);
PetscErrorCode SGNSettingsChoices(SGNSettings settings, const char name[], const char *const choices[], PetscInt most,
                                  PetscInt indices[], PetscInt *count);

/* The shortest text that reads back as the same number. */
enum { SGN_REAL_TEXT_SIZE = 32 };
void SGNFormatReal(PetscReal value, char text[SGN_REAL_TEXT_SIZE]);

/* Records, or replaces, a value in force that the program chose. */
PetscErrorCode SGNSettingsRecord(SGNSettings settings, const char name[], const char value[]);
PetscErrorCode SGNSettingsRecordReals(SGNSettings settings, const char name[], PetscInt count,
                                      const PetscReal values[]);
/* The recorded value, or NULL. Numbers are recorded in their shortest exact form, so equal values have equal text. */
const char *SGNSettingsInForce(SGNSettings settings, const char name[]);

#endif
