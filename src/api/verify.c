/* Verifies a saved result or derivation against its game, for the question that the user has in
 * mind. */
#include <string.h>

#include "analysis/facts.h"
#include "base/memory.h"
#include "check/derivation.h"
#include "format/family_read.h"
#include "format/read.h"
#include "format/saved/derivation_json.h"
#include "report/report.h"

/* What has been read so far: a game and its result, or a family of games and its derivation. */
typedef struct {
    bool is_derivation;
    rtmx_game *game;
    rtmx_result *result;
    family *games;
    derivation *d;
} document;

static bool same_weights(const problem *a, const problem *b) {
    for (size_t i = 0; a->lawyer && b->lawyer && i < a->game->players; i++)
        if (!mpq_equal(a->lawyer[i], b->lawyer[i]))
            return false;
    return !a->lawyer == !b->lawyer;
}

static bool same_status_quo(const problem *asked, const rtmx_result *result) {
    return asked->status_quo && result && result->said.status_quo &&
           memcmp(asked->status_quo, result->said.status_quo,
                  asked->game->players * sizeof *asked->status_quo) == 0;
}

/* A document states its own question. Each option that the user gives must agree with it. */
static bool answers_as_asked(task *t, const problem *said, const document *doc) {
    const bool bounded = doc->result && doc->result->status == RTMX_BOUNDED;
    const bool varies_margin = doc->games && doc->games->varies_margin;
    const rtmx_options *options = t->options;
    uint32_t *target = NULL;
    if (!read_target_file(t, &target, said->game))
        return false;
    /* A margin in percent depends on the concept, so the document's stands in if none is given. */
    rtmx_options *filled = options_copy(options);
    if (said->aim.nash && !options->given[OPTION_CONCEPT])
        option_put(filled, OPTION_CONCEPT, option_word(OPTION_CONCEPT, CONCEPT_NASH));
    t->shows_only_decimals = true; /* a question alone needs no long values */
    t->options = filled;
    problem asked;
    if (problem_read(t, &asked, said->game, target || options->target ? target : said->target)) {
        const bool same_target =
            memcmp(asked.target, said->target, game_target_size(said->game) * sizeof *target) == 0;
        const struct {
            option_id id;
            bool agrees;
        } parts[] = {
            {OPTION_TARGET, same_target},
            {OPTION_POLICY, same_target},
            {OPTION_CONCEPT, asked.aim.nash == said->aim.nash},
            {OPTION_MARGIN, !varies_margin && mpq_equal(asked.margin, said->margin)},
            {OPTION_VARY, doc->is_derivation},
            {OPTION_ROBUST, asked.robust == said->robust},
            {OPTION_EXCESS, asked.excess == said->excess},
            {OPTION_LAWYER, same_weights(&asked, said)},
            {OPTION_PICK, asked.pick == said->pick},
            {OPTION_FEES, asked.fees == said->fees},
            {OPTION_STATUS_QUO, same_status_quo(&asked, doc->result)},
            {OPTION_WITHIN, !bounded || mpq_cmp(said->within.value, asked.within.value) <= 0}};
        for (size_t k = 0; k < LENGTH(parts); k++)
            if (options->given[parts[k].id] && !parts[k].agrees)
                task_reject(t, "it answers another question: %s differs", option_flag(parts[k].id));
    }
    problem_clear(&asked);
    t->shows_only_decimals = false;
    t->options = options;
    rtmx_options_free(filled);
    mem_free(target);
    return task_ok(t);
}

static bool pins_a_question(const rtmx_options *options) {
    for (option_id id = OPTION_TARGET; id <= OPTION_WITHIN; id++)
        if (options->given[id])
            return true;
    return false;
}

/* A derivation's recorded question stands in for the user's, and the document gives the target
 * itself. A range that the user gives stays, and the reader holds the document to it. */
static bool recall_family(source *s, rtmx_options *options, const json *root) {
    static const option_id asked[] = {OPTION_CONCEPT, OPTION_MARGIN};
    option_put(options, OPTION_TARGET, NULL);
    option_put(options, OPTION_POLICY, NULL);
    for (size_t k = 0; k < LENGTH(asked); k++) {
        option_put(options, asked[k], NULL);
        result_recall(s, options, json_get(s, root, "options"), asked[k]);
    }
    return result_recall(s, options, json_get(s, root, "options"), OPTION_VARY) &&
           (options->vary || source_refuse_at(s, root->text,
                                              "\"vary\" is missing from the options; give a "
                                              "derivation as rtmx derive --format json writes it"));
}

static bool read_games(source *s, void *context) {
    document *doc = context;
    return doc->is_derivation ? read_family_source(s, &doc->games) : read_source(s, &doc->game);
}

static bool generate_games(task *t, document *doc) {
    return doc->is_derivation ? read_family(t, &doc->games, NULL) : read_game(t, &doc->game, NULL);
}

/* The task's options become those that the document records, unless the user has given others. */
static bool read_document(source *s, document *doc, rtmx_options *options, const char *game_path,
                          const json *root) {
    argument_list pins = {0};
    s->t->options = options;
    const bool read = result_recall_options(s, options, &pins, root, !game_path) &&
                      (!doc->is_derivation || recall_family(s, options, root)) &&
                      (game_path ? read_pinned(s->t, game_path, &pins, read_games, doc)
                                 : generate_games(s->t, doc));
    arguments_clear(&pins);
    return read && (doc->is_derivation ? derivation_read_json(s, &doc->d, doc->games, root)
                                       : result_read_json(s, &doc->result, doc->game, root));
}

/* Takes over the root. A result's is freed early, since it is larger than the result. */
static void verify_document(source *s, FILE *out, const char *game_path, json *root,
                            format_choice format) {
    task *t = s->t;
    const rtmx_options *own = t->options;
    rtmx_options *options = options_copy(own);
    document doc = {.is_derivation = json_is_derivation(s, root)};
    const bool read = read_document(s, &doc, options, game_path, root) && (doc.d || doc.result);
    if (!doc.is_derivation) {
        mem_free(root);
        root = NULL;
    }
    t->options = own;
    const bool as_asked =
        read && (!pins_a_question(own) ||
                 answers_as_asked(t, doc.d ? &doc.d->question : &doc.result->question, &doc));
    t->options = options;
    const bool holds =
        as_asked && (doc.d ? check_derivation(t, doc.d) : verify_result(t, doc.result));
    if (holds && doc.d)
        derivation_match_json(s, doc.d, root);
    else if (read && !holds && t->error.code != RTMX_BAD_INPUT)
        task_prefix(t, s->name, 0);
    t->options = own;
    if (out && (task_ok(t) || t->error.code == RTMX_REJECTED))
        write_verdict(t, out, doc.d ? doc.d->game : doc.game, doc.result, doc.d, format);
    mem_free(root);
    derivation_free(doc.d);
    family_free(doc.games);
    rtmx_result_free(doc.result);
    rtmx_game_free(doc.game);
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
    if (root)
        verify_document(&s, out, game_path, root, format);
    source_close(&s);
    write_finish(&t, out);
    return task_end(&t, error);
}
