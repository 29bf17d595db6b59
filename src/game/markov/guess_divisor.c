/* Values are the sum of x^k P^k r, so a recurrence among the P^k r gives their denominator. The
 * method of Berlekamp and Massey finds the shortest, from one arbitrary mixture of their entries.
 *
 * Its fractions grow very long when the chances are floats, so it runs first modulo a prime. A
 * recurrence among the fractions holds among their residues too. So if the residues have none
 * within the limit, then neither have the fractions. */
#include <string.h>

#include "game/markov/guess.h"
#include "game/markov/values.h"
#include "number/modular.h"
#include "number/number.h"

enum {
    TERMS = LIMIT_DISCOUNT_DEGREE + 1,
    CONFIRMING = 2, /* further items that a recurrence must predict, at the first attempt */
    MOST_ITEMS = 3 * TERMS
};

typedef struct {
    mpq_t *items;
    size_t count;
    mpq_t *now, *before; /* the recurrence, and what it was before it last grew */
    size_t length, age;  /* of the first, and the items since then */
    mpq_t missed;        /* by that earlier one */
} recurrence;

/* False if it grows past the limit. */
static bool predict(recurrence *r) {
    const size_t last = r->count - 1;
    mpq_t miss, term;
    mpq_inits(miss, term, NULL);
    for (size_t k = 0; k <= r->length; k++)
        number_addmul(miss, r->now[k], r->items[last - k], term);
    const bool grows = mpq_sgn(miss) != 0 && 2 * r->length <= last;
    const bool fits = !grows || r->count - r->length < TERMS;
    mpq_t *old = mem_rationals(TERMS);
    for (size_t k = 0; k <= r->length; k++)
        mpq_set(old[k], r->now[k]);
    for (size_t k = ++r->age; k < TERMS && mpq_sgn(miss) != 0; k++) {
        mpq_div(term, r->before[k - r->age], r->missed);
        mpq_mul(term, term, miss);
        mpq_sub(r->now[k], r->now[k], term);
    }
    if (grows && fits) {
        for (size_t k = 0; k < TERMS; k++)
            mpq_swap(r->before[k], old[k]);
        mpq_swap(r->missed, miss);
        r->length = r->count - r->length;
        r->age = 0;
    }
    mem_free_rationals(old, TERMS);
    mpq_clears(miss, term, NULL);
    return fits;
}

/* An arbitrary whole number, which depends only on the seed. */
static uint32_t mixing_weight(uint64_t seed) {
    return (uint32_t)(hash_mix(seed) >> 44);
}

static void add_mixed(subtotal *sum, const mpq_t value, uint64_t seed) {
    subtotal_addmul(sum, operand_of(value), OPERAND_WHOLE(mixing_weight(seed)));
}

static mpq_t *mixed_rewards(const markov *m, const uint32_t *plays, uint64_t seed) {
    mpq_t *mixed = mem_rationals(m->states);
    subtotal sum = {0};
    for (uint32_t state = 0; state < m->states; state++) {
        subtotal_reset(&sum);
        for (uint32_t i = 0; i < m->players; i++)
            add_mixed(&sum, markov_reward(m, plays[state], i), seed - 1 - i);
        subtotal_get(mixed[state], &sum);
    }
    subtotal_clear(&sum);
    return mixed;
}

/* Mixes the vector into the next item, and then multiplies it by P. */
static void add_item(recurrence *r, mpq_t *vector, mpq_t *spare, const markov *m,
                     const uint32_t *plays, uint64_t seed) {
    subtotal sum = {0};
    for (uint32_t state = 0; state < m->states; state++) {
        add_mixed(&sum, vector[state], seed + state);
        mpq_swap(spare[state], vector[state]);
    }
    subtotal_get(r->items[r->count++], &sum);
    for (uint32_t state = 0; state < m->states; state++) {
        values_expect(&sum, m, plays[state], spare, NULL);
        subtotal_get(vector[state], &sum);
    }
    subtotal_clear(&sum);
}

/* ---- The same, modulo a prime ---- */

typedef unsigned long residue;

static residue add_product(residue sum, residue a, residue b) {
    return modulo((wide)a * b + sum, FIRST_PRIME);
}

