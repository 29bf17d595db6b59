/* s* and g* against the parameter. Each piece is a line of its own, so a jump is a gap. At a break,
 * a filled dot is the level there, and a ring is a limit that the level does not take.
 *
 * Positions are found exactly, as parts of the window, so that a window may be of any size. */
#include <math.h>
#include <string.h>

#include "report/svg/svg.h"
#include "report/text/derived.h"

enum {
    LEAST_SAMPLES = 48,
    SAMPLES_ACROSS = 400,
    MOST_DOUBLINGS = 30,
    LABEL_GAP = 8,
    LETTER_WIDTH = 7,
    LONGEST_FORMULA = 26,
    KEY_LEFT = 600,
    POINT_BITS = 200
};

static const char SHADE[] = "#ececec";

typedef struct {
    narrator n;
    FILE *out;
    chart c;
    mpq_t low, high; /* the window */
} picture;

/* ---- The window ---- */

static void take_in(picture *p, const real_point *x, bool *any) {
    if (!real_is_finite(x))
        return;
    mpq_t near;
    mpq_init(near);
    real_approximate(near, x, POINT_BITS);
    if (!*any || mpq_cmp(near, p->low) < 0)
        mpq_set(p->low, near);
    if (!*any || mpq_cmp(near, p->high) > 0)
        mpq_set(p->high, near);
    *any = true;
    mpq_clear(near);
}

/* A level lies between 0 and 1, whatever rounding does to a point. */
static double height_at(const ratfun *level, const mpq_t x) {
    mpq_t y;
    mpq_init(y);
    const double height = ratfun_value(y, level, x) ? fmin(fmax(number_rough(y), 0), 1) : NAN;
    mpq_clear(y);
    return height;
}

/* Whether an unbounded piece has come most of the way to its limit between two points. */
static bool has_settled(const level_piece *piece, const mpq_t start, const mpq_t end) {
    const ratfun *f = &piece->level;
    if (!piece->exists || f->top.length > f->bottom.length)
        return true;
    const size_t last = poly_degree(&f->bottom);
    const double limit =
        f->top.length > last ? number_rough_ratio(f->top.c[last], f->bottom.c[last]) : 0;
    return !(fabs(height_at(f, end) - limit) > fabs(height_at(f, start) - limit) / 4 + 0.01);
}

/* Moves an edge towards infinity, until the levels settle or the breaks would crowd. */
static void widen(const picture *p, mpq_t edge, const mpq_t span, int way) {
    const level_course *levels = p->n.d->levels;
    mpq_t start, step;
    mpq_inits(start, step, NULL);
    mpq_set(start, edge);
    mpq_set_si(step, way, mpq_sgn(span) ? 2 : 1);
    if (mpq_sgn(span))
        mpq_mul(step, step, span);
    bool settled = false;
    for (size_t k = 0; !settled && k < (mpq_sgn(span) ? 3 : MOST_DOUBLINGS); k++) {
        mpq_add(edge, start, step);
        mpq_mul_2exp(step, step, 1);
        settled = true;
        for (const level_course *c = levels; c < levels + ALL_DERIVED; c++)
            settled &= has_settled(&c->pieces[way > 0 ? c->piece_count - 1 : 0], start, edge);
    }
    mpq_clears(start, step, NULL);
}

static void choose_window(picture *p) {
    const derivation *d = p->n.d;
    bool any = false;
    take_in(p, &d->from, &any);
    for (const level_course *c = d->levels; c < d->levels + ALL_DERIVED; c++)
        for (size_t k = 0; k < c->piece_count; k++)
            take_in(p, &c->pieces[k].to, &any);
    mpq_t span;
    mpq_init(span);
    mpq_sub(span, p->high, p->low);
    if (!real_is_finite(&d->from))
        widen(p, p->low, span, -1);
    if (!real_is_finite(&d->to))
        widen(p, p->high, span, 1);
    mpq_clear(span);
}

/* Sets the horizontal axis, and yields its label. Where doubles cannot tell the window's ends
 * apart, the axis counts from one to the other. */
static char *choose_axis(picture *p) {
    const derivation *d = p->n.d;
    const double low = number_rough(p->low);
    const double high = number_rough(p->high);
    const double size = fmax(fabs(low), fabs(high));
    const bool plain = size < 1e290 && high - low > size * 1e-6 + 1e-290;
    p->c.low[0] = plain ? low : 0;
    p->c.high[0] = plain ? high : 1;
    if (plain)
        return text_format("%s%s%s", real_is_finite(&d->from) ? "" : "\u2190 ", p->n.parameter,
                           real_is_finite(&d->to) ? "" : " \u2192");
    mpq_t width;
    mpq_init(width);
    mpq_sub(width, p->high, p->low);
    char *start = number_decimal(p->low);
    char *unit = number_scientific(width, 6);
    char *label = text_format("%s, from about %s in units of %s", p->n.parameter, start, unit);
    mem_free(start);
    mem_free(unit);
    mpq_clear(width);
    return label;
}

