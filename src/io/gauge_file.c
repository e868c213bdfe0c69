#include "io/gauge_file.h"

#include "io/output_path.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NUMBER_SIZE = 26, BUFFER_SIZE = 1 << 16 };

struct _n_SGNGaugeFile {
  const char *path;
  PetscInt count;
  int descriptor, error;
  off_t size; /* of the whole lines in the file */
  char *text; /* whole lines that wait; a new file's header is the first */
  size_t used;
};

/* Appends a comma and a cell, quoted as in RFC 4180 if it holds any delimiter. It takes up to twice its length plus 3.
 */
static size_t AppendLabel(const char label[], char text[])
{
  const PetscBool quoted = (PetscBool)(strpbrk(label, ",;\"#") != NULL);
  size_t used = 0;

  text[used++] = ',';
  if (quoted) text[used++] = '"';
  for (const char *c = label; *c; c++) {
    if (*c == '"') text[used++] = '"';
    text[used++] = *c;
  }
  if (quoted) text[used++] = '"';
  return used;
}

PetscErrorCode SGNGaugeFileCreate(const char path[], PetscInt count, char (*labels)[SGN_GAUGE_LABEL_SIZE],
                                  SGNGaugeFile *file)
{
  size_t capacity = BUFFER_SIZE + NUMBER_SIZE * (size_t)(count + 2);
  char *text;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) capacity += 2 * strlen(labels[i]) + 3;
  PetscCall(PetscMalloc1(capacity, &text));
  size_t used = (size_t)snprintf(text, capacity, "time");
  for (PetscInt i = 0; i < count; i++) used += AppendLabel(labels[i], text + used);
  text[used++] = '\n';
  PetscCall(PetscNew(file));
  **file = (struct _n_SGNGaugeFile){.path = path, .count = count, .descriptor = -1, .text = text, .used = used};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* cell is at the comma after a line's time. */
static void AddLine(SGNGaugeFile file, char *cell, PetscReal known_values, PetscInt surfaces, SGNGaugePrints *prints)
{
  prints->last = (SGNFingerprint){0};
  for (PetscInt i = 0; i < file->count; i++) {
    const PetscReal value = *cell == ',' ? strtod(cell + 1, &cell) : NAN;

    SGNFingerprintAdd(&prints->all, (uint64_t)prints->all.count, value);
    if (i < surfaces) SGNFingerprintAdd(&prints->last, (uint64_t)i, value);
  }
  if (prints->all.count <= known_values) prints->known = prints->all;
}

PetscErrorCode SGNGaugeFileInspect(SGNGaugeFile file, PetscReal until, PetscReal known_values, PetscInt surfaces,
                                   SGNRecordCount *count, SGNGaugePrints *prints)
{
  FILE *stream = fopen(file->path, "r");
  char *line = NULL, *end;
  size_t capacity = 0;

  PetscFunctionBegin;
  SGNCheckWritten(stream, file->path);
  ssize_t length = getline(&line, &capacity, stream);
  const PetscBool same = (PetscBool)(length == (ssize_t)file->used && !memcmp(line, file->text, file->used));
  off_t size = length;
  count->kept = count->dropped = 0;
  while (same && (length = getline(&line, &capacity, stream)) > 0 && line[length - 1] == '\n') {
    const PetscReal time = strtod(line, &end);

    if (count->dropped || *end != ',' || !(time <= until)) {
      count->dropped++;
      continue;
    }
    AddLine(file, end, known_values, surfaces, prints);
    if (!count->kept++) count->first_time = time;
    count->last_time = time;
    size += length;
  }
  free(line);
  (void)fclose(stream);
  SGNRequire(
      same, PETSC_COMM_SELF,
      "'%.300s' holds other gauges, so a restart cannot continue it; restore -sgn_gauge_x and the other gauge options, "
      "or name another -sgn_gauge_output",
      file->path);
  file->size = size;
  file->used = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeFileOpen(SGNGaugeFile file)
{
  struct stat status = {0};

  PetscFunctionBegin;
  file->descriptor = open(file->path, O_WRONLY | O_CREAT | O_APPEND, 0666);
  SGNCheckWritten(file->descriptor >= 0 && fstat(file->descriptor, &status) == 0, file->path);
  if (S_ISREG(status.st_mode)) SGNCheckWritten(ftruncate(file->descriptor, file->size) == 0, file->path);
  PetscCall(SGNGaugeFileFlush(file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Drain(SGNGaugeFile file)
{
  size_t done = 0;

  while (done < file->used && !file->error) {
    const ssize_t written = write(file->descriptor, file->text + done, file->used - done);

    if (written >= 0) done += (size_t)written;
    else if (errno != EINTR) file->error = errno;
  }
  const size_t attempted = done;
  while (done && file->text[done - 1] != '\n') done--;
  file->size += (off_t)done;
  if (done < attempted && ftruncate(file->descriptor, file->size) != 0) file->error = errno;
  file->used = 0;
}

void SGNGaugeFileAppend(SGNGaugeFile file, PetscReal time, const PetscReal values[])
{
  file->used += (size_t)snprintf(file->text + file->used, NUMBER_SIZE, "%.15g", time);
  for (PetscInt i = 0; i < file->count; i++)
    file->used += (size_t)snprintf(file->text + file->used, NUMBER_SIZE, ",%.17g", values[i]);
  file->text[file->used++] = '\n';
  if (file->used >= BUFFER_SIZE && file->descriptor >= 0) Drain(file);
}

PetscErrorCode SGNGaugeFileFlush(SGNGaugeFile file)
{
  PetscFunctionBegin;
  if (file->descriptor >= 0) Drain(file);
  if (file->error) PetscCall(SGNOutputFailure(file->path, file->error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeFileDestroy(SGNGaugeFile *file)
{
  PetscFunctionBegin;
  if (!*file) PetscFunctionReturn(PETSC_SUCCESS);
  const char *path = (*file)->path;
  const int descriptor = (*file)->descriptor;
  const PetscErrorCode code = descriptor >= 0 ? SGNGaugeFileFlush(*file) : PETSC_SUCCESS;
  PetscCall(PetscFree((*file)->text));
  PetscCall(PetscFree(*file));
  SGNCheckWritten(descriptor < 0 || close(descriptor) == 0 || code, path);
  PetscFunctionReturn(code);
}
