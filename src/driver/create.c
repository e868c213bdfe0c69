/* The problem's life, and its box. */
#include "base/clock.h"
#include "driver/run/state.h"

enum { MOST_POINTS = 1 << 28 };

const SGNOption SGNProblemOptions[] = {
    {"-sgn_n", SGN_OPTION_VALUE, "nx[,ny]", NULL, "grid points, even or odd; two values make the problem 2D"},
    {"-sgn_length", SGN_OPTION_VALUE, "Lx[,Ly]", "the extent of the bed's file", "the size of the box"},
    {"-sgn_origin", SGN_OPTION_VALUE, "x0[,y0]", "0", "the corner of the box"},
    {"-sgn_boundary", SGN_OPTION_VALUE, "periodic|wall[,...]", "periodic", "for each axis; one value serves both"},
    {"-sgn_gravity", SGN_OPTION_VALUE, "g", "9.81", "the acceleration of gravity"},
    {"-sgn_dispersion", SGN_OPTION_VALUE, "a_d", "1", "1 is classical SGN; 1.159 carries shorter waves better"},
    {"-sgn_depth", SGN_OPTION_FORMULA, "FORMULA", NULL, "the still depth, positive, in x and y"},
    {"-sgn_depth_smoothing", SGN_OPTION_VALUE, "W", "none for formulas; about a cell for files",
     "the standard deviation of a Gaussian that smooths the bed"},
    {"-sgn_min_depth", SGN_OPTION_VALUE, "D", NULL,
     "turn all that is shallower, land too, into an absorbing shelf of this depth"},
    {"-sgn_manufactured", SGN_OPTION_FLAG, "", NULL,
     "take the bed, the initial state and the forcing of the paper's manufactured solution"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

PetscErrorCode SGNCreate(MPI_Comm comm, SGN *result)
{
  SGN sgn;

  PetscFunctionBegin;
  PetscCall(PetscNew(&sgn));
  PetscCallMPI(MPI_Comm_dup(comm, &sgn->comm));
  sgn->gravity = 9.81;
  sgn->dispersion = 1;
  PetscCall(SGNSettingsCreate(sgn->comm, &sgn->settings));
  sgn->options.settings = sgn->settings;
  sgn->started = SGNWallTime();
  *result = sgn;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNDestroy(SGN *problem)
{
  SGN sgn = *problem;

  PetscFunctionBegin;
  if (!sgn) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNRunStateDestroy(&sgn->run));
  PetscCall(SGNStepControlDestroy(&sgn->control));
  PetscCall(SGNModelDestroy(&sgn->model));
  PetscCall(SGNConstraintDestroy(&sgn->constraint));
  PetscCall(SGNWaterDestroy(&sgn->water));
  PetscCall(SGNMotionDestroy(&sgn->motion));
  PetscCall(SGNBedDestroy(&sgn->bed));
  for (int name = 0; name < SGN_GIVEN_FIELDS; name++) PetscCall(VecDestroy(&sgn->given[name]));
  PetscCall(SGNGridDestroy(&sgn->grid));
  if (sgn->bed_file) PetscCall(SGNBedFileDestroy(&sgn->bed_file));
  for (PetscInt i = 0; i < sgn->options.cases; i++) PetscCall(PetscFree(sgn->options.case_paths[i]));
  PetscCall(PetscFree(sgn->options.case_paths));
  PetscCall(PetscOptionsDestroy(&sgn->options.database));
  PetscCall(SGNSettingsDestroy(&sgn->options.given));
  PetscCall(SGNSettingsDestroy(&sgn->settings));
  PetscCallMPI(MPI_Comm_free(&sgn->comm));
  PetscCall(PetscFree(*problem));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetGrid(SGN sgn, PetscInt dim, const PetscInt n[], const PetscReal length[], const PetscReal origin[],
                          const SGNBoundary boundary[])
{
  SGNBox box = {.dim = dim};

  PetscFunctionBegin;
  SGNCheckOrder(!sgn->has_box, sgn, "Call SGNSetGrid before SGNSetFromOptions");
  SGNRequire((dim == 1 || dim == 2) && n && length, sgn->comm, "SGNSetGrid needs a dim of 1 or 2, n and length");
  for (PetscInt axis = 0; axis < dim; axis++) {
    box.n[axis] = n[axis];
    box.length[axis] = length[axis];
    box.origin[axis] = origin ? origin[axis] : 0;
    box.wall[axis] = boundary && boundary[axis] == SGN_BOUNDARY_WALL ? PETSC_TRUE : PETSC_FALSE;
    SGNRequire(n[axis] > 0 && length[axis] > 0 && isfinite(length[axis] + box.origin[axis]), sgn->comm,
               "SGNSetGrid needs a positive n and length, and a finite origin");
  }
  sgn->box = box;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetGravity(SGN sgn, PetscReal gravity)
{
  PetscFunctionBegin;
  SGNCheckOrder(!sgn->has_box, sgn, "Call SGNSetGravity before SGNSetFromOptions");
  SGNRequire(gravity > 0 && isfinite(gravity), sgn->comm, "Gravity must be positive, not %.6g", gravity);
  sgn->gravity = gravity;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads a value for each axis; one value serves both. */
static PetscErrorCode ReadPair(SGN sgn, const char name[], SGNRange range, PetscReal values[2], PetscBool *given)
{
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(sgn->settings, name, range, 2, values, &count));
  SGNRequire(count <= sgn->box.dim, sgn->comm,
             "%s has two values but -sgn_n has one; give both two for 2D, and write decimals with a point", name);
  if (count == 1) values[1] = values[0];
  if (count) *given = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadPoints(SGN sgn)
{
  static const char *const boundaries[] = {"periodic", "wall", NULL};
  SGNBox *box = &sgn->box;
  PetscInt count, kinds[2];
  char text[32];

  PetscFunctionBegin;
  PetscCall(SGNSettingsInts(sgn->settings, "-sgn_n", 1, MOST_POINTS, 2, box->n, &count));
  if (count) box->dim = count;
  SGNRequire(box->dim, sgn->comm, "-sgn_n is required: give the grid points as nx, or as nx,ny for 2D");
  if (box->dim == 1) box->n[1] = 1;
  SGNRequire(box->n[0] >= 2, sgn->comm, "-sgn_n needs at least 2 points along x");
  SGNRequire((PetscInt64)box->n[0] * box->n[1] <= MOST_POINTS, sgn->comm,
             "-sgn_n asks for %.3g points, above the limit of %d; use fewer", (double)box->n[0] * box->n[1],
             MOST_POINTS);
  PetscCall(SGNSettingsRecordReals(sgn->settings, "-sgn_n", box->dim,
                                   (PetscReal[]){(PetscReal)box->n[0], (PetscReal)box->n[1]}));

  PetscCall(SGNSettingsChoices(sgn->settings, "-sgn_boundary", boundaries, 2, kinds, &count));
  SGNRequire(count <= box->dim, sgn->comm, "-sgn_boundary has two values but the problem is 1D; give one");
  for (PetscInt axis = 0; axis < box->dim && count; axis++)
    box->wall[axis] = kinds[PetscMin(axis, count - 1)] ? PETSC_TRUE : PETSC_FALSE;
  (void)snprintf(text, sizeof text, box->dim > 1 ? "%s,%s" : "%s", boundaries[box->wall[0]], boundaries[box->wall[1]]);
  PetscCall(SGNSettingsRecord(sgn->settings, "-sgn_boundary", text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUpBox(SGN sgn)
{
  SGNBox *box = &sgn->box;
  PetscBool has_length = box->dim ? PETSC_TRUE : PETSC_FALSE, has_origin = has_length;

  PetscFunctionBegin;
  if (sgn->has_box) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNOptionsLoad(&sgn->options, SGN_IN_ALL));
  PetscCall(ReadPoints(sgn));
  PetscCall(ReadPair(sgn, "-sgn_length", SGN_POSITIVE, box->length, &has_length));
  PetscCall(ReadPair(sgn, "-sgn_origin", SGN_ANY, box->origin, &has_origin));
  if (box->dim == 1) {
    box->length[1] = 1;
    box->origin[1] = 0;
    box->wall[1] = PETSC_FALSE;
  }
  PetscCall(SGNSettingsReal(sgn->settings, "-sgn_gravity", SGN_POSITIVE, &sgn->gravity, NULL));
  PetscCall(SGNSettingsReal(sgn->settings, "-sgn_dispersion", SGN_ANY, &sgn->dispersion, NULL));
  SGNRequire(sgn->dispersion >= 1, sgn->comm, "-sgn_dispersion must be 1 or more, not %.6g; 1.159 is the usual choice",
             sgn->dispersion);

  if (sgn->bed_file) PetscCall(SGNBedFileDestroy(&sgn->bed_file)); /* of an attempt that was refused */
  PetscCall(SGNBedFileOpen(sgn->settings, &sgn->bed_file));
  if (sgn->bed_file) PetscCall(SGNBedFilePlace(sgn->bed_file, has_origin, has_length, box));
  SGNRequire(box->length[0] > 0 && box->length[1] > 0, sgn->comm,
             "-sgn_length is required: give the size of the box as Lx, or as Lx,Ly for 2D");
  PetscCall(SGNSettingsRecordReals(sgn->settings, "-sgn_length", box->dim, box->length));
  PetscCall(SGNSettingsRecordReals(sgn->settings, "-sgn_origin", box->dim, box->origin));
  sgn->frame = SGNBedFrame(sgn->bed_file, box);
  sgn->has_box = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetFromOptions(SGN sgn)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  if (sgn->grid) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallWithin(sgn, SetUpBox(sgn));
  SGNCallWithin(sgn, SGNCheckMemory(sgn));
  SGNCallWithin(sgn, SGNGridCreate(sgn->comm, &sgn->box, &sgn->grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}
