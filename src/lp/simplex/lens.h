/* A program that is exactly equivalent to another, and in which the other's near ties are wide.
 *
 * Suppose that some variables are known to stay within about e of 0. They are *small*, and the lens
 * measures them in units of e. A tight row with a small slack is an *anchor*. On the other columns,
 * a row may be a combination of anchors but for about e, and then it is *flat*: a basis that holds
 * it with those anchors is singular to doubles. The lens subtracts the combination exactly, and
 * divides what is left by e. It does the same to the objective, which is the dual step of iterative
 * refinement (Gleixner, Steffy and Wolter).
 *
 * The inner program has the same rows in the same order, and one more column for each anchor, which
 * stands for its slack. So each basis of one program is a basis of the other.
 *
 * Rounding turns a game's ties into gaps of 1e-16, and doubles settle those by iterative
 * refinement, after Gleixner, Steffy and Wolter. The residuals of a basis are computed in twice
 * the precision, the values are corrected and scaled up, and the dual simplex goes on. That is
 * not enough where the optimum rests on rows that are parallel but for rounding, since its basis
 * is singular to doubles. So the program is rewritten exactly. Variables that must stay near 0
 * are measured in a tiny unit; from the objective, and from each row that is nearly a
 * combination of their tight rows, that combination is subtracted; and what is left is scaled
 * up. The new program has the same bases, and doubles solve it. This is repeated up to eight
 * times, for near ties among the near ties. Where doubles stall, as they can on payoffs of
 * single precision, the rewriting starts from a basis found with wide tolerances. Gaps below
 * about 1e-26 that come with no wider ones are left to MPFR. */
#ifndef RTMX_LP_SIMPLEX_LENS_H
#define RTMX_LP_SIMPLEX_LENS_H

#include "lp/simplex/program.h"

/* A quantity this many bits below those that it came from is a near tie. It only guides. */
enum { NEAR_TIE_BITS = 16 };

/* Why variables are small. */
typedef enum {
    FOCUS_NONE,
    FOCUS_COSTLY,   /* their reduced costs are large, and the objective is nearly at its best */
    FOCUS_DOUBTFUL, /* likewise, and it may be at its best already */
    FOCUS_BLOCKED   /* a row that is nearly tight bounds their sum */
} focus_kind;

typedef struct {
    focus_kind kind;
    bool *small; /* for each variable */
} focus;

/* Gives the program a lens, unless that would take too much memory. */
void lens_attach(lp *p, const focus *f);
void lens_detach(lp *p);

/* Passes new rows to the inner program. False if there is no lens, or if they move the optimum out
 * of its view, in which case it is detached. */
bool lens_keep_up(lp *p);

/* Passes the basis to the inner program, and returns that. */
lp *lens_enter(const lp *p);

/* Brings back the inner program's basis and rough solution. */
void lens_leave(lp *p);

/* True if this lens or a deeper one needs the row. */
bool lens_holds(const lp *p, size_t row);

/* For lp_drop_rows, before it removes them. */
void lens_drop_rows(lp *p, const bool *drop);

/* ---- refine_template.h ---- */

/* The simplex in doubles, on until the basis is feasible in twice their precision. If a near tie
 * is left that it cannot settle, it says where to look. */
lp_status simplex_refined(task *t, lp *p, size_t budget, size_t *pivots, focus *f);

/* The simplex in doubles, blind to near ties, for a program on which they have made it lose its
 * way. It says where to look. */
lp_status simplex_blurred(task *t, lp *p, size_t budget, size_t *pivots, focus *f);

#endif
