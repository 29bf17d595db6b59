#include "format/read.h"

#include "base/memory.h"
#include "expr/parameters.h"
#include "format/arbiter.h"
#include "format/cell/widths.h"
#include "format/generate.h"
#include "format/saved/result_json.h"
#include "format/table/tables.h"
#include "model/noise.h"

bool read_finish(task *t, rtmx_game **game) {
    if (*game && task_ok(t) && widths_check_options(t) && widths_add_tolerance(t, *game) &&
        noise_finish(t, *game)) {
        (*game)->origin = options_copy(t->options);
        return true;
    }
    rtmx_game_free(*game);
    *game = NULL;
    return false;
}

static void check_confidence(source *s, bool lenient) {
    task trial = *s->t;
    if (s->widths.sampled || widths_forbid_confidence(&trial))
        return;
    if (lenient)
        source_note(s, "it has no samples, so --confidence does nothing here");
    else
        source_refuse(s, 0, "%s", trial.error.message);
}

static bool read_content(source *s, rtmx_game **game) {
    if (arbiter_read(s, game, NULL))
        return true;
    advise_on_unset_words(s);
    offers_explain(s);
    return false;
}

void read_take_account(source *s, rtmx_game *game) {
    game_account *account = &game->account;
    account->words = text_take(&s->account);
    for (size_t k = 0; k < s->found.count; k++) {
        *MEM_PUSH(account->assumed, account->count) = source_assumption(s, k);
        source_note(s, "%s", account->assumed[k]);
    }
    game->pins = mem_copy(&s->found.pins, 1, sizeof *game->pins);
    s->found.pins = (argument_list){0};
}

static bool read_bytes(source *s, rtmx_game **game, bool lenient) {
    const task_phase before = task_enter(s->t, PHASE_READ);
    *game = NULL;
    parameters own;
    if (generator_flag_against_file(s->t->options)) {
        source_refuse(s, 0, "both a file and %s are given; give one or the other",
                      generator_flag_against_file(s->t->options));
    } else if (parameters_begin(s->t, &own) && widths_check_options(s->t) && source_afford(s) &&
               read_content(s, game) && table_end(s, game)) {
        read_take_account(s, *game);
        check_confidence(s, lenient);
    }
    const bool was_read = task_ok(s->t);
    if (!parameters_end(s->t, &own) && was_read)
        task_prefix(s->t, s->name, 0);
    task_enter(s->t, before);
    if (read_finish(s->t, game) && !s->widths.sampled && widths_are_wanted(s->t))
        option_put((*game)->origin, OPTION_CONFIDENCE, NULL);
    return task_ok(s->t);
}

bool read_source(source *s, rtmx_game **game) {
    return read_bytes(s, game, false);
}

bool read_offers(source *s, offer_list *found) {
    parameters own;
    if (parameters_begin(s->t, &own) && widths_check_options(s->t) && source_afford(s))
        offers_find(found, s);
    s->t->parameters = NULL;
    parameters_clear(&own);
    rtmx_game *game = NULL;
    if (task_ok(s->t) && !found->count)
        read_source(s, &game);
    rtmx_game_free(game);
    return task_ok(s->t);
}

static bool read_path(task *t, rtmx_game **game, const char *path, bool lenient) {
    const task_phase before = task_enter(t, PHASE_READ);
    *game = NULL;
    if (path) {
        source s;
        if (source_open(t, &s, path))
            read_bytes(&s, game, lenient);
        source_close(&s);
    } else {
        parameters own;
        if (parameters_begin(t, &own) && widths_forbid_confidence(t))
            game_generate(t, game);
        parameters_end(t, &own);
        read_finish(t, game);
    }
    task_enter(t, before);
    return task_ok(t);
}

bool read_game(task *t, rtmx_game **game, const char *path) {
    return read_path(t, game, path, false);
}

bool read_pinned(task *t, const char *path, const argument_list *pins,
                 bool (*attempt)(source *s, void *made), void *made) {
    source s;
    bool read = false;
    if (source_open(t, &s, path) && pins->value[OPTION_INPUT]) {
        rtmx_options *options = options_copy(t->options);
        arguments_apply(options, pins);
        for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
            options->pinned |= pins->value[id] && !t->options->given[id] ? BIT(id) : 0;
        task trial = silent_task(t, options);
        source pinned = source_of_bytes(&trial, s.name, s.data, s.size);
        if (!(read = attempt(&pinned, made)) && trial.error.code != RTMX_BAD_INPUT)
            t->error = trial.error;
        source_close(&pinned);
        rtmx_options_free(options);
    }
    if (task_ok(t) && !read)
        attempt(&s, made);
    source_close(&s);
    return task_ok(t);
}

bool read_among_files(task *t, rtmx_game **game, const char *path) {
    return read_path(t, game, path, true);
}

rtmx_code rtmx_game_read(rtmx_game **game, const char *path, const rtmx_options *options,
                         rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (task_output(&t, game))
        read_game(&t, game, path);
    return task_end(&t, error);
}

rtmx_code rtmx_game_parse(rtmx_game **game, const char *name, const void *bytes, size_t size,
                          const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (task_output(&t, game) && task_given(&t, name) && (!size || task_given(&t, bytes))) {
        source s = source_of_bytes(&t, name, bytes, size);
        read_source(&s, game);
        source_close(&s);
    }
    return task_end(&t, error);
}

/* How the game's own file is laid out says nothing of this one. */
bool read_target_file(task *t, uint32_t **target, const rtmx_game *game) {
    const rtmx_options *own = t->options;
    *target = NULL;
    if (!own->policy || !reader_of(game).target_file)
        return task_forbid(t, BIT(OPTION_POLICY), "for a game without states");
    if (!task_forbid(t, BIT(OPTION_TARGET), "with --policy"))
        return false;
    rtmx_options *options = options_copy(own);
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        option_put(options, id, NULL);
    t->options = options;
    source s;
    if (source_open(t, &s, own->policy))
        *target = reader_of(game).target_file(&s, game);
    source_close(&s);
    t->options = own;
    rtmx_options_free(options);
    return task_ok(t);
}
