/* Solves V = r + discount * P V, with one unknown for each class of states, by p-adic lifting. Its
 * work follows the length of the answer, and not the size of the determinant. */
#include "game/markov/guess.h"
#include "game/markov/guess_factors.h"
#include "number/modular.h"
#include "number/number.h"

/* Room for the bits that rational reconstruction leaves unused. */
enum { SPARE_DIGITS = 4 };

typedef struct {
    task *t;
    whole_matrix a;
    size_t entries;
    mpz_t *scale;    /* what each row was multiplied by to make it whole */
    uint32_t *plays; /* of each class */
    factors *lu;
    unsigned long prime, *digits;
    mpz_t *right, *residual, *sums;
} lifting;

/* ---- The equations ---- */

/* `place` says where each column is among the entries, plus 1. Those of earlier rows are stale. */
static mpz_ptr entry_at(lifting *l, size_t *place, uint32_t row, uint32_t column) {
    if (place[column] <= l->a.start[row]) {
        l->a.column = mem_reserve(l->a.column, l->entries + 1, sizeof *l->a.column);
        l->a.column[l->entries] = column;
        mpz_init(*MEM_PUSH(l->a.value, l->entries));
        place[column] = l->entries;
    }
    return l->a.value[place[column] - 1];
}

static void add_row(lifting *l, size_t *place, const markov *m, const uint32_t *class_of,
                    uint32_t row) {
    const uint32_t *steps = &m->step_start[l->plays[row]];
    const uint32_t end = mpq_sgn(m->discount) ? steps[1] : steps[0];
    mpz_ptr scale = l->scale[row];
    mpz_t part;
    mpz_init(part);
    mpz_set_ui(scale, 1);
    for (uint32_t k = steps[0]; k < end; k++)
        number_widen(scale, markov_chance(m, k));
    for (uint32_t k = steps[0]; k < end; k++) {
        number_over(part, markov_chance(m, k), scale);
        mpz_submul(entry_at(l, place, row, class_of[m->steps[k].to]), part,
                   mpq_numref(m->discount));
    }
    mpz_mul(scale, scale, mpq_denref(m->discount));
    mpz_ptr diagonal = entry_at(l, place, row, row);
    mpz_add(diagonal, diagonal, scale);
    l->a.start[row + 1] = l->entries;
    mpz_clear(part);
}

/* By Cramer's rule the answer is made of minors, and the product of the rows' norms bounds those.
 * This many primes multiply to more than that. The norm of a row is at most twice its scale. */
static size_t minor_digits(const lifting *l) {
    size_t bits = 0;
    for (uint32_t row = 0; row < l->a.size; row++)
        bits += GREATER(mpz_sizeinbase(l->scale[row], 2), mpz_sizeinbase(l->right[row], 2)) + 2;
    return bits / (PRIME_BITS - 1) + 1;
}

static lifting lifting_of(task *t, const markov *m, const uint32_t *plays, const valuation *v) {
    const uint32_t size = v->classes;
    lifting l = {.t = t,
                 .a = {.size = size, .start = mem_new(size + 1, sizeof *l.a.start)},
                 .scale = mem_integers(size),
                 .plays = mem_new(size, sizeof *l.plays),
                 .prime = FIRST_PRIME,
                 .digits = mem_new(size, sizeof *l.digits),
                 .right = mem_integers(size),
                 .residual = mem_integers(size),
                 .sums = mem_integers(size)};
    for (uint32_t state = m->states; state-- > 0;)
        l.plays[v->class_of[state]] = plays[state];
    size_t *place = mem_new(size, sizeof *place);
    for (uint32_t row = 0; row < size; row++)
        add_row(&l, place, m, v->class_of, row);
    mem_free(place);
    /* A prime fails only if it divides a leading minor. Wrong classes can make one of those 0, and
     * the caller can do without classes, so they are given up sooner. */
    size_t spare_primes = (size < m->states ? 1 : size) * minor_digits(&l);
    while (!(l.lu = factors_new(t, &l.a, l.prime)) && (!t || task_ok(t)) && spare_primes-- > 0)
        l.prime = modular_prime_below(l.prime);
    return l;
}

static void lifting_clear(lifting *l) {
    mpz_t *const vectors[] = {l->scale, l->right, l->residual, l->sums};
    for (size_t k = 0; k < LENGTH(vectors); k++)
        mem_free_integers(vectors[k], l->a.size);
    mem_free_integers(l->a.value, l->entries);
    mem_free(l->a.start);
    mem_free(l->a.column);
    mem_free(l->plays);
    mem_free(l->digits);
    factors_free(l->lu);
}

