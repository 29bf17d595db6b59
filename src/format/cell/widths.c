#include <math.h>

#include "format/cell/widths.h"

#include "base/memory.h"
#include "game/symmetric/symmetric.h"
#include "game/table/table.h"
#include "model/noise.h"
#include "number/student.h"

enum { MOST_NINES = 100 };

/* ---- Options ---- */

bool widths_are_wanted(const task *t) {
    return !text_same(option_text(t->options, OPTION_CONFIDENCE), "none");
}

static bool read_confidence(task *t, mpq_t confidence) {
    if (!number_of_option(t, confidence, OPTION_CONFIDENCE))
        return false;
    mpq_t most;
    mpq_init(most);
    number_power_of_ten(most, -MOST_NINES);
    number_complement(most, most);
    if (mpq_sgn(confidence) <= 0 || mpq_cmp_ui(confidence, 1, 1) >= 0)
        task_refuse(t,
                    "--confidence is a probability above 0 and below 1, not %.40s; give one such "
                    "as 0.95, or none",
                    option_text(t->options, OPTION_CONFIDENCE));
    else if (mpq_cmp(confidence, most) > 0)
        task_refuse(t, "--confidence is within 1e-%d of 1, which is past the limit; give less",
                    MOST_NINES);
    mpq_clear(most);
    return task_ok(t);
}

static bool read_tolerance(task *t, mpq_t tolerance) {
    return number_of_option(t, tolerance, OPTION_TOLERANCE) &&
           (mpq_sgn(tolerance) >= 0 ||
            task_refuse(t,
                        "--tolerance is how far a payoff may be out either way, so it cannot be "
                        "negative; give 0 or more, not %.40s",
                        t->options->given[OPTION_TOLERANCE]));
}

bool widths_check_options(task *t) {
    mpq_t value;
    mpq_init(value);
    const bool ok = (!widths_are_wanted(t) || read_confidence(t, value)) &&
                    (!t->options->given[OPTION_TOLERANCE] || read_tolerance(t, value));
    mpq_clear(value);
    return ok;
}

bool widths_add_tolerance(task *t, rtmx_game *game) {
    if (!t->options->given[OPTION_TOLERANCE])
        return true;
    optional *tolerance = &noise_of(game)->tolerance;
    tolerance->exists = true;
    return read_tolerance(t, tolerance->value);
}

bool widths_forbid_confidence(task *t) {
    return !t->options->given[OPTION_CONFIDENCE] || !widths_are_wanted(t) ||
           task_refuse(t, "--confidence is for a log with repeats, or for columns of standard "
                          "deviations and counts, and this game has no samples; leave it out, or "
                          "say with --tolerance how far the payoffs may be out");
}

/* ---- Cells such as 7 +- 0.5 ---- */

static const char *const SIGNS[] = {PLUS_OR_MINUS, "+-", "+/-", "+/\xE2\x88\x92", "\\pm", "$\\pm$"};

/* The length of a sign and the spaces around it, if the start of a number follows; or 0. */
static size_t sign_at(const char *text) {
    const char *at = text + strspn(text, " ");
    for (size_t k = 0; k < LENGTH(SIGNS); k++) {
        if (*at != *SIGNS[k] || strncmp(at, SIGNS[k], strlen(SIGNS[k])) != 0)
            continue;
        at += strlen(SIGNS[k]);
        at += strspn(at, " ");
        return *at && strchr("0123456789.-\xE2", *at) ? (size_t)(at - text) : 0;
    }
    return 0;
}

size_t widths_tighten(char *text) {
    bool any = false;
    for (size_t k = 0; k < LENGTH(SIGNS) && !any; k++)
        any = strstr(text, SIGNS[k]) != NULL;
    if (!any)
        return strlen(text);
    char *out = text;
    for (const char *at = text; *at;) {
        const char c = *out++ = *at++;
        const size_t length = text_is_digit(c) || c == '.' ? sign_at(at) : 0;
        for (size_t k = 0; length && PLUS_OR_MINUS[k]; k++)
            *out++ = PLUS_OR_MINUS[k];
        at += length;
    }
    *out = '\0';
    return (size_t)(out - text);
}

bool widths_put(source *s, size_t payoffs, size_t payoff, const mpq_t width) {
    if (mpq_sgn(width) < 0)
        return task_refuse(s->t, "a half-width cannot be negative; leave out its minus sign");
    if (!s->widths.radius.count && !cells_init(s->t, &s->widths.radius, payoffs))
        return false;
    cells_set(&s->widths.radius, payoff, width);
    return true;
}

bool widths_read_cell(source *s, cells *payoffs, size_t i, char *text) {
    const size_t length = widths_tighten(text);
    const char *sign = widths_sign(text);
    if (!sign)
        return source_payoff_cell(s, payoffs, i, text, length);
    const char *rest = sign + strlen(PLUS_OR_MINUS);
    mpq_t width;
    mpq_init(width);
    const bool ok = source_payoff_cell(s, payoffs, i, text, (size_t)(sign - text)) &&
                    source_number(s, width, rest, strlen(rest)) &&
                    widths_put(s, payoffs->count, i, width);
    mpq_clear(width);
    return ok;
}

/* ---- From samples ---- */

bool widths_begin_samples(source *s, size_t count) {
    s->widths.sampled = true;
    return cells_init(s->t, &s->widths.radius, count) &&
           cells_init(s->t, &s->widths.samples, count);
}

void widths_put_samples(source *s, size_t cell, const mpq_t variance, size_t samples) {
    cells_set(&s->widths.radius, cell, variance);
    s->widths.samples.near[cell] = (double)samples;
}