/* ---- Places, in tenths of a pixel ---- */

static void locate(mpq_t near, const picture *p, const real_point *x) {
    if (real_is_finite(x))
        real_approximate(near, x, POINT_BITS);
    else
        mpq_set(near, x->kind == REAL_PLUS_INFINITY ? p->high : p->low);
}

static double part_of_window(const picture *p, const mpq_t x) {
    mpq_t part, width;
    mpq_inits(part, width, NULL);
    mpq_sub(part, x, p->low);
    mpq_sub(width, p->high, p->low);
    if (mpq_sgn(width))
        mpq_div(part, part, width);
    const double rough = fmin(fmax(number_rough(part), 0), 1);
    mpq_clears(part, width, NULL);
    return rough;
}

static int32_t across(const picture *p, const real_point *x) {
    mpq_t near;
    mpq_init(near);
    locate(near, p, x);
    const double part = part_of_window(p, near);
    mpq_clear(near);
    return (int32_t)lround(10 * (p->c.left + p->c.width * part));
}

/* ---- Drawing ---- */

static const char *colour_of(derived_level level) {
    return SVG_PALETTE[level == DERIVED_S_STAR];
}

static series trace(const picture *p, const level_piece *piece, derived_level level) {
    mpq_t from, width, x;
    mpq_inits(from, width, x, NULL);
    locate(from, p, &piece->from);
    locate(width, p, &piece->to);
    const double part = part_of_window(p, width) - part_of_window(p, from);
    mpq_sub(width, width, from);
    series line = {.count = LEAST_SAMPLES + (size_t)(SAMPLES_ACROSS * fmax(part, 0)),
                   .colour = colour_of(level),
                   .dashed = level == DERIVED_S_STAR};
    line.x = mem_new(line.count, sizeof *line.x);
    line.y = mem_new(line.count, sizeof *line.y);
    for (size_t k = 0; k < line.count; k++) {
        number_scale(x, width, k, line.count - 1);
        mpq_add(x, x, from);
        line.x[k] = p->c.low[0] + (p->c.high[0] - p->c.low[0]) * part_of_window(p, x);
        line.y[k] = height_at(&piece->level, x);
    }
    mpq_clears(from, width, x, NULL);
    return line;
}

static void draw_lines(const picture *p) {
    series *lines = NULL;
    size_t count = 0;
    for (derived_level level = ALL_DERIVED; level-- > 0;) {
        const level_course *c = &p->n.d->levels[level];
        for (size_t k = 0; k < c->piece_count; k++)
            if (c->pieces[k].exists)
                *MEM_PUSH(lines, count) = trace(p, &c->pieces[k], level);
    }
    chart_draw(p->out, &p->c, lines, count);
    for (size_t k = 0; k < count; k++) {
        mem_free(lines[k].x);
        mem_free(lines[k].y);
    }
    mem_free(lines);
}

static void draw_shade(FILE *out, int32_t x, int32_t y, int32_t width, int32_t height) {
    fprintf(out,
            "<rect transform=\"scale(0.1)\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
            "fill=\"%s\"/>\n",
            x, 10 * y, width, 10 * height, SHADE);
}

/* True if there are any. */
static bool shade_gaps(const picture *p) {
    const level_course *c = &p->n.d->levels[DERIVED_G_STAR];
    bool any = false;
    for (const level_piece *piece = c->pieces; piece < c->pieces + c->piece_count; piece++)
        if (!piece->exists) {
            const int32_t left = across(p, &piece->from);
            draw_shade(p->out, left, p->c.top, GREATER(across(p, &piece->to) - left, 1),
                       p->c.height);
            any = true;
        }
    return any;
}

static void draw_dot(const picture *p, const real_point *x, const ratfun *f, derived_level level,
                     bool filled) {
    mpq_t near;
    mpq_init(near);
    locate(near, p, x);
    const double part = (height_at(f, near) - p->c.low[1]) / (p->c.high[1] - p->c.low[1]);
    if (isfinite(part))
        fprintf(p->out,
                "<circle transform=\"scale(0.1)\" cx=\"%d\" cy=\"%ld\" r=\"%d\" stroke=\"%s\" "
                "stroke-width=\"14\" fill=\"%s\"/>\n",
                across(p, x), lround(10 * (p->c.top + p->c.height * (1 - part))),
                level == DERIVED_S_STAR ? 26 : 38, colour_of(level),
                filled ? colour_of(level) : "#ffffff");
    mpq_clear(near);
}

