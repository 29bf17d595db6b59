/* s* and g* against the swept value, with a colour for each setting of the other axes. */
#include <math.h>
#include <string.h>

#include "base/index.h"
#include "base/limits.h"
#include "base/memory.h"
#include "report/batch.h"
#include "report/svg/svg.h"
#include "report/svg/sweep_plot.h"

enum { FIRST_NUMERIC_AXIS = 2 };

typedef struct {
    const batch *b;
    size_t *counts; /* of distinct values */
    size_t across;  /* the axis along x */
    key_index settings, categories;
    series lines[2 * SVG_COLOURS];
    series ends[ALL_ENDS][2 * SVG_COLOURS]; /* the edges of each line's band */
    bool has_bands;
    bool has_percent, has_number; /* along x */
} sweep_chart;

/* The numeric axis with the most values, or failing that any axis that varies. */
static void choose_axis(sweep_chart *s) {
    for (size_t k = 0; k < s->b->axis_count; k++) {
        key_index values = {0};
        for (const point *at = s->b->points; at < s->b->points + s->b->count; at++)
            if (at->value[k])
                index_add(&values, at->value[k], strlen(at->value[k]));
        s->counts[k] = values.count;
        index_clear(&values);
        if (s->counts[k] > s->counts[s->across] ||
            (s->counts[k] > 1 && k >= FIRST_NUMERIC_AXIS && s->across < FIRST_NUMERIC_AXIS))
            s->across = k;
    }
}

/* The values at a point of the axes that vary, or of those that do not. */
static char *describe(const sweep_chart *s, const point *at, bool varying) {
    text_buffer text = {0};
    for (size_t k = 0; k < s->b->axis_count; k++)
        if (k != s->across && at->value[k] && (s->counts[k] > 1) == varying)
            text_printf(&text, "%s%s%s%s", text.length ? ", " : "",
                        k < FIRST_NUMERIC_AXIS ? "" : s->b->axes[k].name,
                        k < FIRST_NUMERIC_AXIS ? "" : " = ", at->value[k]);
    return text_take(&text);
}

static double position_of(sweep_chart *s, const char *value) {
    if (s->across < FIRST_NUMERIC_AXIS)
        return index_add(&s->categories, value, strlen(value));
    mpq_t number;
    mpq_init(number);
    number_parse(number, value, strcspn(value, "%"), LIMIT_RESULT_DIGITS);
    const double x = number_rough(number);
    s->has_percent |= x != 0 && strchr(value, '%');
    s->has_number |= x != 0 && !strchr(value, '%');
    mpq_clear(number);
    return x;
}

static void extend(series *line, double x, const optional *level, double absent) {
    line->x = mem_reserve(line->x, line->count + 1, sizeof *line->x);
    line->x[line->count] = x;
    *MEM_PUSH(line->y, line->count) = level->exists ? number_rough(level->value) : absent;
}

/* Where the worst end has no level, the band reaches the floor. */
static void add_levels(sweep_chart *s, const point *at, double x, size_t setting, size_t level) {
    const size_t line = 2 * setting + level;
    const optional *low = &(level == RTMX_G_STAR ? at->bounds : at->s_bounds)[BOUND_LOW];
    s->lines[line].colour = SVG_PALETTE[setting];
    s->lines[line].dashed = level == RTMX_S_STAR;
    extend(&s->lines[line], x, low->exists ? low : &at->answer.level[level], NAN);
    extend(&s->ends[RTMX_WORST][line], x, &at->range[level][RTMX_WORST], 0);
    extend(&s->ends[RTMX_BEST][line], x, &at->range[level][RTMX_BEST], NAN);
    s->has_bands |= at->ends->status != NULL;
}

static void draw_bands(FILE *out, const chart *c, sweep_chart *s) {
    for (size_t k = 0; k < 2 * s->settings.count; k++) {
        s->ends[RTMX_BEST][k].colour = s->lines[k].colour;
        chart_band(out, c, &s->ends[RTMX_WORST][k], &s->ends[RTMX_BEST][k]);
    }
    chart_band_key(out, 590, 62, "range");
}

