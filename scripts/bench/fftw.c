/* Prints the microseconds of FFTW's real round trip (r2c, then c2r; FFTW_MEASURE, one thread)
 * as the best of many short bursts.  Usage: fftw SECONDS SHAPE, with a shape such as 96x60. */
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
    int n[3];
    int rank = argc == 3 ? sscanf(argv[2], "%dx%dx%d", &n[0], &n[1], &n[2]) : 0;
    if (rank < 1) {
        fputs("usage: fftw SECONDS SHAPE\n", stderr);
        return 2;
    }
    size_t points = 1;
    for (int i = 0; i < rank; i++) points *= n[i];
    double *x = fftw_alloc_real(points);
    fftw_complex *z = fftw_alloc_complex(points / n[rank - 1] * (n[rank - 1] / 2 + 1));
    fftw_plan forward = fftw_plan_dft_r2c(rank, n, x, z, FFTW_MEASURE);
    fftw_plan inverse = fftw_plan_dft_c2r(rank, n, z, x, FFTW_MEASURE);

    /* FFTW does not normalise, so repeated round trips of anything but zeros would overflow. */
    for (size_t i = 0; i < points; i++) x[i] = 0;
    double best = INFINITY;
    long burst = 1;
    for (double end = now() + atof(argv[1]); now() < end;) {
        double start = now();
        for (long i = 0; i < burst; i++) {
            fftw_execute(forward);
            fftw_execute(inverse);
        }
        double elapsed = now() - start;
        best = fmin(best, elapsed / burst);
        if (elapsed < 50e-6) burst *= 2;
    }
    printf("%g\n", 1e6 * best);
    return 0;
}