/* ---- One player's values ---- */

static void add_digit(const lifting *l, mpz_t power) {
    const whole_matrix *a = &l->a;
    for (uint32_t row = 0; row < a->size; row++)
        l->digits[row] = mpz_fdiv_ui(l->residual[row], l->prime);
    factors_solve(l->lu, l->digits);
    for (uint32_t row = 0; row < a->size; row++) {
        mpz_addmul_ui(l->sums[row], power, l->digits[row]);
        for (size_t k = a->start[row]; k < a->start[row + 1]; k++)
            mpz_submul_ui(l->residual[row], a->value[k], l->digits[a->column[k]]);
        mpz_divexact_ui(l->residual[row], l->residual[row], l->prime);
    }
    mpz_mul_ui(power, power, l->prime);
}

static bool is_solution(const lifting *l, mpq_t *x, const mpz_t divisor) {
    const whole_matrix *a = &l->a;
    mpz_t left;
    mpz_init(left);
    for (uint32_t row = 0; row < a->size && mpz_sgn(left) == 0; row++) {
        mpz_mul(left, l->right[row], divisor);
        for (size_t k = a->start[row]; k < a->start[row + 1]; k++)
            mpz_submul(left, a->value[k], mpq_numref(x[a->column[k]]));
    }
    const bool is = mpz_sgn(left) == 0;
    mpz_clear(left);
    return is;
}

static bool may_go_on(const lifting *l, size_t digits) {
    return !l->t || task_afford(l->t, mem_bytes(l->a.size, 4 * digits * sizeof(long)));
}

/* The divisor starts as that of the players before, so it has little left to find. */
static bool lift(const lifting *l, mpq_t *x, mpz_t divisor) {
    mpz_t power, found;
    mpz_init_set_ui(power, 1);
    mpz_init(found);
    bool solved = false;
    size_t attempt = mpz_sizeinbase(divisor, 2) / PRIME_BITS + 2;
    const size_t enough = 2 * minor_digits(l) + SPARE_DIGITS;
    for (size_t digits = 1; !solved && (!l->t || task_tick(l->t, -1)); digits++) {
        add_digit(l, power);
        if (digits < LESSER(attempt, enough))
            continue;
        mpz_set(found, divisor);
        solved = modular_recover(*x, found, l->sums, l->a.size, power) && is_solution(l, x, found);
        attempt = modular_next_attempt(attempt);
        if (!solved && (digits >= enough || !may_go_on(l, attempt)))
            break;
    }
    mpz_swap(divisor, found);
    mpz_clears(power, found, NULL);
    return solved;
}

static void set_right(const lifting *l, const markov *m, uint32_t player, const mpz_t common) {
    for (uint32_t row = 0; row < l->a.size; row++) {
        number_over(l->right[row], markov_reward(m, l->plays[row], player), common);
        mpz_mul(l->right[row], l->right[row], l->scale[row]);
        mpz_set(l->residual[row], l->right[row]);
        mpz_set_ui(l->sums[row], 0);
    }
}

/* ---- Everyone's ---- */

static void lift_all(const lifting *l, valuation *v, const markov *m) {
    mpz_t common, divisor, growth;
    mpz_inits(common, divisor, growth, NULL);
    mpz_set_ui(common, 1);
    mpz_set_ui(divisor, 1);
    for (size_t k = 0; k < v->count; k++)
        number_widen(common,
                     markov_reward(m, l->plays[k / m->players], (uint32_t)(k % m->players)));
    bool ok = true;
    for (uint32_t i = 0; i < m->players && ok; i++) {
        const size_t first = (size_t)i * v->classes;
        mpz_set(growth, divisor);
        set_right(l, m, i, common);
        ok = lift(l, v->wholes + first, divisor);
        if (ok)
            mpz_divexact(growth, divisor, growth);
        for (size_t k = 0; ok && k < first && mpz_cmp_ui(growth, 1) != 0; k++)
            mpz_mul(mpq_numref(v->wholes[k]), mpq_numref(v->wholes[k]), growth);
    }
    mpz_mul(mpq_numref(v->parts), divisor, common);
    mpz_clears(common, divisor, growth, NULL);
}

void guess_values(task *t, valuation *v, const markov *m, const uint32_t *plays) {
    lifting l = lifting_of(t, m, plays, v);
    if (l.lu)
        lift_all(&l, v, m);
    lifting_clear(&l);
}

void valuation_clear(valuation *v) {
    if (!v->wholes)
        return;
    mem_free(v->class_of);
    mem_free_rationals(v->wholes, v->count);
    mpq_clear(v->parts);
    v->wholes = NULL;
}
