#include "report/batch.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "format/saved/result_json.h"
#include "report/text/text.h"

/* No more than the first block has, whatever the number of threads. */
enum { DECIDING_ROWS = POINTS_PER_THREAD };

static bool has_bounds(const batch *b) {
    return b->t->options->given[OPTION_WITHIN] != NULL;
}

static bool has_column(const batch *b, const char *name) {
    for (size_t k = 0; k < b->axis_count; k++)
        if (strcmp(b->axes[k].column, name) == 0)
            return true;
    return false;
}

static void write_json_levels(const batch *b, const outline *answer) {
    for (size_t k = 0; k < LENGTH(answer->level); k++)
        result_write_level(b->t, b->out, (rtmx_level)k, &answer->level[k], answer->approximate);
}

static void write_json_row(const batch *b, const point *at) {
    FILE *out = b->out;
    fprintf(out, "{\"schema\": %d", RESULT_SCHEMA);
    if (b->of_files) {
        fputs(", \"file\": ", out);
        write_json_string(out, at->path);
    }
    for (size_t k = 0; k < b->axis_count; k++) {
        if (!b->axes[k].shown)
            continue;
        uint64_t count = 0;
        fprintf(out, ", \"%s\": ", b->axes[k].column);
        if (b->axes[k].option == OPTION_N && at->value[k] &&
            text_count(&count, at->value[k], strlen(at->value[k])))
            fputs(at->value[k], out);
        else
            write_json_string(out, at->value[k]);
    }
    fprintf(out, ", \"status\": \"%s\", \"dilemma\": ", at->answer.status);
    write_json_string(out, at->dilemma);
    write_json_levels(b, &at->answer);
    for (size_t k = 0; k < ALL_ENDS && at->ends[k].status; k++) {
        fprintf(out, ", \"%s\": {\"status\": \"%s\"", END_KEYS[k], at->ends[k].status);
        write_json_levels(b, &at->ends[k]);
        fputc('}', out);
    }
    if (at->ends->status && !has_column(b, "range")) {
        result_begin_range(b->t, out, at->range, at->answer.approximate);
        fputc('}', out);
    }
    if (has_bounds(b) || at->bounds->exists)
        result_write_bounds(out, BOUND_KEYS, at->bounds);
    if (at->s_bounds->exists)
        result_write_bounds(out, S_BOUND_KEYS, at->s_bounds);
    fputs(", \"error\": ", out);
    write_json_string(out, at->error ? at->error->message : NULL);
    write_json_account(out, &at->account);
    fputs("}\n", out);
}

/* In CSV they come last, so that the other columns keep their places. */
static void add_end_headings(grid *g) {
    for (size_t end = 0; end < ALL_ENDS; end++)
        for (size_t k = RTMX_S_STAR; k <= RTMX_G_STAR; k++) {
            grid_text(g, "%s_%s", END_KEYS[end], LEVEL_KEYS[k]);
            grid_text(g, "%s_%s_decimal", END_KEYS[end], LEVEL_KEYS[k]);
        }
    for (size_t k = 0; k < RANGED_LEVELS; k++)
        for (size_t end = 0; end < ALL_ENDS; end++) {
            grid_text(g, "range_%s_%s", LEVEL_KEYS[k], RANGE_KEYS[end]);
            grid_text(g, "range_%s_%s_decimal", LEVEL_KEYS[k], RANGE_KEYS[end]);
        }
}

static void add_headings(grid *g, const batch *b, bool has_ends) {
    static const char *const text[] = {"status", "dilemma", "s*", "",   "g*",
                                       "",       "g* from", "",   "to", ""};
    static const char *const keys[] = {"status",      "dilemma",
                                       "s_star",      "s_star_decimal",
                                       "g_star",      "g_star_decimal",
                                       "g_star_low",  "g_star_low_decimal",
                                       "g_star_high", "g_star_high_decimal"};
    if (b->of_files)
        grid_text(g, "file");
    for (size_t k = 0; k < b->axis_count; k++)
        if (b->axes[k].shown)
            grid_text(g, "%s", b->axes[k].column);
    for (size_t k = 0; k < LENGTH(keys) - (has_bounds(b) ? 0 : 2 * ALL_BOUNDS); k++)
        grid_text(g, "%s", (b->format == FORMAT_CSV ? keys : text)[k]);
    for (size_t k = RTMX_S_STAR; k <= RTMX_G_STAR && has_ends && b->format != FORMAT_CSV; k++)
        grid_text(g, "%s", k == RTMX_S_STAR ? "range of s*" : "range of g*");
    grid_text(g, "%s", b->format == FORMAT_CSV ? "error" : "");
    if (has_ends && b->format == FORMAT_CSV)
        add_end_headings(g);
    g->columns = g->count;
}

static void add_levels(grid *g, const outline *answer) {
    for (size_t k = 0; k < LENGTH(answer->level); k++) {
        g->p->approximate = answer->approximate && k == RTMX_G_STAR;
        grid_both(g, answer->level[k].exists ? answer->level[k].value : NULL);
    }
}

static void add_ranges(grid *g, const point *at) {
    for (size_t k = RTMX_S_STAR; k <= RTMX_G_STAR; k++) {
        char *range = at->ends->status ? words_range(g->p, at->range[k]) : NULL;
        grid_text(g, "%s", range ? range : "-");
        mem_free(range);
    }
}

