/* That no matrix is better. Weights on the players and on some deviations combine the constraints
 * into one matrix A, and no feasible T can make A . T greater than the sum of its rows' greatest
 * entries.
 *
 * A choice among optima is proved by the same bound, with the weights mu of rtmx(7). To bound K *
 * (sum of the diagonal) - P * (sum of all entries), put mu = K and subtract P from every entry of
 * A. Row j then gives at most g* A[j][j] + (1 - g*) max A[j][i]. Excess has K = 0 and P = 1; keep
 * has K = 1 and P the certificate's total_weight. */
#include "base/memory.h"
#include "check/check.h"
#include "number/number.h"
#include "number/subtotal.h"

bool check_weights(verdict *v, const problem *q, const proof *p) {
    for (size_t k = 0; k < p->count; k++) {
        if (!game_has_deviation(&q->aim, &p->items[k].d))
            return verdict_reject(v, "deviation %zu of the certificate is not one of this problem",
                                  k + 1);
        if (mpq_sgn(p->items[k].weight) < 0)
            return verdict_reject(v, "deviation %zu of the certificate has a negative weight",
                                  k + 1);
    }
    return mpq_sgn(p->spend_weight) >= 0 ||
           verdict_reject(v, "the certificate's weight on the total is negative");
}

/* The most that (A + shift) . T - margin * (the weights) can be, over matrices T whose diagonal is
 * at least `floor`. */
static void find_bound(task *t, mpq_t bound, const rtmx_result *r, const proof *p,
                       const runs *diagonal, const mpq_t floor, const mpq_t shift) {
    /* A bound must hold for the most that each deviation can cost. */
    problem generous = r->question;
    generous.aim.lean = -generous.aim.lean;
    const problem *q = &generous;
    const orbits o = r->folded ? q->aim.symmetry : orbits_of(ORBITS_NONE, q->game->players);
    mpq_t lost, paid;
    mpq_inits(lost, paid, NULL);
    maxima_sum(t, bound, lost, &(combined){q, p, diagonal, o, shift});
    mpq_sub(lost, bound, lost);
    mpq_mul(lost, lost, floor);
    mpq_sub(bound, bound, lost);
    subtotal margins = {0};
    for (size_t k = 0; k < p->count; k++)
        subtotal_addmul(&margins, operand_of(q->margin), operand_of(p->items[k].weight));
    subtotal_get(paid, &margins);
    mpq_sub(bound, bound, paid);
    subtotal_clear(&margins);
    mpq_clears(lost, paid, NULL);
}

void check_level_bound(task *t, mpq_t bound, const rtmx_result *r) {
    mpq_t zero;
    mpq_init(zero);
    find_bound(t, bound, r, &r->proofs[PROOF_LEVEL], &r->players, zero, zero);
    mpq_clear(zero);
}

/* The matrix reaches `level`, and the certificate shows that none passes `bound`. */
static bool check_ends(verdict *v, const rtmx_result *r, const mpq_t level, const mpq_t bound) {
    const optional *low = &r->bounds[BOUND_LOW];
    const optional *high = &r->bounds[BOUND_HIGH];
    const optional *within = &r->question.within;
    const bool exact = r->status == RTMX_OPTIMAL;
    if (exact && !mpq_equal(bound, level))
        return verdict_reject(v,
                              "the certificate's bound is not the least share that a player keeps");
    if (exact && !low->exists && !high->exists)
        return true;
    if (!low->exists || !high->exists || !within->exists)
        return verdict_reject(v, "bounds on g* need both ends, and the tolerance that was asked");
    if (r->question.aim.lean ? mpq_cmp(low->value, level) > 0 : !mpq_equal(low->value, level))
        return verdict_reject(v, "the lower bound is not the least share that a player keeps");
    if (exact ? !mpq_equal(high->value, bound) : mpq_cmp(high->value, bound) < 0)
        return verdict_reject(v, "the certificate does not prove the upper bound");
    mpq_t gap;
    mpq_init(gap);
    mpq_sub(gap, high->value, low->value);
    const bool close = mpq_cmp(gap, within->value) <= 0;
    mpq_clear(gap);
    return close || verdict_reject(v, "the bounds on g* are further apart than the tolerance");
}

