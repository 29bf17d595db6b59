/* The revised simplex method, written once for every arithmetic. The includer supplies `num` and a
 * `basis`.
 *
 * The dual simplex restores feasibility after rows are added. It works on an objective that is
 * slightly perturbed, and lowered where the basis would not otherwise be dual feasible. The primal
 * simplex then finishes on the true objective. After a run of pivots that make no progress, both
 * turn to Bland's rule until one does, so in exact arithmetic neither can cycle.
 *
 * In exact arithmetic every tolerance is 0, and each vector holds integers over a divisor of its
 * own. No choice depends on the divisors. */
#include <math.h>

#include "base/index.h"

#define NOWHERE SIZE_MAX

/* These only guide: they change the path, and not the tests for feasibility and optimality. */
enum {
    /* Bland's rule is slow, so it waits for a stall of this many pivots more than there are rows.
     */
    STALL_PIVOTS = 20,
    /* A perturbation is one of 2^this values within a factor of 2, so that few are equal. */
    PERTURBATION_BITS = 10,
    /* In rationals, the objective is scaled by 2^this, so that whole perturbations are small. */
    EXACT_OBJECTIVE_BITS = 40,
    /* Rounding can spoil feasibility while the primal simplex runs, and then both phases run again.
     * After this many rounds it is left to the next rung. Rationals need one. */
    MOST_ROUNDS = 8,
    /* A pivot in doubles can be quicker than reading the clock. */
    PIVOTS_PER_TICK = NUM_NATIVE ? 64 : 1
};

typedef struct {
    task *t;
    lp *p;
    num_setting setting;
    size_t m, n, pivots, budget, stalled;
    int32_t magnified; /* the values are 2^this times too large; see refine_template.h */
    bool fresh;        /* nothing has been updated since it was computed */
    sparse columns;
    basis b;
    bool *basic, *fixed; /* for each variable; the slack of an equation is fixed at 0 */
    uint32_t *head;
    double *weight;                        /* for each variable */
    num *x, *y, *column, *rho, *tau;       /* for each row: values, duals, the entering column,
       a row of the inverse, and the inverse times that row */
    num *objective, *reduced_cost, *alpha; /* for each variable; `alpha` is the pivot row */
    uint32_t *eligible;
    num x_divisor, y_divisor, divisor, tolerance, least_pivot, step, bound, trial;
} simplex;

static void load_columns(simplex *s) {
    const lp *p = s->p;
    size_t *start = s->columns.start = mem_new(s->n + 2, sizeof *start);
    for (size_t r = 0; r < s->m; r++)
        for (size_t k = 0; k < p->row[r].count; k++)
            start[p->row[r].column[k] + 2]++;
    for (size_t j = 0; j < s->n; j++)
        start[j + 2] += start[j + 1];
    sparse_reserve(&s->columns, start[s->n + 1], s->setting);
    for (uint32_t r = 0; r < s->m; r++)
        for (size_t k = 0; k < p->row[r].count; k++) {
            const size_t at = start[p->row[r].column[k] + 1]++;
            s->columns.index[at] = r;
            num_load(&s->columns.value[at], &p->row[r], k);
        }
}

#define SIMPLEX_SCALARS(s)                                                                         \
    {                                                                                              \
        &(s)->x_divisor, &(s)->y_divisor, &(s)->divisor, &(s)->tolerance, &(s)->least_pivot,       \
            &(s)->step, &(s)->bound, &(s)->trial                                                   \
    }

/* Five vectors have an entry for each row, and three for each variable. */
static size_t vector_entries(const simplex *s) {
    return 5 * s->m + 3 * (s->n + s->m);
}

static void simplex_init(simplex *s) {
    const size_t all = s->n + s->m;
    load_columns(s);
    basis_init(&s->b, s->p, &s->columns, s->setting);
    s->basic = mem_new(all, sizeof *s->basic);
    s->fixed = mem_new(all, sizeof *s->fixed);
    s->weight = mem_new(all, sizeof *s->weight);
    s->eligible = mem_new(all, sizeof *s->eligible);
    s->head = mem_new(s->m, sizeof *s->head);
    for (size_t j = 0; j < all; j++) {
        s->basic[j] = program_variable(s->p, j)->basic;
        s->fixed[j] = j >= s->n && s->p->row[j - s->n].equation;
        s->weight[j] = program_variable(s->p, j)->weight;
    }
    s->x = nums_new(vector_entries(s), s->setting);
    s->y = s->x + s->m;
    s->column = s->y + s->m;
    s->rho = s->column + s->m;
    s->tau = s->rho + s->m;
    s->objective = s->tau + s->m;
    s->reduced_cost = s->objective + all;
    s->alpha = s->reduced_cost + all;
    num *scalars[] = SIMPLEX_SCALARS(s);
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_init(scalars[k], s->setting);
    num_set_tolerance(&s->tolerance, s->setting, FEASIBLE_PERCENT);
    num_set_tolerance(&s->least_pivot, s->setting, LEAST_PIVOT_PERCENT);
}

