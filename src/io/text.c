#include "io/text.h"

#include "io/local_file.h"

#include <ctype.h>
#include <iconv.h>
#include <strings.h>

enum { SNIFFED_BYTES = 4096, SHOWN_BYTES = 40, END_OF_FILE_MARK = 0x1a };

/* UTF-16 or UTF-32 by the byte-order mark or, without one, by where the zeros of ASCII fall; otherwise NULL. */
static const char *WideEncoding(const char bytes[], size_t size)
{
  const size_t sniffed = PetscMin(size, SNIFFED_BYTES);
  size_t zeros[2] = {0, 0};

  if (size >= 4 && !memcmp(bytes, "\xff\xfe\0\0", 4)) return "UTF-32LE";
  if (size >= 4 && !memcmp(bytes, "\0\0\xfe\xff", 4)) return "UTF-32BE";
  if (size >= 2 && !memcmp(bytes, "\xff\xfe", 2)) return "UTF-16LE";
  if (size >= 2 && !memcmp(bytes, "\xfe\xff", 2)) return "UTF-16BE";
  for (size_t i = 0; i < sniffed; i++) zeros[i % 2] += !bytes[i];
  if (zeros[1] > sniffed / 4 && zeros[0] <= sniffed / 16) return "UTF-16LE";
  if (zeros[0] > sniffed / 4 && zeros[1] <= sniffed / 16) return "UTF-16BE";
  return NULL;
}

static PetscBool IsAscii(const char bytes[], size_t size)
{
  unsigned char all = 0;

  for (size_t i = 0; i < size; i++) all |= (unsigned char)bytes[i];
  return all < 0x80 ? PETSC_TRUE : PETSC_FALSE;
}

/* Replaces the text by its UTF-8 form, if it is valid in the encoding. */
static PetscErrorCode Convert(const char encoding[], char **text, size_t *size, PetscBool *valid)
{
  size_t unread = *size, room = 3 * *size;
  char *in = *text, *converted, *out;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(room + 1, &converted));
  out = converted;
  iconv_t converter = iconv_open("UTF-8", encoding);
  *valid = PETSC_FALSE;
  if ((intptr_t)converter != -1) {
    if (iconv(converter, &in, &unread, &out, &room) != (size_t)-1) *valid = PETSC_TRUE;
    (void)iconv_close(converter);
  }
  if (*valid) {
    PetscCall(PetscFree(*text));
    *out = '\0';
    *text = converted;
    *size = (size_t)(out - converted);
  } else PetscCall(PetscFree(converted));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Numbers and keywords are the same in every one-byte code page, so taking the wrong one only garbles names. */
