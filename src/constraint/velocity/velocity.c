/* The paper's form of the constraint: CG solves G u = U for the modes of u, preconditioned by A. */
#include "constraint/constraint.h"
#include "constraint/velocity/G.h"
#include "spectral/modes.h"

static PetscErrorCode Create(SGNConstraint constraint, PC pc)
{
  SGNGrid grid = constraint->water->grid;
  SGNOperatorA *A;

  PetscFunctionBegin;
  PetscCall(PetscNew(&A));
  *A = (SGNOperatorA){.water = constraint->water, .rule = &constraint->rule};
  constraint->data = A;
  PetscCall(SGNGridCreateModes(grid, grid->box.dim, &constraint->rhs));
  PetscCall(SGNMatCreateG(constraint->water, constraint->rhs, &constraint->matrix));
  PetscCall(SGNPCSetA(pc, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(SGNConstraint constraint)
{
  return PetscFree(constraint->data);
}

static PetscErrorCode RightSide(SGNConstraint constraint, const PetscReal U[], PetscReal b[])
{
  return SGNGridForwardVector(constraint->water->grid, U, b);
}

static PetscErrorCode Recover(SGNConstraint constraint, const PetscReal U[], const PetscReal x[], PetscReal u[],
                              PetscReal w[])
{
  return SGNVelocityOnGrid(constraint->water, x, u, w);
}

static SGNPiece Piece(SGNGrid grid, PetscInt index)
{
  if (index >= grid->box.dim * grid->lines) return (SGNPiece){0, 0, 0};
  return (SGNPiece){index / grid->lines, SGNModesLineNumber(grid, index % grid->lines) * grid->line_size,
                    grid->line_size};
}

static PetscErrorCode Describe(SGNConstraint constraint, PetscInt *rank, char text[SGN_DESCRIPTION_SIZE])
{
  *rank = 0;
  (void)snprintf(text, SGN_DESCRIPTION_SIZE, "%s coefficients",
                 SGNCoefficientsAreByHand(constraint->rule) ? "hand-set" : SGNCoefficientSets[constraint->rule.set]);
  return PETSC_SUCCESS;
}

const SGNConstraintForm SGNVelocityForm = {.name = "velocity",
                                           .create = Create,
                                           .destroy = Destroy,
                                           .right_side = RightSide,
                                           .recover = Recover,
                                           .project = SGNModesProjectVector,
                                           .piece = Piece,
                                           .describe = Describe};
