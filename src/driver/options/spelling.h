/* "Did you mean": the known word that is nearest to a mistyped one. */
#ifndef SGN_SPELLING_H
#define SGN_SPELLING_H

typedef struct {
  const char *word;
  const char *best; /* NULL while no candidate is near enough */
  int distance;     /* of the best, in edits */
} SGNSuggestion;

void SGNSuggestionConsider(SGNSuggestion *suggestion, const char candidate[]);

#endif
