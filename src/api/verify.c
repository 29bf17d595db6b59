/* Verifies a saved result against its game, for the question that the user has in mind. */
#include <string.h>

#include "analysis/facts.h"
#include "api/derive.h"
#include "base/memory.h"
#include "format/read.h"
#include "format/saved/derivation_json.h"
#include "report/report.h"

static bool same_weights(const problem *a, const problem *b) {
    for (size_t i = 0; a->lawyer && b->lawyer && i < a->game->players; i++)
        if (!mpq_equal(a->lawyer[i], b->lawyer[i]))
            return false;
    return !a->lawyer == !b->lawyer;
}

/* A result states its own question. Each option that the user gives must agree with it. */
static bool answers_as_asked(task *t, const rtmx_result *result) {
    const problem *said = &result->question;
    const rtmx_options *options = t->options;
    uint32_t *policy = NULL;
    if (!read_policy(t, &policy, said->game))
        return false;
    problem asked;
    if (problem_read(t, &asked, said->game, policy || options->target ? policy : said->target)) {
        const bool same_target =
            memcmp(asked.target, said->target, game_target_size(said->game) * sizeof *policy) == 0;
        const struct {
            option_id id;
            bool agrees;
        } parts[] = {{OPTION_TARGET, same_target},
                     {OPTION_POLICY, same_target},
                     {OPTION_CONCEPT, asked.aim.nash == said->aim.nash},
                     {OPTION_MARGIN, mpq_equal(asked.margin, said->margin)},
                     {OPTION_VARY, false},
                     {OPTION_ROBUST, asked.robust == said->robust},
                     {OPTION_EXCESS, asked.excess == said->excess},
                     {OPTION_LAWYER, same_weights(&asked, said)},
                     {OPTION_PICK, asked.pick == said->pick},
                     {OPTION_WITHIN, result->status != RTMX_BOUNDED ||
                                         mpq_cmp(said->within.value, asked.within.value) <= 0}};
        for (size_t k = 0; k < LENGTH(parts); k++)
            if (options->given[parts[k].id] && !parts[k].agrees)
                task_reject(t, "it answers another question: %s differs", option_flag(parts[k].id));
    }
    problem_clear(&asked);
    mem_free(policy);
    return task_ok(t);
}

static bool pins_a_question(const rtmx_options *options) {
    for (option_id id = OPTION_TARGET; id <= OPTION_WITHIN; id++)
        if (options->given[id])
            return true;
    return false;
}

static bool read_one_game(source *s, void *game) {
    return read_source(s, game);
}

/* Frees the root as soon as it can, since it is larger than the result. */
static void verify_document(source *s, FILE *out, const char *game_path, json *root,
                            format_choice format) {
    task *t = s->t;
    const rtmx_options *own = t->options;
    rtmx_options *options = options_copy(own);
    rtmx_game *game = NULL;
    rtmx_result *result = NULL;
    t->options = options;
    argument_list pins = {0};
    const bool read = result_recall_options(s, options, &pins, root, !game_path) &&
                      (game_path ? read_pinned(t, game_path, &pins, read_one_game, &game)
                                 : read_game(t, &game, NULL)) &&
                      result_read_json(s, &result, game, root);
    arguments_clear(&pins);
    mem_free(root);
    if (read &&
        ((pins_a_question(own) && !answers_as_asked(t, result)) || !verify_result(t, result)) &&
        t->error.code != RTMX_BAD_INPUT)
        task_prefix(t, s->name, 0);
    t->options = own;
    if (out && (task_ok(t) || t->error.code == RTMX_REJECTED))
        write_verdict(t, out, game, result, format);
    rtmx_result_free(result);
    rtmx_game_free(game);
    rtmx_options_free(options);
}

rtmx_code rtmx_verify_files(FILE *out, const char *game_path, const char *result_path,
                            const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (!task_given(&t, result_path))
        return task_end(&t, error);
    task_enter(&t, PHASE_READ);
    format_choice format = FORMAT_TEXT;
    if (game_path && strcmp(game_path, "-") == 0 && strcmp(result_path, "-") == 0)
        task_refuse(&t, "the game and the result cannot both be standard input; put one in a file");
    if (!task_ok(&t) || !write_format(&t, &format, "verify"))
        return task_end(&t, error);
    source s;
    json *root = json_open(&t, &s, result_path);
    if (root && json_is_derivation(&s, root)) {
        verify_derivation(&s, out, game_path, root, format);
        mem_free(root);
    } else if (root) {
        verify_document(&s, out, game_path, root, format);
    }
    source_close(&s);
    write_finish(&t, out);
    return task_end(&t, error);
}
