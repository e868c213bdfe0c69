/* Records as gauges and buoys publish them give the clean series, or a refusal that names the cause. */
#include "scratch.h"

#include "io/series.h"

#include <time.h>

typedef struct {
  const char *text, *time, *column, *order, *start;
} Form;

static PetscErrorCode Read(const Form *form, PetscBool all, SGNSeries *series)
{
  const SGNSeriesRequest request = {
      {"-time", form->time}, {"-column", form->column}, {"-order", form->order}, {"-start", form->start}, .all = all};
  char path[SCRATCH_PATH_SIZE];

  PetscFunctionBegin;
  PetscCall(WriteScratch(form->text, strlen(form->text), path));
  const PetscErrorCode code = SGNSeriesRead(path, &request, series);
  (void)remove(path);
  if (code) PetscCall(SGNSeriesDestroy(series));
  PetscFunctionReturn(code);
}

/* The rows that are no gaps must be 0.1, -0.25 and 0.5, a minute apart from `first` on. */
static PetscErrorCode ExpectClean(const Form *form, PetscReal first)
{
  static const PetscReal clean[] = {0.1, -0.25, 0.5};
  SGNFailure failure;
  SGNSeries series;
  PetscInt count = 0;

  PetscFunctionBegin;
  Attempt(&failure, Read(form, PETSC_FALSE, &series));
  PetscCheck(!failure.code, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s, for\n%s", failure.message, form->text);
  for (PetscInt row = 0; row < series.rows; row++) {
    if (isnan(series.values[row])) continue;
    PetscCheck(count < 3 && fabs(series.time[row] - first - 60.0 * count) < 1e-9 &&
                   fabs(series.values[row] - clean[count]) < 1e-12,
               PETSC_COMM_SELF, PETSC_ERR_PLIB, "%g at %g, for\n%s", series.values[row], series.time[row], form->text);
    count++;
  }
  PetscCheck(count == 3, PETSC_COMM_SELF, PETSC_ERR_PLIB, "too few rows, for\n%s", form->text);
  PetscCall(SGNSeriesDestroy(&series));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormsGiveTheCleanSeries(void)
{
  /* NOLINTBEGIN(bugprone-suspicious-missing-comma): the longer files take two lines */
  static const char *const texts[] = {
      "Date Time, Water Level, Sigma, Quality\n2019-12-31 23:59,0.1,0.003,v\n2020-01-01 00:00,-0.25,0.004,v\n"
      "2020-01-01 00:01,0.5,0.003,v\n",
      "\"Date\",\"Time (GMT)\",\"Predicted (m)\",\"Preliminary (cm)\",\"Verified (m)\"\n"
      "\"2020/02/29\",\"23:59\",\"1\",\"10\",\"-\"\n\"2020/03/01\",\"00:00\",\"2\",\"-25\",\"-\"\n"
      "\"2020/03/01\",\"00:01\",\"3\",\"50\",\"-\"\n",
      "Station Date Time WL Sigma\n123 1999/02/17 16:00 0.1 0\n123 1999/02/17 16:01 -0.25 1\n123 1999/02/17 16:02 0.5 "
      "0",
      "time,sea_level\nUTC,millimeters\n2020-03-29T00:59:00Z,100\n2020-03-29T03:00:00+02:00,-250\n"
      "2020-03-28T19:31:00.000-0530,500\n",
      "time level\n2020-01-02 06:00:00 0.1\n2020-01-02 06:01:00 -0.25\n2020-01-02 06:02:00 0.5\n",
      "date time level\nyyyy-mm-dd hh:mm mm\n2020-01-02 06:00 100\n2020-01-02 06:01 -250\n2020-01-02 06:02 500\n",
      "2020-01-02\t06:00\t0.1\n2020-01-02\t06:01\t-0.25\n2020-01-02\t06:02\t0.5\n",
      "#YY  MM DD hh mm ss T   HEIGHT\n#yr  mo dy hr mn  s -   cm\n2020 01 02 06 02 30 2 MM\n2020 01 02 06 02 00 2 50\n"
      "2020 01 02 06 01 00 1 -25\n2020 01 02 06 00 30 1 9999.000\n2020 01 02 06 00 00 1 10\n",
      "2020 1 2 6 59 0 2 0.1\n2020 1 2 7 0 0 2 -0.25\n2020 1 2 7 1 0 2 0.5\n",
      "day,month,year,hour,minute,g\n31,1,2020,23,59,0.1\n1,2,2020,0,0,-0.25\n1,2,2020,0,1,0.5\n",
      "Datum;Zeit;Pegel\n01.02.2020;23:59;0,1\n02.02.2020;00:00;-0,25\n02.02.2020;00:01;0,5\n",
      "when,level\n1/13/2020 11:59 AM,0.1\n1/13/2020 12:00 PM,-0.25\n1/13/2020 12:01 PM,0.5\n",
      "date (dd/mm/yyyy),level\n01/02/2020 23:59,0.1\n01/02/2020 24:00,-0.25\n02/02/2020 00:01,0.5\n",
      "31-Jan-2020 23:59 PST 0.1\n01-Feb-2020 00:00 PST -0.25\n1 February 2020 00:01 PST 0.5\n",
      "\"Jan 31, 2020 23:59\",0.1\n\"Feb 1, 2020 00:00\",-0.25\n\"Feb 1, 2020 00:01\",0.5\n",
      "time,z\n202001020659,0.1\n202001020700,-0.25\n202001020701,0.5\n",
      "time,z\n20200102T065900Z,0.1\n20200102T070000Z,-0.25\n20200102T070100Z,0.5\n",
      "date time z\n20200102 0659 0.1\n20200102 0700 -0.25\n20200102 0701 0.5\n",
      "time,z\n23:59:00,0.1\n00:00:00,-0.25\n00:01:00,0.5\n",
      "time (mm:ss),z\n00:30,0.1\n01:30,-0.25\n02:30,0.5\n",
      "00:30.5,0.1\n01:30.5,-0.25\n02:30.5,0.5\n",
      "stamp,t (min),z\n2020-01-02,0,0.1\n2020-01-02,1,-0.25\n2020-01-02,2,0.5\n",
      ",time,g1\n0,2020-01-02 06:00,0.1\n1,2020-01-02 06:01,-0.25\n2,2020-01-02 06:02,0.5\n",
      "time\uff08min\uff09,z\uff08cm\uff09\n0,10\n1,-25\n2,50\n",
      "1 0 0.1\n1 60 -0.25\n1 120 0.5\n",
      "3 samples from 0 to 120 s at 1 gauge\nTime eta\n0 0.1\n60 -0.25\n120 0.5\n",
      "3 samples from 0 to 120 s\n0 0.1\n60 -0.25\n120 0.5\n",
      "time,9410230\n0,0.1\n60,-0.25\n120,0.5\n",
      "t,z\n0,0.1\n60,-0.25\n60,-0.25\n0,0.1\n60,NaN\n120,0.5\n",
      "t,z\n0,0.1\n20,99.00\n30,-9.999\n40,\n60,-0.25\n70,-32767\n80,9.96921e36\n120,0.5\n",
      "t,note,z\n0,\"a \"\"calm\"\",\n1,2,3\n\nsea\",0.1\n60,5\" pipe,-0.25\n120,\"\",0.5\n",
  };
  /* NOLINTEND(bugprone-suspicious-missing-comma) */
  static const struct {
    Form form;
    PetscReal first;
  } chosen[] = {
      {{"01/02/20 23:59,0.1\n01/03/20 00:00,-0.25\n01/03/20 00:01,0.5\n", .order = "mdy"}, 0},
      {{"1 0.1 0\n2 -0.25 60\n3 0.5 120\n", .time = "3", .column = "2"}, 0},
      {{"a,b,z\n2020-01-02 06:00,2020-01-02 07:00,0.1\n2020-01-02 06:00,2020-01-02 07:01,-0.25\n"
        "2020-01-02 06:00,2020-01-02 07:02,0.5\n",
        .time = "b"},
       0},
      {{"#YY MM DD hh mm WSPD TIDE\n#yr mo dy hr mn m/s cm\n2020 1 2 6 0 5 10\n2020 1 2 6 1 6 -25\n2020 1 2 6 2 7 50\n",
        .column = "tide", .start = "2020-01-01T06:00"},
       86400},
      {{"2020-01-02T06:00+01,0.1\n2020-01-02T06:01+01,-0.25\n2020-01-02T06:02+01,0.5\n", .start = "2020-01-02T05:01Z"},
       -60},
      {{"2020-01-02T06:00+01,0.1\n2020-01-02T06:01+01,-0.25\n2020-01-02T06:02+01,0.5\n", .start = "05:00"}, 3600},
      {{"time,z\n2020-01-02 05:59,\n2020-01-02 06:00,0.1\n2020-01-02 06:01,-0.25\n2020-01-02 06:02,0.5\n",
        .start = "10"},
       50},
      {{"1577944800 0.1\n1577944860 -0.25\n1577944920 0.5\n", .start = "1577944800"}, 0},
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(texts); i++) PetscCall(ExpectClean(&(Form){.text = texts[i]}, 0));
  for (size_t i = 0; i < COUNT(chosen); i++) PetscCall(ExpectClean(&chosen[i].form, chosen[i].first));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DoubtfulFormsAreRefused(void)
{
  static const struct {
    Form form;
    const char *words;
  } forms[] = {
      {{.text = "t,z\n01/02/2020 06:00,0\n01/02/2020 06:01,1\n"}, "line 2: the date '01/02/2020 06:00' is ambiguous"},
      {{.text = "t,z\n20/01/13 06:00,0\n20/01/13 06:01,1\n"}, "-order"},
      {{.text = "t,z\n2021-02-28 06:00,0\n2021-02-29 06:00,1\n"}, "line 3: there is no such date"},
      {{.text = "t,z\n2020-01-02 06:00,0\n2020-01-02 06:61,1\n"}, "line 3: there is no such"},
      {{.text = "t,z\n2020-01-02 06:00,0\n2020-01-02 06:01,0\n2020-01-O2 06:02,1\n"}, "line 4: '2020-01-O2 06:02'"},
      {{.text = "t,z\n2020-11-01 01:59 PDT,0\n2020-11-01 01:00 PST,1\n"}, "line 3: the time zone"},
      {{.text = "t,z\n2020-01-02 06:00Z,0\n2020-01-02 06:01,1\n"}, "line 3: the time zone"},
      {{.text = "YY MM DD z\n2020 1 2 0\n2020 13 2 1\n"}, "line 3: '13' is no month"},
      {{.text = "t,z\n0,0\n1,1\n1,0\n2,0\n"}, "line 4: the time is that of line 3"},
      {{.text = "t,z\n0,0\n1,1\n3,0\n2,0\n4,0\n"}, "line 5: the time is 1 s before that of line 4"},
      {{.text = "t,note,z\n0,\"a\nb\",0\n1,c,deep\n"}, "line 4: 'deep'"},
      {{.text = "1 0 0.1\n2 60 -0.25\n3 120 0.5\n", .column = "3"}, "column 1 or 2; say which with -time"},
      {{.text = "Date,z\n43832.25,0\n43832.26,1\n"}, "a count of days"},
      {{.text = "t,g1,g2\n0,0,0\n1,0,1\n"}, "-column"},
      {{.text = "t,z\n0,0\n1,1\n", .time = "clock"}, "-time 'clock' names no single column"},
      {{.text = "t,z\n0,0\n1,1\n", .start = "2020-01-02"}, "the file has no dates"},
      {{.text = "t,z (s)\n0,0\n1,1\n"}, "must be in metres"},
  };
  SGNSeries series;

  PetscFunctionBegin;
  for (size_t i = 0; i < COUNT(forms); i++) ExpectRefusal(Read(&forms[i].form, PETSC_FALSE, &series), forms[i].words);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AllColumnsKeepTheirNames(void)
{
  static const char text[] = "\"Pier \"\"A\"\", north (cm)\",time (min),note,\"Outer\nbuoy [ft]\",heading (deg)\n"
                             "99,2,a,1,10\n-80,1,b,NaN,20\n80,0,c,2,30\n";
  SGNSeries series;

  PetscFunctionBegin;
  PetscCall(Read(&(Form){.text = text}, PETSC_TRUE, &series));
  assert_int_equal(series.columns, 2);
  assert_string_equal(series.names[0], "Pier \"A\", north");
  assert_string_equal(series.names[1], "Outer buoy");
  assert_int_equal(series.lines[0], 5);
  ExpectBelow(fabs(series.time[2] - 120) + fabs(series.values[1] - 0.6096) + fabs(series.values[4] - 0.99), 1e-14);
  assert_true(isnan(series.values[3]));
  PetscCall(SGNSeriesDestroy(&series));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DaysAgreeWithTheCLibrary(void)
{
  PetscFunctionBegin;
  for (time_t day = -26000; day < 48000; day++) {
    struct tm date;

    (void)gmtime_r(&(time_t){86400 * day}, &date);
    ExpectBelow(fabs(SGNDaysOf((int[]){date.tm_mon + 1, date.tm_mday, date.tm_year + 1900}, SGN_DATE_MDY) - day), 0);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(FormsGiveTheCleanSeries), TEST(DoubtfulFormsAreRefused), TEST(AllColumnsKeepTheirNames),
          TEST(DaysAgreeWithTheCLibrary))
