/* Damaged files are read or refused as bad input; they cause no crash, leak or other error. Each rank has its own seed.
 * -fuzz_trials N runs longer. */
#include "scratch.h"

#include "bed/file_impl.h"
#include "io/case_file.h"
#include "io/gauge_list.h"
#include "problem/wave_file.h"

enum { MAX_SIZE = 1024 };

typedef PetscErrorCode (*Reader)(const char path[], uint64_t *seed);

static size_t Mutate(uint64_t *seed, char bytes[MAX_SIZE], size_t size)
{
  static const char *const pieces[] = {"\n",
                                       "\r",
                                       ",",
                                       ";",
                                       "\t",
                                       " ",
                                       "\"",
                                       "'",
                                       "#",
                                       "-",
                                       ".",
                                       ":",
                                       "(",
                                       "[",
                                       "]",
                                       "{",
                                       "*a",
                                       "&a ",
                                       "0",
                                       "9",
                                       "e308",
                                       "e-308",
                                       "nan",
                                       "-9999",
                                       "\xff\xfe",
                                       "\xe2\x88",
                                       "\xe2\x80\x93",
                                       "depth",
                                       "x",
                                       "ncols",
                                       " (km)",
                                       "-prefix_push a",
                                       "-prefix_pop",
                                       "\\",
                                       "2147483648"};
  const size_t at = (size_t)Below(seed, size + 1), run = (size_t)Below(seed, PetscMin(size - at, 24) + 1);
  const PetscInt kind = Below(seed, 10);
  char piece[32];
  size_t added = 0, removed = 0;

  if (kind == 0) return at;
  if (kind == 1) removed = run;
  else if (kind == 2) memcpy(piece, bytes + at, added = run);
  else if (kind == 3) piece[added++] = (char)Below(seed, 256);
  else added = (size_t)snprintf(piece, sizeof piece, "%s", pieces[Below(seed, COUNT(pieces))]);
  if (kind > 6) removed = PetscMin(run, 1);
  if (size + added > MAX_SIZE) return size;
  memmove(bytes + at + added, bytes + at + removed, size - at - removed);
  memcpy(bytes + at, piece, added);
  return size + added - removed;
}

