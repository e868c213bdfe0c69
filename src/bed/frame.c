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
