/* Short values of a policy. Exact ones have digits in proportion to the states. But any numbers
 * that miss V = r + discount * P V by at most m are within m times the horizon of the truth, and
 * the horizon is 1 / (1 - discount), or without a discount the number of states. So doubles propose
 * decimals, rationals measure their miss, and doubles correct them until it is small enough. */
#include <math.h>
#include <string.h>

#include "base/chunks.h"
#include "base/limits.h"
#include "game/markov/values.h"
#include "number/number.h"

enum {
    SPARE_PLACES = 7, /* between the tolerance on the levels and the error of the values */
    MOST_IMPROVEMENTS = 1000,
    OPERATIONS_IN_A_STEP = 16
};

/* ---- The error ---- */

typedef struct {
    const markov *m;
    const policy_values *ahead;
    mpq_t *misses; /* [player][state], in the valuation's units */
} substitution;

static void substitute(void *context, chunk states) {
    const substitution *s = context;
    const valuation *v = &s->ahead->values;
    subtotal worth = {0};
    for (uint32_t i = 0; i < s->m->players; i++) {
        appraiser a = appraiser_of(s->m, v, i);
        for (uint32_t state = states.first; state < states.end; state++) {
            appraise(&worth, &a, s->ahead->plays[state]);
            subtotal_addmul(&worth, operand_of(a.wholes[state]), OPERAND_WHOLE(-1));
            subtotal_get(s->misses[(size_t)i * v->classes + state], &worth);
        }
        subtotal_clear(&a.future);
    }
    subtotal_clear(&worth);
}

static void find_horizon(mpq_t horizon, const markov *m) {
    number_complement(horizon, m->discount);
    if (mpq_sgn(horizon) == 0)
        mpq_set_ui(horizon, m->states, 1);
    else
        mpq_inv(horizon, horizon);
}

/* Sets the error, rounded up to a whole number of units. An entry of a vector is the difference of
 * two means of values, so it is out by at most twice that. */
static bool measure(task *t, policy_values *ahead, const markov *m, mpq_t *misses) {
    const valuation *v = &ahead->values;
    const size_t effort = (size_t)m->widest * v->count * OPERATIONS_IN_A_STEP;
    chunks_run(t, parallel_workers(t, effort), m->states, substitute,
               &(substitution){m, ahead, misses});
    mpq_t size;
    mpq_init(size);
    mpq_set_ui(ahead->error, 0, 1);
    for (size_t k = 0; k < v->count; k++) {
        mpq_abs(size, misses[k]);
        if (mpq_cmp(size, ahead->error) > 0)
            mpq_swap(size, ahead->error);
    }
    find_horizon(size, m);
    mpq_mul(size, size, ahead->error);
    mpz_cdiv_q(mpq_numref(size), mpq_numref(size), mpq_denref(size));
    mpz_set_ui(mpq_denref(size), 1);
    mpq_div(ahead->error, size, v->parts);
    mpq_mul_2exp(ahead->shift[1], ahead->error, 1);
    mpq_neg(ahead->shift[0], ahead->shift[1]);
    mpq_clear(size);
    return task_ok(t);
}

/* ---- The policy's standing ---- */

enum { UNDECIDED = 2 };

typedef struct {
    const markov *m;
    double *totals; /* of the values, by state */
    double error;   /* of the difference of two plays' total worths */
} ranking;

/* Each double is within a relative 2^-52 of its number, unless that is tiny. */
static ranking ranking_of(const markov *m, const policy_values *ahead) {
    const valuation *v = &ahead->values;
    ranking r = {m, mem_new(m->states, sizeof *r.totals), 0};
    double size = 0;
    for (size_t k = 0; k < v->count; k++) {
        const double value = number_rough_ratio(mpq_numref(v->wholes[k]), mpq_numref(v->parts));
        r.totals[k % m->states] += value;
        size = fmax(size, fabs(value) + m->largest[k / m->states]);
    }
    r.error = 4.0 * m->players *
              (number_rough(ahead->error) +
               (m->players + m->widest + 16.0) * (0x1p-52 * size + 0x1p-900 * (1 + size)));
    return r;
}

static double total_worth(const ranking *r, uint32_t play) {
    double worth = markov_rough_future(r->m, play, r->totals);
    for (size_t i = 0; i < r->m->players; i++)
        worth += r->m->rough[r->m->rewards[(size_t)play * r->m->players + i]];
    return worth;
}

