#include "constraint/shells.h"

#include "constraint/low_rank.h"
#include "constraint/pressure.h"
#include "constraint/velocity.h"

typedef enum { KSP_OPERATOR, KSP_PRECONDITIONER, GRID_G, GRID_A, GRID_A_INVERSE } Operation;

static PetscErrorCode Dispatch(SGNConstraint constraint, Operation operation, const PetscReal in[], PetscReal out[])
{
  static const SGNVelocityOperator on_grid[] = {
      [GRID_G] = SGNVelocityApplyG, [GRID_A] = SGNVelocityApplyA, [GRID_A_INVERSE] = SGNVelocitySolveA};

  if (operation >= GRID_G) return SGNVelocityOnGrid(constraint->velocity, on_grid[operation], in, out);
  if (constraint->form == SGN_CONSTRAINT_VELOCITY)
    return (operation == KSP_OPERATOR ? SGNVelocityApplyG : SGNVelocitySolveA)(constraint->velocity, in, out);
  if (operation == KSP_OPERATOR) return SGNPressureApply(constraint->medium, constraint->stiffness, in, out);
  return SGNLowRankApply(constraint->low_rank, in, out);
}

static PetscErrorCode Apply(SGNConstraint constraint, Operation operation, Vec x, Vec y)
{
  const PetscReal *in;
  PetscReal *out;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(x, &in));
  PetscCall(VecGetArrayWrite(y, &out));
  PetscCall(Dispatch(constraint, operation, in, out));
  PetscCall(VecRestoreArrayWrite(y, &out));
  PetscCall(VecRestoreArrayRead(x, &in));
  if (constraint->form == SGN_CONSTRAINT_VELOCITY && operation < GRID_G) /* CG asks for it next */
    PetscCall(SGNVecRememberDot(x, y, constraint->velocity->product));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Multiply(Mat shell, Operation operation, Vec x, Vec y)
{
  SGNConstraint constraint;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(shell, &constraint));
  PetscCall(Apply(constraint, operation, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Precondition(PC shell, Operation operation, Vec x, Vec y)
{
  SGNConstraint constraint;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(shell, &constraint));
  PetscCall(Apply(constraint, operation, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MultiplyForKSP(Mat shell, Vec x, Vec y)
{
  return Multiply(shell, KSP_OPERATOR, x, y);
}

static PetscErrorCode MultiplyG(Mat shell, Vec x, Vec y)
{
  return Multiply(shell, GRID_G, x, y);
}

static PetscErrorCode MultiplyA(Mat shell, Vec x, Vec y)
{
  return Multiply(shell, GRID_A, x, y);
}

static PetscErrorCode PreconditionForKSP(PC shell, Vec x, Vec y)
{
  return Precondition(shell, KSP_PRECONDITIONER, x, y);
}

static PetscErrorCode SolveA(PC shell, Vec x, Vec y)
{
  return Precondition(shell, GRID_A_INVERSE, x, y);
}

static PetscErrorCode CreateMatrix(SGNConstraint constraint, PetscInt size, const char name[],
                                   PetscErrorCode (*multiply)(Mat, Vec, Vec), Mat *shell)
{
  PetscFunctionBegin;
  PetscCall(
      MatCreateShell(constraint->medium->grid->comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, constraint, shell));
  PetscCall(PetscObjectSetName((PetscObject)*shell, name));
  PetscCall(MatShellSetOperation(*shell, MATOP_MULT, (void (*)(void))multiply));
  PetscCall(MatShellSetOperation(*shell, MATOP_MULT_TRANSPOSE, (void (*)(void))multiply));
  PetscCall(MatSetOption(*shell, MAT_SPD, PETSC_TRUE));
  PetscCall(MatSetOption(*shell, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewA(PC shell, PetscViewer viewer)
{
  SGNConstraint constraint;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(shell, &constraint));
  PetscCall(PetscViewerASCIIPrintf(viewer, "A = sigma - alpha grad div, by FFTW: sigma %.6g, alpha %.6g (%s)\n",
                                   constraint->velocity->sigma, constraint->velocity->alpha,
                                   SGNCoefficientSets[constraint->rule.set]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewQ(PC shell, PetscViewer viewer)
{
  SGNConstraint constraint;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(shell, &constraint));
  const SGNFit *fit = SGNLowRankFit(constraint->low_rank);
  PetscCall(PetscViewerASCIIPrintf(viewer, "Q Q^T, by FFTW: rank %" PetscInt_FMT ", worst error of the fit %.2g\n",
                                   fit->rank, fit->error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ConfigurePC(SGNConstraint constraint, PetscErrorCode (*apply)(PC, Vec, Vec), PetscBool is_A,
                                  PC pc)
{
  PetscFunctionBegin;
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, constraint));
  PetscCall(PCShellSetName(pc, is_A ? "A" : "Q Q^T"));
  PetscCall(PCShellSetApply(pc, apply));
  PetscCall(PCShellSetApplyTranspose(pc, apply));
  PetscCall(PCShellSetView(pc, is_A ? ViewA : ViewQ));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The KSP's work vectors are then duplicates of the constraint's, with their faster operations. */
static PetscErrorCode CreateVectors(Mat shell, Vec *right, Vec *left)
{
  SGNConstraint constraint;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(shell, &constraint));
  if (right) PetscCall(VecDuplicate(constraint->rhs, right));
  if (left) PetscCall(VecDuplicate(constraint->rhs, left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNShellsAttach(SGNConstraint constraint)
{
  const PetscBool velocity = constraint->form == SGN_CONSTRAINT_VELOCITY ? PETSC_TRUE : PETSC_FALSE;
  PetscInt size;
  Mat shell;
  PC pc;

  PetscFunctionBegin;
  PetscCall(VecGetLocalSize(constraint->rhs, &size));
  PetscCall(CreateMatrix(constraint, size, velocity ? "G" : "S", MultiplyForKSP, &shell));
  PetscCall(MatShellSetOperation(shell, MATOP_CREATE_VECS, (void (*)(void))CreateVectors));
  PetscCall(KSPSetOperators(constraint->ksp, shell, shell));
  PetscCall(MatDestroy(&shell));
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(ConfigurePC(constraint, PreconditionForKSP, velocity, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintGetOperators(SGNConstraint constraint, Mat *G, Mat *A)
{
  SGNVelocity velocity = constraint->velocity;
  SGNGrid grid = constraint->medium->grid;
  SGNCoefficients coefficients;

  PetscFunctionBegin;
  PetscCall(SGNConstraintGetCoefficients(constraint, &coefficients));
  if (!velocity->G) {
    PetscCall(CreateMatrix(constraint, grid->box.dim * grid->points, "G", MultiplyG, &velocity->G));
    PetscCall(CreateMatrix(constraint, grid->box.dim * grid->points, "A", MultiplyA, &velocity->A));
  }
  if (G) *G = velocity->G;
  if (A) *A = velocity->A;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConstraintConfigurePC(SGNConstraint constraint, PC pc)
{
  SGNCoefficients coefficients;

  PetscFunctionBegin;
  PetscCall(SGNConstraintGetCoefficients(constraint, &coefficients));
  PetscCall(ConfigurePC(constraint, SolveA, PETSC_TRUE, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}
