/* What verify says: the game and the question that it really checked, and how far. */
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "report/report.h"
#include "report/text/derived.h"

/* The matrix is proved to be optimal, but its entropy is irrational and has no certificate. */
static bool claims_entropy(const rtmx_result *result) {
    return result && result->shares && result->question.pick == PICK_ENTROPY;
}

static bool claims_excess(const rtmx_result *result) {
    return result && result->status == RTMX_BOUNDED && result->question.excess;
}

static bool lacks_its_range(const rtmx_result *result) {
    return result && game_has_box(result->question.game) && !result->ends[RTMX_WORST];
}

static void say_options(const page *p, const rtmx_options *options) {
    argument_list given = arguments_given(options);
    char *typed = arguments_typed(&given);
    if (*typed)
        page_say(p, "Options", "%s", typed);
    mem_free(typed);
    arguments_clear(&given);
}

static void say_question(page *p, const problem *q) {
    static const char *const picks[] = {[PICK_VERTEX] = "",
                                        [PICK_ENTROPY] = "; the matrix of greatest entropy",
                                        [PICK_KEEP] = "; the matrix that keeps most"};
    char *target = words_target(q->game, q->target);
    char *margin = number_fraction(q->margin);
    page_say(p, "Question", "make %s %s%s, with a margin of %s%s%s%s%s", target,
             words_concept(&q->own), q->robust ? " in every game of the box" : "", margin,
             mpq_sgn(q->margin) < 0 ? ", so that a deviation may still pay" : "",
             q->excess ? "; shares may sum to less than 1" : "",
             q->lawyer ? ", and a lawyer pays out the rest" : "", picks[q->pick]);
    mem_free(target);
    mem_free(margin);
    say_target_in_full(p, q->game, q->target);
    if (q->fees != FEES_NONE)
        page_say(p, "Fees", "%s", option_word(OPTION_FEES, (int32_t)q->fees));
    if (q->status_quo) {
        char *status_quo = words_profile(q->game, q->status_quo);
        page_say(p, "Status quo", "%s, as given", status_quo);
        mem_free(status_quo);
    }
}

static void say_verified_range(const page *p, const rtmx_result *result) {
    char *range = words_range(p, result->range.level[RTMX_G_STAR]);
    char *assumed = words_what_is_assumed(result);
    page_say(p, "Range", "g* is %s, as was found again from the game. %s", range, assumed);
    mem_free(range);
    mem_free(assumed);
}

static void say_verified(page *p, const rtmx_result *result) {
    char *level = result->shares ? words_level(p, result) : NULL;
    page_say(p, "Verified", "%s, and every other claim holds%s",
             level ? level : "no transfer matrix exists", claims_entropy(result) ? " but one" : "");
    if (claims_entropy(result))
        page_say(p, "Unchecked", "that the matrix has the greatest entropy");
    if (claims_excess(result))
        page_say(p, "Unchecked", "that the excess is the greatest");
    if (lacks_its_range(result))
        page_say(p, "Unchecked",
                 "the range: the payoffs are uncertain, and this result takes them "
                 "as exact; solve again to get one");
    if (result->ends[RTMX_WORST])
        say_verified_range(p, result);
    mem_free(level);
    page_end(p, "the result's file");
}

static void write_json_verdict(task *t, FILE *out, const rtmx_game *game, const rtmx_result *result,
                               const derivation *d) {
    fprintf(out, "{\"schema\": %d, \"verified\": %s, \"reason\": ", RESULT_SCHEMA,
            task_ok(t) ? "true" : "false");
    write_json_string(out, task_ok(t) ? NULL : t->error.message);
    write_json_reading(out, game);
    if (d) {
        writer_of(game).target(out, game, d->question.target);
        derivation_write_options(out, d);
    } else if (result) {
        writer_of(game).target(out, game, result->question.target);
        result_write_options(t, out, &result->question);
    } else {
        fputs(", \"target\": null, \"options\": null", out);
    }
    const char *const unchecked[] = {claims_entropy(result) ? "entropy" : NULL,
                                     claims_excess(result) ? "excess" : NULL,
                                     lacks_its_range(result) ? "range" : NULL};
    fputs(", \"unchecked\": [", out);
    for (size_t k = 0, listed = 0; k < LENGTH(unchecked); k++)
        if (unchecked[k])
            fprintf(out, "%s\"%s\"", listed++ ? ", " : "", unchecked[k]);
    fputs("]}\n", out);
}

void write_verdict(task *t, FILE *out, const rtmx_game *game, const rtmx_result *result,
                   const derivation *d, format_choice format) {
    write_begin(t);
    if (format == FORMAT_JSON) {
        write_json_verdict(t, out, game, result, d);
        return;
    }
    page p = page_begin(t, out, format);
    if (game) {
        say_reading(&p, &game->account);
        say_options(&p, game->origin);
    }
    if (d)
        say_derivation_verdict(&p, d);
    else if (game)
        say_parameters(&p, game);
    if (result)
        say_question(&p, &result->question);
    if (result && task_ok(t))
        say_verified(&p, result);
}
