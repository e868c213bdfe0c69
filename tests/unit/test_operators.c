/* G, A, the pressure form and the two rates, on every kind of grid. */
#include "boxes.h"
#include "harness.h"

#include "base/arrays.h"
#include "constraint/velocity/G.h"
#include "model/model.h"
#include "spectral/pipeline.h"

enum { SIZE = 8192 };

typedef struct {
  SGNSettings settings;
  SGNBed bed;
  SGNWater water;
  SGNConstraint constraint;
  PetscReal zeta[SIZE], u[2 * SIZE];
} Sample;

/* A smooth bed and surface, and a velocity with vorticity; or the derivative of one of them along an axis. */
static void Depth(SGNGrid grid, PetscInt derivative, PetscReal field[])
{
  for (PetscInt i = 0; i < grid->points; i++) field[i] = derivative == SGN_VALUE;
  AddWave(grid, SGN_EVEN, 1, 1, derivative, 0.15, field);
}

static void AddVelocity(SGNGrid grid, PetscInt c, PetscInt derivative, PetscReal field[])
{
  AddWave(grid, SGNOdd(c), 1 + c, 1, derivative, c ? -0.2 : 0.3, field);
}

static PetscErrorCode Open(SGNGrid grid, const char form[], PetscReal dispersion, Sample **result)
{
  PetscReal depth[SIZE];
  Sample *sample;

  PetscFunctionBegin;
  PetscCall(PetscNew(&sample));
  Depth(grid, SGN_VALUE, depth);
  AddWave(grid, SGN_EVEN, 2, 1, SGN_VALUE, 0.05, sample->zeta);
  for (PetscInt c = 0; c < grid->box.dim; c++) AddVelocity(grid, c, SGN_VALUE, sample->u + (size_t)c * grid->points);
  PetscCall(SGNBedCreate(grid, depth, NULL, &sample->bed));
  PetscCall(SGNWaterCreate(sample->bed, dispersion, PETSC_FALSE, &sample->water));
  PetscCall(SGNWaterSetSurface(sample->water, sample->zeta));
  PetscCall(PetscOptionsSetValue(NULL, "-sgn_constraint", form));
  PetscCall(PetscOptionsSetValue(NULL, "-ksp_rtol", "1e-14"));
  PetscCall(SGNSettingsCreate(grid->comm, &sample->settings));
  PetscCall(SGNConstraintCreate(sample->settings, sample->water, SGN_USE_STUDY, &sample->constraint));
  *result = sample;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Close(Sample **sample)
{
  PetscFunctionBegin;
  PetscCall(SGNConstraintDestroy(&(*sample)->constraint));
  PetscCall(SGNWaterDestroy(&(*sample)->water));
  PetscCall(SGNBedDestroy(&(*sample)->bed));
  PetscCall(SGNSettingsDestroy(&(*sample)->settings));
  PetscCall(PetscFree(*sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MultiplyByG(Sample *sample, PetscReal Gu[])
{
  PetscReal modes[2 * SIZE];

  PetscFunctionBegin;
  PetscCall(SGNGridForwardVector(sample->bed->grid, sample->u, modes));
  PetscCall(SGNApplyG(sample->water, modes, modes));
  PetscCall(SGNGridInverseVector(sample->bed->grid, modes, Gu));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Randomise(PetscInt seed, Vec x)
{
  PetscInt first, last;
  PetscReal *values;

  PetscFunctionBegin;
  PetscCall(VecGetOwnershipRange(x, &first, &last));
  PetscCall(VecGetArrayWrite(x, &values));
  FillNoise(last - first, seed + first, values);
  PetscCall(VecRestoreArrayWrite(x, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* |x . M y - y . M x| <= round-off, and x . M x > 0, where M is the matrix or else the preconditioner. */
static PetscErrorCode ExpectSymmetric(Mat matrix, PC pc, Vec x, Vec y, Vec work)
{
  PetscReal xy, yx, xx;

  PetscFunctionBegin;
  PetscCall(matrix ? MatMult(matrix, y, work) : PCApply(pc, y, work));
  PetscCall(VecDot(x, work, &xy));
  PetscCall(matrix ? MatMult(matrix, x, work) : PCApply(pc, x, work));
  PetscCall(VecDot(y, work, &yx));
  PetscCall(VecDot(x, work, &xx));
  ExpectBelow(fabs(xy - yx), 1e-13 * xx);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckSymmetry(SGNGrid grid)
{
  Sample *sample;
  PetscReal error;
  Vec x, y, z;
  Mat G, A;
  PC pc;

  PetscFunctionBegin;
  PetscCall(Open(grid, "pressure", 1.159, &sample));
  PetscCall(SGNConstraintGetOperators(sample->constraint, &G, &A));
  PetscCall(MatCreateVecs(G, &x, &y));
  PetscCall(VecDuplicate(x, &z));
  PetscCall(Randomise(1, x));
  PetscCall(Randomise(2, y));
  PetscCall(ExpectSymmetric(G, NULL, x, y, z));
  PetscCall(ExpectSymmetric(A, NULL, x, y, z));

  PetscCall(PCCreate(grid->comm, &pc));
  PetscCall(PCSetOperators(pc, G, G));
  PetscCall(SGNConstraintConfigurePC(sample->constraint, pc));
  PetscCall(MatMult(A, x, y));
  PetscCall(PCApply(pc, y, z));
  PetscCall(VecAXPY(z, -1, x));
  PetscCall(VecNorm(z, NORM_INFINITY, &error));
  ExpectBelow(error, 1e-12);
  PetscCall(PCDestroy(&pc));
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&y));
  PetscCall(VecDestroy(&z));

  PetscCall(Close(&sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OperatorsAreSymmetricAndAIsInverted(void)
{
  return ForEachGrid(1, CheckSymmetry);
}

/* The very shells that the KSP multiplies by, in both forms. Their object state must follow the depth. */
static PetscErrorCode CheckSolverShells(SGNGrid grid)
{
  PetscFunctionBegin;
  for (int form = 0; form < 2; form++) {
    PetscReal before, after;
    Sample *sample;
    Mat matrix;
    Vec z;
    PC pc;

    PetscCall(Open(grid, form ? "pressure" : "velocity", 1.159, &sample));
    SGNConstraint constraint = sample->constraint;
    Vec x = constraint->rhs, y = constraint->solution;
    PetscCall(KSPGetOperators(constraint->ksp, &matrix, NULL));
    PetscCall(KSPGetPC(constraint->ksp, &pc));
    PetscCall(VecDuplicate(x, &z));
    PetscCall(Randomise(3, x));
    PetscCall(Randomise(4, y));
    PetscCall(SGNConstraintProject(constraint, x));
    PetscCall(SGNConstraintProject(constraint, y));
    PetscCall(ExpectSymmetric(matrix, NULL, x, y, z));
    PetscCall(ExpectSymmetric(NULL, pc, x, y, z));

    /* Nothing but the matrix's state tells the preconditioner of the deeper water. */
    PetscCall(VecDot(x, z, &before));
    for (PetscInt i = 0; i < grid->points; i++) sample->zeta[i] += 1;
    PetscCall(SGNConstraintSetSurface(constraint, sample->zeta));
    PetscCall(PCApply(pc, x, z));
    PetscCall(VecDot(x, z, &after));
    ExpectBelow(0.3, fabs(log(after / before)));
    PetscCall(VecDestroy(&z));
    PetscCall(Close(&sample));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TheSolversShellsAreSymmetricAndFollowTheDepth(void)
{
  return ForEachGrid(1, CheckSolverShells);
}

/* u . G u, summed over the grid, against the bilinear form with exact derivatives. */
static PetscErrorCode CheckEnergy(SGNGrid grid)
{
  PetscReal Gu[2 * SIZE], d[SIZE] = {0}, s[SIZE] = {0}, slope[SIZE], gap;
  Sample *sample;

  PetscFunctionBegin;
  PetscCall(Open(grid, "velocity", 1.159, &sample));
  PetscCall(MultiplyByG(sample, Gu));
  gap = SGNDot(grid->box.dim * grid->points, sample->u, Gu);
  for (PetscInt c = 0; c < grid->box.dim; c++) {
    const PetscReal *u = sample->u + (size_t)c * grid->points;

    AddVelocity(grid, c, c, d);
    Depth(grid, c, slope);
    for (PetscInt i = 0; i < grid->points; i++) {
      s[i] += slope[i] * u[i];
      gap -= sample->water->eta[i] * u[i] * u[i];
    }
  }
  for (PetscInt i = 0; i < grid->points; i++) {
    const PetscReal eta = sample->water->eta[i];

    gap -= 1.159 * (pow(eta, 3) * d[i] * d[i] / 3 + eta * eta * d[i] * s[i] + eta * s[i] * s[i]);
  }
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 1, &gap));
  ExpectBelow(fabs(gap), 1e-12);
  PetscCall(Close(&sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GHasThePapersBilinearForm(void)
{
  return ForEachGrid(1, CheckEnergy);
}

static PetscErrorCode CheckSolves(SGNGrid grid)
{
  PetscReal U[2 * SIZE], u[2 * SIZE], w[SIZE];
  Sample *sample;

  PetscFunctionBegin;
  for (int form = 0; form < 2; form++) {
    PetscCall(Open(grid, form ? "pressure" : "velocity", 1.159, &sample));
    PetscCall(MultiplyByG(sample, U));
    PetscCall(SGNConstraintSolve(sample->constraint, U, u, w));
    ExpectBelow(Distance(grid->box.dim * grid->points, u, sample->u), 1e-12);
    PetscCall(Close(&sample));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BothConstraintsInvertG(void)
{
  return ForEachGrid(2, CheckSolves);
}

/* The rates of zeta and of U = G u, as grid values. The Hamiltonian form gives U_t = eta V_t + V eta_t. */
static PetscErrorCode RateOf(SGNGrid grid, SGNForm form, PetscReal dispersion, PetscReal result[])
{
  const PetscReal *modes;
  SGNModel model;
  Sample *sample;
  Vec state, rate;

  PetscFunctionBegin;
  PetscCall(Open(grid, "velocity", dispersion, &sample));
  PetscCall(PetscOptionsSetValue(NULL, "-sgn_form", SGNForms[form]));
  PetscCall(PetscOptionsSetValue(NULL, "-sgn_dealias", "none"));
  PetscCall(SGNModelCreate(sample->settings, &SGNSpectralDiscretisation, sample->constraint, 2, &model));
  PetscCall(SGNGridCreateModes(grid, grid->box.dim + 1, &state));
  PetscCall(VecDuplicate(state, &rate));
  PetscCall(SGNSpectralDiscretisation.form_state(model, sample->zeta, sample->u, state));
  PetscCall(SGNModelRate(model, 0, state, rate));
  PetscCall(VecGetArrayRead(rate, &modes));
  for (PetscInt c = 0; c <= grid->box.dim; c++) {
    PetscReal *field = result + (size_t)c * grid->points;

    PetscCall(SGNGridInverse(grid, SGNStateParity(c), modes + (size_t)c * grid->modes, field));
    for (PetscInt i = 0; i < grid->points && c && form == SGN_FORM_HAMILTONIAN; i++)
      field[i] =
          sample->water->eta[i] * field[i] + model->U[(c - 1) * grid->points + i] / sample->water->eta[i] * result[i];
  }
  PetscCall(VecRestoreArrayRead(rate, &modes));
  PetscCall(VecDestroy(&state));
  PetscCall(VecDestroy(&rate));
  PetscCall(SGNModelDestroy(&model));
  PetscCall(Close(&sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckRates(SGNGrid grid)
{
  static const PetscReal dispersions[] = {1, 1.159}, zeros[3 * SIZE];
  const PetscInt count = (grid->box.dim + 1) * grid->points;
  PetscReal hamiltonian[3 * SIZE], momentum[3 * SIZE];

  PetscFunctionBegin;
  for (int i = 0; i < 2; i++) {
    PetscCall(RateOf(grid, SGN_FORM_HAMILTONIAN, dispersions[i], hamiltonian));
    PetscCall(RateOf(grid, SGN_FORM_MOMENTUM, dispersions[i], momentum));
    ExpectBelow(0.05, Distance(count, momentum, zeros));
    ExpectBelow(Distance(count, hamiltonian, momentum), 1e-10);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TheTwoFormsHaveTheSameRate(void)
{
  return ForEachGrid(3, CheckRates);
}

TEST_MAIN(TEST(OperatorsAreSymmetricAndAIsInverted), TEST(TheSolversShellsAreSymmetricAndFollowTheDepth),
          TEST(GHasThePapersBilinearForm), TEST(BothConstraintsInvertG), TEST(TheTwoFormsHaveTheSameRate))