static void put_spread(source *s, spread_kind kind, size_t cell, const mpq_t value) {
    cells *spread = &s->widths.spread[kind];
    if (spread->count || cells_init(s->t, spread, s->widths.samples.count))
        cells_set(spread, cell, value);
}

/* The variance of a sum is those of its two terms, plus twice their covariance. */
void widths_put_episodes(source *s, size_t cell, const moments *sums, size_t sharers,
                         const sample_shape *more, const moments *totals) {
    mpq_t own, total, cross;
    mpq_inits(own, total, cross, NULL);
    moments_error(own, sums);
    if (totals) {
        moments_error(total, totals);
        moments_error(cross, &more->joint);
        mpq_sub(cross, cross, total);
        mpq_sub(cross, cross, own);
        number_scale(cross, cross, 1, 2 * sharers);
        put_spread(s, SPREAD_TOTAL, cell, total);
        put_spread(s, SPREAD_CROSS, cell, cross);
    }
    mpq_set_si(cross, lround(100 * fmax(-1e6, fmin(shape_skew(more), 1e6))), 100);
    mpq_canonicalize(cross);
    put_spread(s, SPREAD_SKEW, cell, cross);
    number_scale(own, own, 1, sharers * sharers);
    widths_put_samples(s, cell, own, sums->count);
    mpq_clears(own, total, cross, NULL);
}

void widths_forget_spread(source *s) {
    for (size_t k = 0; k < ALL_SPREADS; k++)
        cells_clear(&s->widths.spread[k]);
}

static size_t samples_at(const source_widths *w, size_t cell) {
    return (size_t)w->samples.near[cell];
}

static bool any_vary(const source_widths *w) {
    for (size_t c = 0; c < w->radius.count; c++)
        if (cells_sign(&w->radius, c))
            return true;
    return false;
}

static void count_samples(source_widths *w) {
    w->cells = w->samples.count;
    w->least_samples = SIZE_MAX;
    for (size_t c = 0; c < w->cells; c++) {
        w->least_samples = LESSER(w->least_samples, samples_at(w, c));
        w->most_samples = GREATER(w->most_samples, samples_at(w, c));
    }
}

static void name_obstacle(source *s, cell_speller spell, const void *context) {
    source_widths *w = &s->widths;
    text_buffer text = {0};
    size_t lone = 0;
    for (size_t c = 0; c < w->cells; c++)
        if (samples_at(w, c) == 1 && lone++ == 0)
            spell(&text, context, c);
    text_add_string(&text, " has only one sample, so its spread is unknown");
    if (lone == 1)
        text_printf(&text, " (it is the only such cell of %zu)", w->cells);
    else
        text_printf(&text, " (%zu of the %zu cells have only one)", lone, w->cells);
    source_note(s, "no range is given: %s; add episodes, or use --confidence none", text.data);
    w->obstacle = text.data;
    widths_forget_spread(s);
    cells_clear(&w->radius);
}

static void find_half_widths(source *s) {
    source_widths *w = &s->widths;
    w->spread[SPREAD_OWN] = w->radius;
    mpq_t value, width;
    mpq_inits(value, width, NULL);
    w->radius = (cells){0};
    if (read_confidence(s->t, value) && cells_init(s->t, &w->radius, w->cells)) {
        number_complement(value, value);
        number_scale(value, value, 1, 2 * w->cells);
        student quantiles;
        student_init(&quantiles, value);
        for (size_t c = 0; c < w->cells && (c % 256 || task_tick(s->t, -1)); c++) {
            cells_get(value, &w->spread[SPREAD_OWN], c);
            student_half_width(width, &quantiles, (uint32_t)(samples_at(w, c) - 1), value);
            cells_set(&w->radius, c, width);
        }
        student_clear(&quantiles);
    }
    mpq_clears(value, width, NULL);
}

bool widths_from_samples(source *s, const char *origin, cell_speller spell, const void *context) {
    source_widths *w = &s->widths;
    if (!any_vary(w)) {
        cells_clear(&w->radius);
        cells_clear(&w->samples);
        widths_forget_spread(s);
        return true;
    }
    count_samples(w);
    if (w->least_samples == 1) {
        name_obstacle(s, spell, context);
    } else {
        find_half_widths(s);
        source_account(s, "half-widths from %s", origin);
    }
    return task_ok(s->t);
}

/* ---- Into the game ---- */

/* A finished game that is shaped and named as the other, and takes over the values. */
static bool make_like(task *t, rtmx_game **made, const rtmx_game *game, cells *values) {
    if (!values->count)
        return true;
    if (game->kind != &TABLE_KIND) {
        *made = symmetric_new(values, game->players, game->shared_count);
        game_copy_names(*made, game);
        return true;
    }
    if (!table_new(t, made, game->players, game->actions))
        return false;
    cells_clear(table_cells(*made));
    *table_cells(*made) = *values;
    *values = (cells){0};
    game_copy_names(*made, game);
    return table_finish(t, *made);
}

bool widths_attach(source *s, rtmx_game *game) {
    source_widths *w = &s->widths;
    if (!w->radius.count && !w->samples.count)
        return true;
    noise *n = noise_of(game);
    n->cells = w->cells;
    n->least_samples = w->least_samples;
    n->most_samples = w->most_samples;
    n->obstacle = w->obstacle;
    w->obstacle = NULL;
    n->confidence.exists = w->cells > 0;
    if (!n->confidence.exists)
        source_account(s, "half-widths as the cells give them");
    for (size_t k = 0; k < ALL_SPREADS; k++)
        if (!make_like(s->t, &n->spread[k], game, &w->spread[k]))
            return false;
    return (!n->confidence.exists || read_confidence(s->t, n->confidence.value)) &&
           make_like(s->t, &n->radius, game, &w->radius) &&
           make_like(s->t, &n->samples, game, &w->samples);
}