static void simplex_clear(simplex *s) {
    for (size_t j = 0; j < s->n + s->m; j++)
        *program_variable(s->p, j) = (lp_variable){s->basic[j], s->weight[j]};
    num *scalars[] = SIMPLEX_SCALARS(s);
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_clear(scalars[k]);
    nums_free(s->x, vector_entries(s));
    mem_free(s->basic);
    mem_free(s->fixed);
    mem_free(s->weight);
    mem_free(s->eligible);
    mem_free(s->head);
    basis_clear(&s->b);
    sparse_clear(&s->columns);
}

static inline bool below(simplex *s, const num *value, const num *margin) {
    num_neg(&s->trial, margin);
    return num_less(value, &s->trial);
}

static bool follows_bland(const simplex *s) {
    return s->stalled > STALL_PIVOTS + s->m;
}

/* ---- Computing afresh ---- */

#if NUM_NATIVE
static void refine_values(simplex *s);
#endif

static void compute_values(simplex *s) {
    basis_factor(&s->b, s->head, s->basic);
    for (size_t r = 0; r < s->m; r++)
        num_load(&s->x[r], &s->p->row[r], s->p->row[r].count);
    basis_solve(&s->b, s->x, &s->x_divisor);
#if NUM_NATIVE
    if (s->magnified)
        refine_values(s);
#endif
    s->fresh = true;
}

/* out = multipliers . each column that is not basic */
static void multiply_out(const simplex *s, num *out, const num *multipliers) {
    for (size_t j = 0; j < s->n; j++) {
        num_zero(&out[j]);
        if (s->basic[j])
            continue;
        sparse_gather(&out[j], multipliers, &s->columns, j);
        num_neg(&out[j], &out[j]);
    }
    for (size_t r = 0; r < s->m; r++)
        if (s->basic[s->n + r])
            num_zero(&out[s->n + r]);
        else
            num_set(&out[s->n + r], &multipliers[r]);
}

static void compute_reduced_costs(simplex *s) {
    for (size_t r = 0; r < s->m; r++)
        num_set(&s->y[r], &s->objective[s->head[r]]);
    basis_solve_transposed(&s->b, s->y, &s->y_divisor);
    multiply_out(s, s->reduced_cost, s->y);
    for (size_t j = 0; j < s->n + s->m; j++)
        if (!s->basic[j])
            num_submul(&s->reduced_cost[j], &s->objective[j], &s->y_divisor);
}

static void perturbation(const simplex *s, num *out, size_t j) {
    const uint64_t least = UINT64_C(1) << PERTURBATION_BITS;
    num_set_d(out, (double)(least + hash_mix(j) % least));
    if (!NUM_EXACT)
        num_shift(out, out, -PERTURBATION_BITS - tolerance_bits(s->setting, PERTURBATION_PERCENT));
}

/* In floating point the objective is scaled to below 2. In rationals it stays whole. */
static void set_objective(simplex *s, bool perturbed) {
    const int32_t bits = NUM_EXACT && perturbed ? EXACT_OBJECTIVE_BITS : 0;
    nums_zero(s->objective + s->n, s->m);
    for (size_t j = 0; j < s->n; j++) {
        num_load(&s->objective[j], &s->p->objective, j);
        num_shift(&s->objective[j], &s->objective[j], bits);
        if (perturbed) {
            perturbation(s, &s->trial, j);
            num_sub(&s->objective[j], &s->objective[j], &s->trial);
        }
    }
}

static inline bool would_improve(simplex *s, size_t j) {
    return below(s, &s->reduced_cost[j], &s->tolerance) && !s->fixed[j];
}

static void make_dual_feasible(simplex *s) {
    for (size_t j = 0; j < s->n + s->m; j++) {
        if (!would_improve(s, j))
            continue;
        num_div(&s->step, &s->reduced_cost[j], &s->y_divisor);
#if NUM_EXACT
        mpz_fdiv_q(mpq_numref(&s->step), mpq_numref(&s->step), mpq_denref(&s->step));
        mpz_set_ui(mpq_denref(&s->step), 1);
#endif
        perturbation(s, &s->trial, j);
        num_sub(&s->step, &s->step, &s->trial);
        num_add(&s->objective[j], &s->objective[j], &s->step);
        num_submul(&s->reduced_cost[j], &s->step, &s->y_divisor);
    }
}

