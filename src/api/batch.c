#include "api/batch.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "format/read.h"
#include "format/saved/result_json.h"
#include "solve/solve.h"

/* The points in hand, which are solved together and then written. */
typedef struct {
    const batch *b;
    size_t first;
    parallel_progress progress;
} block;

typedef struct {
    block *work;
    point *at;
    size_t worker;
} visitor;

/* Only the calling thread may speak to the caller. The others learn of a cancellation from it. */
static bool relay_progress(void *context, const char *phase, double fraction) {
    (void)phase;
    (void)fraction;
    const visitor *v = context;
    return v->worker == 0 ? parallel_tick(v->work->b->t, &v->work->progress)
                          : !atomic_load(&v->work->progress.cancelled);
}

static void keep_note(void *context, const char *text) {
    point *at = ((visitor *)context)->at;
    *MEM_PUSH(at->notes, at->note_count) = mem_string(text);
}

static bool writes_whole_results(const batch *b) {
    return b->of_files && b->format == FORMAT_JSON;
}

static void keep_outline(outline *kept, const rtmx_result *result) {
    kept->status = STATUS_WORDS[result->status];
    kept->approximate = result->status == RTMX_APPROXIMATE;
    for (rtmx_level k = RTMX_S_STAR; k <= RTMX_G_STAR; k++)
        kept->level[k].exists = rtmx_result_level(kept->level[k].value, result, k);
}

/* A table has columns only for bounds on g* that were asked for. A plot draws the lower bounds. */
static void note_bounds(task *t, const rtmx_result *result, bool has_place) {
    if (result->status != RTMX_BOUNDED)
        return;
    if (t->shows_only_decimals)
        task_note(t, "where the exact answer would be huge, a proved bound is drawn");
    else if (!has_place)
        task_note(t,
                  "a bounded answer was too long to be exact; --within 1e-9 adds columns for it");
    else if (result->s_bounds->exists)
        task_note(t, "a bounded answer has bounds on s* too, which --format json gives");
}

static void keep_result(task *t, const batch *b, point *at, const rtmx_result *result) {
    at->dilemma = DILEMMA_WORDS[result->said.dilemma];
    at->infeasible = !result->shares;
    keep_outline(&at->answer, result);
    for (size_t k = 0; k < ALL_ENDS && result->ends[k]; k++)
        keep_outline(&at->ends[k], result->ends[k]);
    for (size_t k = 0; k < RANGED_LEVELS; k++)
        for (size_t end = 0; end < ALL_ENDS; end++)
            optional_set(&at->range[k][end], &result->range.level[k][end]);
    for (size_t k = 0; k < ALL_BOUNDS; k++) {
        optional_set(&at->bounds[k], &result->bounds[k]);
        optional_set(&at->s_bounds[k], &result->s_bounds[k]);
    }
    if (b->format != FORMAT_JSON)
        note_bounds(t, result, t->options->given[OPTION_WITHIN] != NULL);
    if (!writes_whole_results(b))
        return;
    size_t size = 0;
    FILE *stream = open_memstream(&at->json, &size);
    if (stream)
        result_write_json(t, stream, result, at->path);
    if (!stream || (ferror(stream) | fclose(stream)) != 0)
        task_fail(t, RTMX_NO_MEMORY, "out of memory for the result");
}

static void put_values(rtmx_options *options, const batch *b, const point *at) {
    text_buffer set = {0};
    for (size_t k = 0; k < b->axis_count; k++)
        if (b->axes[k].option == OPTION_SET)
            text_printf(&set, "%s%s=%s", set.length ? "; " : "", b->axes[k].name, at->value[k]);
        else
            option_put(options, b->axes[k].option, at->value[k]);
    if (set.length)
        option_put(options, OPTION_SET, set.data);
    mem_free(set.data);
}

