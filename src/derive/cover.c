/* Covers a range with intervals. It solves the game at a point that is not yet covered, takes the
 * formulas of that answer's basis, and keeps them as far as the nearest root on either side at
 * which one of their conditions fails. That leaves at most two gaps, however narrow, and it ends
 * because the bases are finitely many. */
#include "derive/cover.h"
#include "check/derivation.h"
#include "check/interval.h"
#include "derive/basis.h"
#include "number/number.h"
#include "poly/roots.h"

/* Of points in one gap. Each fails only if it happens to be a root of one of a few polynomials. */
enum { MOST_ATTEMPTS = 64 };

typedef struct {
    real_point from, to;
} gap;

typedef struct {
    task *t;
    derivation *d;
    derived_level level;
    level_course *course;
    constraints all;
    gap *gaps;
    size_t gap_count, solves;
} covering;

static void add_gap(covering *c, const real_point *from, const real_point *to) {
    if (real_compare(from, to) >= 0)
        return;
    gap *g = MEM_PUSH(c->gaps, c->gap_count);
    real_init(&g->from);
    real_init(&g->to);
    real_set(&g->from, from);
    real_set(&g->to, to);
}

static void gap_clear(gap *g) {
    real_clear(&g->from);
    real_clear(&g->to);
}

/* A short fraction in a small part of the gap, which differs from one attempt to the next. The very
 * simplest fractions are where games have their ties. */
static void choose_point(mpq_t x, const gap *g, size_t attempt) {
    const size_t parts = 256 * (attempt + 1);
    real_point middle, low, high;
    real_init(&middle);
    real_init(&low);
    real_init(&high);
    real_between(x, &g->from, &g->to);
    real_set_q(&middle, x);
    real_between(x, &g->from, &middle);
    real_set_q(&low, g->from.kind == REAL_RATIONAL ? g->from.low : x);
    real_between(x, &middle, &g->to);
    mpq_t step;
    mpq_init(step);
    mpq_sub(step, g->to.kind == REAL_RATIONAL ? g->to.low : x, low.low);
    number_scale(step, step, 1, parts);
    number_scale(x, step, parts / 4 + (size_t)(hash_mix(attempt) % (parts / 2)), 1);
    mpq_add(x, x, low.low);
    real_set_q(&low, x);
    mpq_add(x, x, step);
    real_set_q(&high, x);
    real_between(x, &low, &high);
    mpq_clear(step);
    real_clear(&middle);
    real_clear(&low);
    real_clear(&high);
}

typedef struct {
    proved_interval *s;
    mpq_srcptr x;
} extent;

/* Draws the ends in to where the condition holds. False unless it holds all round x. */
static bool confine(void *context, const poly *p, sign_need need, const char *fault) {
    (void)fault;
    const extent *e = context;
    if (poly_is_zero(p) || need == NEED_ZERO)
        return poly_is_zero(p) && need != NEED_POSITIVE;
    if (poly_sign(p, e->x) <= 0)
        return false;
    const root_kind kind = need == NEED_POSITIVE ? ANY_ROOT : SIGN_CHANGE;
    poly_nearest_root_q(&e->s->from, p, e->x, kind);
    poly_nearest_root_q(&e->s->to, p, e->x, kind);
    return true;
}

/* Adds an interval around x within the gap, unless x is a special point. */
static bool try_point(covering *c, const gap *g, const mpq_t x) {
    const int32_t sign = poly_sign(c->all.denominator, x);
    if (sign == 0)
        return false;
    proved_interval *s = derivation_add_interval(c->d, c->level);
    real_set(&s->from, &g->from);
    real_set(&s->to, &g->to);
    c->solves++;
    if (basis_find(c->t, s, &c->all, c->level, x, false) &&
        interval_conditions(&c->all, s, sign, confine, &(extent){s, x})) {
        add_gap(c, &s->to, &g->to);
        add_gap(c, &g->from, &s->from);
        return true;
    }
    interval_clear(s);
    c->course->interval_count--;
    return false;
}

