#include "bed/frame.h"

PetscErrorCode SGNFrameFromDegrees(const SGNFrame *frame, PetscInt count, PetscReal x[], PetscReal y[])
{
  const SGNCoordinateSystem degrees = SGNCoordinatesOfMap(SGN_MAP_DEGREES);

  return SGNCoordinatesConvert(&degrees, &frame->system, frame->box.origin[0] + frame->box.length[0] / 2, count, x, y);
}

PetscErrorCode SGNFrameToDegrees(const SGNFrame *frame, PetscInt count, PetscReal x[], PetscReal y[])
{
  const SGNCoordinateSystem degrees = SGNCoordinatesOfMap(SGN_MAP_DEGREES);

  return SGNCoordinatesConvert(&frame->system, &degrees, NAN, count, x, y);
}

PetscBool SGNFrameContains(const SGNFrame *frame, PetscReal x, PetscReal y)
{
  const PetscReal position[2] = {x, y}, round_off = 1e-9;

  for (PetscInt a = 0; a < 2 && a < frame->box.dim; a++) {
    const PetscReal part = (position[a] - frame->box.origin[a]) / frame->box.length[a];

    if (!(part >= -round_off && part <= 1 + round_off)) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

PetscErrorCode SGNFrameDescribe(const SGNFrame *frame, char text[SGN_FRAME_TEXT_SIZE])
{
  const SGNBox *box = &frame->box;
  PetscReal x[2] = {box->origin[0], box->origin[0] + box->length[0]},
            y[2] = {box->origin[1], box->origin[1] + box->length[1]};

  PetscFunctionBegin;
  int used = snprintf(text, SGN_FRAME_TEXT_SIZE, "x from %.8g to %.8g", x[0], x[1]);
  if (box->dim == 1) PetscFunctionReturn(PETSC_SUCCESS);
  used += snprintf(text + used, SGN_FRAME_TEXT_SIZE - (size_t)used, " and y from %.8g to %.8g", y[0], y[1]);
  if (!SGNFrameIsOnGlobe(frame)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameToDegrees(frame, 2, x, y));
  (void)snprintf(text + used, SGN_FRAME_TEXT_SIZE - (size_t)used, " (%slongitude %.8g to %.8g, latitude %.8g to %.8g)",
                 frame->system.map == SGN_MAP_PROJECTED ? "about " : "", x[0], x[1], y[0], y[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether numbers that lie outside the box as degrees were meant as such all the same. As metres they would be within a
 * few hundred of the origin, which in a wide box is a corner. */
static PetscBool LookLikeDegrees(const SGNFrame *frame, PetscReal x, PetscReal y)
{
  const int whole_numbers = x == round(x) && y == round(y),
            in_range = fabs(x) <= 360 && fabs(y) <= 360 && fmin(fabs(x), fabs(y)) <= 90;
  const SGNCoordinateSystem *system = &frame->system;

  if (!in_range || (x == 0 && y == 0)) return PETSC_FALSE;
  if (!whole_numbers && fmin(frame->box.length[0], frame->box.length[1]) > 5000) return PETSC_TRUE;
  return system->map == SGN_MAP_DEGREES &&
                 ((fabs(remainder(x - system->zero[0], 360)) < 2 && fabs(y - system->zero[1]) < 2) ||
                  (fabs(remainder(y - system->zero[0], 360)) < 2 && fabs(x - system->zero[1]) < 2))
             ? PETSC_TRUE
             : PETSC_FALSE;
}

static PetscErrorCode GuessDegrees(MPI_Comm comm, const SGNFrame *frame, const char what[], PetscInt count,
                                   const PetscReal x[], const PetscReal y[], PetscReal *placed[2], PetscBool *degrees)
{
  PetscInt inside = 0, outsider = 0, doubtful = 0;
  char box[SGN_FRAME_TEXT_SIZE];

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(placed[0], x, count));
  PetscCall(PetscArraycpy(placed[1], y, count));
  PetscCall(SGNFrameFromDegrees(frame, count, placed[0], placed[1]));
  for (PetscInt i = 0; i < count; i++) {
    if (fabs(x[i]) <= 360 && SGNFrameContains(frame, placed[0][i], placed[1][i])) inside++;
    else outsider = i;
    doubtful += LookLikeDegrees(frame, x[i], y[i]) && SGNFrameContains(frame, x[i], y[i]);
  }
  *degrees = inside == count ? PETSC_TRUE : PETSC_FALSE;
  if (*degrees || (!inside && doubtful < count)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameDescribe(frame, box));
  SGNRequire(
      !inside, comm,
      "the %s at longitude %g, latitude %g is outside the box, which has %s; move it, or give every %s in metres", what,
      x[outsider], y[outsider], box, what);
  PetscCall(SGNWarn(comm,
                    "the %s at %g, %g is taken to be in metres, because as longitude and latitude it is outside the "
                    "box, which has %s",
                    what, x[outsider], y[outsider], box));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFrameGuessDegrees(MPI_Comm comm, const SGNFrame *frame, const char what[], PetscInt count,
                                    PetscReal x[], PetscReal y[], PetscBool *degrees)
{
  PetscReal *placed[2];

  PetscFunctionBegin;
  *degrees = PETSC_FALSE;
  if (!SGNFrameIsOnGlobe(frame) || !count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc2(count, &placed[0], count, &placed[1]));
  const PetscErrorCode code = GuessDegrees(comm, frame, what, count, x, y, placed, degrees);
  for (PetscInt i = 0; i < count && *degrees; i++) {
    x[i] = placed[0][i];
    y[i] = placed[1][i];
  }
  PetscCall(PetscFree2(placed[0], placed[1]));
  PetscFunctionReturn(code);
}
