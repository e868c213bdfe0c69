/* Both syntaxes of a case. Every rank writes its own scratch file, and rank 0's is the one that is read. */
#include "scratch.h"

#include "io/case_file.h"

static const SGNOption table[] = {
    {"-sgn_depth", SGN_OPTION_FORMULA, "", NULL, ""},    {"-sgn_zeta", SGN_OPTION_FORMULA, "", NULL, ""},
    {"-sgn_depth_file", SGN_OPTION_INPUT, "", NULL, ""}, {"-sgn_output", SGN_OPTION_OUTPUT, "", NULL, ""},
    {"-sgn_quiet", SGN_OPTION_FLAG, "", NULL, ""},       {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

static PetscErrorCode Load(const char text[])
{
  char path[SCRATCH_PATH_SIZE];

  PetscFunctionBegin;
  PetscCall(WriteScratch(text, strlen(text), path));
  const PetscErrorCode code = SGNCaseFileLoad(PETSC_COMM_WORLD, path, (const SGNOption *const[]){table, NULL});
  (void)remove(path);
  PetscFunctionReturn(code);
}

/* The options that nothing has used, as "name=value|", in any order. */
static PetscErrorCode ExpectOptions(const char command_line[], const char text[], const char wanted[])
{
  char found[512] = "", **names, **values;
  PetscOptions options;
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(PetscOptionsCreate(&options));
  PetscCall(PetscOptionsInsertString(options, command_line));
  PetscCall(PetscOptionsPush(options));
  PetscCall(Load(text));
  PetscCall(PetscOptionsPop());
  PetscCall(PetscOptionsLeftGet(options, &count, &names, &values));
  for (PetscInt i = 0; i < count; i++) {
    char entry[256];

    (void)snprintf(entry, sizeof entry, "%s=%s|", names[i], values[i] ? values[i] : "");
    PetscCheck(strstr(wanted, entry), PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s is not wanted, for\n%s", entry, text);
    PetscCall(PetscStrlcat(found, entry, sizeof found));
  }
  PetscCheck(strlen(found) == strlen(wanted), PETSC_COMM_SELF, PETSC_ERR_PLIB, "only %s, for\n%s", found, text);
  PetscCall(PetscOptionsLeftRestore(options, &count, &names, &values));
  PetscCall(PetscOptionsDestroy(&options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormsGiveTheSameOptions(void)
{
  static const char *const forms[] = {
      "-sgn_n 8,4\n-sgn_zeta -x + 1 -y\n-sgn_origin -1,-2\n-ksp_view\n",
      "\ufeff# A\r\n\r\n  -sgn_n\t8, 4 # n\r\n-sgn_zeta \"-x + 1 -y\"\r\n-sgn_origin -1 , -2#m\r\n-ksp_view",
      "-ksp_view -sgn_zeta -x + 1 -y -sgn_n 8,4 \\\n -sgn_origin '-1, -2'\n",
      "-sgn_n 2\n-sgn_n=8,4\n-sgn_zeta = \u201c-x + 1 -y\u201d\n\u2013sgn_origin -1,-2\n-ksp_view\n",
      "-prefix_push sgn_\n-n 8,4\n-zeta -x + 1 -y\n-origin -1,-2\n-prefix_pop\n-ksp_view\n",
      "sgn:\n  n: [8, 4]\n  zeta: -x + 1 -y\n  origin:\n    - -1\n    - -2\nksp_view:\n",
      "# A case\n---\nsgn_n: 8, 4\nsgn_zeta: >\n  -x + 1\n  -y\nsgn_origin: \"-1,-2\"\nksp: {view: null}\n",
      "```yaml\n# \x81\x8d\nsgn: {n: [8, 4], origin: [-1, -2], zeta: -x + 1 -y}\nksp_view:\n```\n",
      "$shared: &box {n: [8, 4], origin: [-1, -2]}\nsgn:\n  <<: *box\n  zeta: '-x + 1 -y'\nksp_view: ~\n",
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(forms); i++)
    PetscCall(ExpectOptions("", forms[i], "ksp_view=|sgn_n=8,4|sgn_origin=-1,-2|sgn_zeta=-x + 1 -y|"));
  PetscCall(
      ExpectOptions("", "-sgn_zeta -x\n-sgn_depth x<0 ? 1 : max(2, x)", "sgn_depth=x<0 ? 1 : max(2, x)|sgn_zeta=-x|"));
  PetscCall(ExpectOptions("", "# nothing\n", ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The right sides are what PyYAML's safe_load gives. */
static PetscErrorCode YAMLMeansWhatPythonReads(void)
{
#define BASES "$a: &a {n: 1, x: 1}\n$b: &b {n: 2, y: 2}\n"
  static const char *const forms[][2] = {
      {BASES "sgn: {n: 32, <<: *a}", "sgn_n=32|sgn_x=1|"},
      {BASES "sgn: {<<: *a, n: 32}", "sgn_n=32|sgn_x=1|"},
      {BASES "sgn: {<<: [*a, *b]}", "sgn_n=1|sgn_x=1|sgn_y=2|"},
      {BASES "sgn: {<<: *a, <<: *b}", "sgn_n=2|sgn_x=1|sgn_y=2|"},
      {BASES "$c: &c {x: 3, <<: *a}\nsgn: {<<: [*c, *b]}", "sgn_n=1|sgn_x=3|sgn_y=2|"},
      {"$a: &a {ts: {dt: 1, type: ab3}, n: 1}\nts: {dt: 2}\n<<: *a", "n=1|ts_dt=2|"},
      {"$a: &a {ts: {dt: 1}}\nts_dt: 2\n<<: *a", "ts_dt=2|"},
      {"n: 1\nn: [2, 3]\nm: &m 4\nk: [*m, *m]", "n=2,3|m=4|k=4,4|"},
      {"a: 1_000\nb: -0x1_F\nc: 0b101\nd: 1:30\ne: 1:00:01.5\nf: 1_0.2_5e+1\ng: [1_0, 007, 0, 010.5]",
       "a=1000|b=-31|c=5|d=90|e=3601.5|f=102.5|g=10,007,0,010.5|"},
      {"a: '1_000'\nb: 1:60\nc: 0:30\nd: 1e-3\ne: 08\nf: nUll\ng: _1",
       "a=1_000|b=1:60|c=0:30|d=1e-3|e=08|f=nUll|g=_1|"},
      {"a: !!int '0x10'\nb: !!float 2\nc: !!str 3\nd: !!python/tuple [1, 2]", "a=16|b=2|c=3|d=1,2|"},
      {"sgn_quiet: off\nksp_view: false\nksp_monitor: Yes\nksp_cg_single_reduction: no",
       "sgn_quiet=off|ksp_monitor=|ksp_cg_single_reduction=no|"},
      {"sgn_quiet:\nsgn_output: 'no'", "sgn_quiet=|sgn_output=no|"},
      {"---\na: 1\n---\nb: 2\n...\n---\n", "a=1|b=2|"},
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(forms); i++) PetscCall(ExpectOptions("", forms[i][0], forms[i][1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OnlyInputsAreRelativeToTheCase(void)
{
  PetscFunctionBegin;
  PetscCall(ExpectOptions("", "-sgn_depth_file my bed#2.csv # surveyed\n-sgn_output a b.nc",
                          "sgn_depth_file=./my bed#2.csv|sgn_output=a b.nc|"));
  PetscCall(ExpectOptions("", "sgn_depth_file: /data/bed.csv", "sgn_depth_file=/data/bed.csv|"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TheCommandLineWins(void)
{
  PetscFunctionBegin;
  PetscCall(ExpectOptions("-SGN_N 4", "-sgn_n 8 -ts_dt 1", "SGN_N=4|ts_dt=1|"));
  PetscCall(ExpectOptions("-sgn_depth 1", "-sgn_depth_file a -sgn_depth_positive up", "sgn_depth=1|"));
  PetscCall(ExpectOptions("-sgn_depth_file a", "-sgn_depth 1", "sgn_depth_file=a|"));
  PetscCall(ExpectOptions("-sgn_eta 1", "-sgn_zeta 0", "sgn_eta=1|"));
  PetscCall(ExpectOptions("-sgn_zeta 0", "sgn_eta: 1", "sgn_zeta=0|"));
  PetscCall(ExpectOptions("", "-sgn_zeta 0 -sgn_eta 1", "sgn_eta=1|sgn_zeta=0|"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MistakesNameTheirLine(void)
{
  static const struct {
    const char *text, *words;
  } forms[] = {
      {"-sgn_n 8\nsgn_length 4\n", "line 2: 'sgn_length 4' is not an option"},
      {"\n\n-sgn_n 8 4\n", "line 3: -sgn_n is followed by several words"},
      {"-sgn_n 8\n-sgn_zeta \"x + 1\n", "line 2: the quote"},
      {"-sgn_zeta \"x\" + 1\n", "line 1: '+ 1'"},
      {"-sgn_depth\n1 + x\n", "line 1: -sgn_depth has no value"},
      {"-prefix_pop\n", "line 1"},
      {"-options_file absent\n", "cannot read ./absent"},
      {"sgn_n: 8\nsgn_depth: x<0 ? 1 : 2\n", "line 2: not valid YAML"},
      {"sgn:\n\tn: 8\n", "line 2: not valid YAML"},
      {"sgn_n: [[1], [2]]\n", "line 1: a list"},
      {"sgn n: 8\n", "line 1"},
      {"a: &a {<<: *a}\n", "without end"},
      {"sgn: {n: 8}\nts: {dt: 1}\nsgn: {depth: 1}\n", "line 3: 'sgn' is repeated"},
      {"a: 1\nsgn_n: [64, 064]\n", "line 2: to YAML 064 is the octal number 52"},
      {"sgn_n: 8\n---\nsgn: {n: 16}\n", "line 3: -sgn_n is set in two documents"},
      {"sgn_n: !include n.yaml\n", "the tag '!include'"},
      {"sgn_n: [!!binary OA==]\n", "the tag"},
      {"a: 1\nb: !!str &b 1:30\n", "line 2: put the value after !!str in quotes"},
      {"sgn_output: no\n", "takes a file's name"},
      {"sgn_output: 2024_01\n", "takes a file's name"},
      {"sgn_quiet: null\n", "write true or false"},
      {"sgn_quiet: ''\n", "write true or false"},
      {"sgn_quiet: []\n", "is empty"},
      {"sgn_n: [8, ~]\n", "an empty entry"},
      {"sgn: {<<: 8}\n", "<< merges a mapping"},
      {"a: 1\nb: *c\n", "line 2: not valid YAML (found undefined alias); define"},
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(forms); i++) ExpectRefusal(Load(forms[i].text), forms[i].words);
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(FormsGiveTheSameOptions), TEST(YAMLMeansWhatPythonReads), TEST(OnlyInputsAreRelativeToTheCase),
          TEST(TheCommandLineWins), TEST(MistakesNameTheirLine))
