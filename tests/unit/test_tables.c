/* Text as people save it gives the clean file's numbers, or a refusal that names the line. */
#include "scratch.h"

#include "io/number.h"
#include "io/raster.h"

#include <iconv.h>

enum { MAX_ROWS = 40, TEXT_SIZE = 16384 };

typedef struct {
  PetscInt rows;
  PetscReal x[MAX_ROWS], depth[MAX_ROWS];
} Profile;

static PetscErrorCode Compare(const SGNRaster *raster, const Profile *wanted)
{
  PetscFunctionBegin;
  PetscCheck(raster->lattice.n[0] == wanted->rows && raster->lattice.n[1] == 1 && raster->sign == SGN_POSITIVE_DOWN,
             PETSC_COMM_SELF, PETSC_ERR_PLIB, "wrong shape or sign");
  for (PetscInt i = 0; i < wanted->rows; i++) {
    ExpectBelow(fabs(raster->lattice.axis[0][i] - wanted->x[i]), 1e-11);
    ExpectBelow(fabs(raster->values[i] - wanted->depth[i]), 1e-11);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Check(const char bytes[], size_t size, const Profile *wanted)
{
  char path[SCRATCH_PATH_SIZE];
  SGNRaster raster;

  PetscFunctionBegin;
  PetscCall(WriteScratch(bytes, size, path));
  PetscErrorCode code = SGNRasterOpen(path, NULL, &raster);
  if (!code) code = Compare(&raster, wanted);
  PetscCall(SGNRasterDestroy(&raster));
  (void)remove(path);
  PetscFunctionReturn(code);
}

static PetscErrorCode ExpectProfile(const char shown[], const char bytes[], size_t size, const Profile *wanted)
{
  SGNFailure failure;

  PetscFunctionBegin;
  Attempt(&failure, Check(bytes, size, wanted));
  PetscCheck(!failure.code, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s, for\n%s", failure.message, shown);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const Profile clean = {3, {-2.5, 10, 1200}, {0.8, 0.25, 1.125}};

static PetscErrorCode FormsGiveTheCleanProfile(void)
{
  static const char *const forms[] = {
      "-2.5,0.8\n10,0.25\n1200,1.125",
      "\xef\xbb\xbfx,depth\r\n-2.5,0.8\r\n10,0.25\r\n1200,1.125\r\n\x1a",
      "x,depth\r-2.5,0.8\r10,0.25\r1200,1.125\r",
      "sep=;\nx;depth\n-2,5;0,8\n10;0,25\n1200;1,125\n",
      "x;depth\n-2,5;0,8\n10;0,25\n1.200;1,125\n",
      "x;depth\n-2,5;0,8\n10;0,25\n1\u00a0200,0;1,125\n",
      "x,depth\n-2.5,0.8\n10,0.25\n\"1,200\",1.125\n",
      "\"x\",\"depth\"\n\"-2,5\",\"0,8\"\n\"10\",\"0,25\"\n\"1200\",\"1,125\"\n",
      "x depth\n-2,5 0,8\n10 0,25\n1200 1,125\n",
      "Flume 2, run 7\nsurveyed 2024-05-01\n\nDEPTH\tX\n0.8\t-2.5\n\n0.25\t10\n1.125\t1200\n\nEnd of survey\n",
      "Origin, 10, 20\nx,depth\n-2.5,0.8\n10,0.25\n1200,1.125\n",
      "Profil \374ber die Barre\nx;Tiefe\n-2,5;0,8\n10;0,25\n1200;1,125\n",
      "# depth, x\n0.8 -2.5\n0.25 10 # the crest\n% a remark\n1.125 1200\n",
      "# a bar\n-2.5 0.8\n10\t\t0.25\n  1200   1.125  \n",
      "A bar in a flume\n-2.5,0.8\n10,0.25\n1200,1.125\n",
      "x (km),Water depth [cm]\n-0.0025,80\n0.01,25\n1.2,112.5\n",
      "x (m) depth (mm)\n-2.5 800\n10 250\n1200 1125\n",
      "Distance from shore   Depth in cm\n-2.5  80\n10  25\n1200  112.5\n",
      "x_mm,depth_m\n-2500,0.8\n10000,0.25\n1200000,1.125\n",
      "x,depth\nm,cm\n-----,-----\n-2.5,80\n10,25\n1200,112.5\n",
      ",,,\n,x,depth,\n,-2.5,0.8,\n,,,\n,10,0.25,\n,1200,1.125,\n",
      ",x,depth\n0,-2.5,0.8\n1,10,0.25\n2,1200,1.125\n",
      "name,depth,x,note\ntoe,0.8,-2.5,\ncrest,0.25,10,\"rough, worn\"\nend,1.125,1200,\n",
      "x,depth,passes\n-2.5,0.8,\n10,0.25,2\n1200,1.125,\n",
      "Depth profile\n-2.5,0.8\n10,0.25\n1200,1.125\n",
      "x,depth\n1200,1.125\n10,0.25\n-2.5,0.8\n",
      "x,y,depth\n-2.5,3,0.8\n10,3,0.25\n1200,3,1.125\n",
      "| x | h |\n|---|---|\n| \u22122.5 | .8 |\n| +10. | 2.5D-01 |\n| 1.2E3 | 1.125 |\n",
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(forms); i++) PetscCall(ExpectProfile(forms[i], forms[i], strlen(forms[i]), &clean));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DoubtfulFormsAreRefused(void)
{
  static const struct {
    const char *text, *words;
  } forms[] = {
      {"", "is empty"},
      {"x,depth\n", "line 1"},
      {"x,depth\n0,1\n", "only one position"},
      {"x,depth\n0,O.8\n1,1\n2,1\n", "line 2"},
      {"x,depth\nO,0.8\n1,1\n2,1\n", "line 2"},
      {"x,depth\n0,1\n#DIV/0!,1\n2,1\n", "line 3: '#DIV/0!'"},
      {"x,depth\n0,\n1,1\n2,1\n", "line 2"},
      {"x,depth\n0,1\n\n1,deep\n2,1\n", "line 4: 'deep'"},
      {"x,depth\n0,1\n1,\n2,1\n", "line 3: column 2 has no value"},
      {"x,depth\n0,1\n1,NaN\n2,1\n", "line 3: 'NaN'"},
      {"x,depth\n0,1\n1,1e999\n2,1\n", "line 3"},
      {"x,depth\n0,1\n1,1\n2\n", "line 4"},
      {"x depth\n0 1\n1\n2 1\n", "line 3: the row has 1 cells"},
      {"x,depth\n0,1\n1,0,5\n2,1\n", "line 3: the row has more numbers"},
      {"x,depth\n0,0,0,8\n1,5,0,8\n", "semicolons"},
      {"x\tdepth\n0\t1\n1,200\t2\n", "line 3: the mark in '1,200'"},
      {"x;depth\n0.5;0,8\n1.200;2\n", "line 3: the mark in '1.200'"},
      {"x,depth\n0,1\n20,1\n3,1\n40,1\n", "line 4: x turns back"},
      {"x,depth\n0,1\n1,1\nx,depth\n2,1\n", "line 4"},
      {"x,depth (s)\n0,1\n1,1\n", "must be in metres"},
      {"x,depth a,depth b\n0,1,2\n1,1,2\n", "-sgn_depth_variable"},
      {"Depth profile\n0 1\n1 2\n", "if that line is a title"},
      {"lon,depth\n0,1\n1,1\n", "distance along it"},
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(forms); i++)
    ExpectRefusal(Check(forms[i].text, strlen(forms[i].text), &clean), forms[i].words);
  ExpectRefusal(Check("0,1\n\0\1\2\3 and more\n", 18, &clean), "not a text file");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OnlyNumbersParse(void)
{
  static const char *const others[] = {"",     "-",   ".",   "1e",    "1,",     "0x10", "inf",   "nan",
                                       "1.5m", "1/2", "1 2", "1.2.3", "1,23.4", "--1",  "1e1.5", "e5"};

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(others); i++)
    PetscCheck(!SGNNumberParse(SGNSpanOf(others[i])).valid, PETSC_COMM_SELF, PETSC_ERR_PLIB, "'%s' parsed", others[i]);
  ExpectBelow(fabs(SGNNumberParse(SGNSpanOf("-1.234.567,25")).value + 1234567.25), 0);
  ExpectBelow(fabs(SGNNumberParse(SGNSpanOf("1'234.5")).value - 1234.5), 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Append(char text[TEXT_SIZE], const char more[])
{
  const size_t used = strlen(text);

  (void)snprintf(text + used, TEXT_SIZE - used, "%s", more);
}

/* Writes a random profile in a random dialect. Its numbers are multiples of 1/16, which four decimals hold. */
static void WriteRandomly(uint64_t *seed, Profile *profile, char text[TEXT_SIZE])
{
  static const char *const delimiters[] = {",", ", ", ";", "\t", " ", "   ", " | "}, *const ends[] = {"\n", "\r\n",
                                                                                                      "\r"};
  static const char *const names[2][3] = {{"x", "X [m]", "Distance"}, {"depth", "DEPTH (m)", "h"}};
  const char *delimiter = delimiters[Below(seed, COUNT(delimiters))], *end = ends[Below(seed, COUNT(ends))];
  const char *quote = Below(seed, 4) ? "" : "\"";
  const PetscInt header = Below(seed, 3), swapped = header && Below(seed, 2);
  const int commas = (*delimiter != ',' || *quote) && Below(seed, 2);

  (void)snprintf(text, TEXT_SIZE, "%s", Below(seed, 2) ? "\ufeff" : "");
  if (header == 2) Append(text, "Mesur\u00e9 en 2024, essai 3");
  Append(text, header == 2 || Below(seed, 2) ? end : "");
  profile->rows = 2 + Below(seed, MAX_ROWS - 2);
  for (PetscInt row = header ? -1 : 0; row < profile->rows; row++) {
    if (row >= 0) {
      profile->x[row] = (row ? profile->x[row - 1] : -500) + (PetscReal)(1 + Below(seed, 2000)) / 16;
      profile->depth[row] = (PetscReal)(1 + Below(seed, 4000)) / 16;
    }
    for (PetscInt column = 0; column < 2; column++) {
      char cell[64];

      if (row < 0) (void)snprintf(cell, sizeof cell, "%s%s%s", quote, names[column != swapped][Below(seed, 3)], quote);
      else
        (void)snprintf(cell, sizeof cell, "%s%.4f%s", quote, column != swapped ? profile->depth[row] : profile->x[row],
                       quote);
      if (commas && row >= 0) *strchr(cell, '.') = ',';
      Append(text, cell);
      Append(text, column ? end : delimiter);
    }
    if (!Below(seed, 8)) Append(text, end);
  }
}

static PetscErrorCode RandomDialectsRoundTrip(void)
{
  static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252", "MACINTOSH"};
  uint64_t seed = 1;

  PetscFunctionBegin;
  for (PetscInt trial = 0; trial < 500; trial++) {
    const PetscInt encoding = Below(&seed, COUNT(encodings));
    char text[TEXT_SIZE], bytes[2 * TEXT_SIZE], *out = bytes;
    size_t room = sizeof bytes;
    Profile profile;

    WriteRandomly(&seed, &profile, text);
    char *in = encoding >= 3 && !strncmp(text, "\ufeff", 3) ? text + 3 : text;
    size_t unread = strlen(in);
    iconv_t converter = iconv_open(encodings[encoding], "UTF-8");
    (void)iconv(converter, &in, &unread, &out, &room);
    (void)iconv_close(converter);
    ExpectBelow((PetscReal)unread, 0);
    PetscCall(ExpectProfile(text, bytes, (size_t)(out - bytes), &profile));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(FormsGiveTheCleanProfile), TEST(DoubtfulFormsAreRefused), TEST(OnlyNumbersParse),
          TEST(RandomDialectsRoundTrip))
