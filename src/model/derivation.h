/* s* and g* as functions of a family's parameter x, with their proofs.
 *
 * Both levels are the optimum of one program, over the matrices that have a symmetry: the goal's
 * for g*, and that of all the players for s*, which leaves only reward exchange. So both have the
 * same certificate. Intervals are the claims and their proofs. Pieces and breaks are what the
 * checker concludes from those, and are all that a report should state. */
#ifndef RTMX_MODEL_DERIVATION_H
#define RTMX_MODEL_DERIVATION_H

#include "model/family.h"
#include "model/result.h"
#include "poly/ratfun.h"
#include "poly/real.h"

enum {
    LIMIT_DERIVED_DEGREE = 200,      /* of a polynomial in a certificate */
    LIMIT_DERIVED_INTERVALS = 10000, /* for one level, and so also of its pieces */
    LIMIT_DERIVED_ROWS = 1000,       /* players, where they have no symmetry */
    LIMIT_DERIVED_TERMS = 1 << 22    /* entries of all the vectors, times the sample games */
};

typedef enum { DERIVED_S_STAR, DERIVED_G_STAR, ALL_DERIVED } derived_level;

/* An entry of a matrix under derivation_symmetry, as in matrix.h. */
typedef struct {
    uint32_t row, slot;
    poly top;
} poly_share;

/* It stands for all its images under the goal's symmetry. */
typedef struct {
    deviation d;
    poly weight;
} poly_weighted;

/* One claim on the open interval between its ends. If they are equal, it is a claim at that one
 * rational point, which is needed only where the intervals on either side do not settle it. */
typedef struct {
    real_point from, to;
    bool exists; /* the level does; otherwise no matrix resolves the game */

    /* If it exists: the level is top / bottom, and each share is its own top / bottom, in neither
     * case in lowest terms. Shares are by row and then slot, and those left out are 0. */
    poly top, bottom;
    poly_share *shares;
    size_t share_count;

    /* The certificate. Weights matter only up to a common positive factor. A deviation's is on
     * its constraint as check/constraints.h scales it, and so has the sign of the family's
     * denominator. For each row of the symmetry,
     * `players` is the sum of its players' weights, which are 0 if there is no level, and
     * `ceilings` is at least the sum of the greatest entries in their rows of A. */
    poly_weighted *temptations; /* for s*, the forcing deviations */
    size_t temptation_count;
    poly *players, *ceilings;
    uint32_t rows;
} proved_interval;

/* What holds at a point between two pieces. */
typedef enum {
    BREAK_LEVEL,    /* the level is `value` there */
    BREAK_NO_LEVEL, /* no matrix resolves the game there */
    BREAK_POLE,     /* there is no game there */
    BREAK_UNSTATED  /* only at an irrational point: nothing is claimed */
} break_kind;

typedef struct {
    break_kind kind;
    ratfun value; /* to be taken at the point; a constant if the point is rational */
} level_break;

/* A greatest open interval with one formula, or with no level. */
typedef struct {
    real_point from, to;
    bool exists;
    ratfun level;
    size_t first, count; /* its intervals; the first and the last are not single points */
    level_break end;     /* what holds at `to`, unless this is the last piece */
} level_piece;

/* One level over the whole range. Both lists are in order. */
typedef struct {
    proved_interval *intervals;
    size_t interval_count;
    level_piece *pieces; /* set by check_derivation */
    size_t piece_count;
} level_course;

typedef struct {
    const family *games; /* borrowed */
    real_point from, to; /* the open range; each is rational or infinite */
    mpq_t inner;         /* a point in it that is not a pole */
    rtmx_game *game;     /* the game there, which also has the names */
    problem question;    /* there: the target and the concept, which hold throughout */
    bool target_given;   /* or else it is the optimum at the inner point */
    level_course levels[ALL_DERIVED];
} derivation;

/* A derivation with no claims yet, over the family's range. The concept comes from the task's
 * options, and so does the target if that is NULL. It chooses the inner point if that is NULL. It
 * refuses options that have no meaning here. It is to be freed even after a failure. */
bool derivation_new(task *t, derivation **d, const family *games, const uint32_t *target,
                    mpq_srcptr inner);
void derivation_free(derivation *d);

/* The question at a point that is not a pole, with no claims yet. Both are to be freed even after a
 * failure, the result first. */
bool derivation_pose(task *t, rtmx_result **result, rtmx_game **game, const derivation *d,
                     const mpq_t x);

/* The symmetry under which a level's shares and weights are held. */
orbits derivation_symmetry(const derivation *d, derived_level level);

/* Appends an interval that is all zeros, with `rows` set and room for that many weights. The
 * address lasts until the next is added. */
proved_interval *derivation_add_interval(derivation *d, derived_level level);
void interval_clear(proved_interval *s);

/* These append an item, and return its polynomial to be set. The second takes over `d`. */
poly *interval_add_share(proved_interval *s, uint32_t row, uint32_t slot);
poly *interval_add_temptation(proved_interval *s, deviation d);

static inline bool interval_is_point(const proved_interval *s) {
    return real_compare(&s->from, &s->to) == 0;
}

void course_clear_pieces(level_course *course);

#endif
