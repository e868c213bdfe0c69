/* The public API, used as a client would: nothing here reaches behind include/sgn.h. */
#include "harness.h"

#include <sgn.h>
#include <unistd.h>

typedef PetscReal (*Function)(PetscReal x, PetscReal y);

/* The call must fail with this code and a message, and leave the problem fit to be used or destroyed. */
#define ExpectError(expected, call)                                                                                    \
  do {                                                                                                                 \
    SGNFailure failure_ = {PETSC_SUCCESS, ""};                                                                         \
    PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure_));                                                    \
    const PetscErrorCode code_ = (call);                                                                               \
    PetscCall(PetscPopErrorHandler());                                                                                 \
    PetscCheck(code_ == (expected), PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s gave %d, not %s", #call, (int)code_,          \
               #expected);                                                                                             \
    PetscCheck(failure_.message[0], PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s gave no message", #call);                     \
  } while (0)

static const PetscInt points[] = {18, 15};
static const PetscReal lengths[] = {12, 10};

static PetscReal Bed(PetscReal x, PetscReal y)
{
  return 1 - 0.2 * cos(PETSC_PI * x / 6) * sin(PETSC_PI * y / 5);
}

static PetscReal Hump(PetscReal x, PetscReal y)
{
  return 0.02 * sin(PETSC_PI * x / 6) + 0.01 * cos(PETSC_PI * y / 5);
}

static PetscReal Shear(PetscReal x, PetscReal y)
{
  return 0.03 * sin(PETSC_PI * y / 5);
}

static PetscReal Current(PetscReal x, PetscReal y)
{
  return 0.01;
}

