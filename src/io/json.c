#include "io/json.h"

#include "base/settings.h"
#include "io/output_path.h"

/* The text grows in memory on every rank, so the file is touched only when it is complete. */
struct _n_SGNJson {
  MPI_Comm comm;
  char *path, *text;
  size_t length;
  FILE *stream;
};

static void WriteText(FILE *stream, const char text[])
{
  (void)fputc('"', stream);
  for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
    if (*c < ' ' || *c == '"' || *c == '\\') (void)fprintf(stream, "\\u%04x", *c);
    else (void)fputc(*c, stream);
  }
  (void)fputc('"', stream);
}

static void WriteKey(SGNJson json, const char key[])
{
  (void)fputs(ftell(json->stream) > 0 ? ",\n  " : "{\n  ", json->stream);
  WriteText(json->stream, key);
  (void)fputs(": ", json->stream);
}

static void WriteReal(FILE *stream, PetscReal value)
{
  char text[SGN_REAL_TEXT_SIZE] = "null";

  if (isfinite(value)) SGNFormatReal(value, text);
  (void)fputs(text, stream);
}

PetscErrorCode SGNJsonOpen(MPI_Comm comm, const char path[], const char command[], SGNJson *json)
{
  PetscFunctionBegin;
  *json = NULL;
  if (!path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(comm, SGNOutputCheck(path, PETSC_TRUE));
  PetscCall(PetscNew(json));
  (*json)->comm = comm;
  PetscCall(PetscStrallocpy(path, &(*json)->path));
  (*json)->stream = open_memstream(&(*json)->text, &(*json)->length);
  PetscCheck((*json)->stream, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the summary");
  PetscCall(SGNJsonText(*json, "command", command));
  PetscCall(SGNJsonText(*json, "version", SGN_VERSION));
  PetscCall(SGNJsonInt(*json, "format_version", SGN_FORMAT_VERSION));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonReal(SGNJson json, const char key[], PetscReal value)
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  WriteKey(json, key);
  WriteReal(json->stream, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonInt(SGNJson json, const char key[], PetscInt64 value)
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  WriteKey(json, key);
  (void)fprintf(json->stream, "%lld", (long long)value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonBool(SGNJson json, const char key[], PetscBool value)
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  WriteKey(json, key);
  (void)fputs(value ? "true" : "false", json->stream);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonText(SGNJson json, const char key[], const char value[])
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  WriteKey(json, key);
  WriteText(json->stream, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonReals(SGNJson json, const char key[], PetscInt count, const PetscReal values[])
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  WriteKey(json, key);
  (void)fputc('[', json->stream);
  for (PetscInt i = 0; i < count; i++) {
    if (i) (void)fputs(", ", json->stream);
    WriteReal(json->stream, values[i]);
  }
  (void)fputc(']', json->stream);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Save(SGNJson json)
{
  FILE *file = fopen(json->path, "w");

  PetscFunctionBegin;
  SGNCheckWritten(file, json->path);
  const size_t written = fwrite(json->text, 1, json->length, file);
  SGNCheckWritten(fclose(file) == 0 && written == json->length, json->path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonClose(SGNJson *json)
{
  PetscFunctionBegin;
  if (!*json) PetscFunctionReturn(PETSC_SUCCESS);
  (void)fputs("\n}\n", (*json)->stream);
  PetscCheck(fclose((*json)->stream) == 0, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the summary");
  SGNCallOnRoot((*json)->comm, Save(*json));
  free((*json)->text);
  PetscCall(PetscFree((*json)->path));
  PetscCall(PetscFree(*json));
  PetscFunctionReturn(PETSC_SUCCESS);
}