static void draw_dots(const picture *p, derived_level level) {
    const level_course *c = &p->n.d->levels[level];
    for (const level_piece *piece = c->pieces; piece + 1 < c->pieces + c->piece_count; piece++) {
        for (const level_piece *side = piece; side <= piece + 1; side++)
            if (side->exists && !piece_holds_at(side, &piece->end, &piece->to))
                draw_dot(p, &piece->to, &side->level, level, false);
        if (piece->end.kind == BREAK_LEVEL)
            draw_dot(p, &piece->to, &piece->end.value, level, true);
    }
}

/* A short fraction, or else a few digits. */
static char *break_label(const real_point *x) {
    char *text = number_fraction(x->low);
    if (x->kind == REAL_RATIONAL && strlen(text) <= 7)
        return text;
    mem_free(text);
    mpq_t near;
    mpq_init(near);
    real_approximate(near, x, 64);
    const double size = fabs(number_rough(near));
    char *digits = size > 0.01 && size < 1e4 ? number_fixed(near, 3) : number_scientific(near, 3);
    text = text_format("\u2248%s", digits);
    mem_free(digits);
    mpq_clear(near);
    return text;
}

/* A rule at each break of either level, from left to right, with a label wherever one fits. */
static void draw_rules(const picture *p) {
    const level_piece *s = p->n.d->levels[DERIVED_S_STAR].pieces;
    const level_piece *g = p->n.d->levels[DERIVED_G_STAR].pieces;
    for (int32_t taken = 0;;) {
        const int order = real_compare(&s->to, &g->to);
        const real_point *x = order < 0 ? &s->to : &g->to;
        if (real_compare(x, &p->n.d->to) == 0)
            return;
        s += order <= 0;
        g += order >= 0;
        const int32_t at = (across(p, x) + 5) / 10;
        fprintf(p->out, "<path d=\"M%d %dv%d\" stroke=\"#777777\" stroke-dasharray=\"2 3\"/>\n", at,
                p->c.top, p->c.height);
        char *label = break_label(x);
        const int32_t half = LETTER_WIDTH * (int32_t)text_width(label) / 2;
        if (at - half >= taken) {
            svg_text(p->out, at, p->c.top - 6, "middle", false, label);
            taken = at + half + LABEL_GAP;
        }
        mem_free(label);
    }
}

static void draw_key(const picture *p, derived_level level, int32_t y) {
    const level_course *c = &p->n.d->levels[level];
    const bool exchange = level == DERIVED_S_STAR;
    chart_key(p->out, KEY_LEFT, y, colour_of(level), exchange,
              exchange ? "s*, equal exchange" : "g*, any transfers");
    if (c->piece_count > 1)
        return;
    char *formula = c->pieces->exists ? ratfun_spell(&c->pieces->level, &p->n.how)
                                      : mem_string("does not exist");
    if (text_width(formula) <= LONGEST_FORMULA)
        svg_text(p->out, KEY_LEFT + 38, y + 18, "start", false, formula);
    mem_free(formula);
}

void plot_derivation(page *sheet, const derivation *d) {
    picture p = {.out = sheet->out, .c = {.left = 90, .top = 84, .width = 480, .height = 320}};
    narrator_init(&p.n, sheet, d);
    mpq_inits(p.low, p.high, NULL);
    choose_window(&p);
    char *label = choose_axis(&p);
    p.c.label[0] = label;
    p.c.label[1] = "share that each player keeps";
    p.c.low[1] = -0.03;
    p.c.high[1] = 1.03;
    char *range = narrate_interval(&p.n, &d->from, false, &d->to, false);
    char *target = words_target(d->game, d->question.target);
    char *subtitle =
        text_format("for %s, with %s to be %s", range, target, words_concept(&d->question.own));
    svg_begin(p.out, 850, 464, "Self-interest levels", subtitle);
    if (shade_gaps(&p)) {
        draw_shade(p.out, 10 * KEY_LEFT, 178, 300, 14);
        svg_text(p.out, KEY_LEFT + 38, 190, "start", false, "no matrix exists");
    }
    draw_lines(&p);
    draw_rules(&p);
    draw_dots(&p, DERIVED_G_STAR);
    draw_dots(&p, DERIVED_S_STAR);
    draw_key(&p, DERIVED_G_STAR, 98);
    draw_key(&p, DERIVED_S_STAR, 144);
    svg_end(p.out);
    char *const texts[] = {label, range, target, subtitle};
    for (size_t k = 0; k < LENGTH(texts); k++)
        mem_free(texts[k]);
    mpq_clears(p.low, p.high, NULL);
    narrator_clear(&p.n);
}
