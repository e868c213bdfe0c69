/* Operators as transforms around a pointwise kernel. The kernel sees a few rows at a time, while they are in cache. */
#ifndef SGN_PIPELINE_H
#define SGN_PIPELINE_H

#include "spectral/grid.h"

enum { SGN_MAX_FIELDS = 8, SGN_MAX_TERMS = 16 };

/* The rank's points first to first + count - 1; in a pipeline, whole rows. in and out start at the first. */
typedef struct {
  PetscInt first, count;
  const PetscReal *zeros; /* count of them, for a field that the kernel lacks */
  const PetscReal *in[SGN_MAX_FIELDS];
  PetscReal *out[SGN_MAX_FIELDS];
} SGNBlock;

typedef void (*SGNKernel)(const void *context, const SGNBlock *block);

/* A kernel's vectorised loop: no point may depend on another. */
#define SGN_FOR_POINTS(i, block)                                                                                       \
  const PetscInt count_ = (block)->count;                                                                              \
  _Pragma("omp simd") for (PetscInt i = 0; i < count_; i++) /* NOLINT(bugprone-macro-parentheses) */

/* A term's derivative is along axis 0 or 1, or is none. */
enum { SGN_VALUE = -1 };

typedef struct {
  PetscInt field;
  SGNParity parity; /* before the derivative */
  PetscInt derivative;
  PetscReal scale;
  const PetscReal *from;
  PetscReal *to;
  PetscBool add; /* to what an earlier term left */
} SGNTerm;

/* Modes -> the kernel's in fields -> its out fields -> modes. Start from {0}. An in field with no terms is 0, and an
 * out field with none is dropped. */
typedef struct {
  PetscInt reads, writes;
  SGNTerm read[SGN_MAX_TERMS], write[SGN_MAX_TERMS];
  const PetscReal *keep;
  PetscBool read_band;  /* the modes that are read vanish outside the two-thirds band */
  PetscBool write_band; /* the modes that are written are truncated to that band */
  PetscBool overflow;   /* a field or a term was beyond the limits, for which running it is an error */
} SGNPipeline;

/* in[field] gets the term scale * derivative(modes). */
void SGNPipelineRead(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                     const PetscReal modes[]);
/* modes get the term scale * derivative(out[field]). They lose what they held before the run, unless keep points at
 * them. */
void SGNPipelineWrite(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                      PetscReal modes[]);

/* Collective. */
PetscErrorCode SGNPipelineRun(SGNGrid grid, const SGNPipeline *pipeline, SGNKernel kernel, const void *context);

/* Collective. The sum over i < count of symbol_i * out[i], times scale, becomes in[j] = symbol_j * sum for the second
 * kernel, without ever being stored whole. The symbols have a value for each mode, one after another, and all fields
 * are even. */
PetscErrorCode SGNPipelineConvolve(SGNGrid grid, PetscInt count, const float symbols[], PetscReal scale,
                                   SGNKernel before, SGNKernel after, const void *context);

/* Operators of the form f(p, grad p) + div F(p, grad p) on an even field p, with transforms along one axis at a time.
 * With the gradient, the kernel gets grad p in in[0] and in[1]. With the divergence, it puts F in out[0] and out[1] and
 * f in out[2], and the result gets the sum. in[1] and out[1] may be one array, so read a point before writing it.
 * With SGN_FLUX_FILTERED added, each derivative has the filter of its own axis. */
enum { SGN_FLUX_GRADIENT = 1, SGN_FLUX_DIVERGENCE = 2, SGN_FLUX_BOTH = 3, SGN_FLUX_FILTERED = 4 };
typedef struct {
  int parts;
  const PetscReal *p;
  PetscReal *result;
  const PetscReal *stiffness; /* if not NULL, from SGNGridStiffness */
} SGNFlux;

/* Collective. */
PetscErrorCode SGNGridFlux(SGNGrid grid, SGNFlux flux, SGNKernel kernel, const void *context);

/* Collective. Derivatives do not see the highest (Nyquist) mode of an even periodic axis, so -div(a grad p) leaves it
 * out. A flux with this stiffness adds what is missing: on each grid line, that mode of p times k^2 and the line's
 * mean of a. Sets one axis's part of an array of rows + n[0] values. */
PetscErrorCode SGNGridStiffness(SGNGrid grid, PetscInt axis, const PetscReal a[], PetscReal stiffness[]);

#endif
