/* The checker. It works from a game's rules alone, and trusts nothing that the solver did.
 * rtmx(7) derives what it relies on, under "The certificate".
 *
 * Each check adds to a verdict, and returns true if that still accepts. It fails the task only if
 * it is cancelled, lacks memory, or finds a fault in the rules themselves.
 *
 * The checker's sums are exact, but not in lowest terms. They are pairs of machine words, with
 * every operation tested for overflow, and move to GMP at the first that does not fit. Without a
 * symmetry the checker does not hold A: it works out one column at a time, and keeps the
 * greatest entry of each row. */
#ifndef RTMX_CHECK_CHECK_H
#define RTMX_CHECK_CHECK_H

#include "model/result.h"

/* Starts as {0}, which accepts. */
typedef struct {
    char *reason;         /* the first claim that is false or unproved */
    deviations witnesses; /* where that is a matrix, deviations that it leaves worth making */
} verdict;

/* ---- verdict.c ---- */

/* Keeps only the first reason. Returns false. */
__attribute__((format(printf, 2, 3))) bool verdict_reject(verdict *v, const char *format, ...);
void verdict_clear(verdict *v);

/* ---- feasibility.c ---- */

/* That the shares are not negative, sum as they should, and leave no deviation worth making. */
bool check_matrix(task *t, verdict *v, const problem *q, const matrix *shares);

/* Only the last of those. It finds witnesses as game_some_violations does, and `what` is the start
 * of its reason: "the transfers leave". */
bool check_deviations(task *t, verdict *v, const problem *q, const matrix *shares, size_t enough,
                      const char *what);

/* ---- maxima.c ---- */

/* The matrix A of a certificate, with `shift` added to every entry. */
typedef struct {
    const problem *q;
    const proof *p;
    const runs *players; /* their weights */
    orbits symmetry;     /* over which it is averaged */
    mpq_srcptr shift;
} combined;

/* The sums over all n rows of the greatest entry, and of the entry on the diagonal. The greatest is
 * at least 0 where rows may fall short of 1. They mean nothing if the task is cancelled. */
void maxima_sum(task *t, mpq_t greatest, mpq_t diagonal, const combined *a);

/* ---- bound.c ---- */

/* That a proof's deviations are the problem's, and that no weight is negative. */
bool check_weights(verdict *v, const problem *q, const proof *p);

/* What the result's certificate proves that no matrix can pass, if its weights are in order. */
void check_level_bound(task *t, mpq_t bound, const rtmx_result *result);

/* That the result's matrix is feasible and that none is better; or with none, that none exists. */
bool check_certificate(task *t, verdict *v, const rtmx_result *result);

/* ---- margin.c ---- */

/* That some matrix meets the result's best margin and none a greater one, if it claims any. This
 * includes the audit. */
bool check_best_margin(task *t, verdict *v, const rtmx_result *result);

/* ---- exchange.c ---- */

/* That s* is the greatest level at which exchange is feasible, or that there is none. The
 * deviations are those that force it. `enough` limits the witnesses, as above. */
bool check_exchange(task *t, verdict *v, const problem *q, const optional *s_star,
                    const deviations *forcing, size_t enough);

/* The greatest level that some deviations allow, at the most that each can cost. */
void check_exchange_bound(optional *high, const problem *q, const deviations *forcing);

/* In place of check_exchange, for a result whose aim leans: that s* is between its bounds. */
bool check_exchange_bounds(task *t, verdict *v, const rtmx_result *result);

/* ---- audit.c ---- */

/* On a small game, repeats what the checks above asked of the rules, for a result that they have
 * accepted. It takes every deviation in turn, with its vector straight from the payoffs. On a
 * larger game it tries a few. */
bool check_audit(task *t, const rtmx_result *result, const deviations *forcing);

#endif
