/* Linear programs in exact rationals: maximise c x over x >= 0, subject to rows. Rows may come and
 * go between solves, and each solve starts from the last basis. */
#ifndef RTMX_LP_LP_H
#define RTMX_LP_LP_H

#include "base/task.h"
#include "number/twofold.h"

typedef enum { LP_AT_MOST, LP_AT_LEAST, LP_EQUAL } lp_sense;

typedef enum {
    LP_OPTIMAL,
    LP_INFEASIBLE,
    LP_UNBOUNDED,
    LP_STOPPED /* out of pivots or precision, or the task has failed */
} lp_status;

typedef struct {
    uint32_t column;
    mpq_srcptr value;
} lp_term;

/* How the answers were reached. */
typedef struct {
    size_t double_pivots, mpfr_pivots, exact_pivots;
    uint32_t precision; /* the greatest that MPFR used, or 0 */
} lp_effort;

/* What the caller's user can do about each refusal, in the caller's words. Any may be NULL. */
typedef struct {
    const char *few_bits;    /* ARITH_MPFR needs a higher precision */
    const char *long_answer; /* the exact answer would have too many digits */
} lp_advice;

/* When an answer may be rounded: if a fraction is long, if all of them together are huge, or only
 * if they would be refused. */
typedef enum { LP_ROUND_IF_LONG, LP_ROUND_IF_HUGE, LP_ROUND_PAST_LIMIT } lp_rounding;

/* How to reach them, and the running total. */
typedef struct {
    arith_choice arith;
    uint32_t precision;    /* MPFR's first */
    mpq_srcptr gap;        /* how far from optimal an answer may be to keep it short, or NULL */
    lp_rounding rounds;    /* with a gap */
    uint32_t short_digits; /* with a gap, what still counts as short, if more than is usual */
    lp_effort effort;
    lp_advice advice;
} lp_method;

typedef struct lp lp;

/* The method is borrowed. */
lp *lp_new(size_t columns, lp_method *method);
void lp_free(lp *p);

/* A column's coefficient in the objective, below 2^53 in size. */
void lp_set_objective(lp *p, size_t column, int64_t coefficient);

/* No column appears twice among the terms. */
void lp_add_row(lp *p, const lp_term *terms, size_t count, lp_sense sense, const mpq_t right);

/* A hint: without the rows so far, the others fall into independent blocks. */
void lp_mark_linking(lp *p);

size_t lp_rows(const lp *p);

/* True if neither the last basis nor the way to it rests on the row. */
bool lp_row_is_loose(const lp *p, size_t row);

/* Removes the marked rows, which must be loose. The others keep their order. */
void lp_drop_rows(lp *p, const bool *drop);

/* Starts the next solve from a basis that holds this point, if it is a vertex. */
void lp_start_from(lp *p, mpq_t *point);

/* A quick answer that may be wrong, for lp_rough. */
lp_status lp_guess(task *t, lp *p);
twofold lp_rough(const lp *p, size_t column);

/* A slower guess, which is meant to be feasible and optimal in twice the precision of doubles. */
lp_status lp_guess_finely(task *t, lp *p);

/* The answer. It is exact unless the method is ARITH_MPFR. It stops only if the task fails. */
lp_status lp_solve(task *t, lp *p);
void lp_value(mpq_t value, const lp *p, size_t column);

/* The multiplier of a row in the proof of optimality or of infeasibility. It is at least 0 for
 * LP_AT_MOST, and at most 0 for LP_AT_LEAST. */
void lp_dual(mpq_t dual, const lp *p, size_t row);

/* The reduced cost at an optimum: how much the objective would fall for each unit of a column. */
void lp_reduced_cost(mpq_t cost, const lp *p, size_t column);

/* Records that an optimum which must exist was not found. With ARITH_MPFR that is for want of
 * precision, and otherwise it is a fault. Returns false. */
bool lp_refuse_precision(task *t, const lp_method *method);

#endif
