/* Iterative refinement (Gleixner, Steffy and Wolter), for the simplex in doubles.
 *
 * The residuals of a basis are computed in twice the precision, and its factors correct the values
 * and reduced costs by them. A value of 1e-17 is then known to many digits. The dual simplex goes
 * on with every value magnified, which is the program shifted by its solution and scaled up: the
 * steps are as tiny as the values, so their rounding is tinier still.
 *
 * That cannot take a tiny pivot, or a long step for a tiny gain. Those need a lens (lens.h). */
#include "lp/simplex/lens.h"

enum {
    /* Corrections of a solution. The last one measures the error that is left. */
    CORRECTIONS = 3,
    /* Values are magnified by at most 2^this, so that the tolerance stays above their error. */
    MOST_MAGNIFIED_BITS = 50,
    /* A value is not trusted within this many times the last correction. */
    ERROR_MARGIN = 64,
    /* The precision whose tolerance is a near tie. */
    BLURRED_PRECISION = NEAR_TIE_BITS * 100 / FEASIBLE_PERCENT + 1
};

static inline twofold less_product(twofold sum, const lp_row *row, size_t k, twofold x) {
    return twofold_add(sum, twofold_multiply((twofold){-row->rough[k], -row->tail[k]}, x));
}

/* The least size that is not taken for 0, after a last correction by this vector. */
static double resolution(const simplex *s, const double *correction) {
    double least = ldexp(s->tolerance, -MOST_MAGNIFIED_BITS);
    for (size_t r = 0; r < s->m; r++)
        least = GREATER(least, ERROR_MARGIN * fabs(correction[r]));
    return least;
}

/* ---- Values ---- */

static void correct_values(simplex *s, twofold *value) {
    for (size_t r = 0; r < s->m; r++) {
        const lp_row *row = &s->p->row[r];
        twofold rest = twofold_add((twofold){row->rough_right, row->tail[row->count]},
                                   twofold_negate(value[s->n + r]));
        for (size_t k = 0; k < row->count; k++)
            if (s->basic[row->column[k]])
                rest = less_product(rest, row, k, value[row->column[k]]);
        s->tau[r] = rest.high;
    }
    basis_solve(&s->b, s->tau, &s->divisor);
    for (size_t r = 0; r < s->m; r++)
        value[s->head[r]] = twofold_add(value[s->head[r]], (twofold){s->tau[r], 0});
}

/* Puts the values right, whatever their scale, and publishes them. Those too small to tell from 0
 * become 0. */
static void refine_values(simplex *s) {
    twofold *value = mem_new(s->n + s->m, sizeof *value);
    for (size_t k = 0; k <= CORRECTIONS; k++)
        correct_values(s, value);
    const double least = resolution(s, s->tau);
    for (size_t r = 0; r < s->m; r++) {
        const double x = value[s->head[r]].high;
        s->x[r] = fabs(x) < least ? 0 : ldexp(x, s->magnified);
    }
    memcpy(s->p->rough, value, s->n * sizeof *value);
    mem_free(value);
}

static double infeasibility(const simplex *s) {
    double most = 0;
    for (size_t r = 0; r < s->m; r++)
        most = fmax(most, s->fixed[s->head[r]] ? fabs(s->x[r]) : -s->x[r]);
    return most;
}

/* The dual simplex on values that are magnified until the worst is about 1. */
static lp_status magnified_dual_simplex(simplex *s, double worst) {
    const double least_pivot = s->least_pivot;
    s->magnified = LESSER(GREATER(-ilogb(worst), 1), MOST_MAGNIFIED_BITS);
    s->least_pivot = ldexp(1, -NEAR_TIE_BITS);
    for (size_t r = 0; r < s->m; r++)
        s->x[r] = ldexp(s->x[r], s->magnified);
    const lp_status status = dual_simplex(s);
    for (size_t r = 0; r < s->m; r++)
        s->x[r] = ldexp(s->x[r], -s->magnified);
    s->least_pivot = least_pivot;
    s->magnified = 0;
    return status;
}

/* ---- Reduced costs ---- */