static bool has_room(const covering *c) {
    return c->course->interval_count < LIMIT_DERIVED_INTERVALS ||
           task_refuse(c->t,
                       "the derivation is past the limit of %d pieces, counting each change of the "
                       "matrix; vary over a shorter range, or use sweep",
                       LIMIT_DERIVED_INTERVALS);
}

static void narrow_gap(covering *c, const gap *g) {
    mpq_t x;
    mpq_init(x);
    bool found = false;
    for (size_t attempt = 0; attempt < MOST_ATTEMPTS && !found && task_ok(c->t); attempt++) {
        choose_point(x, g, attempt);
        found = try_point(c, g, x);
    }
    if (!found)
        task_fault(c->t, "no answer in a part of the range extends to a formula");
    mpq_clear(x);
}

static bool cover_range(covering *c) {
    add_gap(c, &c->d->from, &c->d->to);
    while (c->gap_count) {
        const double done = (double)c->course->interval_count;
        gap g = c->gaps[--c->gap_count];
        if (task_tick(c->t, done / (done + (double)c->gap_count + 1)) && has_room(c))
            narrow_gap(c, &g);
        gap_clear(&g);
    }
    mem_free(c->gaps);
    return task_ok(c->t);
}

static int compare_intervals(const void *a, const void *b) {
    const proved_interval *x = a;
    const proved_interval *y = b;
    const int order = real_compare(&x->from, &y->from);
    return order ? order : real_compare(&x->to, &y->to);
}

static void sort_intervals(level_course *course) {
    mem_sort(course->intervals, course->interval_count, sizeof *course->intervals,
             compare_intervals);
}

/* Solves at each rational end that neither of its neighbours settles. */
static bool cover_points(covering *c) {
    sort_intervals(c->course);
    const size_t intervals = c->course->interval_count;
    for (size_t k = 1; k < intervals && task_tick(c->t, -1); k++) {
        const proved_interval *after = &c->course->intervals[k];
        const real_point *x = &after->from;
        if (x->kind != REAL_RATIONAL || real_sign(c->all.denominator, x) == 0 ||
            interval_reaches(&c->all, after - 1, x) || interval_reaches(&c->all, after, x) ||
            !has_room(c))
            continue;
        proved_interval *s = derivation_add_interval(c->d, c->level);
        real_set(&s->from, &c->course->intervals[k].from);
        real_set(&s->to, &s->from);
        c->solves++;
        basis_find(c->t, s, &c->all, c->level, s->from.low, true);
    }
    sort_intervals(c->course);
    return task_ok(c->t);
}

/* The checker's rejection of what was found here is a fault, and not the user's mistake. */
static bool have_checked(covering *c) {
    if (!check_course(c->t, &c->all, c->course, c->level) && c->t->error.code == RTMX_REJECTED) {
        c->t->error.code = RTMX_INTERNAL;
        task_prefix(c->t, "a fault in rtmx", 0);
    }
    return task_ok(c->t);
}

static void find_level(task *t, derivation *d, derived_level level, const rtmx_options *quiet) {
    const rtmx_options *own = t->options;
    covering c = {.t = t, .d = d, .level = level, .course = &d->levels[level]};
    t->options = quiet;
    const bool ok = constraints_init(t, &c.all, d, level) && cover_range(&c) && cover_points(&c) &&
                    have_checked(&c);
    t->options = own;
    if (ok)
        task_trace(t, "%s: bases: %zu, pieces: %zu, solves: %zu, distinct constraints: %zu",
                   level == DERIVED_S_STAR ? "s*" : "g*", c.course->interval_count,
                   c.course->piece_count, c.solves, c.all.count);
    constraints_clear(&c.all);
}

bool derivation_find(task *t, derivation *d) {
    rtmx_options *quiet = options_copy(t->options);
    option_put(quiet, OPTION_VERBOSE, NULL);
    for (derived_level level = DERIVED_S_STAR; level < ALL_DERIVED && task_ok(t); level++)
        find_level(t, d, level, quiet);
    rtmx_options_free(quiet);
    return task_ok(t);
}
