/* That a level's intervals are true and cover the range, and what pieces follow from them. */
#include "check/derivation.h"
#include "check/interval.h"
#include "poly/roots.h"

typedef struct {
    task *t;
    const constraints *all;
    level_course *course;
    const char *name;
} course_check;

static bool reject(const course_check *c, size_t interval, const char *fault) {
    return task_reject(c->t, "interval %zu of %s: %s", interval + 1, c->name, fault);
}

/* ---- Each interval ---- */

typedef struct {
    const proved_interval *s;
    bool is_point;
    const char *fault;
} trial;

static bool holds(const trial *on, const poly *p, sign_need need) {
    const proved_interval *s = on->s;
    if (on->is_point) {
        const int32_t sign = poly_sign(p, s->from.low);
        return sign == 0 ? need != NEED_POSITIVE : sign > 0 && need != NEED_ZERO;
    }
    if (need == NEED_ZERO)
        return poly_is_zero(p);
    return need == NEED_POSITIVE ? poly_positive_on(p, &s->from, &s->to)
                                 : poly_nonnegative_on(p, &s->from, &s->to);
}

static bool try_condition(void *context, const poly *p, sign_need need, const char *fault) {
    trial *on = context;
    on->fault = holds(on, p, need) ? NULL : fault;
    return !on->fault;
}

static bool check_interval(const course_check *c, size_t k) {
    const proved_interval *s = &c->course->intervals[k];
    trial on = {s, interval_is_point(s), interval_fault(c->all, s)};
    const poly *denominator = c->all->denominator;
    const int32_t sign = on.is_point ? poly_sign(denominator, s->from.low)
                                     : poly_sign_on(denominator, &s->from, &s->to);
    return (!on.fault && interval_conditions(c->all, s, sign, try_condition, &on)) ||
           reject(c, k, on.fault);
}

/* Each starts where the last ended, and a single point is rational and lies between two intervals.
 */
static bool check_cover(const course_check *c) {
    const level_course *course = c->course;
    const real_point *reached = &c->all->whole->from;
    bool after_interval = false;
    for (size_t k = 0; k < course->interval_count; k++) {
        const proved_interval *s = &course->intervals[k];
        const int32_t start = real_compare(&s->from, reached);
        const int32_t width = real_compare(&s->to, &s->from);
        if (start != 0)
            return reject(c, k, start > 0 ? "there is a gap before it" : "it starts too early");
        if (width < 0 || (width == 0 && (!after_interval || s->from.kind != REAL_RATIONAL)))
            return reject(c, k, "it is neither an interval nor a fraction between two");
        after_interval = width > 0;
        reached = &s->to;
    }
    return (after_interval && real_compare(reached, &c->all->whole->to) == 0) ||
           task_reject(c->t, "the intervals of %s do not end where the range does, or leave a gap",
                       c->name);
}

/* ---- Pieces ---- */

static void level_of(ratfun *level, const proved_interval *s) {
    if (!s->exists || !ratfun_set_ratio(level, &s->top, &s->bottom))
        ratfun_set_si(level, 0);
}

/* A level lies between 0 and 1, so in lowest terms it has no pole at an end of its interval. */
static void take_at(ratfun *level, const real_point *x) {
    mpq_t value;
    mpq_init(value);
    if (x->kind == REAL_RATIONAL && ratfun_value(value, level, x->low))
        ratfun_set_q(level, value);
    mpq_clear(value);
}

/* What holds between two intervals, which are next to each other or have a point between them. */
static void find_break(level_break *b, const constraints *all, const proved_interval *before,
                       const proved_interval *after) {
    const real_point *x = &before->to;
    b->kind = BREAK_POLE;
    if (real_sign(all->denominator, x) == 0)
        return;
    const proved_interval *witness = before + 1 != after                ? before + 1
                                     : interval_reaches(all, before, x) ? before
                                     : interval_reaches(all, after, x)  ? after
                                                                        : NULL;
    b->kind = !witness ? BREAK_UNSTATED : witness->exists ? BREAK_LEVEL : BREAK_NO_LEVEL;
    if (witness) {
        level_of(&b->value, witness);
        take_at(&b->value, x);
    }
}

/* Whether a piece's formula is also that of its end, and of the interval after it. */
static bool carries_on(const level_piece *piece, const proved_interval *next) {
    if (next->exists != piece->exists ||
        piece->end.kind != (piece->exists ? BREAK_LEVEL : BREAK_NO_LEVEL))
        return false;
    ratfun level;
    ratfun_init(&level);
    level_of(&level, next);
    bool same = ratfun_equal(&level, &piece->level);
    take_at(&level, &piece->to);
    same = same && ratfun_equal(&level, &piece->end.value);
    ratfun_clear(&level);
    return same;
}

static level_piece *begin_piece(level_course *course, size_t k) {
    const proved_interval *s = &course->intervals[k];
    level_piece *piece = MEM_PUSH(course->pieces, course->piece_count);
    *piece = (level_piece){.exists = s->exists, .first = k};
    real_init(&piece->from);
    real_init(&piece->to);
    ratfun_init(&piece->level);
    ratfun_init(&piece->end.value);
    real_set(&piece->from, &s->from);
    level_of(&piece->level, s);
    return piece;
}

static bool find_pieces(const course_check *c) {
    level_course *course = c->course;
    level_piece *piece = NULL;
    for (size_t k = 0; k < course->interval_count; k++) {
        const proved_interval *s = &course->intervals[k];
        if (interval_is_point(s))
            continue;
        if (piece) {
            find_break(&piece->end, c->all, &course->intervals[piece->first + piece->count - 1], s);
            if (piece->end.kind == BREAK_UNSTATED && s->from.kind == REAL_RATIONAL)
                return reject(c, k, "there is a gap of one point before it");
        }
        if (!piece || !carries_on(piece, s))
            piece = begin_piece(course, k);
        piece->count = k + 1 - piece->first;
        piece->end.kind = BREAK_UNSTATED;
        real_set(&piece->to, &s->to);
    }
    return true;
}

bool check_course(task *t, const constraints *all, level_course *course, derived_level level) {
    const course_check c = {t, all, course, level == DERIVED_S_STAR ? "s*" : "g*"};
    const task_phase before = task_enter(t, PHASE_CHECK);
    course_clear_pieces(course);
    bool ok = check_cover(&c);
    for (size_t k = 0; k < course->interval_count && ok; k++)
        ok = task_tick(t, (double)k / (double)course->interval_count) && check_interval(&c, k);
    if (!ok || !find_pieces(&c))
        course_clear_pieces(course);
    task_enter(t, before);
    return task_ok(t);
}

bool check_derivation(task *t, derivation *d) {
    for (derived_level level = DERIVED_S_STAR; level < ALL_DERIVED && task_ok(t); level++) {
        constraints all;
        if (constraints_init(t, &all, d, level))
            check_course(t, &all, &d->levels[level], level);
        constraints_clear(&all);
    }
    return task_ok(t);
}