static void make_room_for_bands(chart *c, const sweep_chart *s) {
    chart wider = *c;
    chart_fit(&wider, s->ends[RTMX_BEST], 2 * s->settings.count);
    c->high[1] = fmax(c->high[1], wider.high[1]);
}

static bool gather(sweep_chart *s) {
    task *t = s->b->t;
    if (s->counts[s->across] < 2)
        return task_refuse(t, "a plot needs a value that varies; give a range, as in -n 2..20");
    for (const point *at = s->b->points; at < s->b->points + s->b->count; at++) {
        if (!at->value[s->across])
            continue;
        char *setting = describe(s, at, true);
        const size_t number = index_add(&s->settings, setting, strlen(setting));
        mem_free(setting);
        const double x = position_of(s, at->value[s->across]);
        if (number == SVG_COLOURS || !(fabs(x) < 1e290))
            return task_refuse(
                t,
                "a plot can show %d settings beside the swept value, and values below "
                "1e290; sweep less, or use --format csv",
                SVG_COLOURS);
        for (size_t k = RTMX_S_STAR; k <= RTMX_G_STAR; k++)
            add_levels(s, at, x, number, k);
    }
    return !(s->has_percent && s->has_number) ||
           task_refuse(t, "a plot needs one scale; give every margin in percent, or none");
}

static void draw(FILE *out, sweep_chart *s) {
    const option_id option = s->b->axes[s->across].option;
    const size_t names = s->categories.count;
    char **categories = index_take(&s->categories);
    chart c = {.left = 90,
               .top = 70,
               .width = 480,
               .height = 320,
               .whole = option == OPTION_N,
               .label = {option == OPTION_N ? "players, n"
                         : s->has_percent   ? "margin, in % of the greatest temptation"
                                            : s->b->axes[s->across].name,
                         "share that each player keeps"},
               .categories = names ? (const char *const *)categories : NULL};
    chart_fit(&c, s->lines, 2 * s->settings.count);
    if (s->has_bands)
        make_room_for_bands(&c, s);
    c.low[1] = 0;
    c.high[1] = fmin(c.high[1] * 1.03, 1.03);
    if (names) {
        c.low[0] = -0.5;
        c.high[0] = (double)names - 0.5;
    }
    size_t longest = 20;
    for (size_t k = 0; k < s->settings.count; k++)
        longest = GREATER(longest, LESSER(s->settings.keys[k].length, 60));
    const bool several = s->settings.count > 1;
    if (!several)
        s->lines[RTMX_S_STAR].colour = SVG_PALETTE[1];
    char *fixed = describe(s, s->b->points, false);
    char *subtitle = text_format("%s%s%s", s->b->loaded ? s->b->loaded->name : "",
                                 s->b->loaded && *fixed ? ", " : "", fixed);
    svg_begin(out, 650 + 7 * (int32_t)longest, 450, "Self-interest levels", subtitle);
    if (s->has_bands)
        draw_bands(out, &c, s);
    chart_draw(out, &c, s->lines, 2 * s->settings.count);
    chart_key(out, 590, 84, several ? "#555555" : SVG_PALETTE[0], false, "g*, any transfers");
    chart_key(out, 590, 106, several ? "#555555" : SVG_PALETTE[1], true, "s*, equal exchange");
    for (size_t k = 0; several && k < s->settings.count; k++)
        chart_key(out, 590, 142 + 22 * (int32_t)k, SVG_PALETTE[k], false,
                  s->settings.keys[k].bytes);
    svg_end(out);
    mem_free(subtitle);
    mem_free(fixed);
    mem_free_strings(categories, names);
}

bool sweep_plot(const batch *b, FILE *out) {
    sweep_chart s = {.b = b, .counts = mem_new(b->axis_count, sizeof *s.counts)};
    choose_axis(&s);
    if (gather(&s) && out)
        draw(out, &s);
    for (size_t k = 0; k < LENGTH(s.lines); k++) {
        const series *const made[] = {&s.lines[k], &s.ends[RTMX_WORST][k], &s.ends[RTMX_BEST][k]};
        for (size_t m = 0; m < LENGTH(made); m++) {
            mem_free(made[m]->x);
            mem_free(made[m]->y);
        }
    }
    mem_free(s.counts);
    index_clear(&s.settings);
    index_clear(&s.categories);
    return task_ok(b->t);
}
