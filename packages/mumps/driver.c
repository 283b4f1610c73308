// Serves MUMPS on the standard input and output of rank 0, in the machine's own binary numbers. `src/mumps-solver.ts` is the
// other end. A request is four 64-bit integers and its arrays; a reply is four 32-bit integers and its array.

#include <dmumps_c.h>
#include <mpi.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { QUIT, PATTERN, FACTOR, SOLVE };
enum { WORLD = -987654, MOST_RETRIES = 6 };

#define ICNTL(k) mumps.icntl[(k)-1]
#define CNTL(k) mumps.cntl[(k)-1]
#define INFOG(k) mumps.infog[(k)-1]

static DMUMPS_STRUC_C mumps;
static FILE *replies;
static int rank, started, analysed;

static void run(int job) {
  mumps.job = job;
  dmumps_c(&mumps);
}

/** Only rank 0 holds arrays. Frees the `old` one. */
static void *receive(void *old, size_t size, int64_t count) {
  if (rank != 0) return NULL;
  free(old);
  void *array = malloc(size * count + 1);
  if (array && fread(array, size, count, stdin) == (size_t)count) return array;
  fputs(array ? "The request ends early.\n" : "Rank 0 has no memory for the matrix.\n", stderr);
  MPI_Abort(MPI_COMM_WORLD, 1);
  return NULL;
}

static void reply(const void *array, size_t size, int64_t count) {
  if (rank != 0) return;
  int32_t status[] = {INFOG(1), INFOG(2), INFOG(12), INFOG(28)};
  fwrite(status, sizeof status, 1, replies);
  if (INFOG(1) >= 0 && count > 0) fwrite(array, size, count, replies);
  fflush(replies);
}

static void take_pattern(int64_t rows, int64_t entries, int symmetric) {
  MUMPS_INT *is = receive(mumps.irn, sizeof *is, entries), *js = receive(mumps.jcn, sizeof *js, entries);
  if (rank == 0) free(mumps.a);
  if (started) run(-2);
  mumps = (DMUMPS_STRUC_C){.comm_fortran = WORLD, .par = 1, .sym = symmetric ? 2 : 0};
  run(-1);
  ICNTL(1) = ICNTL(2) = ICNTL(3) = ICNTL(4) = 0;
  // The root is factored like any front, so that its pivots are counted too. Null ones are listed, and hold their unknown.
  ICNTL(13) = ICNTL(24) = 1;
  CNTL(3) = 1e-12;
  CNTL(5) = 1e20;
  mumps.n = rows, mumps.nnz = entries, mumps.irn = is, mumps.jcn = js;
  started = 1, analysed = 0;
}

/** The analysis waits for the first values, which tell it the multipliers. Delayed pivots may call for more room. */
static void factor(int64_t entries) {
  mumps.a = receive(mumps.a, sizeof *mumps.a, entries);
  if (!analysed) run(1);
  analysed = analysed || INFOG(1) >= 0;
  for (int retry = 0; analysed && retry <= MOST_RETRIES; retry++, ICNTL(14) *= 2) {
    run(2);
    if (INFOG(1) != -8 && INFOG(1) != -9 && INFOG(1) != -17 && INFOG(1) != -20) break;
  }
  reply(mumps.pivnul_list, sizeof *mumps.pivnul_list, INFOG(28));
}

static void solve(int64_t rows, int64_t count, int refine) {
  mumps.rhs = receive(NULL, sizeof *mumps.rhs, rows * count);
  mumps.lrhs = rows, mumps.nrhs = count;
  ICNTL(10) = refine && count == 1 ? 5 : 0;
  run(3);
  reply(mumps.rhs, sizeof *mumps.rhs, rows * count);
  free(mumps.rhs);
  mumps.rhs = NULL;
}

int main(int argc, char **argv) {
  // Whatever a library prints goes with the errors, and not among the replies.
  replies = fdopen(dup(STDOUT_FILENO), "w");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  for (;;) {
    int64_t request[4] = {QUIT};
    if (rank == 0 && fread(request, sizeof request, 1, stdin) != 1) request[0] = QUIT;
    MPI_Bcast(request, 4, MPI_INT64_T, 0, MPI_COMM_WORLD);
    if (request[0] == PATTERN) take_pattern(request[1], request[2], request[3]);
    else if (request[0] == FACTOR) factor(request[2]);
    else if (request[0] == SOLVE) solve(request[1], request[2], request[3]);
    else break;
  }
  if (started) run(-2);
  return MPI_Finalize();
}
