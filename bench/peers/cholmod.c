/* Times CHOLMOD's supernodal Cholesky with METIS's ordering, and prints one line of JSON.
 *
 * Standard input holds, in the machine's byte order: the order n and the number of entries as int32; the upper
 * triangle in compressed rows (int32 offsets, int32 columns, float64 values); and a right-hand side of n float64. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#if __has_include(<suitesparse/cholmod.h>)
#include <suitesparse/cholmod.h>
#else
#include <cholmod.h>
#endif

static void require(int condition, const char *complaint) {
  if (condition) return;
  fprintf(stderr, "%s\n", complaint);
  exit(1);
}

static void receive(void *into, size_t size, size_t count) {
  require(fread(into, size, count, stdin) == count, "The input ends early.");
}

/* Seconds since the last call. */
static double lap(void) {
  static double last;
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  double previous = last;
  last = time.tv_sec + time.tv_nsec / 1e9;
  return last - previous;
}

int main(void) {
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_METIS;

  int sizes[2];
  receive(sizes, sizeof(int), 2);
  size_t order = sizes[0], entries = sizes[1];
  /* The rows of the upper triangle are the columns of the lower one. */
  cholmod_sparse *matrix = cholmod_allocate_sparse(order, order, entries, 1, 1, -1, CHOLMOD_REAL, &common);
  cholmod_dense *load = cholmod_zeros(order, 1, CHOLMOD_REAL, &common);
  require(matrix && load, "There is no memory for the matrix.");
  receive(matrix->p, sizeof(int), order + 1);
  receive(matrix->i, sizeof(int), entries);
  receive(matrix->x, sizeof(double), entries);
  receive(load->x, sizeof(double), order);

  lap();
  cholmod_factor *factors = cholmod_analyze(matrix, &common);
  require(factors != NULL, "The analysis failed.");
  printf("{\"analyse\": %g, \"entries\": %.0f", lap(), common.lnz);
  const char *rounds[] = {"factor", "refactor"};
  for (int round = 0; round < 2; round++) {
    cholmod_factorize(matrix, factors, &common);
    require(common.status == CHOLMOD_OK, "The factorisation failed.");
    printf(", \"%s\": %g", rounds[round], lap());
  }
  cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factors, load, &common);
  require(solution != NULL, "The solve failed.");
  printf(", \"solve\": %g", lap());

  double work = 0;
  for (size_t row = 0; row < order; row++) work += ((double *)load->x)[row] * ((double *)solution->x)[row];
  printf(", \"work\": %.17g}\n", work);
  return 0;
}
