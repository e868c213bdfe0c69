/* The header that states a problem, and the advice that closes a run. */
#include "driver/handle.h"

#include <stdarg.h>

/* A reader that has gone, as after `| head`, is no reason to lose a run: errors of standard output are ignored. */
void SGNViewLine(SGN sgn, const char label[], const char format[], ...)
{
  char text[PETSC_MAX_PATH_LEN];
  va_list arguments;

  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  if (sgn->quiet || !SGNIsRoot(sgn->comm)) return;
  (void)printf("%-10s %s\n", label, text);
  (void)fflush(stdout);
}

static PetscErrorCode ViewBox(SGN sgn, PetscViewer viewer)
{
  const SGNBox *box = &sgn->box;
  const int digits = SGNBoxDigits(box) + 1;
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(sgn->comm, &ranks));
  PetscCall(PetscViewerASCIIPrintf(viewer, "sgn %s, %" PetscInt_FMT "D, on %d rank%s\n", SGN_VERSION, box->dim, ranks,
                                   ranks > 1 ? "s" : ""));
  for (PetscInt axis = 0; axis < box->dim; axis++)
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %" PetscInt_FMT " points from %.*g to %.*g, %.4g apart, %s\n",
                                     axis ? "y" : "x", box->n[axis], digits, box->origin[axis], digits,
                                     box->origin[axis] + box->length[axis], SGNBoxSpacing(box, axis),
                                     box->wall[axis] ? "between walls" : "periodic"));
  if (sgn->bed_file) PetscCall(SGNBedFileView(sgn->bed_file, viewer));
  if (!sgn->water) PetscFunctionReturn(PETSC_SUCCESS);
  if (sgn->shoreline) {
    PetscReal land = 0;

    for (PetscInt i = 0; i < sgn->grid->points; i++) land += sgn->bed->depth[i] <= 0;
    PetscCall(SGNReduce(sgn->comm, MPI_SUM, 1, &land));
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %.3g%% of the box\n", "land",
                                     100 * land / ((PetscReal)box->n[0] * (PetscReal)box->n[1])));
  }
  if (sgn->bed->flat) PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %.6g, flat\n", "depth", sgn->bed->depth_max));
  else
    PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %.4g to %.4g, steepest slope %.3g\n", "depth", sgn->bed->depth_min,
                                     sgn->bed->depth_max, sgn->bed->slope_max));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewConstraint(SGN sgn, PetscViewer viewer)
{
  SGNConstraint constraint = sgn->constraint;
  char detail[SGN_DESCRIPTION_SIZE];
  PetscReal rtol;
  PetscInt rank;

  PetscFunctionBegin;
  PetscCall(KSPGetTolerances(constraint->ksp, &rtol, NULL, NULL, NULL));
  PetscCall(constraint->form->describe(constraint, &rank, detail));
  if (!strcmp(SGNSettingsInForce(sgn->settings, "-pc_type"), PCNONE))
    (void)snprintf(detail, sizeof detail, "no preconditioner");
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s form, %s, %s to %.2g%s\n", "constraint", constraint->form->name,
                                   detail, SGNSettingsInForce(sgn->settings, "-ksp_type"), rtol,
                                   sgn->control && !constraint->rtol_given ? " (automatic)" : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewStepping(SGN sgn, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s form, gravity %.6g, dispersion %.6g, dealiasing %s\n", "equations",
                                   SGNForms[sgn->model->form], sgn->gravity, sgn->dispersion,
                                   SGNDealiasings[sgn->model->dealias]));
  if (sgn->model->discretisation->view) PetscCall(sgn->model->discretisation->view(sgn->model, viewer));
  PetscCall(SGNSourcesView(sgn->model, viewer));
  PetscCall(SGNStepControlView(sgn->control, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNViewHeader(SGN sgn)
{
  PetscFunctionBegin;
  if (sgn->quiet) PetscFunctionReturn(PETSC_SUCCESS);
  PetscViewer viewer = PETSC_VIEWER_STDOUT_(sgn->comm);
  PetscCall(ViewBox(sgn, viewer));
  PetscCall(SGNMotionView(sgn->motion, viewer));
  if (sgn->ready) PetscCall(ViewStepping(sgn, viewer));
  if (sgn->constraint) PetscCall(ViewConstraint(sgn, viewer));
  PetscCall(PetscViewerFlush(viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An iteration costs about the same in both forms, and a warm-started solve for the pressure seldom takes more than
 * three or four, unless the bed is far steeper than any in nature. */
PetscErrorCode SGNViewAdvice(SGN sgn)
{
  SGNConstraint constraint = sgn->constraint;
  const PetscReal mean = (PetscReal)constraint->iterations / (PetscReal)PetscMax(constraint->solves, 1);
  const PetscBool steep = sgn->bed->slope_max > 10 ? PETSC_TRUE : PETSC_FALSE;
  const PetscBool velocity = (PetscBool)!constraint->form->dual;

  PetscFunctionBegin;
  if (sgn->quiet || sgn->breaking || !sgn->control->scheme.solves ||
      strcmp(SGNSettingsInForce(sgn->settings, "-pc_type"), PCSHELL) != 0)
    PetscFunctionReturn(PETSC_SUCCESS);
  if (velocity ? mean > 8 && !steep : mean > 40 && steep)
    PetscCall(PetscViewerASCIIPrintf(
        PETSC_VIEWER_STDOUT_(sgn->comm),
        "%-10s a solve took %.1f iterations; -sgn_constraint %s is likely to be much faster here\n", "advice", mean,
        (velocity ? SGNPressureForm : SGNVelocityForm).name));
  PetscFunctionReturn(PETSC_SUCCESS);
}