/* The sign of one play's total worth less another's, whose rough worth is given; or UNDECIDED. */
static int32_t compare_plays(const ranking *r, uint32_t play, uint32_t other, double worth) {
    const double gap = total_worth(r, play) - worth;
    if (isfinite(gap) && fabs(gap) > r->error)
        return gap > 0 ? 1 : -1;
    if (!have_one_future(r->m, play, other))
        return UNDECIDED;
    subtotal sum = {0};
    for (uint32_t i = 0; i < r->m->players; i++) {
        subtotal_add(&sum, operand_of(markov_reward(r->m, play, i)));
        subtotal_addmul(&sum, operand_of(markov_reward(r->m, other, i)), OPERAND_WHOLE(-1));
    }
    const int32_t order = operand_sign(subtotal_value(&sum));
    subtotal_clear(&sum);
    return order;
}

/* As in optimum.c. `better` gets, for each state, a play that is better than the policy's or is an
 * earlier one as good, or else the policy's own. False if the standing is undecided. */
static bool survey(uint32_t *better, policy_values *ahead, const markov *m) {
    const ranking r = ranking_of(m, ahead);
    bool decided = true;
    ahead->optimal = true;
    ahead->tied = 0;
    for (uint32_t state = 0; state < m->states; state++) {
        const uint32_t own = better[state] = ahead->plays[state];
        const double worth = total_worth(&r, own);
        bool tied = false;
        for (uint32_t play = m->play_start[state]; play < m->play_start[state + 1]; play++) {
            const int32_t order = play == own ? -1 : compare_plays(&r, play, own, worth);
            decided &= order != UNDECIDED;
            tied |= order == 0;
            ahead->optimal &= order != 1;
            if (better[state] == own
                    ? order == 1 || (order == 0 && play < own)
                    : order == 1 && total_worth(&r, play) > total_worth(&r, better[state]))
                better[state] = play;
        }
        ahead->tied += tied;
    }
    mem_free(r.totals);
    return decided || !ahead->optimal;
}

/* ---- Finding them ---- */

static void begin_values(policy_values *ahead, const markov *m) {
    valuation *v = &ahead->values;
    *v = (valuation){.classes = m->states, .count = (size_t)m->states * m->players};
    v->class_of = mem_new(m->states, sizeof *v->class_of);
    for (uint32_t state = 0; state < m->states; state++)
        v->class_of[state] = state;
    v->wholes = mem_rationals(v->count);
    mpq_init(v->parts);
    mpq_set_ui(v->parts, 1, 1);
    ahead->is_short = true;
}

/* About how many digits an exact value has: those of one equation for each class of states. */
static double exact_digits(const markov *m, const uint32_t *plays) {
    uint32_t *class_of = mem_new(m->states, sizeof *class_of);
    guess_classes(class_of, m, plays);
    double digits = 0;
    for (uint32_t state = 0, classes = 0; state < m->states; state++) {
        if (class_of[state] < classes)
            continue;
        classes++;
        size_t longest = 0;
        for (uint32_t k = m->step_start[plays[state]]; k < m->step_start[plays[state] + 1]; k++)
            longest = GREATER(longest, mpz_sizeinbase(mpq_denref(markov_chance(m, k)), 2));
        digits += (double)(longest + mpz_sizeinbase(mpq_denref(m->discount), 2)) * log10(2);
    }
    mem_free(class_of);
    return digits;
}

/* Adds to one player's values what would make up their misses. */
static void correct(mpq_t *wholes, mpq_t *misses, const markov *m, const uint32_t *plays) {
    mpq_t scale, part;
    mpq_inits(scale, part, NULL);
    for (uint32_t state = 0; state < m->states; state++) {
        mpq_abs(part, misses[state]);
        if (mpq_cmp(part, scale) > 0)
            mpq_swap(part, scale);
    }
    double *change = mem_new(m->states, sizeof *change);
    for (uint32_t state = 0; state < m->states && mpq_sgn(scale); state++) {
        mpq_div(part, misses[state], scale);
        change[state] = number_rough(part);
    }
    guess_rough(change, m, plays);
    for (uint32_t state = 0; state < m->states; state++) {
        mpq_set_d(part, isfinite(change[state]) ? change[state] : 0);
        mpq_mul(part, part, scale);
        mpz_fdiv_q(mpq_numref(part), mpq_numref(part), mpq_denref(part));
        mpz_add(mpq_numref(wholes[state]), mpq_numref(wholes[state]), mpq_numref(part));
    }
    mem_free(change);
    mpq_clears(scale, part, NULL);
}

