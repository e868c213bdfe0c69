/* PETSc's YAML options: nested keys join with an underscore, and lists with commas. PETSc's own reader names no line
 * in its errors, so this calls libyaml itself. */
#include "io/case_syntax.h"

#include <yaml.h>

/* Aliases can make a small document endless. */
enum { MAX_DEPTH = 16, MAX_VISITS = 100000, MAX_LIST_SIZE = 1000000 };

typedef struct {
  const SGNCase *file;
  yaml_document_t document;
  PetscInt visits;
  char *list;
} Walker;

static PetscInt LineOf(const yaml_node_t *node)
{
  return (PetscInt)node->start_mark.line + 1;
}

static SGNSpan TextOf(const yaml_node_t *scalar)
{
  const char *text = (const char *)scalar->data.scalar.value;
  const SGNSpan span = {text, text + scalar->data.scalar.length};
  const int is_null = scalar->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && SGNSpanIsOneOf(span, "~ null");

  return is_null ? (SGNSpan){text, text} : span;
}

/* NOLINTBEGIN(misc-no-recursion): the document is a tree, and MAX_DEPTH bounds the descent */
static PetscErrorCode Walk(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth);

/* "<<" merges a mapping in, and a key that starts with "$" only holds anchors. */
static PetscErrorCode WalkMapping(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth)
{
  PetscFunctionBegin;
  for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top; pair++) {
    const yaml_node_t *key = yaml_document_get_node(&walker->document, pair->key);
    char joined[SGN_CASE_NAME_SIZE];

    SGNRequireAt(key->type == YAML_SCALAR_NODE, walker->file->path, LineOf(key), "a key must be a name, like %s",
                 "sgn_n");
    const char *word = (const char *)key->data.scalar.value;
    if (*word == '$') continue;
    const int length = snprintf(joined, sizeof joined, "%s%s%s", name, *name ? "_" : "-", word + (*word == '-'));
    SGNRequireAt(length < (int)sizeof joined, walker->file->path, LineOf(key),
                 "'%.40s...' is too long for an option's name; check the indentation", joined);
    PetscCall(Walk(walker, yaml_document_get_node(&walker->document, pair->value),
                   strcmp(word, "<<") != 0 ? joined : name, depth + 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Scalars make a list; mappings are read one after another. */
static PetscErrorCode WalkSequence(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth)
{
  const yaml_node_item_t *const first = node->data.sequence.items.start, *const last = node->data.sequence.items.top;
  const int of_mappings = first < last && yaml_document_get_node(&walker->document, *first)->type == YAML_MAPPING_NODE;
  size_t size = 0;

  PetscFunctionBegin;
  for (const yaml_node_item_t *index = first; index < last; index++) {
    const yaml_node_t *item = yaml_document_get_node(&walker->document, *index);

    SGNRequireAt(item->type == (of_mappings ? YAML_MAPPING_NODE : YAML_SCALAR_NODE) && (of_mappings || *name),
                 walker->file->path, LineOf(item), "a list must follow a key and hold plain values, like %s",
                 "'sgn_n: [64, 32]'");
    if (of_mappings) {
      PetscCall(Walk(walker, item, name, depth + 1));
      continue;
    }
    const size_t length = item->data.scalar.length;
    SGNRequireAt(size + length < MAX_LIST_SIZE, walker->file->path, LineOf(node),
                 "the list of %s is too long; shorten it", name);
    PetscCall(PetscArraycpy(walker->list + size, item->data.scalar.value, length));
    size += length;
    if (index + 1 < last) walker->list[size++] = ',';
  }
  if (!of_mappings && *name)
    PetscCall(SGNCaseAdd(walker->file, LineOf(node), name, (SGNSpan){walker->list, walker->list + size}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Walk(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth)
{
  PetscFunctionBegin;
  SGNRequireAt(depth < MAX_DEPTH && ++walker->visits < MAX_VISITS, walker->file->path, LineOf(node),
               "keys nest more than %d deep, or aliases repeat without end; flatten them", MAX_DEPTH);
  if (node->type == YAML_MAPPING_NODE) PetscCall(WalkMapping(walker, node, name, depth));
  else if (node->type == YAML_SEQUENCE_NODE) PetscCall(WalkSequence(walker, node, name, depth));
  else if (*name) PetscCall(SGNCaseAdd(walker->file, LineOf(node), name, TextOf(node)));
  else
    SGNRequireAt(!node->data.scalar.length, walker->file->path, LineOf(node),
                 "'%.*s' has no key; write options like 'sgn_n: 128', with a blank after the colon",
                 SGNSpanShown(TextOf(node)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
/* NOLINTEND(misc-no-recursion) */

/* A reader's error has an offset in place of a line. */
static PetscInt LineOfError(const yaml_parser_t *parser, const char text[])
{
  SGNLine line = SGNTextStart(text);

  if (parser->error != YAML_READER_ERROR) return (PetscInt)parser->problem_mark.line + 1;
  while (SGNTextNextLine(&line))
    if (line.rest > text + parser->problem_offset) break;
  return line.number;
}

static PetscErrorCode WalkDocuments(Walker *walker, yaml_parser_t *parser, const char text[])
{
  PetscFunctionBegin;
  for (PetscBool more = PETSC_TRUE; more;) {
    SGNRequireAt(yaml_parser_load(parser, &walker->document), walker->file->path, LineOfError(parser, text),
                 "not valid YAML (%s); indent with spaces, not tabs, and quote a formula that holds ': '",
                 parser->problem ? parser->problem : "unreadable");
    const yaml_node_t *root = yaml_document_get_root_node(&walker->document);
    const PetscErrorCode code = root ? Walk(walker, root, "", 0) : PETSC_SUCCESS;
    more = root ? PETSC_TRUE : PETSC_FALSE;
    yaml_document_delete(&walker->document);
    PetscCall(code);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCaseParseYAML(const SGNCase *file, const char text[])
{
  Walker walker = {.file = file};
  yaml_parser_t parser;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(MAX_LIST_SIZE, &walker.list));
  PetscCheck(yaml_parser_initialize(&parser), PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory to read %s", file->path);
  yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
  const PetscErrorCode code = WalkDocuments(&walker, &parser, text);
  yaml_parser_delete(&parser);
  PetscCall(PetscFree(walker.list));
  PetscFunctionReturn(code);
}
