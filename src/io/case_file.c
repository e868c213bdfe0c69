#include "io/case_file.h"

#include "io/case_syntax.h"

#include <ctype.h>
#include <strings.h>

enum { MAX_MEGABYTES = 1, MAX_NESTING = 8 };

/* Names and values in turn, each ended by a zero, so that one broadcast carries them. */
struct _n_SGNCaseOptions {
  char *packed;
  size_t size;
  PetscInt count;
};

/* An option of the command line, and the options of a case that it replaces. */
static const struct {
  const char *name, *replaced;
} replacements[] = {
    {"-sgn_depth", "-sgn_depth_file -sgn_depth_positive -sgn_depth_variable -sgn_depth_coordinates -sgn_depth_crop "
                   "-sgn_depth_spacing"},
    {"-sgn_depth_file", "-sgn_depth"},
    {"-sgn_zeta", "-sgn_eta"},
    {"-sgn_eta", "-sgn_zeta"},
    {"-sgn_accuracy", "-ts_dt -ts_time_step -ksp_rtol"},
};

PetscBool SGNCaseFileIsInclusion(const char name[])
{
  return SGNSpanIsOneOf(SGNSpanOf(name), "-options_file -options_file_yaml");
}

SGNOptionKind SGNCaseKind(const SGNCase *file, const char name[])
{
  if (SGNCaseFileIsInclusion(name)) return SGN_OPTION_INPUT;
  for (const SGNOption *const *table = file->tables; *table; table++)
    for (const SGNOption *option = *table; option->name; option++)
      if (!strcasecmp(option->name, name)) return option->kind;
  return SGN_OPTION_VALUE;
}

/* YAML by the file's name, or by a first line like "key:" or "---". */
static PetscBool IsYAML(const char path[], const char text[])
{
  const char *extension = strrchr(path, '.');

  for (SGNLine line = SGNTextStart(text); SGNTextNextLine(&line);) {
    const SGNSpan content = SGNSpanTrim(line.span);
    const char *after_key = content.start + strcspn(content.start, ": \t\n");

    if (content.start == content.end || SGNSpanIsComment(content)) continue;
    if (!strncmp(content.start, "---", 3) || *content.start == '{' || *after_key == ':') return PETSC_TRUE;
    if (*content.start == '-' && isalpha((unsigned char)content.start[1])) return PETSC_FALSE;
    break;
  }
  return extension ? SGNSpanIsOneOf(SGNSpanOf(extension), ".yaml .yml") : PETSC_FALSE;
}

/* A case copied from a Markdown page may bring its fences, which become comments. */
static void HideFences(char text[])
{
  for (char *fence = text; (fence = strstr(fence, "```")); fence += 3)
    if (fence == text || fence[-1] == '\n') *fence = '#';
}

static PetscErrorCode Read(const SGNCase *file)
{
  char *text;

  PetscFunctionBegin;
  PetscErrorCode code = SGNTextLoad(file->path, MAX_MEGABYTES, &text);
  if (!code) HideFences(text);
  if (!code) code = IsYAML(file->path, text) ? SGNCaseParseYAML(file, text) : SGNCaseParsePlain(file, text);
  PetscCall(PetscFree(text));
  PetscFunctionReturn(code);
}