/* From nothing. False if the error stops falling before it is as small as is wanted. */
static bool refine(task *t, policy_values *ahead, const markov *m, const mpq_t wanted) {
    valuation *v = &ahead->values;
    mpq_t *misses = mem_rationals(v->count);
    for (size_t k = 0; k < v->count; k++) {
        mpq_set_ui(v->wholes[k], 0, 1);
        mpq_mul(misses[k], v->parts,
                markov_reward(m, ahead->plays[k % m->states], (uint32_t)(k / m->states)));
    }
    mpq_t before;
    mpq_init(before);
    bool near = false;
    for (bool first = true; !near && task_tick(t, -1); first = false) {
        for (size_t i = 0; i < m->players; i++)
            correct(v->wholes + i * m->states, misses + i * m->states, m, ahead->plays);
        if (!measure(t, ahead, m, misses) || (!first && mpq_cmp(ahead->error, before) > 0))
            break;
        near = mpq_cmp(ahead->error, wanted) <= 0;
        mpq_div_2exp(before, ahead->error, 1);
    }
    mpq_clear(before);
    mem_free_rationals(misses, v->count);
    return near;
}

/* The error that is wanted is relative to the rewards. A unit is far enough below it that rounding
 * every value leaves the error, which is the horizon times the miss, within it. */
static bool set_units(mpq_t wanted, valuation *v, const markov *m, const mpq_t tolerance) {
    double largest = 0;
    for (size_t i = 0; i < m->players; i++)
        largest = fmax(largest, m->largest[i]);
    if (!isnormal(largest) || !isnormal(m->horizon))
        return false;
    const int64_t places = (int64_t)mpz_sizeinbase(mpq_denref(tolerance), 10) -
                           (int64_t)mpz_sizeinbase(mpq_numref(tolerance), 10) + SPARE_PLACES -
                           (int64_t)floor(log10(largest));
    number_power_of_ten(wanted, -places);
    number_power_of_ten(v->parts, GREATER(places + 2 + (int64_t)ceil(log10(m->horizon)), 0));
    return true;
}

policy_values *short_values_find(task *t, uint32_t *policy, const rtmx_game *game, bool optimal,
                                 const mpq_t tolerance, size_t digits) {
    const markov *m = game->data;
    policy_values *ahead = policy_values_begin(t, policy, m, optimal);
    uint32_t *better = mem_new(m->states, sizeof *better);
    mpq_t wanted;
    mpq_init(wanted);
    begin_values(ahead, m);
    const bool may = exact_digits(m, ahead->plays) > (double)digits &&
                     set_units(wanted, &ahead->values, m, tolerance);
    bool found = false;
    for (size_t round = 0; may && !found && round < MOST_IMPROVEMENTS &&
                           refine(t, ahead, m, wanted) && survey(better, ahead, m);
         round++) {
        found = !optimal || memcmp(better, ahead->plays, m->states * sizeof *better) == 0;
        if (!found)
            memcpy(ahead->plays, better, m->states * sizeof *better);
    }
    if (may)
        task_trace(t, "short values: %s", found ? "they serve" : "exact ones are needed");
    if (found && optimal)
        policy_of_plays(policy, m, ahead->plays);
    mpq_clear(wanted);
    mem_free(better);
    if (found)
        return ahead;
    policy_values_free(ahead);
    return NULL;
}

policy_values *short_values_adopt(task *t, const uint32_t *policy, const rtmx_game *game,
                                  mpq_t *values) {
    const markov *m = game->data;
    policy_values *ahead = policy_values_begin(t, policy, m, false);
    begin_values(ahead, m);
    valuation *v = &ahead->values;
    bool is_short = true;
    for (size_t k = 0; k < v->count && is_short; k++) {
        number_widen(mpq_numref(v->parts), values[k]);
        is_short =
            mpz_sizeinbase(mpq_numref(v->parts), 10) <= 2 * (size_t)LIMIT_EXPONENT + LIMIT_DIGITS;
    }
    for (size_t k = 0; k < v->count && is_short; k++)
        mpq_mul(v->wholes[k % m->players * m->states + k / m->players], values[k], v->parts);
    mpq_t *misses = mem_rationals(v->count);
    uint32_t *better = mem_new(m->states, sizeof *better);
    const bool serve = is_short && measure(t, ahead, m, misses) && survey(better, ahead, m);
    mem_free(better);
    mem_free_rationals(misses, v->count);
    if (serve)
        return ahead;
    policy_values_free(ahead);
    return NULL;
}
