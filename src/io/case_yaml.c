/* PETSc's YAML options: nested keys join with an underscore, and lists with commas. A case means what PyYAML reads in
 * it, and is refused where that is likely not what was meant. PETSc's own reader names no line in its errors, so this
 * calls libyaml itself. */
#include "io/case_scalar.h"
#include "io/case_syntax.h"

#include <strings.h>
#include <yaml.h>

/* Aliases can make a small document endless. */
enum { MAX_DEPTH = 16, MAX_VISITS = 100000, MAX_LIST_SIZE = 1000000, MAX_KEYS = 4000 };

#define TAG(name) "tag:yaml.org,2002:" name

typedef struct {
  const SGNCase *file;
  yaml_document_t document;
  PetscInt visits;
  char list[MAX_LIST_SIZE];
  const yaml_node_pair_t *keys[MAX_KEYS]; /* a stack of the entries of the mappings that are being walked */
  PetscInt key_count;
  char names[SGN_CASE_MAX_OPTIONS][SGN_CASE_NAME_SIZE]; /* of the options so far; the first are earlier documents' */
  PetscInt name_count, earlier_names;
} Walker;

static PetscInt LineOf(const yaml_node_t *node)
{
  return (PetscInt)node->start_mark.line + 1;
}

static const yaml_node_t *NodeAt(Walker *walker, int index)
{
  return yaml_document_get_node(&walker->document, index);
}

static const char *TextOf(const yaml_node_t *scalar)
{
  return (const char *)scalar->data.scalar.value;
}

static PetscBool HasTag(const yaml_node_t *node, const char tags[])
{
  return SGNSpanIsOneOf(SGNSpanOf((const char *)node->tag), tags);
}

/* Quotes make a scalar text, unless a tag gives it a type. */
static SGNScalar Resolve(const yaml_node_t *scalar)
{
  if (HasTag(scalar, TAG("null"))) return (SGNScalar){SGN_SCALAR_NULL, 0};
  if (scalar->data.scalar.style == YAML_PLAIN_SCALAR_STYLE || !HasTag(scalar, TAG("str")))
    return SGNScalarResolve(TextOf(scalar));
  return (SGNScalar){SGN_SCALAR_TEXT, 0};
}

