/* Text as people save it. Every reader of text gets it from here, as UTF-8 with LF line ends. Not collective. */
#ifndef SGN_TEXT_H
#define SGN_TEXT_H

#include "base/base.h"

/* A piece of a text: a line, a cell or a word. */
typedef struct {
  const char *start, *end;
} SGNSpan;

/* The arguments of "%.*s" that show a span in a message, cut to a readable length on one line. */
#define SGNSpanShown(span) SGNSpanShownLength(span), (span).start
int SGNSpanShownLength(SGNSpan span);

/* A line without its line end, and its number from 1. Start from SGNTextStart. */
typedef struct {
  SGNSpan span;
  PetscInt number;
  const char *rest;
} SGNLine;

/* Reads a file of at most `megabytes`. It may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or in a
 * one-byte code page. Typographic blanks, minus signs and quotes become plain ones. The caller frees the text with
 * PetscFree, after an error too. */
PetscErrorCode SGNTextLoad(const char path[], size_t megabytes, char **text);

SGNLine SGNTextStart(const char text[]);
PetscBool SGNTextNextLine(SGNLine *line);

SGNSpan SGNSpanOf(const char text[]);
SGNSpan SGNSpanTrim(SGNSpan span);

/* Whether the span is one of the words of a list that blanks separate, in any letter case. */
PetscBool SGNSpanIsOneOf(SGNSpan span, const char words[]);

/* Takes the next run of characters that are not separators from the front of rest. False if there is none. */
PetscBool SGNSpanNextWord(SGNSpan *rest, const char separators[], SGNSpan *word);

/* Whether the line starts with a comment mark: #, %, ! or two slashes. A spreadsheet's #N/A is none. */
PetscBool SGNSpanIsComment(SGNSpan line);

/* Refuses bad input at a line of a file. */
#define SGNRequireAt(condition, path, line, format, ...)                                                               \
  SGNRequire(condition, PETSC_COMM_SELF, "%s, line %" PetscInt_FMT ": " format, path, line, __VA_ARGS__)

#endif
