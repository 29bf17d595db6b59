/* One kernel. The includer defines KERNEL(name), KERNEL_TARGET and KERNEL_WIDTH, the doubles in a
 * register. Every sum is taken in the same order whatever the width. */

typedef double KERNEL(vector)
    __attribute__((vector_size(KERNEL_WIDTH * sizeof(double)), aligned(8), may_alias));

#define VECTOR KERNEL(vector)
#define PARTS (KERNEL_LANES / KERNEL_WIDTH)

/* Keeps height * PARTS sums in registers. */
KERNEL_TARGET __attribute__((always_inline)) static inline void
KERNEL(block)(double *out, const double *rows, size_t height, size_t width, const double *matrix,
              size_t ahead) {
    VECTOR sums[KERNEL_LANES] = {{0}};
    for (size_t j = 0; j < width; j++) {
        __builtin_prefetch(rows + ahead + j * height);
        const VECTOR *shares = (const VECTOR *)(matrix + j * KERNEL_LANES);
#pragma GCC unroll 8
        for (size_t k = 0; k < height * PARTS; k++)
            sums[k] += rows[k / PARTS * width + j] * shares[k % PARTS];
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < height * PARTS; k++)
        ((VECTOR *)out)[k] = sums[k];
}

KERNEL_TARGET static void KERNEL(product)(double *out, const double *rows, size_t count,
                                          size_t width, const double *matrix, size_t ahead) {
    size_t r = 0;
    for (; r + KERNEL_WIDTH <= count; r += KERNEL_WIDTH)
        KERNEL(block)(out + r * KERNEL_LANES, rows + r * width, KERNEL_WIDTH, width, matrix, ahead);
    for (; r < count; r++)
        KERNEL(block)(out + r * KERNEL_LANES, rows + r * width, 1, width, matrix, ahead);
}

KERNEL_TARGET static void KERNEL(subtract)(double *x, double factor, const double *y,
                                           size_t count) {
    size_t i = 0;
    for (; i + KERNEL_WIDTH <= count; i += KERNEL_WIDTH)
        *(VECTOR *)(x + i) -= factor * *(const VECTOR *)(y + i);
    for (; i < count; i++)
        x[i] -= factor * y[i];
}

KERNEL_TARGET static double KERNEL(dot)(const double *x, const double *y, size_t count) {
    VECTOR sums[PARTS] = {{0}};
    size_t i = 0;
    for (; i + KERNEL_LANES <= count; i += KERNEL_LANES)
#pragma GCC unroll 8
        for (size_t k = 0; k < PARTS; k++)
            sums[k] += ((const VECTOR *)(x + i))[k] * ((const VECTOR *)(y + i))[k];
    double sum = 0;
#pragma GCC unroll 8
    for (size_t k = 0; k < KERNEL_LANES; k++)
        sum += sums[k / KERNEL_WIDTH][k % KERNEL_WIDTH];
    for (; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

#undef VECTOR
#undef PARTS
#undef KERNEL
#undef KERNEL_TARGET
#undef KERNEL_WIDTH
