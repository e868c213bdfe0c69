/* The pressure form of the constraint: CG solves S p = T M^-1 U for the grid values of p, preconditioned by Q Q^T. */
#include "constraint/constraint.h"
#include "constraint/pressure/Q.h"
#include "constraint/pressure/S.h"
#include "constraint/pressure/correction.h"

typedef struct {
  SGNOperatorS S;
  SGNOperatorQ Q;
} Pressure;

static PetscErrorCode Create(SGNConstraint constraint, PC pc)
{
  SGNWater water = constraint->water;
  Pressure *self;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  constraint->data = self;
  /* A run takes the still depth, so that the energy is still conserved and a restart finds the same operator. */
  PetscCall(SGNOperatorSCreate(water, constraint->use == SGN_USE_RUN ? water->bed->unmoved : water->eta, &self->S));
  PetscCall(SGNOperatorQCreate(water, constraint->pressure_rank, constraint->may_correct, &self->Q));
  PetscCall(SGNGridCreateFastField(water->grid, &constraint->rhs));
  PetscCall(SGNMatCreateS(&self->S, constraint->rhs, &constraint->matrix));
  PetscCall(SGNPCSetQ(pc, self->Q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(SGNConstraint constraint)
{
  Pressure *self = constraint->data;

  PetscFunctionBegin;
  PetscCall(SGNOperatorSDestroy(&self->S));
  PetscCall(SGNOperatorQDestroy(&self->Q));
  PetscCall(PetscFree(constraint->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RightSide(SGNConstraint constraint, const PetscReal U[], PetscReal b[])
{
  return SGNPressureRightSide(constraint->water, U, b);
}

static PetscErrorCode Recover(SGNConstraint constraint, const PetscReal U[], const PetscReal p[], PetscReal u[],
                              PetscReal w[])
{
  return SGNPressureRecover(constraint->water, U, p, u, w);
}

static PetscErrorCode Correct(SGNConstraint constraint, const PetscReal U[], PetscReal *tolerance)
{
  Pressure *self = constraint->data;

  return SGNPressureCorrect(constraint, &self->S, self->Q, U, tolerance);
}

static SGNPiece Piece(SGNGrid grid, PetscInt index)
{
  return (SGNPiece){0, grid->first_row * grid->box.n[0], index ? 0 : grid->points};
}

static PetscErrorCode Describe(SGNConstraint constraint, PetscInt *rank, char text[SGN_DESCRIPTION_SIZE])
{
  PCType type;
  PC pc;

  PetscFunctionBegin;
  if (!constraint->differences) {
    PetscCall(SGNOperatorQDescribe(((Pressure *)constraint->data)->Q, rank, SGN_DESCRIPTION_SIZE, text));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(PCGetType(pc, &type));
  *rank = 0;
  PetscCall(PetscSNPrintf(text, SGN_DESCRIPTION_SIZE, "%s on finite differences", type));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNConstraintForm SGNPressureForm = {.name = "pressure",
                                           .dual = PETSC_TRUE,
                                           .create = Create,
                                           .destroy = Destroy,
                                           .right_side = RightSide,
                                           .recover = Recover,
                                           .correct = Correct,
                                           .piece = Piece,
                                           .describe = Describe};