static PetscErrorCode Pack(SGNCaseOptions options, SGNSpan text)
{
  const size_t length = (size_t)(text.end - text.start);

  PetscFunctionBegin;
  PetscCall(PetscRealloc(options->size + length + 1, &options->packed));
  char *copy = options->packed + options->size;
  for (size_t i = 0; i < length; i++) copy[i] = (char)(text.start[i] && text.start[i] != '\n' ? text.start[i] : ' ');
  copy[length] = '\0';
  options->size += length + 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Turns "1, 2" into "1,2" in the value that was packed last, for PETSc's own lists. */
static void CloseUpList(SGNCaseOptions options, size_t start)
{
  char *const value = options->packed + start, *out = value;

  for (const char *in = value; *in;) {
    if (*in != ',') *out++ = *in++;
    else {
      while (out > value && isblank((unsigned char)out[-1])) out--;
      *out++ = *in++;
      in += strspn(in, " \t");
    }
  }
  *out = '\0';
  options->size = (size_t)(out - options->packed) + 1;
}

PetscErrorCode SGNCaseAdd(const SGNCase *file, PetscInt line, const char name[], SGNSpan value)
{
  const SGNOptionKind kind = SGNCaseKind(file, name);
  char path[PETSC_MAX_PATH_LEN];
  PetscBool valid;

  PetscFunctionBegin;
  PetscCall(PetscOptionsValidKey(name, &valid));
  for (const char *c = name + 1; *c; c++)
    if (!isalnum((unsigned char)*c) && *c != '_' && *c != '-') valid = PETSC_FALSE;
  SGNRequireAt(valid, file->path, line, "'%s' is not an option's name; names look like -sgn_n", name);
  SGNRequireAt(++file->options->count <= SGN_CASE_MAX_OPTIONS, file->path, line,
               "a case holds at most %d options; remove repeated ones", SGN_CASE_MAX_OPTIONS);
  value = SGNSpanTrim(value);
  SGNRequireAt(value.start < value.end || kind == SGN_OPTION_VALUE || kind == SGN_OPTION_FLAG, file->path, line,
               "%s has no value; give one on the same line", name);
  if (kind == SGN_OPTION_INPUT) {
    const char *slash = strrchr(file->path, '/');
    const int folder = slash && *value.start != '/' ? (int)(slash + 1 - file->path) : 0;
    const int length =
        snprintf(path, sizeof path, "%.*s%.*s", folder, file->path, (int)(value.end - value.start), value.start);

    SGNRequireAt(length < (int)sizeof path, file->path, line, "the path after %s is too long; shorten it", name);
    value = SGNSpanOf(path);
  }
  if (SGNCaseFileIsInclusion(name)) {
    SGNRequireAt(file->nesting < MAX_NESTING, file->path, line,
                 "%s nests more than %d files deep; check that no file includes itself", name, MAX_NESTING);
    PetscCall(Read(&(SGNCase){path, file->tables, file->nesting + 1, file->options}));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Pack(file->options, SGNSpanOf(name)));
  const size_t start = file->options->size;
  PetscCall(Pack(file->options, value));
  if (kind == SGN_OPTION_VALUE) CloseUpList(file->options, start);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the database has the option. Unlike PetscOptionsHasName, this does not mark it as used. */
static PetscErrorCode IsGiven(const char name[], PetscBool *given)
{
  PetscInt count;
  char **names, **values;

  PetscFunctionBegin;
  PetscCall(PetscOptionsUsed(NULL, name + 1, given));
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt i = 0; i < count; i++)
    if (!strcasecmp(names[i], name + 1)) *given = PETSC_TRUE;
  PetscCall(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const char *Next(const char packed[])
{
  return packed + strlen(packed) + 1;
}

static PetscErrorCode Insert(SGNCaseOptions options)
{
  PetscBool overridden[SGN_CASE_MAX_OPTIONS];
  const char *name = options->packed;
  PetscInt count = 0;

  PetscFunctionBegin;
  for (; name < options->packed + options->size; name = Next(Next(name)), count++) {
    PetscCall(IsGiven(name, &overridden[count]));
    for (size_t r = 0; r < sizeof replacements / sizeof *replacements && !overridden[count]; r++)
      if (SGNSpanIsOneOf(SGNSpanOf(name), replacements[r].replaced))
        PetscCall(IsGiven(replacements[r].name, &overridden[count]));
  }
  name = options->packed;
  for (PetscInt i = 0; i < count; name = Next(Next(name)), i++)
    if (!overridden[i]) PetscCall(PetscOptionsSetValue(NULL, name, *Next(name) ? Next(name) : NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Load(MPI_Comm comm, const SGNCase *file)
{
  SGNCaseOptions options = file->options;

  PetscFunctionBegin;
  SGNCallOnRoot(comm, Read(file));
  PetscCallMPI(MPI_Bcast(&options->size, (int)sizeof options->size, MPI_BYTE, 0, comm));
  if (!options->size) PetscFunctionReturn(PETSC_SUCCESS);
  if (!SGNIsRoot(comm)) PetscCall(PetscMalloc1(options->size, &options->packed));
  PetscCallMPI(MPI_Bcast(options->packed, (int)options->size, MPI_CHAR, 0, comm));
  PetscCall(Insert(options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCaseFileLoad(MPI_Comm comm, const char path[], const SGNOption *const tables[])
{
  struct _n_SGNCaseOptions options = {NULL, 0, 0};

  PetscFunctionBegin;
  const PetscErrorCode code = Load(comm, &(SGNCase){path, tables, 0, &options});
  PetscCall(PetscFree(options.packed));
  PetscFunctionReturn(code);
}
