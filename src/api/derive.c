/* Formulas in a parameter: finding them, and what a caller may ask of them. */
#include "derive/cover.h"
#include "format/family_read.h"
#include "report/svg/svg.h"
#include "report/text/derived.h"

struct rtmx_derivation {
    family *games;
    derivation *d;
};

/* A break's polynomial often has a denominator as a stray factor, and where the level is continuous
 * it shares its root with the difference of the formulas. */
static void simplify_break(real_point *x, const proved_interval *a, const proved_interval *b) {
    poly gap = {0};
    poly other = {0};
    poly_mul(&gap, &a->top, &b->bottom);
    poly_mul(&other, &b->top, &a->bottom);
    poly_sub(&gap, &gap, &other);
    real_simplify(x, &gap);
    real_simplify(x, &a->bottom);
    real_simplify(x, &b->bottom);
    poly_clear(&gap);
    poly_clear(&other);
}

/* It changes only how the points are written. */
static void simplify_breaks(level_course *course) {
    for (proved_interval *s = course->intervals; s + 1 < course->intervals + course->interval_count;
         s++)
        if (s->to.kind == REAL_ROOT) {
            simplify_break(&s->to, s, s + 1);
            real_set(&s[1].from, &s->to);
        }
    for (level_piece *piece = course->pieces; piece < course->pieces + course->piece_count;
         piece++) {
        real_set(&piece->from, &course->intervals[piece->first].from);
        real_set(&piece->to, &course->intervals[piece->first + piece->count - 1].to);
    }
}

rtmx_code rtmx_derive(rtmx_derivation **derived, const char *path, const rtmx_options *options,
                      rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (!task_output(&t, derived))
        return task_end(&t, error);
    task_enter(&t, PHASE_READ);
    rtmx_derivation *made = mem_new(1, sizeof *made);
    if (read_family(&t, &made->games, path) &&
        derivation_new(&t, &made->d, made->games, NULL, NULL) && derivation_find(&t, made->d))
        *derived = made;
    else
        rtmx_derivation_free(made);
    for (size_t level = 0; *derived && level < ALL_DERIVED; level++)
        simplify_breaks(&(*derived)->d->levels[level]);
    return task_end(&t, error);
}

void rtmx_derivation_free(rtmx_derivation *derived) {
    if (!derived)
        return;
    derivation_free(derived->d);
    family_free(derived->games);
    mem_free(derived);
}

bool rtmx_derivation_level(mpq_t value, const rtmx_derivation *derived, rtmx_level level,
                           const mpq_t x) {
    const derivation *d = derived->d;
    if ((level != RTMX_S_STAR && level != RTMX_G_STAR) || real_compare_q(&d->from, x) >= 0 ||
        real_compare_q(&d->to, x) <= 0)
        return false;
    const level_piece *piece =
        d->levels[level == RTMX_S_STAR ? DERIVED_S_STAR : DERIVED_G_STAR].pieces;
    while (real_compare_q(&piece->to, x) < 0)
        piece++;
    if (real_compare_q(&piece->to, x) == 0)
        return piece->end.kind == BREAK_LEVEL && ratfun_value(value, &piece->end.value, x);
    return piece->exists && ratfun_value(value, &piece->level, x);
}

rtmx_code rtmx_derivation_write(FILE *out, const rtmx_derivation *derived,
                                const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    format_choice format = FORMAT_TEXT;
    if (!task_given(&t, out, derived) || !write_format(&t, &format, "derive") || !write_begin(&t))
        return task_end(&t, error);
    page p = page_begin(&t, out, format);
    if (format == FORMAT_JSON)
        derivation_write_json(out, derived->d);
    else if (format == FORMAT_LATEX)
        write_derivation_latex(&p, derived->d);
    else if (format == FORMAT_SVG)
        plot_derivation(&p, derived->d);
    else
        say_derivation(&p, derived->d);
    write_finish(&t, out);
    return task_end(&t, error);
}
