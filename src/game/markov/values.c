#include "game/markov/values.h"

#include "number/modular.h"
#include "number/number.h"

void values_expect(subtotal *mean, const markov *m, uint32_t play, mpq_t *vector,
                   const uint32_t *class_of) {
    subtotal_reset(mean);
    for (uint32_t k = m->step_start[play]; k < m->step_start[play + 1]; k++) {
        const uint32_t to = m->steps[k].to;
        subtotal_addmul(mean, operand_of(vector[class_of ? class_of[to] : to]),
                        operand_of(markov_chance(m, k)));
    }
}

appraiser appraiser_of(const markov *m, const valuation *v, uint32_t player) {
    return (appraiser){m, v, player, player + 1, v->wholes + (size_t)player * v->classes, {0}};
}

void appraise(subtotal *worth, appraiser *a, uint32_t play) {
    values_expect(&a->future, a->m, play, a->wholes, a->v->class_of);
    subtotal_reset(worth);
    subtotal_addmul(worth, subtotal_value(&a->future), operand_of(a->m->discount));
    for (uint32_t i = a->first; i < a->end; i++)
        subtotal_addmul(worth, operand_of(a->v->parts), operand_of(markov_reward(a->m, play, i)));
}

bool values_hold(const valuation *v, const markov *m, const uint32_t *plays) {
    bool hold = mpq_sgn(v->parts) > 0 && number_is_integer(v->parts);
    for (size_t k = 0; k < v->count && hold; k++)
        hold = number_is_integer(v->wholes[k]);
    subtotal worth = {0};
    for (uint32_t i = 0; i < m->players && hold; i++) {
        appraiser a = appraiser_of(m, v, i);
        for (uint32_t state = 0; state < m->states && hold; state++) {
            appraise(&worth, &a, plays[state]);
            hold = operand_compare(subtotal_value(&worth),
                                   operand_of(a.wholes[v->class_of[state]])) == 0;
        }
        subtotal_clear(&a.future);
    }
    subtotal_clear(&worth);
    return hold;
}

/* Makes room for the values. Whatever was guessed, the classes end up numbered in order. */
static void valuation_begin(valuation *v, const markov *m, const uint32_t *plays, bool lumped) {
    *v = (valuation){.class_of = mem_new(m->states, sizeof *v->class_of)};
    if (lumped)
        guess_classes(v->class_of, m, plays);
    for (uint32_t state = 0; state < m->states; state++)
        if (!lumped || v->class_of[state] >= v->classes)
            v->class_of[state] = v->classes++;
    v->count = (size_t)v->classes * m->players;
    v->wholes = mem_rationals(v->count);
    mpq_init(v->parts);
}

/* Gauss-Jordan elimination on the rows (I - discount * P | r). No pivot on the diagonal is 0. */
static void eliminate(valuation *v, const markov *m, const uint32_t *plays) {
    const size_t n = m->states;
    const size_t width = n + m->players;
    mpq_t *a = mem_rationals(n * width);
    mpq_t times, term;
    mpq_inits(times, term, NULL);
    mpq_neg(times, m->discount);
    for (size_t row = 0; row < n; row++) {
        mpq_set_ui(a[row * width + row], 1, 1);
        for (uint32_t k = m->step_start[plays[row]]; k < m->step_start[plays[row] + 1]; k++)
            number_addmul(a[row * width + m->steps[k].to], times, markov_chance(m, k), term);
        for (uint32_t i = 0; i < m->players; i++)
            mpq_set(a[row * width + n + i], markov_reward(m, plays[row], i));
    }
    for (size_t pivot = 0; pivot < n; pivot++) {
        mpq_t *own = a + pivot * width;
        for (size_t c = width; c-- > pivot;)
            mpq_div(own[c], own[c], own[pivot]);
        for (size_t row = 0; row < n; row++) {
            mpq_neg(times, a[row * width + pivot]);
            for (size_t c = pivot; c < width && row != pivot && mpq_sgn(times) != 0; c++)
                number_addmul(a[row * width + c], times, own[c], term);
        }
    }
    mpq_set_ui(v->parts, 1, 1);
    for (size_t k = 0; k < v->count; k++)
        number_widen(mpq_numref(v->parts), a[k % n * width + n + k / n]);
    for (size_t k = 0; k < v->count; k++)
        mpq_mul(v->wholes[k], a[k % n * width + n + k / n], v->parts);
    mpq_clears(times, term, NULL);
    mem_free_rationals(a, n * width);
}

