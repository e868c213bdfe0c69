#include "io/json.h"

#include "base/settings.h"
#include "io/output_lock.h"
#include "io/output_path.h"

/* The text grows in memory on every rank, so the file never holds a part of the results. */
struct _n_SGNJson {
  MPI_Comm comm;
  char *path, *text;
  size_t length;
  FILE *stream;
  SGNOutputLock lock;
  PetscBool begun;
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

static PetscErrorCode WriteKey(SGNJson json, const char key[])
{
  PetscFunctionBegin;
  PetscCall(SGNJsonBegin(json));
  (void)fputs(",\n  ", json->stream);
  WriteText(json->stream, key);
  (void)fputs(": ", json->stream);
  PetscFunctionReturn(PETSC_SUCCESS);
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
  (void)fprintf((*json)->stream, "{\n  \"command\": \"%s\",\n  \"version\": \"%s\",\n  \"format_version\": %d", command,
                SGN_VERSION, SGN_FORMAT_VERSION);
  SGNCallOnRoot(comm, SGNOutputLockAcquire(path, PETSC_FALSE, &(*json)->lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonReal(SGNJson json, const char key[], PetscReal value)
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WriteKey(json, key));
  WriteReal(json->stream, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonInt(SGNJson json, const char key[], PetscInt64 value)
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WriteKey(json, key));
  (void)fprintf(json->stream, "%lld", (long long)value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonBool(SGNJson json, const char key[], PetscBool value)
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WriteKey(json, key));
  (void)fputs(value ? "true" : "false", json->stream);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonText(SGNJson json, const char key[], const char value[])
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WriteKey(json, key));
  WriteText(json->stream, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonReals(SGNJson json, const char key[], PetscInt count, const PetscReal values[])
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WriteKey(json, key));
  (void)fputc('[', json->stream);
  for (PetscInt i = 0; i < count; i++) {
    if (i) (void)fputs(", ", json->stream);
    WriteReal(json->stream, values[i]);
  }
  (void)fputc(']', json->stream);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonTexts(SGNJson json, const char key[], PetscInt count, const char *const values[])
{
  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WriteKey(json, key));
  for (PetscInt i = 0; i < count; i++) {
    (void)fputs(i ? ", " : "[", json->stream);
    WriteText(json->stream, values[i]);
  }
  (void)fputs(count ? "]" : "[]", json->stream);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Save(SGNJson json, const char ending[])
{
  PetscFunctionBegin;
  PetscCheck(fflush(json->stream) == 0, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the summary");
  FILE *file = fopen(json->path, "w");
  SGNCheckWritten(file, json->path);
  const PetscBool written =
      (PetscBool)(fwrite(json->text, 1, json->length, file) == json->length && fputs(ending, file) >= 0);
  SGNCheckWritten(fclose(file) == 0 && written, json->path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonBegin(SGNJson json)
{
  PetscFunctionBegin;
  if (!json || json->begun) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(json->comm, SGNOutputLockAcquire(json->path, PETSC_TRUE, &json->lock));
  json->begun = PETSC_TRUE;
  /* A pipe holds no lock and no earlier result, and must get one object only. */
  SGNCallOnRoot(json->comm, json->lock.held ? Save(json, ",\n  \"completed\": false\n}\n") : PETSC_SUCCESS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonClose(SGNJson *json)
{
  PetscFunctionBegin;
  if (*json) SGNCallOnRoot((*json)->comm, Save(*json, "\n}\n"));
  PetscCall(SGNJsonDestroy(json));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNJsonDestroy(SGNJson *json)
{
  PetscFunctionBegin;
  if (!*json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNOutputLockRelease(&(*json)->lock));
  if ((*json)->stream) (void)fclose((*json)->stream);
  free((*json)->text);
  PetscCall(PetscFree((*json)->path));
  PetscCall(PetscFree(*json));
  PetscFunctionReturn(PETSC_SUCCESS);
}