static PetscErrorCode Decode(const char path[], char **text, size_t *size)
{
  static const char *const narrow[] = {"UTF-8", "WINDOWS-1252", "ISO-8859-1"};
  const char *wide = WideEncoding(*text, *size);
  PetscBool valid = wide ? PETSC_FALSE : IsAscii(*text, *size);

  PetscFunctionBegin;
  if (wide) PetscCall(Convert(wide, text, size, &valid));
  for (size_t i = 0; !wide && !valid && i < sizeof narrow / sizeof *narrow; i++)
    PetscCall(Convert(narrow[i], text, size, &valid));
  while (*size && (!(*text)[*size - 1] || (*text)[*size - 1] == END_OF_FILE_MARK)) (*text)[--*size] = '\0';
  SGNRequire(valid && strlen(*text) == *size, PETSC_COMM_SELF,
             "%s is not a text file, or is damaged; unpack it, or save it as plain text (UTF-8)", path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The plain form of the typographic character at the cursor, and its length in bytes; 0 for any other character.
 * Dashes and apostrophes that may belong to a file's name are kept. */
static size_t PlainForm(const char cursor[], char previous, const char **plain)
{
  static const struct {
    const char *typographic, *plain;
  } forms[] = {{"\ufeff", ""},   {"\u200b", ""},   {"\u00a0", " "},  {"\u202f", " "}, {"\u2009", " "}, {"\u2212", "-"},
               {"\u201c", "\""}, {"\u201d", "\""}, {"\u201e", "\""}, {"\u2013", "-"}, {"\u2018", "'"}, {"\u2019", "'"}};

  /* A wrong code page leaves control characters, U+0080 to U+009F. */
  *plain = "?";
  if ((unsigned char)cursor[0] == 0xc2 && (unsigned char)cursor[1] < 0xa0) return 2;
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    const size_t length = strlen(forms[i].typographic);

    if (strncmp(cursor, forms[i].typographic, length) != 0) continue;
    const int in_name = isalnum((unsigned char)previous) && isalpha((unsigned char)cursor[length]);
    if (in_name && (*forms[i].plain == '-' || *forms[i].plain == '\'')) return 0;
    *plain = forms[i].plain;
    return length;
  }
  return 0;
}

static void Simplify(char text[])
{
  char *out = text;

  for (const char *in = text; *in;) {
    const char *plain = "";
    const size_t length = (unsigned char)*in < 0x80 ? 0 : PlainForm(in, out > text ? out[-1] : ' ', &plain);

    if (length) {
      in += length;
      if (*plain) *out++ = *plain;
    } else if (*in == '\r') {
      const size_t returns = strspn(in, "\r");

      if (in[returns] != '\n') out = (char *)memset(out, '\n', returns) + returns;
      in += returns;
    } else *out++ = *in++;
  }
  *out = '\0';
}

PetscErrorCode SGNTextLoad(const char path[], size_t megabytes, char **text)
{
  SGNLocalFile file;

  PetscFunctionBegin;
  *text = NULL;
  PetscCall(SGNLocalFileProbe(path, &file));
  SGNRequire(file.size <= megabytes * 1000000, PETSC_COMM_SELF,
             "%s holds %.1f MB, and the limit for such a text file is %zu MB; check the path, or cut the file down",
             path, (double)file.size / 1e6, megabytes);
  PetscCall(PetscMalloc1(file.size + 1, text));
  FILE *stream = fopen(path, "rb");
  const size_t got = stream ? fread(*text, 1, file.size, stream) : 0;
  if (stream) (void)fclose(stream);
  SGNRequire(got == file.size, PETSC_COMM_SELF, "cannot read all of %s; check that nothing is writing it", path);
  (*text)[got] = '\0';
  PetscCall(Decode(path, text, &file.size));
  Simplify(*text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

SGNLine SGNTextStart(const char text[])
{
  return (SGNLine){{text, text}, 0, text};
}

PetscBool SGNTextNextLine(SGNLine *line)
{
  if (!*line->rest) return PETSC_FALSE;
  line->span = (SGNSpan){line->rest, line->rest + strcspn(line->rest, "\n")};
  line->rest = line->span.end + (*line->span.end != '\0');
  line->number++;
  return PETSC_TRUE;
}

int SGNSpanShownLength(SGNSpan span)
{
  const char *c = span.start;

  while (c < span.end && *c != '\n' && (c < span.start + SHOWN_BYTES || ((unsigned char)*c & 0xc0) == 0x80)) c++;
  return (int)(c - span.start);
}

SGNSpan SGNSpanOf(const char text[])
{
  return (SGNSpan){text, text + strlen(text)};
}

SGNSpan SGNSpanTrim(SGNSpan span)
{
  while (span.start < span.end && isspace((unsigned char)*span.start)) span.start++;
  while (span.start < span.end && isspace((unsigned char)span.end[-1])) span.end--;
  return span;
}

PetscBool SGNSpanNextWord(SGNSpan *rest, const char separators[], SGNSpan *word)
{
  while (rest->start < rest->end && strchr(separators, *rest->start)) rest->start++;
  word->start = rest->start;
  while (rest->start < rest->end && !strchr(separators, *rest->start)) rest->start++;
  word->end = rest->start;
  return word->end > word->start ? PETSC_TRUE : PETSC_FALSE;
}

PetscBool SGNSpanIsOneOf(SGNSpan span, const char words[])
{
  const ptrdiff_t length = span.end - span.start;
  SGNSpan rest = SGNSpanOf(words), word;

  while (SGNSpanNextWord(&rest, " ", &word))
    if (word.end - word.start == length && !strncasecmp(word.start, span.start, (size_t)length)) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscBool SGNSpanIsComment(SGNSpan line)
{
  SGNSpan rest = line, word;

  line = SGNSpanTrim(line);
  if (line.start == line.end) return PETSC_FALSE;
  if (*line.start == '#' && SGNSpanNextWord(&rest, " \t,;|", &word) &&
      SGNSpanIsOneOf(word, "#N/A #DIV/0! #VALUE! #REF! #NUM! #NAME? #NULL! #NV #WERT!"))
    return PETSC_FALSE;
  return strchr("#%!", *line.start) || !strncmp(line.start, "//", 2) ? PETSC_TRUE : PETSC_FALSE;
}
