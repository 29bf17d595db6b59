/* Verifies a saved derivation against its games, for the question that the user has in mind. */
#include <string.h>

#include "api/derive.h"
#include "format/family_read.h"
#include "format/read.h"
#include "report/derived.h"

/* The recorded question stands in for the user's, and the document gives the target itself. A
 * range that the user gives stays, and the reader holds the document to it. */
static bool recall_question(source *s, rtmx_options *options, argument_list *pins, const json *root,
                            bool generated) {
    static const option_id asked[] = {OPTION_CONCEPT, OPTION_MARGIN};
    if (!result_recall_options(s, options, pins, root, generated))
        return false;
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

static bool same_target(task *t, const derivation *d) {
    const size_t n = game_target_size(d->game);
    uint32_t *target = NULL;
    if (read_policy(t, &target, d->game) && !target) {
        target = mem_new(n, sizeof *target);
        game_parse_target(t, target, d->game, t->options->target);
    }
    const bool same = task_ok(t) && memcmp(target, d->question.target, n * sizeof *target) == 0;
    mem_free(target);
    return same;
}

static bool same_margin(task *t, const family *games) {
    mpq_t margin;
    mpq_init(margin);
    const bool same = number_of_option(t, margin, OPTION_MARGIN) && !games->varies_margin &&
                      mpq_equal(margin, games->margin);
    mpq_clear(margin);
    return same;
}

static bool differs(task *t, option_id id) {
    return task_reject(t, "it answers another question: %s differs", option_flag(id));
}

/* Each option that the user gives must agree with the derivation. */
static bool answers_as_asked(task *t, const derivation *d) {
    const rtmx_options *own = t->options;
    if ((own->target || own->policy) && !same_target(t, d))
        return differs(t, own->policy ? OPTION_POLICY : OPTION_TARGET);
    if (own->given[OPTION_CONCEPT] && (own->equilibrium == CONCEPT_NASH) != d->question.aim.nash)
        return differs(t, OPTION_CONCEPT);
    return !own->given[OPTION_MARGIN] || same_margin(t, d->games) || differs(t, OPTION_MARGIN);
}

static bool read_games(source *s, void *games) {
    return read_family_source(s, games);
}

void verify_derivation(source *s, FILE *out, const char *game_path, const json *root,
                       format_choice format) {
    task *t = s->t;
    const rtmx_options *own = t->options;
    rtmx_options *options = options_copy(own);
    family *games = NULL;
    derivation *d = NULL;
    t->options = options;
    argument_list pins = {0};
    const bool read = recall_question(s, options, &pins, root, !game_path) &&
                      (game_path ? read_pinned(t, game_path, &pins, read_games, &games)
                                 : read_family(t, &games, NULL)) &&
                      derivation_read_json(s, &d, games, root);
    arguments_clear(&pins);
    t->options = own;
    const bool pinned = read && answers_as_asked(t, d);
    t->options = options;
    if (pinned && check_derivation(t, d))
        derivation_match_json(s, d, root);
    else if (read && t->error.code != RTMX_BAD_INPUT)
        task_prefix(t, s->name, 0);
    t->options = own;
    if (out && (task_ok(t) || t->error.code == RTMX_REJECTED))
        write_derivation_verdict(t, out, d, format);
    derivation_free(d);
    family_free(games);
    rtmx_options_free(options);
}