static void compute_row(simplex *s, size_t position, double sign) {
    nums_zero(s->rho, s->m);
    num_set_d(&s->rho[position], sign);
    basis_solve_transposed(&s->b, s->rho, &s->divisor);
    multiply_out(s, s->alpha, s->rho);
}

static void compute_column(simplex *s, size_t j) {
    nums_zero(s->column, s->m);
    if (j >= s->n)
        num_set_d(&s->column[j - s->n], 1);
    else
        for (size_t k = s->columns.start[j]; k < s->columns.start[j + 1]; k++)
            num_set(&s->column[s->columns.index[k]], &s->columns.value[k]);
    basis_solve(&s->b, s->column, &s->divisor);
}

/* ---- Choosing pivots ---- */

static inline bool is_infeasible(simplex *s, size_t position) {
    return below(s, &s->x[position], &s->tolerance) ||
           (num_less(&s->tolerance, &s->x[position]) && s->fixed[s->head[position]]);
}

/* Grows with the size of a value, or a reduced cost, of variable j. */
static inline double merit(const simplex *s, const num *value, size_t j, bool is_value) {
#if NUM_NATIVE
    return *value * *value / (is_value ? s->weight[j] : 1);
#else
    const int64_t shift = NUM_EXACT && j >= s->n ? s->p->row[j - s->n].shift : 0;
    return (double)(num_log2(value) + (is_value ? -shift : shift));
#endif
}

static size_t choose_infeasible(simplex *s) {
    size_t best = NOWHERE;
    double most = 0;
    for (size_t r = 0; r < s->m; r++) {
        if (!is_infeasible(s, r))
            continue;
        if (s->pivots == 0 && s->head[r] == s->p->blocked)
            return r;
        const double own =
            follows_bland(s) ? -(double)s->head[r] : merit(s, &s->x[r], s->head[r], true);
        if (best == NOWHERE || own > most) {
            best = r;
            most = own;
        }
    }
    return best;
}

static size_t choose_improving(simplex *s) {
    size_t best = NOWHERE;
    double most = 0;
    for (size_t j = 0; j < s->n + s->m; j++) {
        if (!would_improve(s, j))
            continue;
        const double own = follows_bland(s) ? -(double)j : merit(s, &s->reduced_cost[j], j, false);
        if (best == NOWHERE || own > most) {
            best = j;
            most = own;
        }
    }
    return best;
}

/* Among pivots that the ratio test allows, the largest is the most stable. */
static inline double pivot_merit(const simplex *s, const num *size, size_t j, bool is_value) {
    if (follows_bland(s))
        return -(double)j;
    return NUM_NATIVE ? num_get_d(size) : merit(s, size, j, is_value);
}

/* Harris's ratio test over the eligible entries: of those whose room / |rate| is within tolerance
 * of the least, the one with the largest rate, or under Bland's rule the first variable. */
static size_t ratio_test(simplex *s, size_t count, const num *room, const num *rate,
                         const uint32_t *variable) {
    for (size_t k = 0; k < count; k++) {
        const size_t i = s->eligible[k];
        num_abs(&s->step, &rate[i]);
        num_add(&s->trial, &room[i], &s->tolerance);
        num_div(&s->trial, &s->trial, &s->step);
        if (k == 0 || num_less(&s->trial, &s->bound))
            num_set(&s->bound, &s->trial);
    }
    size_t best = NOWHERE;
    double most = 0;
    for (size_t k = 0; k < count; k++) {
        const size_t i = s->eligible[k];
        num_abs(&s->step, &rate[i]);
        num_div(&s->trial, &room[i], &s->step);
        if (num_less(&s->bound, &s->trial))
            continue;
        const size_t j = variable ? variable[i] : i;
        const double own = pivot_merit(s, &s->step, j, variable != NULL);
        if (best == NOWHERE || own > most) {
            best = i;
            most = own;
        }
    }
    if (best != NOWHERE)
        s->stalled = num_less(&s->tolerance, &room[best]) ? 0 : s->stalled + 1;
    return best;
}

static size_t choose_entering(simplex *s) {
    size_t count = 0;
    num_neg(&s->bound, &s->least_pivot);
    for (uint32_t j = 0; j < s->n + s->m; j++) {
        s->eligible[count] = j;
        count += num_less(&s->alpha[j], &s->bound) & !s->fixed[j];
    }
    return ratio_test(s, count, s->reduced_cost, s->alpha, NULL);
}

