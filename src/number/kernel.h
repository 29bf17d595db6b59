/* The floating-point inner loops, built once for each instruction set and chosen at run time.
 * All versions round alike, so the choice never changes a result. */
#ifndef RTMX_NUMBER_KERNEL_H
#define RTMX_NUMBER_KERNEL_H

#include <stddef.h>

enum { KERNEL_LANES = 8 };

typedef struct {
    const char *name;
    /* out[count][LANES] = rows[count][width] times matrix[width][LANES]. Meanwhile it fetches the
     * rows that lie `ahead` doubles further on. */
    void (*product)(double *out, const double *rows, size_t count, size_t width,
                    const double *matrix, size_t ahead);
    /* x -= factor * y */
    void (*subtract)(double *x, double factor, const double *y, size_t count);
    double (*dot)(const double *x, const double *y, size_t count);
} kernel;

/* The kernels that this machine can run, fastest first, then NULL. */
const kernel *kernel_get(size_t rank);

#endif
