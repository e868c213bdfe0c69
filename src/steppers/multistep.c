/* The accuracy and the stability of a multistep scheme on linear waves of frequency omega. Its amplification factors
 * are the roots of
 *
 *   a(z)^2 (c(z) - b(z) + lambda b(z)) + (omega dt)^2 lambda b(z)^3
 *
 * which for an explicit scheme, with c = b and lambda = 1, has the factor a^2 + (omega dt)^2 b^2. */
#include "steppers/multistep.h"

#include <petscblaslapack.h>

enum { MAX_DEGREE = 3 * SGN_MAX_ORDER };

typedef struct {
  PetscInt degree;
  PetscReal p[MAX_DEGREE + 1];
} Polynomial;

void SGNPolynomialShift(PetscInt degree, PetscReal shift, PetscReal p[])
{
  for (PetscInt i = 0; i < degree; i++)
    for (PetscInt j = degree - 1; j >= i; j--) p[j] += shift * p[j + 1];
}

/* In powers of z - 1, because the roots crowd near 1. */
static Polynomial NearOne(PetscInt degree, const PetscReal coefficients[])
{
  Polynomial result = {degree, {0}};

  memcpy(result.p, coefficients, sizeof *coefficients * (size_t)(degree + 1));
  SGNPolynomialShift(degree, 1, result.p);
  return result;
}

static Polynomial Times(Polynomial f, Polynomial g)
{
  Polynomial product = {f.degree + g.degree, {0}};

  for (PetscInt i = 0; i <= f.degree; i++)
    for (PetscInt j = 0; j <= g.degree; j++) product.p[i + j] += f.p[i] * g.p[j];
  return product;
}

/* The greatest |z| among the roots of f + weight g, as eigenvalues of the companion matrix. */
static PetscErrorCode Amplification(Polynomial f, PetscReal weight, Polynomial g, PetscReal *greatest)
{
  PetscReal companion[MAX_DEGREE * MAX_DEGREE] = {0}, re[MAX_DEGREE], im[MAX_DEGREE], work[8 * MAX_DEGREE];
  PetscBLASInt n = (PetscBLASInt)f.degree, one = 1, size = 8 * MAX_DEGREE, info;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < n; i++) {
    companion[(n - 1) * n + i] = -(f.p[i] + weight * g.p[i]) / f.p[n];
    if (i) companion[(i - 1) * n + i] = 1;
  }
  LAPACKgeev_("N", "N", &n, companion, &n, re, im, NULL, &one, NULL, &one, work, &size, &info);
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK found no roots for the scheme's stability");
  *greatest = 0;
  for (PetscInt i = 0; i < n; i++) *greatest = PetscMax(*greatest, hypot(1 + re[i], im[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lowers limit to the last omega dt before the first that grows faster than is tolerated. */
static PetscErrorCode WaveLimit(Polynomial f, Polynomial g, PetscReal growth, PetscReal *limit)
{
  PetscReal stable = 1e-4, amplification;

  PetscFunctionBegin;
  while (stable < *limit) {
    const PetscReal trial = stable * (stable < 0.01 ? 1.5 : 1.1);

    PetscCall(Amplification(f, trial * trial, g, &amplification));
    if (amplification > 1 + growth * trial + 1e-12) break;
    stable = trial;
  }
  *limit = PetscMin(*limit, stable);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMultistepDescribe(const SGNMultistep *table, const PetscReal lambda[2], PetscReal growth,
                                    SGNScheme *scheme)
{
  const PetscInt r = table->order;
  const Polynomial a = NearOne(r, table->a), b = NearOne(r, table->b), c = NearOne(r, table->c);
  PetscReal defect = 0, a_back = 0, b_back = 0;

  PetscFunctionBegin;
  for (PetscInt j = 0; j <= r; j++) {
    defect += (table->a[j] * (PetscReal)j / (PetscReal)(r + 1) - table->b[j]) * pow(j, r) / tgamma(r + 1);
    a_back += j % 2 ? -table->a[j] : table->a[j];
    b_back += j % 2 ? -table->b[j] : table->b[j];
  }
  *scheme = (SGNScheme){.order = r,
                        .solves = (PetscBool)!lambda,
                        .rates = 1,
                        .error = fabs(defect / b.p[0]),
                        .wave_limit = 1,
                        .damping_limit = fabs(a_back / b_back)};
  if (!lambda) PetscCall(WaveLimit(Times(a, a), Times(b, b), growth, &scheme->wave_limit));
  for (int end = 0; end < 2 && lambda; end++) {
    Polynomial constraint = c, coupling = b;

    for (PetscInt j = 0; j <= r; j++) {
      coupling.p[j] *= lambda[end];
      constraint.p[j] += coupling.p[j] - b.p[j];
    }
    PetscCall(WaveLimit(Times(Times(a, a), constraint), Times(Times(b, b), coupling), growth, &scheme->wave_limit));
  }
  /* u lags the constraint by (omega dt)^r / (lambda b(1)), and half of that enters the frequency. */
  if (lambda) scheme->error += 0.5 / (sqrt(lambda[0] * lambda[1]) * b.p[0]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
