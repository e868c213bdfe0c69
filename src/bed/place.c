/* Where the box lies in a bed file. */
#include "bed/file_impl.h"

/* Above this error of distances the projection earns a warning. */
static const PetscReal tolerable_distortion = 0.05;

/* A bare matrix fills the box, or with a spacing starts at 0. Its samples lie where a grid of its size has its points.
 */
static PetscErrorCode PlaceMatrix(SGNBedFile bed, PetscBool has_length, const SGNBox *box)
{
  SGNRaster *raster = &bed->raster;

  PetscFunctionBegin;
  SGNRequire(bed->spacing_count || (has_length && !bed->crop_count), PETSC_COMM_SELF,
             "%s is a bare matrix of %" PetscInt_FMT " columns and %" PetscInt_FMT
             " rows, with no positions; give -sgn_depth_spacing dx,dy%s",
             raster->path, raster->lattice.n[0], raster->lattice.n[1], bed->crop_count ? "" : " or -sgn_length Lx,Ly");
  for (PetscInt a = 0; a < 2 && raster->lattice.n[a] > 1; a++) {
    SGNBox cells = *box;

    cells.n[a] = raster->lattice.n[a];
    if (bed->spacing_count) {
      cells.origin[a] = 0;
      cells.length[a] = bed->spacing[a] * (PetscReal)raster->lattice.n[a];
    }
    for (PetscInt i = 0; i < raster->lattice.n[a]; i++) raster->lattice.axis[a][i] = SGNBoxCoordinate(&cells, a, i);
    for (PetscInt end = 0; end < 2; end++) {
      bed->extent[a][end] = cells.origin[a] + (PetscReal)end * cells.length[a];
      if (!bed->crop_count) bed->region[a][end] = bed->extent[a][end];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceAxis(SGNBedFile bed, PetscInt a, PetscBool has_origin, PetscBool has_length, SGNBox *box)
{
  const PetscReal *axis = bed->raster.lattice.axis[a];
  const int whole_grid = bed->raster.cells && !bed->crop_count && bed->scale[0] == 1 && !bed->raster.unplaced;
  PetscReal start = bed->region[a][0], end = bed->region[a][1];

  PetscFunctionBegin;
  /* A periodic grid has a point at its origin. Half a cell further on, a grid of the file's size meets the samples. */
  if (whole_grid && !box->wall[a]) {
    end += axis[0] - start;
    start = axis[0];
  }
  /* A box given by its length has the usual origin, if the file starts within a cell of it. */
  if (whole_grid && has_length && fabs(axis[0]) < 0.75 * (axis[1] - axis[0])) start = 0;
  if (!has_origin) box->origin[a] = start;
  if (!has_length) box->length[a] = end - box->origin[a];
  SGNRequire(box->length[a] > 0, PETSC_COMM_SELF,
             "-sgn_origin puts %c at %.10g, beyond the end of %s at %.10g; lower it", a ? 'y' : 'x', box->origin[a],
             bed->raster.path, end);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The box may reach one cell beyond a grid's outer samples. */
static PetscErrorCode CheckCovered(SGNBedFile bed, const SGNBox *box)
{
  PetscReal points = 1;

  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++) {
    const PetscInt n = bed->axis_size[a];
    const PetscReal *axis = bed->raster.lattice.axis[a], start = box->origin[a], end = start + box->length[a];

    SGNRequire(
        start >= axis[0] - 1.001 * (axis[1] - axis[0]) && end <= axis[n - 1] + 1.001 * (axis[n - 1] - axis[n - 2]),
        PETSC_COMM_SELF, "the box runs from %s = %.8g to %.8g, but %s has data only from %.8g to %.8g; change %s",
        SGNBedFileInDegrees(bed) ? (a ? "latitude" : "longitude") : (a ? "y" : "x"),
        SGNBedFileCoordinate(bed, a, start), SGNBedFileCoordinate(bed, a, end), bed->raster.path, bed->extent[a][0],
        bed->extent[a][1],
        bed->crop_count ? "-sgn_depth_crop" : "-sgn_origin or -sgn_length, or leave them to the file");
    points *= (PetscReal)(SGNCountUpTo(n, axis, end) - SGNCountUpTo(n, axis, start) + 2);
  }
  SGNRequire(bed->raster.values || points <= SGN_RASTER_MAX_POINTS, PETSC_COMM_SELF,
             "the box holds %.3g points of %s, and the limit is %d; choose a part with -sgn_depth_crop", points,
             bed->raster.path, SGN_RASTER_MAX_POINTS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileChooseBox(SGNBedFile bed, PetscBool has_origin, PetscBool has_length, SGNBox *box)
{
  const SGNRaster *raster = &bed->raster;
  const PetscInt dim = raster->lattice.n[1] > 1 ? 2 : 1;

  PetscFunctionBegin;
  SGNRequire(dim <= box->dim, PETSC_COMM_SELF,
             "%s (%s) is a 2D bed of %" PetscInt_FMT " x %" PetscInt_FMT " points; give two values to -sgn_n",
             raster->path, raster->format, raster->lattice.n[0], raster->lattice.n[1]);
  if (!has_origin) box->origin[0] = box->origin[1] = 0;
  if (raster->unplaced) PetscCall(PlaceMatrix(bed, has_length, box));
  for (PetscInt a = 0; a < dim; a++) PetscCall(PlaceAxis(bed, a, has_origin, has_length, box));
  /* A profile is extended in y with square cells. */
  if (dim < box->dim && !has_length) box->length[1] = SGNBoxSpacing(box, 0) * (PetscReal)box->n[1];
  for (PetscInt a = 0; a < dim; a++)
    SGNRequire(
        box->length[a] > 1e-9 * fabs(box->origin[a]) && box->length[a] > 1e-12 && box->length[a] < 1e13,
        PETSC_COMM_SELF,
        "a box of length %.6g at %.6g is too small or too large to resolve; check -sgn_length and the positions in %s",
        box->length[a], box->origin[a], raster->path);
  if (dim == 2) PetscCall(CheckCovered(bed, box));
  if (bed->distortion > tolerable_distortion)
    PetscCall(SGNWarn(
        PETSC_COMM_SELF,
        "on a flat map of this box %sdistances are wrong by up to %.0f%%; take a smaller part with -sgn_depth_crop",
        SGNBedFileInDegrees(bed) ? "east-west " : "", 100 * bed->distortion));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool SGNBedFileIsProfile(SGNBedFile bed)
{
  return (PetscBool)(bed->raster.lattice.n[1] == 1);
}