static size_t choose_leaving(simplex *s) {
    size_t count = 0;
    for (uint32_t r = 0; r < s->m; r++)
        if (num_less(&s->least_pivot, &s->column[r]) ||
            (below(s, &s->column[r], &s->least_pivot) && s->fixed[s->head[r]]))
            s->eligible[count++] = r;
    return ratio_test(s, count, s->x, s->column, s->head);
}

/* ---- Pivoting ---- */

#if NUM_NATIVE
/* The update subtracts, and rounding could leave a weight at 0 or below. This only guides. */
static const double LEAST_WEIGHT = 1e-4;

/* Forrest and Goldfarb's update of the squared norms of the rows of the inverse. */
static void update_weights(simplex *s, size_t position, size_t entering, double sign) {
    const double norm = s->b.kernel->dot(s->rho, s->rho, s->m);
    memcpy(s->tau, s->rho, s->m * sizeof *s->tau);
    basis_solve(&s->b, s->tau, &s->divisor);
    const double inverse = 1 / s->column[position];
    for (size_t r = 0; r < s->m; r++) {
        const double ratio = s->column[r] * inverse;
        const double weight = s->weight[s->head[r]] + ratio * (ratio * norm - 2 * sign * s->tau[r]);
        s->weight[s->head[r]] = GREATER(weight, LEAST_WEIGHT);
    }
    s->weight[entering] = fmax(norm * inverse * inverse, LEAST_WEIGHT);
}
#endif

#if !NUM_EXACT
/* Carries the values and reduced costs across a pivot, whose row and column have been computed.
 * False if those disagree about the pivot, or if it is time to compute everything afresh. */
static bool update(simplex *s, size_t position, size_t entering, double sign) {
    num_set_d(&s->trial, sign);
    num_mul(&s->trial, &s->trial, &s->alpha[entering]);
    num_sub(&s->trial, &s->trial, &s->column[position]);
    if (!num_is_zero(&s->trial) &&
        num_log2(&s->trial) >
            num_log2(&s->alpha[entering]) - (int64_t)s->setting / AGREEMENT_ONE_BIT_IN)
        return false;
#if NUM_NATIVE
    update_weights(s, position, entering, sign);
#endif
    num_div(&s->step, &s->reduced_cost[entering], &s->alpha[entering]);
    basis_subtract(&s->b, s->reduced_cost, &s->step, s->alpha, s->n + s->m);
    num_zero(&s->reduced_cost[entering]);
    num_set_d(&s->trial, -sign);
    num_mul(&s->reduced_cost[s->head[position]], &s->step, &s->trial);
    num_div(&s->step, &s->x[position], &s->column[position]);
    basis_subtract(&s->b, s->x, &s->step, s->column, s->m);
    num_set(&s->x[position], &s->step);
    return basis_update(&s->b, position, s->column);
}
#endif

static void refresh(simplex *s, bool dual) {
    compute_values(s);
    compute_reduced_costs(s);
    if (dual)
        make_dual_feasible(s);
}

/* False after a fault in the exact solves. */
static bool is_sound(const simplex *s) {
#if NUM_EXACT
    return !lift_has_failed(s->b);
#else
    (void)s;
    return true;
#endif
}

/* False if the work must stop instead. */
static bool pivot(simplex *s, size_t position, size_t entering, double sign, bool dual) {
    if (!is_sound(s) || !s->basic[s->head[position]] || s->basic[entering] || s->fixed[entering])
        return false; /* only a fault leads here */
    if (s->pivots == s->budget || (s->pivots % PIVOTS_PER_TICK == 0 && !task_tick(s->t, -1)))
        return false;
    s->pivots++;
    s->weight[entering] = 1;
#if NUM_EXACT
    (void)sign;
    const bool updated = false;
#else
    if (dual)
        compute_column(s, entering);
    else
        compute_row(s, position, sign);
    const bool updated = update(s, position, entering, sign);
#endif
    s->basic[s->head[position]] = false;
    s->basic[entering] = true;
    s->head[position] = (uint32_t)entering;
    s->fresh = false;
    if (!updated)
        refresh(s, dual);
    return true;
}

static lp_status dual_simplex(simplex *s) {
    set_objective(s, true);
    compute_reduced_costs(s);
    make_dual_feasible(s);
    s->stalled = 0;
    for (;;) {
        const size_t position = choose_infeasible(s);
        if (position == NOWHERE)
            return LP_OPTIMAL;
        const double sign = num_sign(&s->x[position]) < 0 ? 1 : -1;
        compute_row(s, position, sign);
        const size_t entering = choose_entering(s);
        if (entering == NOWHERE && s->fresh) {
            s->p->blocked = s->head[position];
            return LP_INFEASIBLE;
        }
        if (entering == NOWHERE) {
            refresh(s, true);
            continue;
        }
        if (num_sign(&s->reduced_cost[entering]) < 0) { /* within tolerance; never step backwards */
            if (NUM_EXACT)
                return LP_STOPPED;
            num_add(&s->objective[entering], &s->objective[entering], &s->reduced_cost[entering]);
            num_zero(&s->reduced_cost[entering]);
        }
        if (!pivot(s, position, entering, sign, true))
            return LP_STOPPED;
    }
}

