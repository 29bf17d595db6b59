/* A floating-point basis: LU factors, and a dense eta vector for each pivot since. Dense
 * ones cost little beside the factors, because they are applied with vector instructions. */
#include "lp/simplex/lu_template.h"

/* Pivots between factorings. Each adds to the cost and the error of every solve, and costs more in
 * MPFR, which has no vector instructions. Only the time depends on it. */
enum { BASIS_UPDATES = NUM_NATIVE ? 64 : 24 };

typedef struct {
    lu factors;
    const sparse *columns;
    size_t n, updates;
    num *eta[BASIS_UPDATES]; /* the entering column, with 0 at the pivot */
    num *inverse;            /* of each pivot */
    size_t position[BASIS_UPDATES];
#if NUM_NATIVE
    const kernel *kernel;
#endif
} basis;

static void basis_init(basis *b, const lp *p, const sparse *columns, num_setting setting) {
    *b = (basis){.columns = columns, .n = p->columns, .inverse = nums_new(BASIS_UPDATES, setting)};
    lu_init(&b->factors, p->rows, p->linking, setting, -tolerance_bits(setting, SINGULAR_PERCENT));
#if NUM_NATIVE
    b->kernel = kernel_get(0);
#endif
}

static void basis_clear(basis *b) {
    for (size_t k = 0; k < BASIS_UPDATES; k++)
        nums_free(b->eta[k], b->factors.rows);
    nums_free(b->inverse, BASIS_UPDATES);
    lu_clear(&b->factors);
}

static void basis_factor(basis *b, uint32_t *head, bool *basic) {
    lu_factor(&b->factors, head, basic, b->columns, b->n);
    b->updates = 0;
}

/* x -= factor * y, where the factor is no entry of x at which y is other than 0. */
static inline void basis_subtract(const basis *b, num *x, const num *factor, const num *y,
                                  size_t count) {
#if NUM_NATIVE
    b->kernel->subtract(x, *factor, y, count);
#else
    (void)b;
    for (size_t i = 0; i < count; i++)
        num_submul(&x[i], factor, &y[i]);
#endif
}

/* Replaces x by the solution times the divisor, which in floating point is always 1. */
static void basis_solve(const basis *b, num *x, num *divisor) {
    num_set_d(divisor, 1);
    lu_solve(&b->factors, x);
    for (size_t k = 0; k < b->updates; k++) {
        num *value = &x[b->position[k]];
        if (num_is_zero(value))
            continue;
        num_mul(value, value, &b->inverse[k]);
        basis_subtract(b, x, value, b->eta[k], b->factors.rows);
    }
}

static void basis_solve_transposed(const basis *b, num *x, num *divisor) {
    num_set_d(divisor, 1);
    for (size_t k = b->updates; k-- > 0;) {
        num *value = &x[b->position[k]];
#if NUM_NATIVE
        *value -= b->kernel->dot(x, b->eta[k], b->factors.rows);
#else
        for (size_t i = 0; i < b->factors.rows; i++)
            num_submul(value, &x[i], &b->eta[k][i]);
#endif
        num_mul(value, value, &b->inverse[k]);
    }
    lu_solve_transposed(&b->factors, x);
}

/* Takes the solved column of the variable that enters. False if it is time to factor again. */
static bool basis_update(basis *b, size_t position, const num *column) {
    const size_t k = b->updates;
    assert(k <= BASIS_UPDATES && position < b->factors.rows);
    if (k == BASIS_UPDATES)
        return false;
    if (!b->eta[k])
        b->eta[k] = nums_new(b->factors.rows, b->factors.setting);
    for (size_t i = 0; i < b->factors.rows; i++)
        num_set(&b->eta[k][i], &column[i]);
    num_zero(&b->eta[k][position]);
    num_invert(&b->inverse[k], &column[position]);
    b->position[k] = position;
    b->updates++;
    return true;
}
