/* The claims that follow directly from a game, in exact arithmetic and with no linear program. */
#ifndef RTMX_ANALYSIS_FACTS_H
#define RTMX_ANALYSIS_FACTS_H

#include "model/result.h"
#include "number/subtotal.h"

/* The paper's conditions, with each player's target action read as its C. */
typedef enum {
    WELFARE_RISES,     /* (i) */
    ALWAYS_TEMPTED,    /* (ii), for a strict dilemma */
    SOMETIMES_TEMPTED, /* (ii), for a partial one */
    ALL_GAIN,          /* (iii) */
    ALL_CONDITIONS
} condition;

typedef struct {
    bool holds[ALL_CONDITIONS];
    deviation
        witness[ALL_CONDITIONS]; /* where one fails; for the last two, only its player counts */
} conditions;

/* Deviations within a bound of 0 under the matrix that has `own` on its diagonal and `others`
 * elsewhere, as game_some_violations finds them. */
bool uniform_violations(task *t, deviations *found, const goal *aim, int32_t own, int32_t others,
                        bool or_equal, size_t enough);

/* The rest are for games of two actions. */

/* The profile in which nobody keeps to the target, for mem_free. */
uint32_t *conditions_opposite(const problem *q);

/* Tests every condition, and finds witnesses. */
bool conditions_test(task *t, conditions *c, const problem *q);

/* A few deviations that often settle a question without a pass over all. There may be none. */
deviations conditions_samples(const problem *q);

/* Tests only what the kind of dilemma depends on. `exchange_holds` says that exchange at some level
 * above 1/n and below 1 makes the target dominant. */
bool conditions_decide(task *t, conditions *c, const problem *q, const deviations *samples,
                       bool exchange_holds);

rtmx_dilemma conditions_dilemma(const conditions *c);
void conditions_clear(conditions *c);

/* s*, and the deviations that force it, which the checker has accepted. */
bool facts_find_exchange(task *t, optional *s, deviations *forcing, const problem *q);

/* Under exchange at s, a deviation costs at_zero + s * slope. */
void facts_exchange_cost(mpq_t at_zero, mpq_t slope, const problem *q, const deviation *d);

/* The kind of dilemma, the target's standing and the selfishness level, once s* is among the facts.
 */
bool facts_of_game(task *t, facts *f, const problem *q);

/* What each player ends up with, and unless the result is only bounded, g* and kappa. */
bool facts_of_matrix(task *t, facts *f, const rtmx_result *result);

/* The status quo, if there is one. Fees are refused unless the target gains something over it. */
bool facts_of_status_quo(task *t, facts *f, const problem *q);

/* After that and facts_of_matrix: the fees, who is worse off, and whether the status quo survives.
 */
bool facts_of_signing(task *t, facts *f, const rtmx_result *result);

/* The total reward at the target, less that at the status quo. */
void facts_total_gain(mpq_t gain, const facts *f, const problem *q);

/* What a player ends with, after every payment, less its reward at the status quo. */
void facts_gain(subtotal *gain, const facts *f, const compact_vector *status_quo, uint32_t player);

/* Only the rewards or the values at the target, for a matrix that was not solved for. */
bool facts_of_outcome(task *t, facts *f, const problem *q, const matrix *shares);

/* True if g* = beta / (beta - kappa * alpha) for this problem. Sets the two stakes if so. */
bool facts_kappa_applies(mpq_t alpha, mpq_t beta, const problem *q);

void facts_total_reward(mpq_t total, const rtmx_game *game, const uint32_t *profile);

/* Raises the least of reward / weight, then the next with it, until the fund is spent. Returns each
 * player's payment. */
mpq_t *lawyer_pay_out(const mpq_t fund, mpq_t *rewards, mpq_t *weights, size_t n);

/* Every claim of a result. One that is false or unproved is RTMX_REJECTED. */
bool verify_result(task *t, const rtmx_result *result);

#endif
