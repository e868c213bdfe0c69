/* Work on modes alone. In their basis, div u = k . u and grad p = -k p, whatever the boundaries. */
#ifndef SGN_MODES_H
#define SGN_MODES_H

#include "spectral/grid.h"

/* Each points k[0] and k[1] at line_size values for one line of modes; they hold until the next call on the grid.
 * Wavenumbers are those of derivatives, 0 for an axis's highest mode. Magnitudes are an even field's true |k|. */
void SGNModesWavenumbers(SGNGrid grid, PetscInt line, const PetscReal *k[2]);
void SGNModesFilteredWavenumbers(SGNGrid grid, PetscInt line, const PetscReal *k[2]);
void SGNModesMagnitudes(SGNGrid grid, PetscInt line, const PetscReal *k[2]);

/* The number that one of this rank's lines would have on a single rank. */
PetscInt SGNModesLineNumber(SGNGrid grid, PetscInt line);

/* The grid's top wavenumber on an axis: pi / spacing, or 0 if the axis has one point. */
PetscReal SGNModesTop(SGNGrid grid, PetscInt axis);

/* Zeroes the modes above two thirds of either axis's top wavenumber. */
void SGNModesTruncate(SGNGrid grid, SGNParity parity, PetscReal modes[]);

/* The filter, at a wavenumber that is this fraction of the top one. Below a quarter it rounds to 1. */
static inline PetscReal SGNFilterAt(PetscReal fraction)
{
  return fraction < 0.25 ? 1 : exp(-36 * pow(fraction, 36));
}

/* Multiplies by that filter on each axis. */
void SGNModesFilter(SGNGrid grid, SGNParity parity, PetscReal modes[]);

/* Multiplies by (1 - that filter) / L^2, where L is the symbol of the five-point Laplacian in units of the cells. So
 * f - L (that) L f is the filtered f, and weights between the three factors make the filter local. */
void SGNModesFilterKernel(SGNGrid grid, SGNParity parity, PetscReal modes[]);

/* A real field's modes hold a few redundant values. This removes the part that belongs to no real field. */
void SGNModesProject(SGNGrid grid, SGNParity parity, PetscReal modes[]);
void SGNModesProjectVector(SGNGrid grid, PetscReal modes[]);

#endif