static PetscErrorCode Tabulate(SGN sgn, Function function, Vec field)
{
  Vec y;
  PetscInt count;
  PetscScalar *values;
  const PetscScalar *ys;

  PetscFunctionBegin;
  PetscCall(SGNCreateField(sgn, &y));
  PetscCall(SGNGetCoordinates(sgn, field, y));
  PetscCall(VecGetLocalSize(field, &count));
  PetscCall(VecGetArray(field, &values));
  PetscCall(VecGetArrayRead(y, &ys));
  for (PetscInt i = 0; i < count; i++) values[i] = function(values[i], ys[i]);
  PetscCall(VecRestoreArrayRead(y, &ys));
  PetscCall(VecRestoreArray(field, &values));
  PetscCall(VecDestroy(&y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Give(SGN sgn, SGNField name, Function function)
{
  Vec field;

  PetscFunctionBegin;
  PetscCall(SGNCreateField(sgn, &field));
  PetscCall(Tabulate(sgn, function, field));
  PetscCall(SGNSetField(sgn, name, field));
  PetscCall(VecDestroy(&field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FromArrays(MPI_Comm comm, PetscReal gravity, SGN *sgn)
{
  PetscFunctionBegin;
  PetscCall(SGNCreate(comm, sgn));
  PetscCall(SGNSetGrid(*sgn, 2, points, lengths, NULL, NULL));
  PetscCall(SGNSetGravity(*sgn, gravity));
  PetscCall(SGNSetFromOptions(*sgn));
  PetscCall(Give(*sgn, SGN_FIELD_DEPTH, Bed));
  PetscCall(Give(*sgn, SGN_FIELD_ZETA, Hump));
  PetscCall(Give(*sgn, SGN_FIELD_U, Shear));
  PetscCall(Give(*sgn, SGN_FIELD_V, Current));
  PetscCall(SGNSetUp(*sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FromOptions(const char prefix[], const char options[], SGN *sgn)
{
  PetscFunctionBegin;
  PetscCall(PetscOptionsPrefixPush(NULL, prefix));
  PetscCall(PetscOptionsInsertString(NULL, options));
  PetscCall(PetscOptionsPrefixPop(NULL));
  PetscCall(SGNCreate(PETSC_COMM_WORLD, sgn));
  PetscCall(SGNSetOptionsPrefix(*sgn, prefix));
  PetscCall(SGNSetFromOptions(*sgn));
  PetscCall(SGNSetUp(*sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The greatest |a - factor b| of a field of two problems on one grid, whatever their communicators. */
static PetscErrorCode Distance(SGN a, SGN b, SGNField name, PetscReal factor, PetscReal *distance)
{
  const SGN problems[] = {a, b};
  Vec whole[2];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) {
    Vec field;
    VecScatter gather;

    PetscCall(SGNCreateField(problems[i], &field));
    PetscCall(SGNGetField(problems[i], name, field));
    PetscCall(VecScatterCreateToAll(field, &gather, &whole[i]));
    PetscCall(VecScatterBegin(gather, field, whole[i], INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterEnd(gather, field, whole[i], INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterDestroy(&gather));
    PetscCall(VecDestroy(&field));
  }
  PetscCall(VecAXPY(whole[0], -factor, whole[1]));
  PetscCall(VecNorm(whole[0], NORM_INFINITY, distance));
  for (PetscInt i = 0; i < 2; i++) PetscCall(VecDestroy(&whole[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ArraysEqualOptions(void)
{
  SGN arrays, options;
  PetscReal distance;

  PetscFunctionBegin;
  PetscCall(FromArrays(PETSC_COMM_WORLD, 2, &arrays));
  PetscCall(FromOptions("same_",
                        "-sgn_n 18,15 -sgn_length 12,10 -sgn_gravity 2 -sgn_depth 1-0.2*cos(pi*x/6)*sin(pi*y/5) "
                        "-sgn_zeta 0.02*sin(pi*x/6)+0.01*cos(pi*y/5) -sgn_u 0.03*sin(pi*y/5) -sgn_v 0.01",
                        &options));
  PetscCall(SGNAdvance(arrays, 1));
  PetscCall(SGNAdvance(options, 1));
  for (SGNField name = SGN_FIELD_DEPTH; name <= SGN_FIELD_V; name++) {
    PetscCall(Distance(arrays, options, name, 1, &distance));
    ExpectBelow(distance, 1e-10);
  }
  PetscCall(SGNDestroy(&arrays));
  PetscCall(SGNDestroy(&options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With four times the gravity the same motion is twice as fast. The two take turns, and each has its own options. */
static PetscErrorCode TwoProblemsKeepApart(void)
{
#define COMMON "-sgn_n 32 -sgn_length 12 -sgn_depth 1-0.2*cos(pi*x/6) -sgn_zeta 0.05*sin(pi*x/6) -ksp_rtol 1e-12 "
  SGN slow, fast;
  TS ts;
  PetscBool is_ab4;
  PetscReal distance;

  PetscFunctionBegin;
  PetscCall(FromOptions("slow_", COMMON "-sgn_gravity 1 -ts_dt 0.02", &slow));
  PetscCall(FromOptions("fast_", COMMON "-sgn_gravity 4 -ts_dt 0.004 -ts_type ab4", &fast));
  for (PetscInt turn = 1; turn <= 4; turn++) {
    PetscCall(SGNAdvance(slow, 0.5 * turn));
    PetscCall(SGNAdvance(fast, 0.25 * turn));
  }
  PetscCall(Distance(fast, slow, SGN_FIELD_ZETA, 1, &distance));
  ExpectBelow(distance, 1e-9);
  PetscCall(Distance(fast, slow, SGN_FIELD_U, 2, &distance));
  ExpectBelow(distance, 1e-9);
  PetscCall(SGNDestroy(&slow));
  PetscCall(SGNAdvance(fast, 1.1));
  PetscCall(SGNGetTS(fast, &ts));
  PetscCall(PetscObjectTypeCompare((PetscObject)ts, "ab4", &is_ab4));
  assert_true(is_ab4);
  PetscCall(SGNDestroy(&fast));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Even and odd ranks solve different problems at once; each rank checks its group's against a run of its own. */
static PetscErrorCode SubCommunicators(void)
{
  MPI_Comm group;
  PetscMPIInt rank;
  SGN shared, alone;
  PetscReal distance;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_split(PETSC_COMM_WORLD, rank % 2, rank, &group));
  PetscCall(FromArrays(group, 1 + 3 * (rank % 2), &shared));
  PetscCall(FromArrays(PETSC_COMM_SELF, 1 + 3 * (rank % 2), &alone));
  PetscCall(SGNAdvance(shared, 1));
  PetscCall(SGNAdvance(alone, 1));
  PetscCall(Distance(shared, alone, SGN_FIELD_ZETA, 1, &distance));
  ExpectBelow(distance, 1e-10);
  PetscCall(SGNDestroy(&shared));
  PetscCall(SGNDestroy(&alone));
  PetscCallMPI(MPI_Comm_free(&group));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  PetscInt calls;
  PetscReal time;
} Watch;

static PetscErrorCode Count(SGN sgn, PetscInt step, PetscReal time, void *context)
{
  Watch *watch = context;

  PetscFunctionBegin;
  assert_int_equal(step, ++watch->calls);
  assert_true(time > watch->time);
  PetscCall(SGNGetTime(sgn, &watch->time));
  assert_true(time == watch->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MonitorSeesEveryStep(void)
{
  SGN sgn;
  Watch watch = {0, 0};

  PetscFunctionBegin;
  PetscCall(
      FromOptions("watched_", "-sgn_n 16 -sgn_length 12 -sgn_depth 1 -sgn_zeta 0.01*sin(pi*x/6) -ts_dt 0.1", &sgn));
  PetscCall(SGNSetMonitor(sgn, Count, &watch));
  PetscCall(SGNAdvance(sgn, 0.65));
  assert_int_equal(watch.calls, 7);
  assert_true(watch.time == 0.65);
  PetscCall(SGNAdvance(sgn, 0.65));
  PetscCall(SGNSetMonitor(sgn, NULL, NULL));
  PetscCall(SGNAdvance(sgn, 1));
  assert_int_equal(watch.calls, 7);
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* E = (1/2) int g zeta^2 + u . G u ties the fields, the layout of G's vectors and the invariants together. */
static PetscErrorCode OperatorsFollowTheState(void)
{
  const PetscReal gravity = 2, cell = lengths[0] * lengths[1] / (PetscReal)(points[0] * points[1]);
  SGN sgn;
  Mat G;
  Vec parts[2], velocity, product;
  PetscReal potential, kinetic, energy;

  PetscFunctionBegin;
  PetscCall(FromArrays(PETSC_COMM_WORLD, gravity, &sgn));
  PetscCall(SGNGetOperators(sgn, &G, NULL));
  PetscCall(SGNAdvance(sgn, 1));
  PetscCall(SGNGetOperators(sgn, &G, NULL));
  PetscCall(MatCreateVecs(G, &velocity, &product));
  for (PetscInt axis = 0; axis < 2; axis++) {
    PetscInt count;
    PetscScalar *whole;
    const PetscScalar *part;

    PetscCall(SGNCreateField(sgn, &parts[axis]));
    PetscCall(SGNGetField(sgn, axis ? SGN_FIELD_V : SGN_FIELD_U, parts[axis]));
    PetscCall(VecGetLocalSize(parts[axis], &count));
    PetscCall(VecGetArrayRead(parts[axis], &part));
    PetscCall(VecGetArray(velocity, &whole));
    for (PetscInt i = 0; i < count; i++) whole[axis * count + i] = part[i];
    PetscCall(VecRestoreArray(velocity, &whole));
    PetscCall(VecRestoreArrayRead(parts[axis], &part));
  }
  PetscCall(MatMult(G, velocity, product));
  PetscCall(VecDot(velocity, product, &kinetic));
  PetscCall(SGNGetField(sgn, SGN_FIELD_ZETA, parts[0]));
  PetscCall(VecDot(parts[0], parts[0], &potential));
  PetscCall(SGNGetInvariants(sgn, NULL, NULL, &energy));
  ExpectBelow(fabs(cell * (gravity * potential + kinetic) / 2 / energy - 1), 1e-7);
  for (PetscInt axis = 0; axis < 2; axis++) PetscCall(VecDestroy(&parts[axis]));
  PetscCall(VecDestroy(&velocity));
  PetscCall(VecDestroy(&product));
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode NothingWorksBeforeSetUp(SGN sgn)
{
  TS ts;
  KSP ksp;
  Mat G;
  PC pc;
  PetscReal value;

  PetscFunctionBegin;
  ExpectError(PETSC_ERR_ORDER, SGNAdvance(sgn, 1));
  ExpectError(PETSC_ERR_ORDER, SGNGetTime(sgn, &value));
  ExpectError(PETSC_ERR_ORDER, SGNGetInvariants(sgn, &value, NULL, NULL));
  ExpectError(PETSC_ERR_ORDER, SGNGetTS(sgn, &ts));
  ExpectError(PETSC_ERR_ORDER, SGNGetKSP(sgn, &ksp));
  ExpectError(PETSC_ERR_ORDER, SGNGetOperators(sgn, &G, NULL));
  ExpectError(PETSC_ERR_ORDER, SGNGetCoefficients(sgn, &value, NULL, NULL));
  PetscCall(PCCreate(PETSC_COMM_WORLD, &pc));
  ExpectError(PETSC_ERR_ORDER, SGNConfigurePC(sgn, pc));
  PetscCall(PCDestroy(&pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CallsOutOfOrder(void)
{
  SGN sgn;
  Vec field;

  PetscFunctionBegin;
  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  PetscCall(NothingWorksBeforeSetUp(sgn));
  ExpectError(PETSC_ERR_ORDER, SGNCreateField(sgn, &field));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetFromOptions(sgn)); /* there is no grid */
  PetscCall(SGNDestroy(&sgn));
  assert_null(sgn);
  PetscCall(SGNDestroy(&sgn));

  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  PetscCall(SGNSetGrid(sgn, 2, points, lengths, NULL, NULL));
  PetscCall(SGNSetFromOptions(sgn));
  PetscCall(NothingWorksBeforeSetUp(sgn));
  ExpectError(PETSC_ERR_ORDER, SGNSetGrid(sgn, 1, points, lengths, NULL, NULL));
  ExpectError(PETSC_ERR_ORDER, SGNSetOptionsPrefix(sgn, "late_"));
  PetscCall(SGNCreateField(sgn, &field));
  ExpectError(PETSC_ERR_ORDER, SGNGetField(sgn, SGN_FIELD_ZETA, field));
  PetscCall(Give(sgn, SGN_FIELD_DEPTH, Bed));
  PetscCall(SGNSetUp(sgn));
  ExpectError(PETSC_ERR_ORDER, SGNSetField(sgn, SGN_FIELD_ZETA, field));
  ExpectError(PETSC_ERR_ORDER, SGNSetGravity(sgn, 1));
  PetscCall(SGNAdvance(sgn, 0.2));
  ExpectError(PETSC_ERR_USER_INPUT, SGNAdvance(sgn, 0.1));
  ExpectError(PETSC_ERR_USER_INPUT, SGNAdvance(sgn, NAN));
  ExpectError(PETSC_ERR_USER_INPUT, SGNAdvance(sgn, INFINITY));
  PetscCall(SGNAdvance(sgn, 0.3));
  PetscCall(VecDestroy(&field));
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BadArguments(void)
{
  SGN sgn;
  Vec field, wrong;

  PetscFunctionBegin;
  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetGrid(sgn, 3, points, lengths, NULL, NULL));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetGrid(sgn, 1, NULL, lengths, NULL, NULL));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetGrid(sgn, 1, (PetscInt[]){-8}, lengths, NULL, NULL));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetGrid(sgn, 1, points, (PetscReal[]){0}, NULL, NULL));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetGrid(sgn, 1, points, lengths, (PetscReal[]){NAN}, NULL));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetGravity(sgn, -1));
  PetscCall(SGNSetGrid(sgn, 1, points, lengths, NULL, NULL));
  PetscCall(SGNSetFromOptions(sgn));

  PetscCall(SGNCreateField(sgn, &field));
  PetscCall(VecCreateMPI(PETSC_COMM_WORLD, PETSC_DECIDE, points[0] + 1, &wrong));
  PetscCall(VecSet(field, 1));
  ExpectError(PETSC_ERR_ARG_SIZ, SGNSetField(sgn, SGN_FIELD_DEPTH, wrong));
  ExpectError(PETSC_ERR_ARG_SIZ, SGNSetField(sgn, SGN_FIELD_DEPTH, NULL));
  ExpectError(PETSC_ERR_ARG_OUTOFRANGE, SGNSetField(sgn, SGN_FIELD_V, field)); /* the problem is 1D */
  ExpectError(PETSC_ERR_ARG_OUTOFRANGE, SGNSetField(sgn, (SGNField)7, field));
  ExpectError(PETSC_ERR_ARG_SIZ, SGNGetCoordinates(sgn, wrong, NULL));
  PetscCall(SGNSetField(sgn, SGN_FIELD_DEPTH, field));
  PetscCall(SGNSetUp(sgn));
  ExpectError(PETSC_ERR_ARG_SIZ, SGNGetField(sgn, SGN_FIELD_ZETA, wrong));
  ExpectError(PETSC_ERR_ARG_OUTOFRANGE, SGNGetField(sgn, SGN_FIELD_V, field));
  ExpectError(PETSC_ERR_ARG_OUTOFRANGE, SGNGetField(sgn, (SGNField)7, field));
  PetscCall(VecDestroy(&field));
  PetscCall(VecDestroy(&wrong));
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetFieldAndSetUp(SGN sgn, SGNField name, Vec field)
{
  PetscFunctionBegin;
  PetscCall(SGNSetField(sgn, name, field));
  PetscCall(SGNSetUp(sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A single bad value, which only one rank holds, is refused on all. */
static PetscErrorCode BadFields(void)
{
  const struct {
    SGNField name;
    PetscReal value;
  } cases[] = {{SGN_FIELD_DEPTH, 0}, {SGN_FIELD_DEPTH, NAN}, {SGN_FIELD_ZETA, -2}, {SGN_FIELD_U, INFINITY}};

  PetscFunctionBegin;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(cases); i++) {
    SGN sgn;
    Vec field;

    PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
    PetscCall(SGNSetGrid(sgn, 2, points, lengths, NULL, NULL));
    PetscCall(SGNSetFromOptions(sgn));
    PetscCall(Give(sgn, SGN_FIELD_DEPTH, Bed));
    PetscCall(SGNCreateField(sgn, &field));
    PetscCall(Tabulate(sgn, Bed, field));
    PetscCall(VecSetValue(field, 200, cases[i].value, INSERT_VALUES));
    PetscCall(VecAssemblyBegin(field));
    PetscCall(VecAssemblyEnd(field));
    ExpectError(PETSC_ERR_USER_INPUT, SetFieldAndSetUp(sgn, cases[i].name, field));
    ExpectError(PETSC_ERR_ORDER, SGNAdvance(sgn, 1));
    PetscCall(VecDestroy(&field));
    PetscCall(SGNDestroy(&sgn));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Refuse(SGN sgn, PetscInt step, PetscReal time, void *context)
{
  PetscFunctionBeginUser;
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER, "The monitor objects");
}

/* A monitor's error ends the advance at a sound state. A failed computation cannot go on. */
static PetscErrorCode Failures(void)
{
  SGN sgn;
  TS ts;
  PetscReal time;

  PetscFunctionBegin;
  PetscCall(FromOptions("doomed_", "-sgn_n 32 -sgn_length 12 -sgn_depth 1 -sgn_zeta 0.1*sin(pi*x/6) -ts_dt 0.1", &sgn));
  PetscCall(SGNSetMonitor(sgn, Refuse, NULL));
  ExpectError(PETSC_ERR_USER, SGNAdvance(sgn, 1));
  PetscCall(SGNGetTime(sgn, &time));
  ExpectBelow(fabs(time - 0.1), 1e-15);
  PetscCall(SGNSetMonitor(sgn, NULL, NULL));
  PetscCall(SGNAdvance(sgn, 1));

  PetscCall(SGNGetTS(sgn, &ts));
  PetscCall(TSSetTimeStep(ts, 5));
  ExpectError(PETSC_ERR_NOT_CONVERGED, SGNAdvance(sgn, 1000));
  ExpectError(PETSC_ERR_ORDER, SGNAdvance(sgn, 1000));
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A problem with options of its own: a wave of 32 points, and then these names and values. */
#define Own(sgn, ...) CreateOwn((const char *const[]){__VA_ARGS__, NULL}, sgn)
static PetscErrorCode CreateOwn(const char *const words[], SGN *sgn)
{
  static const char *const wave[] = {"-sgn_n", "32",        "-sgn_length",      "12", "-sgn_depth",
                                     "1",      "-sgn_zeta", "0.05*sin(pi*x/6)", NULL};

  PetscFunctionBegin;
  PetscCall(SGNCreate(PETSC_COMM_WORLD, sgn));
  PetscCall(SGNSetQuiet(*sgn, PETSC_TRUE));
  for (int i = 0; wave[i]; i += 2) PetscCall(SGNSetOption(*sgn, wave[i], wave[i + 1]));
  for (int i = 0; words[i]; i += 2) PetscCall(SGNSetOption(*sgn, words[i], words[i + 1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A file's name that all ranks share, and no other test does. */
enum { PATH_SIZE = 64 };
static const char *Path(const char name[], char path[PATH_SIZE])
{
  int process = (int)getpid();

  (void)MPI_Bcast(&process, 1, MPI_INT, 0, PETSC_COMM_WORLD);
  (void)snprintf(path, PATH_SIZE, "api-%d-%s", process, name);
  return path;
}

#define Expect(condition) PetscCheck(condition, PETSC_COMM_SELF, PETSC_ERR_PLIB, "Not so: %s", #condition)

static PetscErrorCode OwnOptionsStayOwn(void)
{
  char path[PATH_SIZE];
  const char *value;
  PetscBool found;
  PetscReal rtol;
  KSPType method;
  TSRKType tableau;
  TSAdaptType control;
  TSAdapt adapt;
  SGN sgn;
  KSP ksp;
  TS ts;

  PetscFunctionBegin;
  Path("case", path);
  if (SGNIsRoot(PETSC_COMM_WORLD)) {
    FILE *file = fopen(path, "w");

    Expect(file && fputs("-ts_type rk\n-ts_rk_type 5dp\n-ts_adapt_type none\n-ksp_rtol 1e-3\n", file) >= 0 &&
           !fclose(file));
  }
  PetscCall(PetscOptionsSetValue(NULL, "-sgn_gravity", "1"));
  PetscCall(Own(&sgn, "-ksp_type", "minres", "-ksp_rtol", "1e-7"));
  PetscCall(SGNAddCase(sgn, path));
  PetscCall(SGNSetUp(sgn));
  PetscCall(PetscOptionsClearValue(NULL, "-sgn_gravity"));
  (void)remove(path);
  PetscCall(SGNGetOption(sgn, "-sgn_gravity", &value));
  Expect(!strcmp(value, "9.81"));
  PetscCall(SGNGetKSP(sgn, &ksp));
  PetscCall(KSPGetType(ksp, &method));
  PetscCall(KSPGetTolerances(ksp, &rtol, NULL, NULL, NULL));
  PetscCall(SGNGetTS(sgn, &ts));
  PetscCall(TSRKGetType(ts, &tableau));
  PetscCall(TSGetAdapt(ts, &adapt));
  PetscCall(TSAdaptGetType(adapt, &control));
  Expect(!strcmp(method, KSPMINRES) && rtol == 1e-7 && !strcmp(tableau, TSRK5DP) && !strcmp(control, TSADAPTNONE));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_type", &found));
  Expect(!found);
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void CountIdle(const char message[], void *count)
{
  *(int *)count += strstr(message, "no effect") && strstr(message, "-sgn_rhs_x");
}

static PetscErrorCode WarningsGoToTheirProblem(void)
{
  SGN sgn[2];
  int counts[2] = {0, 0};

  PetscFunctionBegin;
  for (int i = 0; i < 2; i++) {
    PetscCall(Own(&sgn[i], "-sgn_rhs_x", "1"));
    PetscCall(SGNSetWarningHandler(sgn[i], CountIdle, &counts[i]));
  }
  PetscCall(SGNSetUp(sgn[0]));
  Expect(counts[0] == (int)SGNIsRoot(PETSC_COMM_WORLD) && counts[1] == 0);
  for (int i = 0; i < 2; i++) PetscCall(SGNDestroy(&sgn[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Only the last rank asks. */
static const char *StopHalfWay(const SGNProgress *progress, void *context)
{
  int rank, size;

  (void)MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  (void)MPI_Comm_size(PETSC_COMM_WORLD, &size);
  return rank == size - 1 && (progress->done < 0 || progress->done > 0.49) ? "the test" : NULL;
}

/* SGNRun and SGNAdvance take the same steps, and each continues the other's checkpoint with its history. */
static PetscErrorCode RunsAndCheckpointsAgree(void)
{
#define SCHEME "-ts_type", "ab3", "-ts_dt", "0.015625", "-ksp_rtol", "1e-13", "-ts_max_time", "1"
  char stopped[PATH_SIZE], saved[PATH_SIZE];
  SGN whole, first, second;
  PetscReal time, distance;

  PetscFunctionBegin;
  PetscCall(Own(&whole, SCHEME));
  PetscCall(SGNRun(whole));
  ExpectError(PETSC_ERR_ORDER, SGNRun(whole));

  PetscCall(Own(&first, SCHEME, "-sgn_checkpoint", Path("stopped", stopped)));
  PetscCall(SGNSetProgressHandler(first, StopHalfWay, NULL));
  ExpectError(PETSC_ERR_NOT_CONVERGED, SGNRun(first));
  PetscCall(SGNDestroy(&first));
  PetscCall(Own(&first, SCHEME));
  PetscCall(SGNLoad(first, stopped));
  PetscCall(SGNGetTime(first, &time));
  ExpectBelow(fabs(time - 0.5), 1e-14);
  PetscCall(SGNAdvance(first, 0.75));
  PetscCall(SGNSave(first, Path("saved", saved)));

  PetscCall(Own(&second, SCHEME, "-sgn_restart", saved));
  PetscCall(SGNRun(second));
  PetscCall(Distance(whole, second, SGN_FIELD_ZETA, 1, &distance));
  ExpectBelow(distance, 1e-13);
  (void)remove(stopped);
  (void)remove(saved);
  PetscCall(SGNDestroy(&whole));
  PetscCall(SGNDestroy(&first));
  PetscCall(SGNDestroy(&second));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The energy of a sine at rest is g a^2 L / 4. */
static PetscErrorCode QuantitiesHaveNames(void)
{
  const char *name;
  PetscBool is_field;
  PetscReal number;
  Vec field;
  SGN sgn;

  PetscFunctionBegin;
  PetscCall(Own(&sgn, "-sgn_gravity", "2"));
  PetscCall(SGNSetFromOptions(sgn));
  PetscCall(SGNCreateField(sgn, &field));
  PetscCall(VecSet(field, 3));
  PetscCall(SGNSetFieldByName(sgn, "depth", field));
  ExpectError(PETSC_ERR_USER_INPUT, SGNSetFieldByName(sgn, "v", field));
  PetscCall(SGNSetUp(sgn));
  PetscCall(SGNGetNumberByName(sgn, "energy", &number));
  ExpectBelow(fabs(number - 2 * 0.05 * 0.05 * 12 / 4), 1e-14);
  PetscCall(SGNGetQuantityName(sgn, 0, &name, &is_field));
  Expect(is_field && !strcmp(name, "depth"));
  PetscCall(VecZeroEntries(field));
  PetscCall(SGNGetFieldByName(sgn, name, field));
  PetscCall(VecSum(field, &number));
  ExpectBelow(fabs(number - 32 * 3), 1e-12);
  ExpectError(PETSC_ERR_USER_INPUT, SGNGetFieldByName(sgn, "energy", field));
  ExpectError(PETSC_ERR_USER_INPUT, SGNGetFieldByName(sgn, "zeta_max", field));
  PetscCall(VecDestroy(&field));
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Spectrum(SGN sgn)
{
  PetscBool passed = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(SGNSpectrum(sgn, &passed));
  Expect(passed);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every command works again in the same process and on the same files, whatever ended it before. The sanitizer's run
 * of this test finds what they leak. */
static PetscErrorCode CommandsCanBeRepeated(void)
{
  static const struct { /* NOLINT(clang-analyzer-optin.performance.Padding): in the order of reading */
    PetscErrorCode (*command)(SGN), code;
    const char *name, *value;
    PetscBool stop;
  } cases[] = {{SGNRun, PETSC_ERR_USER_INPUT, "-sgn_lenght", "1", PETSC_FALSE},
               {SGNRun, PETSC_ERR_USER_INPUT, "-sgn_depth", "x-1", PETSC_FALSE},
               {SGNRun, PETSC_ERR_USER_INPUT, "-ksp_type", "none_such", PETSC_FALSE},
               {SGNRun, PETSC_ERR_USER_INPUT, "-sgn_restart", "none_such", PETSC_FALSE},
               {SGNRun, PETSC_ERR_NOT_CONVERGED, "-ts_dt", "5", PETSC_FALSE},
               {SGNRun, PETSC_ERR_NOT_CONVERGED, "-ts_dt", "0.1", PETSC_TRUE},
               {SGNRun, PETSC_SUCCESS, "-ts_dt", "0.1", PETSC_FALSE},
               {SGNSolve, PETSC_ERR_USER_INPUT, "-sgn_rhs_x", "0", PETSC_FALSE},
               {SGNSolve, PETSC_ERR_NOT_CONVERGED, "-sgn_rhs_x", "1", PETSC_TRUE},
               {SGNSolve, PETSC_SUCCESS, "-sgn_rhs_x", "1", PETSC_FALSE},
               {Spectrum, PETSC_ERR_USER_INPUT, "-eps_nev", "99", PETSC_FALSE},
               {Spectrum, PETSC_ERR_NOT_CONVERGED, "-eps_nev", "2", PETSC_TRUE},
               {Spectrum, PETSC_SUCCESS, "-eps_nev", "2", PETSC_FALSE}};
  char fields[PATH_SIZE], summary[PATH_SIZE];

  PetscFunctionBegin;
  Path("fields", fields);
  Path("summary", summary);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    SGN sgn;

    PetscCall(Own(&sgn, "-sgn_summary", summary, cases[i].name, cases[i].value));
    if (cases[i].command == SGNRun) PetscCall(SGNSetOption(sgn, "-sgn_output", fields));
    if (cases[i].command == SGNRun)
      PetscCall(SGNSetOption(sgn, "-ts_max_time", cases[i].stop || !cases[i].code ? "1" : "1000"));
    if (cases[i].stop) PetscCall(SGNSetProgressHandler(sgn, StopHalfWay, NULL));
    if (cases[i].code) ExpectError(cases[i].code, cases[i].command(sgn));
    else PetscCall(cases[i].command(sgn));
    PetscCall(SGNDestroy(&sgn));
  }
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  (void)remove(fields);
  (void)remove(summary);
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(ArraysEqualOptions), TEST(TwoProblemsKeepApart), TEST(SubCommunicators), TEST(MonitorSeesEveryStep),
          TEST(OperatorsFollowTheState), TEST(CallsOutOfOrder), TEST(BadArguments), TEST(BadFields), TEST(Failures),
          TEST(OwnOptionsStayOwn), TEST(WarningsGoToTheirProblem), TEST(RunsAndCheckpointsAgree),
          TEST(QuantitiesHaveNames), TEST(CommandsCanBeRepeated))