static PetscErrorCode Fuzz(Reader read, size_t count, const char *const samples[])
{
  PetscInt trials = 1500, accepted = 0;
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-fuzz_trials", &trials, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  uint64_t seed = 1 + (uint64_t)rank;
  for (PetscInt trial = 0; trial < trials; trial++) {
    char bytes[MAX_SIZE], path[SCRATCH_PATH_SIZE];
    size_t size = (size_t)snprintf(bytes, sizeof bytes, "%s", samples[(size_t)trial % count]);
    PetscOptions options;
    SGNFailure failure;

    for (PetscInt k = Below(&seed, 4); k >= 0; k--) size = Mutate(&seed, bytes, size);
    PetscCall(WriteScratch(bytes, size, path));
    PetscCall(PetscOptionsCreate(&options));
    PetscCall(PetscOptionsPush(options));
    Attempt(&failure, read(path, &seed));
    PetscCall(PetscOptionsPop());
    PetscCall(PetscOptionsDestroy(&options));
    (void)remove(path);
    PetscCheck(!failure.code || (failure.code == PETSC_ERR_USER_INPUT && !strchr(failure.message, '\n')),
               PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s, for\n%.*s", failure.message, (int)size, bytes);
    accepted += !failure.code;
  }
  /* The damage must be mild enough to reach the later stages, and bad enough to be noticed. */
  ExpectBelow(fabs((PetscReal)accepted / (PetscReal)trials - 0.5), 0.45);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SampleBed(SGNSettings settings, uint64_t *seed, SGNBedFile *bed)
{
  SGNBox box = {2, {6, 5}, {3, 2}, {0, 0}, {PETSC_TRUE, PETSC_TRUE}};
  PetscReal depth[30], shelf[30], smoothing = Below(seed, 2) ? -1 : 0.9;

  PetscFunctionBegin;
  box.wall[0] = Below(seed, 2) ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(SGNBedFileOpen(settings, bed));
  PetscCall(SGNBedFilePlace(*bed, PETSC_FALSE, Below(seed, 2) ? PETSC_TRUE : PETSC_FALSE, &box));
  PetscCall(SGNBedFileSampleWhole(*bed, &box, &smoothing, Below(seed, 2) ? 0 : 0.3, depth, shelf));
  for (size_t i = 0; i < COUNT(depth); i++)
    PetscCheck(fabs(depth[i]) <= 12000, PETSC_COMM_SELF, PETSC_ERR_PLIB, "a depth of %g", depth[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadBed(const char path[], uint64_t *seed)
{
  SGNSettings settings;
  SGNBedFile bed = NULL;

  PetscFunctionBegin;
  PetscCall(PetscOptionsSetValue(NULL, "-sgn_depth_file", path));
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, &settings));
  const PetscErrorCode code = SampleBed(settings, seed, &bed);
  PetscCall(SGNBedFileDestroy(&bed));
  PetscCall(SGNSettingsDestroy(&settings));
  PetscFunctionReturn(code);
}

static PetscErrorCode ReadRecord(const char path[], uint64_t *seed)
{
  SGNSettings settings;
  PetscReal *time, *zeta;
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(PetscOptionsSetValue(NULL, "-sgn_wave_file", path));
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, &settings));
  const PetscErrorCode code = SGNWaveFileRead(settings, &count, &time, &zeta);
  PetscCall(SGNSettingsDestroy(&settings));
  PetscCall(code);
  for (PetscInt i = 1; i < count; i++)
    PetscCheck(time[i] > time[i - 1] && isfinite(time[i] + zeta[i]), PETSC_COMM_SELF, PETSC_ERR_PLIB, "a bad record");
  PetscCall(PetscFree(time));
  PetscCall(PetscFree(zeta));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadCase(const char path[], uint64_t *seed)
{
  static const SGNOption table[] = {{"-sgn_zeta", SGN_OPTION_FORMULA, "", NULL, ""},
                                    {"-sgn_depth_file", SGN_OPTION_INPUT, "", NULL, ""},
                                    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

  return SGNCaseFileLoad(PETSC_COMM_SELF, path, (const SGNOption *const[]){table, NULL});
}

static PetscErrorCode ReadGauges(const char path[], uint64_t *seed)
{
  SGNGauge gauges[4];
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNGaugeListRead(path, 2, COUNT(gauges), gauges, &count));
  for (PetscInt i = 0; i < count; i++)
    PetscCheck(!isnan(gauges[i].position[0]) && !isnan(gauges[i].position[1]) && !strchr(gauges[i].name, '\n'),
               PETSC_COMM_SELF, PETSC_ERR_PLIB, "a bad gauge");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Gauges(void)
{
  static const char *const samples[] = {"Harbour\nname,lon,lat\n\"a, \"\"b\"\"\",140.1,35\n007,140.2,35.1\n",
                                        "# x (km) y (km) id\n1 2 A\n3 4 B\n", "A;1,5;2\nPier #2;3;4\n"};

  return Fuzz(ReadGauges, COUNT(samples), samples);
}

static PetscErrorCode Beds(void)
{
  static const char *const samples[] = {
      "A bar\nx (m);depth [cm]\n0;80\n1,5;20\n1,5;30\n3;80\n",
      "# x depth\n# m m\n0 1\n1 0.2\n2 1\n",
      "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nnodata_value -9999\n-1 -2 -1\n-1 -0.2 -1\n",
      "3 ncols\n2 nrows\n203.5 xlower\n20.9 ylower\n1e-4 2e-4 cellsize\n-9999 nodata_value\n-1\n-2\n-1\n-1\n-2\n-1\n",
      "\"x\",\"y\",\"elevation\"\n0,0,-1\n1.5,0,-2\n3,0,-1\n3,2,-1\n1.5,2,-3\n0,2,-1\n",
      "1 2 3 1\n1 0.1 2 1\n1 2 2 1\n"};

  return Fuzz(ReadBed, COUNT(samples), samples);
}

static PetscErrorCode Records(void)
{
  static const char *const samples[] = {
      "Gauge 1\n\ntime (ms)\tzeta (cm)\n0\t1,5\n10\t-2\n20\t0\n",
      ("Date Time,note,level\n2020-01-02T06:00+01:00,\"a\nb\",0.1\n2020-01-02 05:01Z,,99.0\n2 Jan 2020 5:02 AM "
       "GMT,c,0\n"),
      "#YY MM DD hh mm T HEIGHT\n#yr mo dy hr mn - m\n2020 01 02 06 01 2 0.1\n2020 01 02 06 00 2 0\n",
      "13/01/2020 0600 1\n13/01/2020 0601 2\n13/01/2020 0601 2\n", ",eta,t\n0,0.1,0\n1,0.2,1\n2,\"0.1\",2\n"};

  return Fuzz(ReadRecord, COUNT(samples), samples);
}

static PetscErrorCode Cases(void)
{
  static const char *const samples[] = {
      "# A case\n-sgn_n 8, 4 -sgn_zeta -x + 1 # a tilt\n-sgn_depth_file 'a b.csv'\n-prefix_push ksp_\n-rtol 1e-8\n",
      "$a: &a {n: [8, 4]}\nsgn:\n  <<: *a\n  zeta: \"-x + 1\"\n  depth_file: a.csv\nts:\n  - dt: 1\n"};

  return Fuzz(ReadCase, COUNT(samples), samples);
}

TEST_MAIN(TEST(Beds), TEST(Records), TEST(Cases), TEST(Gauges))