static void add_row(grid *g, const batch *b, const point *at, bool has_ends) {
    const char *absent = b->format == FORMAT_CSV ? "" : "-";
    if (b->of_files)
        grid_text(g, "%s", at->path);
    for (size_t k = 0; k < b->axis_count; k++)
        if (b->axes[k].shown)
            grid_text(g, "%s", at->value[k] ? at->value[k] : absent);
    grid_text(g, "%s", at->answer.status);
    grid_text(g, "%s", at->dilemma ? at->dilemma : absent);
    add_levels(g, &at->answer);
    for (size_t k = 0; k < ALL_BOUNDS && has_bounds(b); k++)
        grid_both(g, at->bounds[k].exists ? at->bounds[k].value : NULL);
    if (has_ends && b->format != FORMAT_CSV)
        add_ranges(g, at);
    grid_text(g, "%s", at->error ? at->error->message : "");
    for (size_t k = 0; k < ALL_ENDS && has_ends && b->format == FORMAT_CSV; k++)
        add_levels(g, &at->ends[k]);
    for (size_t k = 0; k < RANGED_LEVELS && has_ends && b->format == FORMAT_CSV; k++)
        for (size_t end = 0; end < ALL_ENDS; end++) {
            g->p->approximate = at->answer.approximate;
            grid_both(g, at->range[k][end].exists ? at->range[k][end].value : NULL);
        }
}

/* A sweep reads one file many times, so each remark is passed on only once. */
static void pass_on_notes(const batch *b, point *at, key_index *told) {
    if (at->error && (b->of_files || b->format == FORMAT_SVG))
        *MEM_PUSH(at->notes, at->note_count) = mem_string(at->error->message);
    if (at->account.words && (b->format == FORMAT_CSV || b->format == FORMAT_SVG))
        *MEM_PUSH(at->notes, at->note_count) = text_format(
            "%s: read as %s", b->of_files ? at->path : b->loaded->name, at->account.words);
    for (size_t k = 0; k < at->note_count; k++) {
        const size_t before = told->count;
        if (b->t->options->verbose || index_add(told, at->notes[k], strlen(at->notes[k])) == before)
            task_note(b->t, "%s", at->notes[k]);
    }
}

/* Each reading once, with the first file that has it. One with assumptions names just its own. */
static void say_readings(const page *p, const batch *b) {
    key_index readings = {0};
    size_t *first = mem_new(b->count, sizeof *first);
    size_t *files = mem_new(b->count, sizeof *files);
    for (size_t k = 0; k < b->count; k++) {
        const point *at = &b->points[k];
        if (!at->account.words)
            continue;
        char *key = text_format("%s\n%s", at->account.words,
                                b->of_files && at->account.count ? at->path : "");
        const size_t number = index_add(&readings, key, strlen(key));
        if (files[number]++ == 0)
            first[number] = k;
        mem_free(key);
    }
    for (size_t r = 0; r < readings.count; r++) {
        const point *at = &b->points[first[r]];
        game_account named = at->account;
        named.words = !b->of_files ? mem_string(named.words)
                      : files[r] > 1
                          ? text_format("%s and %zu more: %s", at->path, files[r] - 1, named.words)
                          : text_format("%s: %s", at->path, named.words);
        fputs(r == 0 && p->format == FORMAT_TEXT ? "\n" : "", p->out);
        say_reading(p, &named);
        mem_free(named.words);
    }
    index_clear(&readings);
    mem_free(first);
    mem_free(files);
}

void batch_writer_begin(batch_writer *w, const batch *b) {
    *w = (batch_writer){.b = b, .p = page_begin(b->t, b->out, b->format)};
    w->g = (grid){.p = &w->p, .alignment = "l"};
}

/* CSV is written as it comes, but the other tables can wait for a later file to have a range. */
static void begin_table(batch_writer *w, size_t end) {
    const batch *b = w->b;
    const rtmx_options *options = b->t->options;
    const char *confidence = options->given[OPTION_CONFIDENCE];
    w->has_ends =
        options->given[OPTION_TOLERANCE] || (confidence && !text_same(confidence, "none"));
    for (size_t k = 0; k < end; k++)
        w->has_ends |= b->points[k].ends->status != NULL;
    add_headings(&w->g, b, w->has_ends);
}

void batch_writer_add(batch_writer *w, size_t first, size_t end) {
    const batch *b = w->b;
    if (first == 0 && b->format == FORMAT_CSV)
        begin_table(w, LESSER(end, DECIDING_ROWS));
    for (point *at = b->points + first; at < b->points + end; at++) {
        if (b->format == FORMAT_CSV && at->ends->status && !w->has_ends)
            *MEM_PUSH(at->notes, at->note_count) =
                mem_string("a later file has a range, for which there are no columns; --confidence "
                           "0.95 adds them");
        pass_on_notes(b, at, &w->told);
        if (at->json && !at->error)
            fputs(at->json, b->out);
        else if (b->format == FORMAT_JSON)
            write_json_row(b, at);
        else if (b->format == FORMAT_CSV)
            add_row(&w->g, b, at, w->has_ends);
        free(at->json);
        at->json = NULL;
    }
    if (b->format == FORMAT_CSV)
        grid_write(&w->g);
}

void batch_writer_end(batch_writer *w) {
    const batch *b = w->b;
    if (task_ok(b->t) && (b->format == FORMAT_TEXT || b->format == FORMAT_LATEX)) {
        begin_table(w, b->count);
        for (size_t k = 0; k < b->count; k++)
            add_row(&w->g, b, &b->points[k], w->has_ends);
        grid_write(&w->g);
        say_readings(&w->p, b);
        page_end(&w->p, JSON_OUTPUT);
    }
    grid_clear(&w->g);
    index_clear(&w->told);
}
