/* A policy's values as functions of the discount x. They are N(x) / B(x) if N = B r + x P N. Given
 * B, that fixes each coefficient of N from the one before, and holds just if they come to an end.
 */
#include <string.h>

#include "game/markov/one_shot.h"
#include "number/number.h"
#include "poly/roots.h"

enum { TERMS = LIMIT_DISCOUNT_DEGREE + 1, ATTEMPTS = 4 };

typedef struct {
    deviation policy; /* a deviation that has it */
    uint32_t *plays;
    size_t terms, size;
    mpq_t *divisor;
    mpq_t *numerators[TERMS]; /* [player][state] */
} expansion;

/* Coefficient k of a play's worth to a player, times B. */
static void expand_worth(mpq_t worth, const expansion *e, const markov *m, size_t k, uint32_t play,
                         uint32_t player) {
    subtotal sum = {0};
    if (k > 0)
        values_expect(&sum, m, play, e->numerators[k - 1] + (size_t)player * m->states, NULL);
    subtotal_addmul(&sum, operand_of(e->divisor[k]), operand_of(markov_reward(m, play, player)));
    subtotal_get(worth, &sum);
    subtotal_clear(&sum);
}

static bool comes_to_an_end(expansion *e, const markov *m) {
    for (size_t k = 0; k < e->terms; k++) {
        e->numerators[k] = e->numerators[k] ? e->numerators[k] : mem_rationals(e->size);
        for (size_t at = 0; at < e->size; at++)
            expand_worth(e->numerators[k][at], e, m, k, e->plays[at % m->states],
                         (uint32_t)(at / m->states));
    }
    for (size_t at = 0; at < e->size; at++)
        if (mpq_sgn(e->numerators[e->terms - 1][at]) != 0)
            return false;
    return true;
}

static bool is_positive(const expansion *e) {
    poly whole = {0};
    mpq_t common;
    mpq_init(common);
    mpq_set_ui(common, 1, 1);
    real_point zero, one;
    real_init(&zero);
    real_init(&one);
    real_set_q(&one, common);
    for (size_t k = 0; k < e->terms; k++)
        number_widen(mpq_numref(common), e->divisor[k]);
    poly_set_zeros(&whole, e->terms);
    for (size_t k = 0; k < e->terms; k++)
        number_over(whole.c[k], e->divisor[k], mpq_numref(common));
    poly_trim(&whole);
    const bool positive = poly_positive_on(&whole, &zero, &one);
    poly_clear(&whole);
    real_clear(&zero);
    real_clear(&one);
    mpq_clear(common);
    return positive;
}

static bool expand(task *t, expansion *e, const markov *m) {
    for (uint32_t attempt = 0; attempt < ATTEMPTS; attempt++) {
        e->terms = guess_divisor(e->divisor, m, e->plays, attempt);
        /* By the theorem of Cayley and Hamilton, the degree is at most the number of states. */
        if (e->terms > TERMS || (e->terms == 0 && m->states < TERMS))
            break;
        if (e->terms == 0)
            return task_refuse(t,
                               "as formulas in the discount, this game's values are past the limit "
                               "of degree %d; use sweep, as in --discount 0.5..0.95:0.05",
                               LIMIT_DISCOUNT_DEGREE);
        if (!task_afford(t, mem_bytes(e->terms * e->size, 2 * RATIONAL_BYTES)))
            return false;
        if (comes_to_an_end(e, m) && is_positive(e))
            return true;
    }
    return task_fault(t, "a policy's values do not satisfy their equation");
}

static bool has_policy(const expansion *e, const deviation *d) {
    return e->policy.key && e->policy.length == d->length &&
           memcmp(e->policy.key + 2, d->key + 2, (d->length - 2) * sizeof *d->key) == 0;
}

static expansion *expansion_for(task *t, void **memo, const goal *aim, const deviation *d) {
    expansion *e = *memo;
    if (!e) {
        e = *memo = mem_new(1, sizeof *e);
        e->size = game_target_size(aim->game);
        e->divisor = mem_rationals(TERMS);
    }
    if (has_policy(e, d))
        return e;
    deviation_clear(&e->policy);
    mem_free(e->plays);
    e->plays = one_shot_plays(aim, d);
    if (!expand(t, e, aim->game->data))
        return NULL;
    e->policy = deviation_copy(d);
    return e;
}

bool series_of(task *t, discount_series *series, const goal *aim, const deviation *d) {
    const markov *m = aim->game->data;
    const expansion *e = expansion_for(t, &series->memo, aim, d);
    if (!e)
        return false;
    const departure own = one_shot_own(d);
    const uint32_t kept = e->plays[own.state];
    const uint32_t other = markov_switch(m, own.state, kept, own.player, own.choice);
    series->terms = e->terms;
    series->divisor = e->divisor;
    mpq_t difference;
    mpq_init(difference);
    for (size_t k = 0; k < e->terms; k++) {
        series->vectors[k].count = 0;
        for (uint32_t i = 0; i < m->players; i++) {
            expand_worth(difference, e, m, k, other, i);
            number_difference(difference, e->numerators[k][(size_t)i * m->states + own.state],
                              difference);
            runs_add(&series->vectors[k], i, 1, difference);
        }
    }
    mpq_clear(difference);
    return true;
}

void series_end(void *memo) {
    expansion *e = memo;
    deviation_clear(&e->policy);
    mem_free(e->plays);
    mem_free_rationals(e->divisor, TERMS);
    for (size_t k = 0; k < TERMS; k++)
        mem_free_rationals(e->numerators[k], e->size);
    mem_free(e);
}
