/* That a margin is the best. Weights on deviations that sum to 1 make A . T an average of costs, so
 * under any matrix T some deviation costs at most the sum of the greatest entries of A's rows. A
 * matrix that meets that very margin shows that it can be had.
 *
 * In the terms of rtmx(7): if every mu is 0 and the y sum to 1, the sum of A[j][i] T[j][i] is an
 * average of costs, so no margin above the sum of the rows' maxima can be met. Where no T is
 * feasible, the certificate also has such weights, and a T that meets that very sum. They come
 * from a second program, in which the margin takes the place of z. For a network that is one
 * more transportation problem, with equal needs. */
#include "check/check.h"
#include "number/number.h"

static bool check_total(verdict *v, const proof *p) {
    mpq_t sum;
    mpq_init(sum);
    for (size_t k = 0; k < p->count; k++)
        number_gather(sum, p->items[k].weight);
    mpq_canonicalize(sum);
    const bool is_one = mpq_cmp_ui(sum, 1, 1) == 0;
    mpq_clear(sum);
    return is_one || verdict_reject(v, "the certificate's weights do not sum to 1");
}

static bool check_ceiling(task *t, verdict *v, const rtmx_result *closest) {
    const problem *q = &closest->question;
    const orbits o = closest->folded ? q->aim.symmetry : orbits_of(ORBITS_NONE, q->game->players);
    mpq_t bound, diagonal, zero;
    mpq_inits(bound, diagonal, zero, NULL);
    maxima_sum(t, bound, diagonal,
               &(combined){q, &closest->proofs[PROOF_LEVEL], &(runs){0}, o, zero});
    const bool reached = mpq_equal(bound, q->margin);
    mpq_clears(bound, diagonal, zero, NULL);
    return task_ok(t) && (reached || verdict_reject(v, "the certificate gives another bound"));
}

static bool check_both_sides(task *t, verdict *v, const rtmx_result *closest) {
    const problem *q = &closest->question;
    const proof *p = &closest->proofs[PROOF_LEVEL];
    if (!closest->shares)
        return verdict_reject(v, "the certificate has no transfers");
    return check_matrix(t, v, q, closest->shares) && check_weights(v, q, p) && check_total(v, p) &&
           check_ceiling(t, v, closest) && check_audit(t, closest, &closest->forcing);
}

bool check_best_margin(task *t, verdict *v, const rtmx_result *result) {
    if (!result->closest)
        return true;
    if (result->status != RTMX_INFEASIBLE)
        return verdict_reject(v, "there is a best margin, but the result is not infeasible");
    const task_phase before = task_enter(t, PHASE_CHECK);
    verdict own = {0};
    const bool accepted = check_both_sides(t, &own, result->closest);
    if (own.reason)
        verdict_reject(v, "the best margin is not proved: %s", own.reason);
    deviations_take(&v->witnesses, &own.witnesses);
    verdict_clear(&own);
    task_enter(t, before);
    return accepted;
}
