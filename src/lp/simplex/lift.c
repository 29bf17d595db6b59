#include "lp/simplex/lift.h"

#include <assert.h>
#include <string.h>

#include "number/modular.h"
#include "number/number.h"

/* The field for the templates. Each number carries its modulus, as MPFR's carry their precision. */
typedef unsigned long num_setting;
typedef struct {
    unsigned long value, prime;
} num;

#define NUM_NATIVE 0

static inline void num_init(num *x, num_setting prime) {
    *x = (num){0, prime};
}
static inline void num_clear(const num *x) {
    (void)x;
}
static inline void num_set(num *x, const num *a) {
    x->value = a->value;
}
static inline void num_zero(num *x) {
    x->value = 0;
}
static inline bool num_is_zero(const num *a) {
    return a->value == 0;
}
static inline int64_t num_log2(const num *a) {
    (void)a;
    return 0;
}

static inline void num_mul(num *x, const num *a, const num *b) {
    x->value = modulo((wide)a->value * b->value, x->prime);
}

static inline void num_submul(num *x, const num *a, const num *b) {
    x->value = modulo((wide)a->value * (x->prime - b->value) + x->value, x->prime);
}

static inline void num_invert(num *x, const num *a) {
    x->value = modular_inverse(a->value, x->prime);
}

#include "lp/arith/vector_template.h"

#include "lp/simplex/lu_template.h"

struct lifter {
    size_t n, rows, linking;
    mpq_srcptr exact;
    sparse columns; /* modulo the prime */
    unsigned long prime;
    lu factors;
    const uint32_t *head; /* NULL until the first basis */
    size_t minor_bits;    /* those of all the coefficients, which bound any minor's */
    bool failed;
    num *digits;
    mpz_t *right, *residual, *sum;
    mpz_t known; /* the divisor of the last plain solve, which the next is likely to share */
    /* If the residuals are short, they and the columns are also kept modulo the range of `wide`. */
    wide *short_columns, *short_residual;
};

/* ---- Short residuals ----
 *
 * A step takes a residual r to (r - A d) / p with digits d below p. So it stays below |r| plus the
 * sum of a row of A, and if that fits in `wide`, arithmetic that wraps around gives it exactly. */

static bool is_short(const lifter *l, const mpz_t value) {
    const size_t terms_bits = 64 - (size_t)__builtin_clzll(l->rows + 1);
    return mpz_sizeinbase(value, 2) + terms_bits + 1 <= 2 * (size_t)PRIME_BITS;
}

static wide wrapped(const mpz_t value) {
    wide size = 0;
    for (size_t k = 0; k * GMP_NUMB_BITS < sizeof size * CHAR_BIT; k++)
        size |= (wide)mpz_getlimbn(value, (mp_size_t)k) << k * GMP_NUMB_BITS;
    return mpz_sgn(value) < 0 ? 0 - size : size;
}

/* NULL if a coefficient is too long. */
static wide *wrap_columns(const lifter *l) {
    for (size_t k = 0; k < l->columns.capacity; k++)
        if (!is_short(l, mpq_numref(&l->exact[k])))
            return NULL;
    wide *values = mem_new(l->columns.capacity, sizeof *values);
    for (size_t k = 0; k < l->columns.capacity; k++)
        values[k] = wrapped(mpq_numref(&l->exact[k]));
    return values;
}

static bool shorten_residuals(const lifter *l) {
    for (size_t r = 0; r < l->rows; r++) {
        if (!l->short_columns || !is_short(l, l->residual[r]))
            return false;
        l->short_residual[r] = wrapped(l->residual[r]);
    }
    return true;
}

/* Each of Newton's steps doubles the low bits that are right. */
static wide wrapped_inverse(unsigned long odd) {
    wide inverse = 1;
    while (inverse * odd != 1)
        inverse *= 2 - inverse * odd;
    return inverse;
}

/* ---- The lifter ---- */

static void use_prime(lifter *l, unsigned long prime) {
    l->prime = prime;
    for (size_t k = 0; k < l->columns.capacity; k++)
        l->columns.value[k] = (num){mpz_fdiv_ui(mpq_numref(&l->exact[k]), prime), prime};
    for (size_t r = 0; r < l->rows; r++)
        num_init(&l->digits[r], prime);
    lu_init(&l->factors, l->rows, l->linking, prime, -1); /* no residue but 0 is negligible */
}