static void solve_point(void *context, size_t job, size_t worker) {
    block *work = context;
    const batch *b = work->b;
    visitor v = {work, &b->points[work->first + job], worker};
    rtmx_options *options = options_copy(b->t->options);
    put_values(options, b, v.at);
    rtmx_options_on_progress(options, relay_progress, &v);
    rtmx_options_on_note(options, keep_note, &v);
    rtmx_options_on_offer(options, NULL, NULL);
    task t;
    task_begin(&t, options);
    if (b->count > 1) {
        t.threads = GREATER(b->t->threads / b->count, 1);
        t.quota_unread = false;
    }
    t.shows_only_decimals = b->format == FORMAT_SVG;
    rtmx_game *game = NULL;
    rtmx_result *result = NULL;
    if (b->loaded) {
        source s = source_of_bytes(&t, b->loaded->name, b->loaded->data, b->loaded->size);
        read_source(&s, &game);
        source_close(&s);
    } else if (b->of_files && b->count > 1) {
        read_among_files(&t, &game, v.at->path);
    } else {
        read_game(&t, &game, v.at->path);
    }
    if (game)
        v.at->account = account_copy(&game->account);
    if (game &&
        (writes_whole_results(b) ? solve_whole(&t, &result, game)
                                 : solve_game(&t, &result, game) && solve_range(&t, result)))
        keep_result(&t, b, v.at, result);
    else if (game && b->of_files)
        task_prefix(&t, v.at->path, 0);
    if (!task_ok(&t)) {
        v.at->answer.status = "error";
        v.at->error = mem_copy(&t.error, 1, sizeof t.error);
    }
    rtmx_result_free(result);
    rtmx_game_free(game);
    rtmx_options_free(options);
}

static void count_outcomes(batch *b, size_t first, size_t end) {
    for (const point *at = b->points + first; at < b->points + end; at++) {
        b->infeasible += at->infeasible;
        if (at->error && at->error->code == RTMX_INTERNAL)
            b->faulty++;
        else if (at->error)
            b->failed++;
    }
}

bool batch_run(batch *b) {
    if (b->of_files && !writes_whole_results(b) &&
        !task_forbid(b->t, BIT(OPTION_FEES) | BIT(OPTION_STATUS_QUO),
                     "in a table of several games, which shows only levels; add --format json"))
        return false;
    block work = {.b = b, .progress = {.total = b->count}};
    batch_writer writer;
    batch_writer_begin(&writer, b);
    while (work.first < b->count && write_finish(b->t, b->out)) {
        const size_t threads = b->count > 1 ? task_threads(b->t) : 1;
        const size_t end = LESSER(work.first + POINTS_PER_THREAD * threads, b->count);
        task_enter(b->t, PHASE_SWEEP);
        if (parallel_run_long(b->t, &work.progress, end - work.first, solve_point, &work) &&
            write_begin(b->t)) {
            count_outcomes(b, work.first, end);
            batch_writer_add(&writer, work.first, end);
        }
        work.first = end;
    }
    batch_writer_end(&writer);
    return task_ok(b->t);
}

static void for_each_number(point *at, void (*act)(mpq_ptr)) {
    for (size_t k = 0; k < LENGTH(at->answer.level); k++) {
        act(at->answer.level[k].value);
        act(at->ends[RTMX_WORST].level[k].value);
        act(at->ends[RTMX_BEST].level[k].value);
    }
    for (size_t k = 0; k < ALL_BOUNDS; k++) {
        act(at->bounds[k].value);
        act(at->s_bounds[k].value);
    }
    for (size_t k = 0; k < RANGED_LEVELS; k++)
        for (size_t end = 0; end < ALL_ENDS; end++)
            act(at->range[k][end].value);
}

point *batch_add(batch *b, const char *path) {
    point *at = MEM_PUSH(b->points, b->count);
    *at = (point){.path = path, .value = mem_new(b->axis_count, sizeof *at->value)};
    for_each_number(at, mpq_init);
    return at;
}

rtmx_code batch_end(batch *b, size_t *infeasible, size_t *failed, rtmx_error *error) {
    for (size_t k = 0; k < b->count; k++) {
        point *at = &b->points[k];
        for_each_number(at, mpq_clear);
        mem_free(at->value);
        mem_free(at->error);
        account_clear(&at->account);
        free(at->json);
        mem_free_strings(at->notes, at->note_count);
    }
    mem_free(b->points);
    if (infeasible)
        *infeasible = b->infeasible;
    if (failed)
        *failed = b->failed;
    if (write_finish(b->t, b->out) && b->faulty)
        task_fault(b->t, "%zu of the %zu games could not be solved", b->faulty, b->count);
    return task_end(b->t, error);
}
