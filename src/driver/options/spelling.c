#include "driver/options/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 64 };

static int Least(int a, int b)
{
  return a < b ? a : b;
}

/* Drops leading dashes and what follows the name, as in --sgn-n=64, and evens out letter case and inner dashes. */
static int Normalise(const char word[], char plain[LONGEST + 1])
{
  int length = 0;

  for (word += strspn(word, "-"); *word && !strchr("= ", *word) && length < LONGEST; word++)
    plain[length++] = (char)(*word == '-' ? '_' : tolower((unsigned char)*word));
  plain[length] = '\0';
  return length;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours. */
static int Distance(const char a[], int m, const char b[], int n)
{
  int d[LONGEST + 1][LONGEST + 1] = {{0}};

  for (int i = 0; i <= m; i++) d[i][0] = i;
  for (int j = 0; j <= n; j++) d[0][j] = j;
  for (int i = 1; i <= m; i++) {
    for (int j = 1; j <= n; j++) {
      d[i][j] = Least(Least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) d[i][j] = Least(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[m][n];
}

static const char *AfterPrefix(const char name[])
{
  const char *underscore = strchr(name, '_');

  return underscore ? underscore + 1 : name;
}

void SGNSuggestionConsider(SGNSuggestion *suggestion, const char candidate[])
{
  char word[LONGEST + 1], known[LONGEST + 1];
  const int length = Normalise(suggestion->word, word), known_length = Normalise(candidate, known);
  const int limit = length < 5 ? 1 : 2 + length / 14;
  int distance = Distance(word, length, known, known_length);

  /* A prefix that is missing or wrong (-depth, -sgn_dt) is one mistake. A part of a name is the last resort. */
  if (!strcmp(word, AfterPrefix(known)) || (strchr(word, '_') && !strcmp(AfterPrefix(word), AfterPrefix(known))))
    distance = Least(distance, 1);
  if (distance > limit) {
    if (strlen(AfterPrefix(word)) < 4 || !strstr(known, AfterPrefix(word))) return;
    distance = LONGEST;
  }
  if (suggestion->best && suggestion->distance <= distance) return;
  suggestion->best = candidate;
  suggestion->distance = distance;
}
