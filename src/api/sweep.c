/* One game at every point of a grid of parameters. */
#include <string.h>

#include "api/batch.h"
#include "base/limits.h"
#include "base/memory.h"
#include "expr/parameters.h"
#include "expr/ranges.h"
#include "format/generate.h"
#include "report/svg/sweep_plot.h"

enum { AXIS_GAME, AXIS_BASE };

/* From the slowest to change to the fastest. "set" stands for each of its parameters. */
static const option_id AXIS_OPTIONS[] = {
    OPTION_GAME,       OPTION_BASE, OPTION_N,        OPTION_SIZE,      OPTION_C,     OPTION_D,
    OPTION_MULTIPLIER, OPTION_SET,  OPTION_DISCOUNT, OPTION_TOLERANCE, OPTION_MARGIN};

enum { MOST_AXES = LENGTH(AXIS_OPTIONS) + LIMIT_PARAMETERS };

typedef struct {
    assignments set;
    sweep_axis axes[MOST_AXES];
    range values[MOST_AXES];
} sweep_grid;

/* The options that the game at a point reads. A file is left to refuse what it cannot use. */
static uint64_t options_read_at(const char *const *value) {
    return generator_options_for(value[AXIS_GAME], value[AXIS_BASE]) | BIT(OPTION_TOLERANCE) |
           BIT(OPTION_MARGIN);
}

/* An axis that a point does not read is left out of it, and gives it only one row. */
static void add_points(batch *b, const char *path, const range *values, size_t count) {
    const char *value[MOST_AXES] = {0};
    size_t position[MOST_AXES] = {0};
    for (size_t index = 0; index < count; index++) {
        for (size_t k = b->axis_count, rest = index; k-- > 0; rest /= values[k].count) {
            position[k] = rest % values[k].count;
            value[k] = values[k].values[position[k]];
        }
        const uint64_t read = options_read_at(value);
        bool repeated = false;
        for (size_t k = 0; k < b->axis_count; k++)
            repeated |= !(read & BIT(b->axes[k].option)) && position[k] > 0;
        point *at = repeated ? NULL : batch_add(b, path);
        for (size_t k = 0; at && k < b->axis_count; k++) {
            at->value[k] = read & BIT(b->axes[k].option) ? value[k] : NULL;
            b->axes[k].shown |= at->value[k] != NULL;
        }
    }
}

static bool is_column_taken(const task *t, const char *name) {
    for (size_t k = 0; k < LENGTH(AXIS_OPTIONS); k++)
        if (t->options->given[AXIS_OPTIONS[k]] && strcmp(option_name(AXIS_OPTIONS[k]), name) == 0)
            return true;
    return strstr(name, "_star") ||
           text_choice(name, "schema|status|dilemma|error|reading|worst_case|best_case") >= 0;
}

static void add_axis(batch *b, range *values, option_id id, const char *name, const char *text) {
    const bool taken = id == OPTION_SET && is_column_taken(b->t, name);
    b->axes[b->axis_count] = (sweep_axis){
        .option = id, .name = name, .column = text_format("%s%s", taken ? "set " : "", name)};
    range_of_text(b->t, &values[b->axis_count++], id, text);
}

static bool check_names(task *t, const assignments *set) {
    parameters named = {0};
    for (size_t k = 0; k < set->count && task_ok(t); k++)
        parameters_add(t, &named, set->items[k].name, OPTION_SET);
    parameters_clear(&named);
    return task_ok(t);
}

static bool read_axes(batch *b, sweep_grid *g) {
    task *t = b->t;
    b->axes = g->axes;
    if (!assignments_read(t, &g->set) || !check_names(t, &g->set))
        return false;
    for (size_t k = 0; k < LENGTH(AXIS_OPTIONS) && task_ok(t); k++) {
        const option_id id = AXIS_OPTIONS[k];
        if (id != OPTION_SET)
            add_axis(b, g->values, id, option_name(id), t->options->given[id]);
        for (size_t j = 0; id == OPTION_SET && j < g->set.count; j++)
            add_axis(b, g->values, id, g->set.items[j].name, g->set.items[j].value);
    }
    return task_ok(t);
}

static bool needs_players(const range *games) {
    for (size_t k = 0; k < games->count; k++)
        if (generator_options_for(games->values[k], NULL) & BIT(OPTION_N))
            return true;
    return false;
}

static bool plan(batch *b, const char *path, sweep_grid *g) {
    task *t = b->t;
    if (!read_axes(b, g))
        return false;
    double count = 1;
    for (size_t k = 0; k < b->axis_count; k++)
        count *= (double)g->values[k].count;
    if (count > LIMIT_POINTS)
        task_refuse(t, "the sweep is past the limit of %d points; take longer steps", LIMIT_POINTS);
    if (path ? generator_flag_against_file(t->options) != NULL : !generator_flag(t->options))
        task_refuse(t, "give either a file or --game, as in: rtmx sweep --game cyclical -n 2..10");
    else if (!path && !t->options->given[OPTION_N] && needs_players(&g->values[AXIS_GAME]))
        task_refuse(t, "%s needs the number of players; add -n, as in -n 2..10",
                    generator_flag(t->options));
    if (!task_ok(t))
        return false;
    add_points(b, path, g->values, (size_t)count);
    for (size_t k = 0; k < b->axis_count; k++)
        if (!b->axes[k].shown)
            task_forbid(t, BIT(b->axes[k].option), "for any game of this sweep");
    return task_ok(t) && (b->format != FORMAT_SVG || sweep_plot(b, NULL));
}

rtmx_code rtmx_sweep(FILE *out, size_t *infeasible, size_t *failed, const char *path,
                     const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    batch b = {.t = &t, .out = out};
    if (!task_given(&t, out))
        return batch_end(&b, infeasible, failed, error);
    sweep_grid *g = mem_new(1, sizeof *g);
    source s = source_of_bytes(&t, "", "", 0);
    b.loaded = path ? &s : NULL;
    if (write_format(&t, &b.format, "sweep") && plan(&b, path, g) &&
        (!path || source_open(&t, &s, path)) && batch_run(&b) && b.format == FORMAT_SVG)
        sweep_plot(&b, out);
    source_close(&s);
    for (size_t k = 0; k < b.axis_count; k++) {
        range_clear(&g->values[k]);
        mem_free(g->axes[k].column);
    }
    assignments_clear(&g->set);
    mem_free(g);
    return batch_end(&b, infeasible, failed, error);
}