/* Classes come from hashes, so the second guess does without them. */
bool values_find(task *t, valuation *v, const markov *m, const uint32_t *plays) {
    for (uint32_t attempt = 0; attempt < 2 && (!t || task_ok(t)); attempt++) {
        valuation_begin(v, m, plays, attempt == 0);
        guess_values(t, v, m, plays);
        if ((!t || task_ok(t)) && values_hold(v, m, plays))
            return true;
        valuation_clear(v);
    }
    if (t)
        return task_fault(t, "a policy's values do not satisfy their equation");
    valuation_begin(v, m, plays, false);
    eliminate(v, m, plays);
    return true;
}

static void worth_difference(mpq_t difference, const markov *m, const valuation *v, uint32_t player,
                             const uint32_t plays[2]) {
    appraiser a = appraiser_of(m, v, player);
    subtotal kept = {0};
    subtotal other = {0};
    appraise(&kept, &a, plays[0]);
    appraise(&other, &a, plays[1]);
    subtotal_addmul(&kept, subtotal_value(&other), OPERAND_WHOLE(-1));
    subtotal_get(difference, &kept);
    mpq_div(difference, difference, v->parts);
    subtotal_clear(&kept);
    subtotal_clear(&other);
    subtotal_clear(&a.future);
}

bool have_one_future(const markov *m, uint32_t play, uint32_t other) {
    const uint32_t *a = &m->step_start[play];
    const uint32_t *b = &m->step_start[other];
    bool same = a[1] - a[0] == b[1] - b[0];
    for (uint32_t k = 0; same && k < a[1] - a[0]; k++)
        same = m->steps[a[0] + k].to == m->steps[b[0] + k].to &&
               mpq_equal(markov_chance(m, a[0] + k), markov_chance(m, b[0] + k));
    return same || mpq_sgn(m->discount) == 0;
}

void values_difference(runs *vector, const goal *aim, const valuation *v, uint32_t kept,
                       uint32_t other) {
    const markov *m = aim->game->data;
    const bool leans = aim->lean && !have_one_future(m, kept, other);
    mpq_t difference;
    mpq_init(difference);
    for (uint32_t i = 0; i < m->players; i++) {
        if (v)
            worth_difference(difference, m, v, i, (const uint32_t[]){kept, other});
        else
            number_difference(difference, markov_reward(m, kept, i), markov_reward(m, other, i));
        if (leans)
            mpq_add(difference, difference, aim->ahead->shift[aim->lean > 0]);
        runs_add(vector, i, 1, difference);
    }
    mpq_clear(difference);
}

/* One player's value in each class, for mem_free_rationals. */
static mpq_t *receive(const valuation *v, const runs *column) {
    mpq_t *values = mem_rationals(v->classes);
    mpz_t common, share;
    mpz_init_set_ui(common, 1);
    mpz_init(share);
    for (size_t r = 0; r < column->count; r++)
        number_widen(common, column->items[r].value);
    for (size_t r = 0; r < column->count; r++) {
        const run *payers = &column->items[r];
        number_over(share, payers->value, common);
        for (size_t k = 0; k < (size_t)payers->count * v->classes; k++)
            mpz_addmul(mpq_numref(values[k % v->classes]), share,
                       mpq_numref(v->wholes[(size_t)payers->first * v->classes + k]));
    }
    mpz_mul(common, common, mpq_numref(v->parts));
    modular_reduce(values, v->classes, common);
    mpz_clears(common, share, NULL);
    return values;
}

static size_t bytes_of_value(const valuation *v, const matrix *shares) {
    size_t longest = 0;
    for (size_t k = 0; shares && k < shares->count; k++)
        longest = GREATER(longest, number_bytes(shares->entries[k].value));
    return RATIONAL_BYTES + 2 * number_bytes(v->parts) + longest;
}

mpq_t *values_list(task *t, const goal *aim, const matrix *shares) {
    const valuation *v = &aim->ahead->values;
    const size_t n = aim->game->players;
    const size_t count = game_target_size(aim->game);
    if (!task_afford(t, mem_bytes(count + v->classes, bytes_of_value(v, shares))))
        return NULL;
    mpq_t *values = mem_rationals(count);
    runs column = {0};
    for (uint32_t i = 0; i < n; i++) {
        column.count = 0;
        if (shares)
            matrix_column(&column, shares, i);
        else
            mpq_set_ui(runs_push(&column, i, 1), 1, 1);
        mpq_t *own = receive(v, &column);
        for (size_t state = 0; state < aim->game->states; state++)
            mpq_set(values[state * n + i], own[v->class_of[state]]);
        mem_free_rationals(own, v->classes);
    }
    runs_clear(&column);
    return values;
}