/* False if the prime divides the denominator. */
static bool find_residue(residue *r, const mpq_t value) {
    const residue bottom = mpz_fdiv_ui(mpq_denref(value), FIRST_PRIME);
    if (bottom != 0)
        *r = add_product(0, mpz_fdiv_ui(mpq_numref(value), FIRST_PRIME),
                         modular_inverse(bottom, FIRST_PRIME));
    return bottom != 0;
}

/* Sets the first 2 * TERMS items. False if some number has no residue. */
static bool find_residue_items(residue *items, const markov *m, const uint32_t *plays,
                               uint64_t seed) {
    mpq_t *rewards = mixed_rewards(m, plays, seed);
    residue *vector = mem_new(m->states, sizeof *vector);
    residue *before = mem_new(m->states, sizeof *before);
    residue *chances = NULL; /* of the policy's steps, in order */
    size_t count = 0;
    bool ok = true;
    for (uint32_t state = 0; state < m->states && ok; state++) {
        ok = find_residue(&vector[state], rewards[state]);
        for (uint32_t k = m->step_start[plays[state]]; k < m->step_start[plays[state] + 1] && ok;
             k++)
            ok = find_residue(MEM_PUSH(chances, count), markov_chance(m, k));
    }
    for (size_t item = 0; item < 2 * (size_t)TERMS && ok; item++) {
        memcpy(before, vector, m->states * sizeof *vector);
        items[item] = 0;
        size_t at = 0;
        for (uint32_t state = 0; state < m->states; state++) {
            items[item] = add_product(items[item], before[state], mixing_weight(seed + state));
            vector[state] = 0;
            for (uint32_t k = m->step_start[plays[state]]; k < m->step_start[plays[state] + 1]; k++)
                vector[state] = add_product(vector[state], chances[at++], before[m->steps[k].to]);
        }
    }
    mem_free_rationals(rewards, m->states);
    mem_free(vector);
    mem_free(before);
    mem_free(chances);
    return ok;
}

/* Each step is that of `predict`, times the earlier miss so that nothing is divided. */
static bool residues_are_past_limit(const markov *m, const uint32_t *plays, uint64_t seed) {
    residue items[2 * TERMS], old[TERMS], now[TERMS] = {1}, before[TERMS] = {1}, missed = 1;
    if (m->states < TERMS || !find_residue_items(items, m, plays, seed))
        return false;
    for (size_t last = 0, length = 0, age = 1; last < LENGTH(items); last++, age++) {
        residue miss = 0;
        for (size_t k = 0; k <= length; k++)
            miss = add_product(miss, now[k], items[last - k]);
        if (miss == 0)
            continue;
        memcpy(old, now, sizeof old);
        for (size_t k = 0; k < TERMS; k++)
            now[k] = add_product(add_product(0, missed, now[k]), FIRST_PRIME - miss,
                                 k < age ? 0 : before[k - age]);
        if (2 * length > last)
            continue;
        length = last + 1 - length;
        if (length >= TERMS)
            return true;
        memcpy(before, old, sizeof before);
        missed = miss;
        age = 0;
    }
    return false;
}

size_t guess_divisor(mpq_t *divisor, const markov *m, const uint32_t *plays, uint32_t attempt) {
    const uint64_t seed = hash_mix(attempt);
    if (residues_are_past_limit(m, plays, seed))
        return 0;
    recurrence r = {
        .items = mem_rationals(MOST_ITEMS), .now = divisor, .before = mem_rationals(TERMS)};
    for (size_t k = 0; k < TERMS; k++)
        mpq_set_ui(divisor[k], k == 0, 1);
    mpq_set_ui(r.before[0], 1, 1);
    mpq_init(r.missed);
    mpq_set_ui(r.missed, 1, 1);
    mpq_t *vector = mixed_rewards(m, plays, seed);
    mpq_t *spare = mem_rationals(m->states);
    bool fits = true;
    while (fits && r.count < LESSER(2 * r.length + CONFIRMING + attempt, MOST_ITEMS)) {
        add_item(&r, vector, spare, m, plays, seed);
        fits = predict(&r);
    }
    mem_free_rationals(vector, m->states);
    mem_free_rationals(spare, m->states);
    mem_free_rationals(r.items, MOST_ITEMS);
    mem_free_rationals(r.before, TERMS);
    mpq_clear(r.missed);
    return fits ? r.length + 1 : 0;
}
