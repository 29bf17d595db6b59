/* The range of a level, where payoffs are means of samples.
 *
 * A box guards every payoff at once, but a level rests on a few differences of means. For a
 * quantity x of each episode and an upper tail p, let H be the sum, over a deviation's two
 * profiles, of t(p)^2 times the squared standard error of x, where t is Student's quantile for that
 * profile. The error in the difference passes the root of H with a probability of at most p,
 * whatever the two variances are (Banerjee, 1961). Each end of a range spends half of 1 -
 * confidence.
 *
 * Write that sum as H(x, p), with t rounded up to six digits. Let a be 1 - confidence, and let K
 * count the deviations, or in a pooled game those that differ.
 *
 * For s*, x is the deviator's reward after exchange, so covariances count. Let c be its mean
 * cost less the margin. A level passes if c >= root H(x, a/4) for every deviation. If 1/n or 0
 * passes, the low end is the greatest that does, among 1/n and the millionths. For that to be
 * unsafe, one fixed deviation must pass at one fixed level, for one of those two. The high end
 * is the least millionth above which each step has a deviation with c < -root H(x, a/2K) at both
 * its ends. In a pooled game this is also the range of g*.
 *
 * Any other g* takes two programs with the usual certificates, in which entry j of each vector
 * moves by root H(r_j, p), rounded up to six digits. It moves up for the high end, with p =
 * a/2K, since the true optimal matrix faces K tests. It moves down for the low end, with p =
 * a/2n^2, since the true certificate meets the data only in the n^2 entries of A. That program's
 * matrix is not promised to be safe. */
#ifndef RTMX_ANALYSIS_RANGE_H
#define RTMX_ANALYSIS_RANGE_H

#include "analysis/comparisons.h"

/* ---- range.c ---- */

/* For a result that has the ends of a box: chooses the methods, and adds any programs, with no
 * claims yet. */
void range_pose(rtmx_result *result);

/* The range itself, once the ends and the programs have their levels. */
bool range_find(task *t, optional level[RANGED_LEVELS][ALL_ENDS], const rtmx_result *result);

/* ---- exchange_range.c ---- */

/* The ends of s*. They are multiples of a millionth, or 1/n. */
bool exchange_range(task *t, optional ends[ALL_ENDS], const problem *q);

/* The quantiles with which one end is found. The goal is borrowed. */
void exchange_sampled(sampled_game *s, const goal *aim, rtmx_end end);

/* A deviation's mean cost under exchange, and the two profiles' parts of its H, in doubles. */
typedef struct {
    double cost, parts[BOTH_PROFILES];
    double cost_size, part_size; /* the sums of the sizes of their terms */
} rough_cost;

rough_cost exchange_rough_cost(const sampled_game *s, const comparison *c, double keep);

/* ---- moved.c ---- */

/* A game only as far as deviations go: each entry of a vector is moved down for the worst end, or
 * up for the best, by the root of its H. The goal's game and target are borrowed. In a pooled game,
 * every matrix must treat all players alike. */
rtmx_game *moved_game(const goal *aim, rtmx_end end);

const sampled_game *moved_sampled(const rtmx_game *game);

/* ---- range_plan.c ---- */

/* Is shown a profile, and by what its episodes would have to be multiplied. */
typedef void (*plan_visitor)(void *context, const uint32_t *profile, double factor);

/* Estimates which profiles the range of g* rests on, and what would halve it if the means and the
 * variances stayed as they are. A profile may be shown several times, and the greatest factor then
 * counts. The range is not that of the box. */
void range_plan(const rtmx_result *result, plan_visitor visit, void *context);

#endif