lifter *lift_new(const lp *p, const size_t *start, const uint32_t *index, mpq_srcptr value) {
    lifter *l = mem_new(1, sizeof *l);
    *l = (lifter){.n = p->columns, .rows = p->rows, .linking = p->linking, .exact = value};
    l->columns.capacity = start[l->n];
    l->columns.start = mem_copy(start, l->n + 1, sizeof *start);
    l->columns.index = mem_copy(index, start[l->n], sizeof *index);
    l->columns.value = nums_new(start[l->n], FIRST_PRIME);
    for (size_t k = 0; k < start[l->n]; k++)
        l->minor_bits += mpz_sizeinbase(mpq_numref(&value[k]), 2);
    l->digits = nums_new(l->rows, FIRST_PRIME);
    l->right = mem_integers(l->rows);
    l->residual = mem_integers(l->rows);
    l->sum = mem_integers(l->rows);
    l->short_columns = wrap_columns(l);
    l->short_residual = mem_new(l->rows, sizeof *l->short_residual);
    mpz_init_set_ui(l->known, 1);
    use_prime(l, FIRST_PRIME);
    return l;
}

void lift_free(lifter *l) {
    sparse_clear(&l->columns);
    lu_clear(&l->factors);
    nums_free(l->digits, l->rows);
    mem_free_integers(l->right, l->rows);
    mem_free_integers(l->residual, l->rows);
    mem_free_integers(l->sum, l->rows);
    mem_free(l->short_columns);
    mem_free(l->short_residual);
    mpz_clear(l->known);
    mem_free(l);
}

bool lift_has_failed(const lifter *l) {
    return l->failed;
}

void lift_factor(lifter *l, uint32_t *head, bool *basic) {
    bool *wanted = mem_copy(basic, l->n + l->rows, sizeof *basic);
    for (size_t primes = 0; !lu_factor(&l->factors, head, basic, &l->columns, l->n) && l->head;) {
        l->failed |= primes++ > l->minor_bits / (PRIME_BITS - 1);
        if (l->failed)
            break;
        /* The basis came from an exact pivot, so the prime divides its determinant. */
        memcpy(basic, wanted, (l->n + l->rows) * sizeof *basic);
        lu_clear(&l->factors);
        use_prime(l, modular_prime_below(l->prime));
    }
    mem_free(wanted);
    l->head = head;
}

static bool is_slack(const lifter *l, size_t position) {
    return l->head[position] >= l->n;
}

/* A residual modulo the prime. A multiple of that makes a short one positive. */
static unsigned long residue(const lifter *l, size_t r, bool is_wrapped) {
    return is_wrapped
               ? modulo(l->short_residual[r] + ((wide)l->prime << (PRIME_BITS + 1)), l->prime)
               : mpz_fdiv_ui(l->residual[r], l->prime);
}

/* Takes the digits times the basis from the residuals, and divides what is left by the prime. */
static void carry_long(const lifter *l, bool transposed) {
    const sparse *columns = &l->columns;
    for (size_t r = 0; r < l->rows; r++) {
        if (is_slack(l, r))
            continue;
        for (size_t k = columns->start[l->head[r]]; k < columns->start[l->head[r] + 1]; k++) {
            const size_t row = columns->index[k];
            if (!is_slack(l, row))
                mpz_submul_ui(l->residual[transposed ? r : row], mpq_numref(&l->exact[k]),
                              l->digits[transposed ? row : r].value);
        }
    }
    for (size_t r = 0; r < l->rows; r++)
        if (!is_slack(l, r))
            mpz_divexact_ui(l->residual[r], l->residual[r], l->prime);
}

/* The same. A slack's digit is 0 if transposed, and its residual is never read. */
static void carry_short(const lifter *l, bool transposed) {
    const sparse *columns = &l->columns;
    for (size_t r = 0; r < l->rows; r++) {
        if (is_slack(l, r))
            continue;
        for (size_t k = columns->start[l->head[r]]; k < columns->start[l->head[r] + 1]; k++) {
            const size_t row = columns->index[k];
            l->short_residual[transposed ? r : row] -=
                l->short_columns[k] * l->digits[transposed ? row : r].value;
        }
    }
    const wide inverse = wrapped_inverse(l->prime);
    for (size_t r = 0; r < l->rows; r++)
        l->short_residual[r] *= inverse;
}

/* Finds the next digit of the solution. A slack's value follows from the others, so it is left to
 * the end. */
static void lift_step(const lifter *l, const mpz_t power, bool transposed, bool is_wrapped) {
    for (size_t r = 0; r < l->rows; r++)
        l->digits[r].value = is_slack(l, r) ? 0 : residue(l, r, is_wrapped);
    if (transposed)
        lu_solve_transposed(&l->factors, l->digits);
    else
        lu_solve(&l->factors, l->digits);
    for (size_t r = 0; r < l->rows; r++)
        if (!is_slack(l, r))
            mpz_addmul_ui(l->sum[r], power, l->digits[r].value);
    (is_wrapped ? carry_short : carry_long)(l, transposed);
}