/* Each variable's gain is its objective less the duals times its column. */
static void correct_gains(simplex *s, twofold *gain) {
    for (size_t r = 0; r < s->m; r++)
        s->tau[r] = gain[s->head[r]].high;
    basis_solve_transposed(&s->b, s->tau, &s->divisor);
    for (size_t r = 0; r < s->m; r++) {
        const lp_row *row = &s->p->row[r];
        if (s->tau[r] == 0)
            continue;
        gain[s->n + r] = twofold_add(gain[s->n + r], (twofold){-s->tau[r], 0});
        for (size_t k = 0; k < row->count; k++)
            gain[row->column[k]] =
                less_product(gain[row->column[k]], row, k, (twofold){s->tau[r], 0});
    }
}

/* ---- Where to look ---- */

static bool may_enter(const simplex *s, size_t j) {
    return !s->basic[j] && !s->fixed[j];
}

/* If some variable would still improve the objective, those that would clearly harm it are small.
 * Where there are near ties, a gain that looks like 0 may be the product of two. */
static void focus_on_costs(simplex *s, focus *f, double worst) {
    twofold *gain = mem_new(s->n + s->m, sizeof *gain);
    for (size_t j = 0; j < s->n; j++)
        gain[j] = (twofold){s->p->objective.rough[j], s->p->objective.tail[j]};
    for (size_t k = 0; k <= CORRECTIONS; k++)
        correct_gains(s, gain);
    const double least = resolution(s, s->tau);
    bool ties = false;
    bool near_ties = false;
    for (size_t j = 0; j < s->n + s->m; j++)
        if (may_enter(s, j)) {
            worst = fmax(worst, gain[j].high);
            ties |= fabs(gain[j].high) <= least;
            near_ties |= fabs(gain[j].high) > least && fabs(gain[j].high) < s->tolerance;
        }
    f->kind = worst > least ? FOCUS_COSTLY : ties && near_ties ? FOCUS_DOUBTFUL : FOCUS_NONE;
    const double clear = fmin(sqrt(fmax(worst, DBL_EPSILON)), ldexp(1, -NEAR_TIE_BITS));
    for (size_t j = 0; j < s->n + s->m; j++)
        f->small[j] = may_enter(s, j) && gain[j].high < -clear;
    mem_free(gain);
}

/* If the row that shows infeasibility is nearly met, every variable in it is small. */
static void focus_on_block(simplex *s, focus *f) {
    const double near_tie = ldexp(1, -NEAR_TIE_BITS);
    for (size_t r = 0; r < s->m; r++)
        if (s->head[r] == s->p->blocked && fabs(s->x[r]) < near_tie)
            f->kind = FOCUS_BLOCKED;
    for (size_t j = 0; j < s->n + s->m; j++)
        f->small[j] = j == s->p->blocked || s->alpha[j] > near_tie;
}

/* ---- The whole ---- */

static lp_status blur(simplex *s, focus *f) {
    const lp_status status = optimise(s);
    if (status == LP_OPTIMAL)
        focus_on_costs(s, f, s->tolerance);
    return status;
}

static lp_status refine(simplex *s, focus *f) {
    lp_status status = optimise(s);
    for (size_t round = 0; status == LP_OPTIMAL && round < MOST_ROUNDS; round++) {
        refine_values(s);
        if (!values_are_finite(s))
            return LP_STOPPED;
        const double worst = infeasibility(s);
        if (worst == 0)
            break;
        status = magnified_dual_simplex(s, worst);
        if (status == LP_OPTIMAL)
            status = primal_simplex(s);
    }
    if (status == LP_OPTIMAL)
        focus_on_costs(s, f, 0);
    if (status == LP_INFEASIBLE)
        focus_on_block(s, f);
    return status;
}

static lp_status run_focused(task *t, lp *p, num_setting setting, size_t budget, size_t *pivots,
                             focus *f) {
    simplex s = {
        .t = t, .p = p, .setting = setting, .m = p->rows, .n = p->columns, .budget = budget};
    simplex_init(&s);
    const lp_status status = setting == BLURRED_PRECISION ? blur(&s, f) : refine(&s, f);
    *pivots += s.pivots;
    simplex_clear(&s);
    return status;
}