static bool check_level(task *t, verdict *v, const rtmx_result *r) {
    for (size_t k = 0; k < r->players.count; k++)
        if (mpq_sgn(r->players.items[k].value) < 0)
            return verdict_reject(v, "the certificate gives a player a negative weight");
    mpq_t sum, bound, level;
    mpq_inits(sum, bound, level, NULL);
    runs_sum(sum, &r->players);
    check_level_bound(t, bound, r);
    if (r->shares)
        matrix_least_kept(level, r->shares);
    if (mpq_cmp_ui(sum, r->shares != NULL, 1) != 0)
        verdict_reject(v, "the certificate's weights on the players do not sum to %d",
                       r->shares != NULL);
    else if (r->shares)
        check_ends(v, r, level, bound);
    else if (r->bounds[BOUND_LOW].exists || r->bounds[BOUND_HIGH].exists)
        verdict_reject(v, "there are bounds on g*, but no matrix");
    else if (mpq_sgn(bound) >= 0)
        verdict_reject(v, "the certificate does not show that the deviations conflict");
    mpq_clears(sum, bound, level, NULL);
    return !v->reason;
}

/* Both choices maximise (0 or 1) * kept - price * spent among the matrices that reach g*. */
static bool check_choice(task *t, verdict *v, const rtmx_result *r, proof_kind kind) {
    const problem *q = &r->question;
    const proof *p = &r->proofs[kind];
    mpq_t floor, spent, reached, shift, bound;
    mpq_inits(floor, spent, reached, shift, bound, NULL);
    matrix_least_kept(floor, r->shares);
    matrix_totals(spent, reached, r->shares);
    runs diagonal = {0};
    mpq_set_ui(shift, 1, 1);
    if (kind == PROOF_KEEP) {
        runs_add(&diagonal, 0, q->game->players, shift);
        mpq_set(shift, p->spend_weight);
    } else {
        mpq_set_ui(reached, 0, 1);
    }
    mpq_neg(shift, shift);
    number_addmul(reached, shift, spent, spent);
    find_bound(t, bound, r, p, &diagonal, floor, shift);
    if (!mpq_equal(bound, reached))
        verdict_reject(v, "the certificate does not show that the %s",
                       kind == PROOF_KEEP ? "diagonal is greatest" : "excess is greatest");
    runs_clear(&diagonal);
    mpq_clears(floor, spent, reached, shift, bound, NULL);
    return !v->reason;
}

static bool check_proof(task *t, verdict *v, const rtmx_result *result, proof_kind kind) {
    if (!result_needs(result, kind))
        return true;
    if (!runs_are_orderly(&result->players, result->question.game->players))
        return verdict_reject(v, "the certificate's weights on the players are out of order");
    return check_weights(v, &result->question, &result->proofs[kind]) &&
           (kind == PROOF_LEVEL ? check_level(t, v, result) : check_choice(t, v, result, kind)) &&
           task_ok(t);
}

bool check_certificate(task *t, verdict *v, const rtmx_result *result) {
    const bool may_be_bounded = result->shares && result->question.pick == PICK_VERTEX;
    const bool may_be_optimal = !result->question.aim.lean;
    if (!(result->shares ? may_be_optimal && result->status == RTMX_OPTIMAL
                         : result->status == RTMX_INFEASIBLE) &&
        !(result->status == RTMX_BOUNDED && may_be_bounded))
        return verdict_reject(v, "the status does not agree with the transfers");
    const task_phase before = task_enter(t, PHASE_CHECK);
    bool accepted = !result->shares || check_matrix(t, v, &result->question, result->shares);
    for (proof_kind kind = PROOF_LEVEL; kind < ALL_PROOFS && accepted; kind++)
        accepted = check_proof(t, v, result, kind);
    task_enter(t, before);
    return accepted;
}