static PetscErrorCode Visit(Walker *walker, const yaml_node_t *node, PetscInt depth)
{
  static const char *const known[] = {[YAML_SCALAR_NODE] =
                                          TAG("str ") TAG("int ") TAG("float ") TAG("bool ") TAG("null"),
                                      [YAML_SEQUENCE_NODE] = TAG("seq ") TAG("python/tuple"),
                                      [YAML_MAPPING_NODE] = TAG("map")};

  PetscFunctionBegin;
  SGNRequireAt(depth < MAX_DEPTH && ++walker->visits < MAX_VISITS, walker->file->path, LineOf(node),
               "keys nest more than %d deep, or aliases repeat without end; flatten them", MAX_DEPTH);
  SGNRequireAt(HasTag(node, known[node->type]), walker->file->path, LineOf(node),
               "the tag '%.60s' has no meaning here; write the plain value, and include files with options_file",
               (const char *)node->tag);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Add(Walker *walker, const yaml_node_t *node, const char name[], SGNSpan value)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < walker->earlier_names; i++)
    SGNRequireAt(strcasecmp(walker->names[i], name) != 0, walker->file->path, LineOf(node),
                 "%s is set in two documents, but a case is one run; give each document a file of its own", name);
  PetscCall(SGNCaseAdd(walker->file, LineOf(node), name, value));
  PetscCall(PetscStrncpy(walker->names[walker->name_count++], name, SGN_CASE_NAME_SIZE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The scalar as the option's reader must see it; a number may be written into `number`. */
static PetscErrorCode Spell(Walker *walker, const yaml_node_t *node, const char name[], char number[SGN_REAL_TEXT_SIZE],
                            const char **text)
{
  const SGNOptionKind kind = SGNCaseKind(walker->file, name);
  const SGNScalar scalar = Resolve(node);

  PetscFunctionBegin;
  *text = scalar.kind == SGN_SCALAR_NULL ? "" : TextOf(node);
  if (scalar.kind == SGN_SCALAR_TEXT || scalar.kind == SGN_SCALAR_NULL) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequireAt(kind != SGN_OPTION_INPUT && kind != SGN_OPTION_OUTPUT, walker->file->path, LineOf(node),
               "%s takes a file's name, and to YAML %.40s is none; put it in quotes, or leave the option out", name,
               *text);
  SGNRequireAt(scalar.kind != SGN_SCALAR_OCTAL, walker->file->path, LineOf(node),
               "to YAML %.40s is the octal number %.15g; remove the leading 0", *text, scalar.value);
  if (scalar.kind != SGN_SCALAR_NUMBER) PetscFunctionReturn(PETSC_SUCCESS);
  SGNFormatReal(scalar.value, number);
  *text = number;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc's viewers are switched on by having no value, and would take "true" or "false" for the name of a file. */
static PetscBool IsViewer(const char name[])
{
  SGNSpan rest = SGNSpanOf(name), word;

  while (strncasecmp(name, "-sgn_", 5) != 0 && SGNSpanNextWord(&rest, "-_", &word))
    if (SGNSpanIsOneOf(word, "view monitor reason rate absolute relative backward")) return PETSC_TRUE;
  return PETSC_FALSE;
}

static PetscErrorCode WalkScalar(Walker *walker, const yaml_node_t *node, const char name[])
{
  const SGNScalarKind kind = Resolve(node).kind;
  const PetscBool nothing_typed = !*TextOf(node) && kind == SGN_SCALAR_NULL ? PETSC_TRUE : PETSC_FALSE;
  char number[SGN_REAL_TEXT_SIZE];
  const char *text;

  PetscFunctionBegin;
  SGNRequireAt(*name || kind == SGN_SCALAR_NULL, walker->file->path, LineOf(node),
               "'%.40s' has no key; write options like 'sgn_n: 128', with a blank after the colon", TextOf(node));
  if (!*name || (kind == SGN_SCALAR_FALSE && IsViewer(name))) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Spell(walker, node, name, number, &text));
  SGNRequireAt(*text || nothing_typed || SGNCaseKind(walker->file, name) != SGN_OPTION_FLAG, walker->file->path,
               LineOf(node), "%s is neither on nor off; write true or false", name);
  PetscCall(Add(walker, node, name, SGNSpanOf(kind == SGN_SCALAR_TRUE && IsViewer(name) ? "" : text)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsMerge(const yaml_node_t *key)
{
  return key->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && !strcmp(TextOf(key), "<<") ? PETSC_TRUE : PETSC_FALSE;
}

/* Pushes an entry, unless the stack has its key from `base` on. From `own` on it has entries of the same mapping. */
static PetscErrorCode PushEntry(Walker *walker, const yaml_node_pair_t *pair, PetscInt base, PetscInt own)
{
  const yaml_node_t *key = NodeAt(walker, pair->key);

  PetscFunctionBegin;
  for (PetscInt i = base; i < walker->key_count; i++) {
    const yaml_node_t *later = NodeAt(walker, walker->keys[i]->key);

    if (strcmp(TextOf(later), TextOf(key)) != 0) continue;
    SGNRequireAt(i < own || NodeAt(walker, pair->value)->type != YAML_MAPPING_NODE, walker->file->path, LineOf(later),
                 "'%.40s' is repeated, which in YAML drops its block of line %" PetscInt_FMT "; join the two",
                 TextOf(key), LineOf(key));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  SGNRequireAt(walker->key_count < MAX_KEYS, walker->file->path, LineOf(key),
               "a case holds at most %d options; remove some", SGN_CASE_MAX_OPTIONS);
  walker->keys[walker->key_count++] = pair;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* NOLINTBEGIN(misc-no-recursion): the document is a tree, and MAX_DEPTH bounds the descent */
static PetscErrorCode Walk(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth);

/* Pushes a mapping's entries, the strongest first: its own from the last up, and then those that "<<" merges in, of
 * which the first in a list is the strongest. */
static PetscErrorCode PushEntries(Walker *walker, const yaml_node_t *node, PetscInt base, PetscInt depth)
{
  const PetscInt own = walker->key_count;

  PetscFunctionBegin;
  PetscCall(Visit(walker, node, depth));
  SGNRequireAt(node->type == YAML_MAPPING_NODE, walker->file->path, LineOf(node),
               "<< merges a mapping or a list of them, like %s", "'<<: *base'");
  const yaml_node_pair_t *const pairs = node->data.mapping.pairs.start;
  const ptrdiff_t count = node->data.mapping.pairs.top - pairs;
  for (ptrdiff_t i = count - 1; i >= 0; i--) {
    const yaml_node_t *key = NodeAt(walker, pairs[i].key);

    PetscCall(Visit(walker, key, depth));
    SGNRequireAt(key->type == YAML_SCALAR_NODE, walker->file->path, LineOf(key), "a key must be a name, like %s",
                 "sgn_n");
    if (!IsMerge(key) && *TextOf(key) != '$') PetscCall(PushEntry(walker, &pairs[i], base, own));
  }
  for (ptrdiff_t i = count - 1; i >= 0; i--) {
    const yaml_node_t *merged = NodeAt(walker, pairs[i].value);

    if (!IsMerge(NodeAt(walker, pairs[i].key))) continue;
    if (merged->type != YAML_SEQUENCE_NODE) PetscCall(PushEntries(walker, merged, base, depth + 1));
    else
      for (const yaml_node_item_t *item = merged->data.sequence.items.start; item < merged->data.sequence.items.top;
           item++)
        PetscCall(PushEntries(walker, NodeAt(walker, *item), base, depth + 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A key that starts with "$" only holds anchors. The strongest entry comes last, as the last of an option holds. */
static PetscErrorCode WalkMapping(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth)
{
  const PetscInt base = walker->key_count;

  PetscFunctionBegin;
  PetscCall(PushEntries(walker, node, base, depth));
  while (walker->key_count > base) {
    const yaml_node_pair_t *pair = walker->keys[--walker->key_count];
    const yaml_node_t *key = NodeAt(walker, pair->key);
    const char *word = TextOf(key);
    char joined[SGN_CASE_NAME_SIZE];

    const int length = snprintf(joined, sizeof joined, "%s%s%s", name, *name ? "_" : "-", word + (*word == '-'));
    SGNRequireAt(length < (int)sizeof joined, walker->file->path, LineOf(key),
                 "'%.40s...' is too long for an option's name; check the indentation", joined);
    PetscCall(Walk(walker, NodeAt(walker, pair->value), joined, depth + 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Scalars make a list; mappings are read one after another. */
static PetscErrorCode WalkSequence(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth)
{
  const yaml_node_item_t *const first = node->data.sequence.items.start, *const last = node->data.sequence.items.top;
  const int of_mappings = first < last && NodeAt(walker, *first)->type == YAML_MAPPING_NODE;
  size_t size = 0;

  PetscFunctionBegin;
  SGNRequireAt(first < last || !*name, walker->file->path, LineOf(node),
               "the list of %s is empty; fill it, or leave the option out", name);
  for (const yaml_node_item_t *index = first; index < last; index++) {
    const yaml_node_t *item = NodeAt(walker, *index);
    char number[SGN_REAL_TEXT_SIZE];
    const char *text;

    SGNRequireAt(item->type == (of_mappings ? YAML_MAPPING_NODE : YAML_SCALAR_NODE) && (of_mappings || *name),
                 walker->file->path, LineOf(item), "a list must follow a key and hold plain values, like %s",
                 "'sgn_n: [64, 32]'");
    if (of_mappings) {
      PetscCall(Walk(walker, item, name, depth + 1));
      continue;
    }
    PetscCall(Visit(walker, item, depth));
    PetscCall(Spell(walker, item, name, number, &text));
    const size_t length = strlen(text);
    SGNRequireAt(length, walker->file->path, LineOf(item), "the list of %s has an empty entry; remove it", name);
    SGNRequireAt(size + length < MAX_LIST_SIZE, walker->file->path, LineOf(node),
                 "the list of %s is too long; shorten it", name);
    PetscCall(PetscArraycpy(walker->list + size, text, length));
    size += length;
    if (index + 1 < last) walker->list[size++] = ',';
  }
  if (size) PetscCall(Add(walker, node, name, (SGNSpan){walker->list, walker->list + size}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Walk(Walker *walker, const yaml_node_t *node, const char name[], PetscInt depth)
{
  PetscFunctionBegin;
  PetscCall(Visit(walker, node, depth));
  if (node->type == YAML_MAPPING_NODE) PetscCall(WalkMapping(walker, node, name, depth));
  else if (node->type == YAML_SEQUENCE_NODE) PetscCall(WalkSequence(walker, node, name, depth));
  else PetscCall(WalkScalar(walker, node, name));
  PetscFunctionReturn(PETSC_SUCCESS);
}
/* NOLINTEND(misc-no-recursion) */

/* A document does not show whether a plain scalar had the tag !!str, so the tokens are searched for a place where that
 * matters. Errors of syntax are left to WalkDocuments. */
static PetscErrorCode CheckStringTags(Walker *walker, yaml_parser_t *parser, const char text[])
{
  PetscBool tagged = PETSC_FALSE;
  PetscInt line = 0;

  PetscFunctionBegin;
  for (yaml_token_t token; !line && yaml_parser_scan(parser, &token) && token.type != YAML_NO_TOKEN;) {
    if (tagged && token.type == YAML_SCALAR_TOKEN && token.data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
        SGNScalarResolve((const char *)token.data.scalar.value).kind != SGN_SCALAR_TEXT)
      line = (PetscInt)token.start_mark.line + 1;
    if (token.type != YAML_ANCHOR_TOKEN)
      tagged = (PetscBool)(token.type == YAML_TAG_TOKEN && !strcmp((const char *)token.data.tag.suffix, "str"));
    yaml_token_delete(&token);
  }
  SGNRequireAt(!line, walker->file->path, line, "put the value after %s in quotes", "!!str");
  PetscFunctionReturn(PETSC_SUCCESS);
}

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
                 "not valid YAML (%s); %s", parser->problem ? parser->problem : "unreadable",
                 parser->error == YAML_COMPOSER_ERROR
                     ? "define each &anchor once, before any *alias of it"
                     : "indent with spaces, not tabs, and quote a formula that holds ': '");
    walker->earlier_names = walker->name_count;
    const yaml_node_t *root = yaml_document_get_root_node(&walker->document);
    const PetscErrorCode code = root ? Walk(walker, root, "", 0) : PETSC_SUCCESS;
    more = root ? PETSC_TRUE : PETSC_FALSE;
    yaml_document_delete(&walker->document);
    PetscCall(code);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Parse(PetscErrorCode (*pass)(Walker *, yaml_parser_t *, const char[]), Walker *walker,
                            const char text[])
{
  yaml_parser_t parser;

  PetscFunctionBegin;
  PetscCheck(yaml_parser_initialize(&parser), PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory to read %s",
             walker->file->path);
  yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
  const PetscErrorCode code = pass(walker, &parser, text);
  yaml_parser_delete(&parser);
  PetscFunctionReturn(code);
}

PetscErrorCode SGNCaseParseYAML(const SGNCase *file, const char text[])
{
  Walker *walker;

  PetscFunctionBegin;
  PetscCall(PetscNew(&walker));
  walker->file = file;
  PetscErrorCode code = Parse(CheckStringTags, walker, text);
  if (!code) code = Parse(WalkDocuments, walker, text);
  PetscCall(PetscFree(walker));
  PetscFunctionReturn(code);
}
