/* The certificate of s*. Under exchange at s, a deviation's cost is a straight line in s, so the
 * levels that meet it are an interval. No level outside the intervals of the forcing deviations is
 * feasible. So if those have nothing in common there is no s*; and if their common part ends at a
 * level that is feasible, that level is s*. */
#include "check/check.h"
#include "number/number.h"

typedef struct {
    mpq_t low, high;
    bool empty;
} interval;

/* At 1 a player keeps its own change, and at 0 it gets the mean of the others'. */
static void find_end_costs(mpq_t at_0, mpq_t at_1, const problem *q, const deviation *d) {
    runs vector = {0};
    game_vector(&vector, &q->aim, d);
    runs_get(at_1, &vector, d->player);
    runs_sum(at_0, &vector);
    mpq_sub(at_0, at_0, at_1);
    number_scale(at_0, at_0, 1, q->game->players - 1);
    runs_clear(&vector);
}

/* Keeps the levels at which the deviation costs at least the margin. */
static void narrow(interval *levels, const problem *q, const deviation *d) {
    mpq_t at_0, at_1, crossing;
    mpq_inits(at_0, at_1, crossing, NULL);
    find_end_costs(at_0, at_1, q, d);
    const bool met_at_0 = mpq_cmp(at_0, q->margin) >= 0;
    const bool met_at_1 = mpq_cmp(at_1, q->margin) >= 0;
    if (met_at_0 != met_at_1) {
        mpq_sub(crossing, q->margin, at_0);
        mpq_sub(at_1, at_1, at_0);
        mpq_div(crossing, crossing, at_1);
        if (met_at_0 && mpq_cmp(crossing, levels->high) < 0)
            mpq_set(levels->high, crossing);
        if (met_at_1 && mpq_cmp(crossing, levels->low) > 0)
            mpq_set(levels->low, crossing);
    }
    levels->empty |= (!met_at_0 && !met_at_1) || mpq_cmp(levels->low, levels->high) > 0;
    mpq_clears(at_0, at_1, crossing, NULL);
}

static void find_greatest(optional *high, const problem *q, const deviations *forcing) {
    interval levels = {.empty = false};
    mpq_inits(levels.low, levels.high, NULL);
    mpq_set_ui(levels.high, 1, 1);
    for (size_t k = 0; k < forcing->count; k++)
        narrow(&levels, q, &forcing->items[k]);
    high->exists = !levels.empty;
    mpq_swap(high->value, levels.high);
    mpq_clears(levels.low, levels.high, NULL);
}

void check_exchange_bound(optional *high, const problem *q, const deviations *forcing) {
    problem generous = *q;
    generous.aim.lean = -q->aim.lean;
    find_greatest(high, &generous, forcing);
}

static bool has_deviations(verdict *v, const problem *q, const deviations *forcing) {
    for (size_t k = 0; k < forcing->count; k++)
        if (!game_has_deviation(&q->aim, &forcing->items[k]))
            return verdict_reject(
                v, "deviation %zu of the certificate of s* is not one of this problem", k + 1);
    return true;
}

static bool check_feasible(task *t, verdict *v, const problem *q, const optional *level,
                           size_t enough) {
    if (v->reason || !level->exists)
        return !v->reason;
    matrix *shares = matrix_exchange(q->game->players, level->value);
    const bool accepted =
        check_deviations(t, v, q, shares, enough, "s* is wrong: exchange at it leaves");
    matrix_free(shares);
    return accepted;
}

/* Where the aim leans, this is s* of the least that each deviation can cost. */
bool check_exchange(task *t, verdict *v, const problem *q, const optional *s_star,
                    const deviations *forcing, size_t enough) {
    if (!has_deviations(v, q, forcing))
        return false;
    optional forced;
    mpq_init(forced.value);
    find_greatest(&forced, q, forcing);
    if (!optional_equal(&forced, s_star))
        verdict_reject(v, "s* is wrong, or its certificate does not force it");
    mpq_clear(forced.value);
    return check_feasible(t, v, q, s_star, enough);
}

bool check_exchange_bounds(task *t, verdict *v, const rtmx_result *result) {
    const problem *q = &result->question;
    const optional *low = &result->s_bounds[BOUND_LOW], *high = &result->s_bounds[BOUND_HIGH];
    if (!has_deviations(v, q, &result->forcing))
        return false;
    optional forced;
    mpq_init(forced.value);
    check_exchange_bound(&forced, q, &result->forcing);
    if (low->exists != forced.exists || high->exists != forced.exists ||
        (forced.exists && (mpq_cmp(high->value, forced.value) < 0 || mpq_sgn(low->value) < 0 ||
                           mpq_cmp(low->value, forced.value) > 0)))
        verdict_reject(v, "the certificate of s* does not prove its bounds");
    mpq_sub(forced.value, high->value, low->value);
    if (forced.exists && (!q->within.exists || mpq_cmp(forced.value, q->within.value) > 0))
        verdict_reject(v, "the bounds on s* are further apart than the tolerance");
    mpq_clear(forced.value);
    return check_feasible(t, v, q, low, 1);
}