static lp_status primal_simplex(simplex *s) {
    set_objective(s, false);
    compute_reduced_costs(s);
    s->stalled = 0;
    for (;;) {
        const size_t entering = choose_improving(s);
        if (entering == NOWHERE)
            return LP_OPTIMAL;
        compute_column(s, entering);
        const size_t position = choose_leaving(s);
        if (position == NOWHERE)
            return LP_UNBOUNDED;
        if (num_sign(&s->x[position]) != num_sign(&s->column[position]))
            num_zero(&s->x[position]); /* likewise */
        if (!pivot(s, position, entering, 1, false))
            return LP_STOPPED;
    }
}

static bool values_are_finite(const simplex *s) {
    for (size_t r = 0; r < s->m; r++)
        if (!num_is_finite(&s->x[r]))
            return false;
    return true;
}

static lp_status optimise(simplex *s) {
    compute_values(s);
    for (size_t round = 0; round < MOST_ROUNDS && values_are_finite(s); round++) {
        lp_status status = choose_infeasible(s) == NOWHERE ? LP_OPTIMAL : dual_simplex(s);
        if (status == LP_OPTIMAL)
            status = primal_simplex(s);
        if (status != LP_OPTIMAL || (choose_infeasible(s) == NOWHERE && values_are_finite(s)))
            return is_sound(s) ? status : LP_STOPPED;
    }
    return LP_STOPPED;
}

static void publish_rough(const simplex *s, lp_status status) {
    lp *p = s->p;
    for (size_t j = 0; j < s->n; j++)
        p->rough[j] = (twofold){0, 0};
    for (size_t r = 0; r < s->m && status == LP_OPTIMAL; r++)
        if (s->head[r] < s->n && num_sign(&s->x[r]) > 0) {
#if NUM_EXACT
            p->rough[s->head[r]].high =
                number_rough_ratio(mpq_numref(&s->x[r]), mpq_numref(&s->x_divisor));
#else
            p->rough[s->head[r]].high = num_get_d(&s->x[r]);
#endif
        }
}

#if !NUM_NATIVE
static void publish_values(const simplex *s) {
    lp *p = s->p;
    for (size_t j = 0; j < s->n; j++)
        mpq_set_ui(p->x[j], 0, 1);
    for (size_t r = 0; r < s->m; r++)
        if (s->head[r] < s->n && num_less(&s->tolerance, &s->x[r]))
            num_get_q(p->x[s->head[r]], &s->x[r]);
#if NUM_EXACT
    modular_reduce(p->x, s->n, mpq_numref(&s->x_divisor));
#endif
}

/* The duals, or else the row of the inverse that shows infeasibility. MPFR proves nothing, and
 * leaves them at 0. */
static void publish_proof(const simplex *s, lp_status status) {
    lp *p = s->p;
    mem_free_rationals(p->y, p->y_count);
    p->y_count = s->m;
    p->y = mem_rationals(p->y_count);
    mpq_set_ui(p->cost_divisor, 1, 1);
#if NUM_EXACT
    for (size_t j = 0; j < s->n; j++)
        num_get_q(p->reduced_cost[j], &s->reduced_cost[j]);
    for (size_t r = 0; r < s->m; r++)
        num_get_q(p->y[r], status == LP_OPTIMAL ? &s->y[r] : &s->rho[r]);
    if (status == LP_OPTIMAL) {
        num_get_q(p->cost_divisor, &s->y_divisor);
        modular_reduce(p->y, s->m, mpq_numref(&s->y_divisor));
    }
#else
    (void)status;
#endif
}
#endif

static lp_status simplex_run(task *t, lp *p, num_setting setting, size_t budget, size_t *pivots) {
    simplex s = {
        .t = t, .p = p, .setting = setting, .m = p->rows, .n = p->columns, .budget = budget};
    simplex_init(&s);
    const lp_status status = optimise(&s);
    publish_rough(&s, status);
#if !NUM_NATIVE
    publish_values(&s);
    publish_proof(&s, status);
#endif
    *pivots += s.pivots;
    simplex_clear(&s);
    return status;
}