/* ---- The solution ---- */

/* Multiplies the guess back, which also gives the slacks. */
static bool confirm(const lifter *l, mpq_ptr x, const mpz_t divisor, bool transposed) {
    const sparse *columns = &l->columns;
    mpz_t *left = mem_integers(l->rows);
    for (size_t r = 0; r < l->rows; r++)
        mpz_mul(left[r], l->right[r], divisor);
    for (size_t r = 0; r < l->rows; r++) {
        if (is_slack(l, r))
            continue;
        for (size_t k = columns->start[l->head[r]]; k < columns->start[l->head[r] + 1]; k++) {
            const size_t row = columns->index[k];
            if (!transposed || !is_slack(l, row))
                mpz_submul(left[transposed ? r : row], mpq_numref(&l->exact[k]),
                           mpq_numref(&x[transposed ? row : r]));
        }
    }
    bool right = true;
    for (size_t r = 0; r < l->rows; r++)
        if (is_slack(l, r))
            mpz_swap(mpq_numref(&x[r]), left[r]);
        else
            right = right && mpz_sgn(left[r]) == 0;
    mem_free_integers(left, l->rows);
    return right;
}

/* In a transposed solve the slacks' positions are known at once, so they move to the right side. */
static void remove_known(lifter *l) {
    const sparse *columns = &l->columns;
    for (size_t r = 0; r < l->rows; r++) {
        if (is_slack(l, r))
            continue;
        for (size_t k = columns->start[l->head[r]]; k < columns->start[l->head[r] + 1]; k++)
            if (is_slack(l, columns->index[k]))
                mpz_submul(l->right[r], mpq_numref(&l->exact[k]), l->right[columns->index[k]]);
    }
}

/* Both ways round, a divisor divides the determinant. So a transposed solve starts from the known
 * one, once it has more digits than that, and then needs only about half as many. */
static bool is_solved(const lifter *l, mpq_ptr x, mpz_t divisor, const mpz_t power,
                      bool transposed) {
    mpz_set_ui(divisor, 1);
    if (transposed && mpz_sizeinbase(power, 2) > mpz_sizeinbase(l->known, 2) + WORD_BITS)
        mpz_set(divisor, l->known);
    return modular_recover(x, divisor, l->sum, l->rows, power) &&
           confirm(l, x, divisor, transposed);
}

/* By Cramer's rule the numerators and the divisor are minors. These steps leave room for both, for
 * the known divisor, and for the bits that rational reconstruction leaves unused. */
static size_t most_steps(const lifter *l) {
    size_t bits = l->minor_bits + mpz_sizeinbase(l->known, 2) + WORD_BITS;
    for (size_t r = 0; r < l->rows; r++)
        bits += mpz_sizeinbase(l->right[r], 2);
    return 2 * bits / (PRIME_BITS - 1) + 1;
}

void lift_solve(lifter *l, mpq_ptr x, mpq_ptr divisor, bool transposed) {
    assert(l->head);
    mpz_t common, power, found;
    mpz_init_set_ui(common, 1);
    mpz_init_set_ui(power, 1);
    mpz_init(found);
    for (size_t r = 0; r < l->rows; r++)
        number_widen(common, &x[r]);
    for (size_t r = 0; r < l->rows; r++) {
        number_over(l->right[r], &x[r], common);
        mpq_set_ui(&x[r], 0, 1);
    }
    if (transposed)
        remove_known(l);
    for (size_t r = 0; r < l->rows; r++) {
        mpz_set(l->residual[r], l->right[r]);
        mpz_set_ui(l->sum[r], 0);
    }
    const bool is_wrapped = shorten_residuals(l);
    for (size_t steps = 1, attempt = 1; !l->failed; steps++) {
        lift_step(l, power, transposed, is_wrapped);
        mpz_mul_ui(power, power, l->prime);
        if (steps < attempt)
            continue;
        if (is_solved(l, x, found, power, transposed))
            break;
        l->failed = steps >= most_steps(l);
        attempt = modular_next_attempt(attempt);
    }
    l->failed |= mpz_sgn(found) <= 0;
    if (l->failed)
        mpz_set_ui(found, 1);
    if (!transposed)
        mpz_set(l->known, found);
    mpz_mul(found, found, common);
    mpq_set_z(divisor, found);
    mpz_clears(common, power, found, NULL);
}
