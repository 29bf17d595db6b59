/* The game after transfers, and whether they resolve it. */
#include "base/memory.h"
#include "format/result_json.h"
#include "report/report.h"

enum { MOST_JSON_PLAYERS = 16 }; /* of a game that has no table of its own */

static char *verdict(page *p, const contract *c) {
    const problem *q = &c->holder->question;
    char *target = words_profile(q->game, q->target);
    const char *concept = words_concept(&q->aim);
    const char *by = mpq_sgn(q->margin) ? " by the margin" : "";
    char *text = NULL;
    if (c->resolved) {
        text = text_format("yes: %s is %s%s", target, concept, by);
    } else if (!c->holder->shares) {
        text = text_format("no: no transfer matrix makes %s %s%s; rtmx solve says why", target,
                           concept, by);
    } else {
        char *how = words_deviation(&q->aim, &c->worst);
        char *gain = page_both(p, c->gain);
        text = text_format("no: %s is not %s%s. The greatest gain is %s, when %s", target, concept,
                           by, gain, how);
        mem_free(how);
        mem_free(gain);
    }
    mem_free(target);
    return text;
}

static void write_text(page *p, const contract *c, const rtmx_game *after) {
    const problem *q = &c->holder->question;
    char *text = verdict(p, c);
    say_game(p, q->game);
    page_say(p, "Resolved", "%s", text);
    mem_free(text);
    if (after) {
        say_transfers(p, q->game, c->holder->shares);
        fputs("\nThe game after transfers\n", p->out);
        say_payoffs(p, after);
        say_rewards(p, q, c->holder->said.amount);
    }
    page_end(p);
}

static void write_json(task *t, FILE *out, const contract *c, const rtmx_game *after) {
    const problem *q = &c->holder->question;
    const bool tabled = after && (q->game->actions || q->game->players <= MOST_JSON_PLAYERS);
    fprintf(out, "{\"schema\": %d, \"resolved\": %s, \"target\": ", RESULT_SCHEMA,
            c->resolved ? "true" : "false");
    write_json_profile(out, q->game, q->target);
    fputs(", \"deviation\": ", out);
    if (after && !c->resolved) {
        fputc('{', out);
        write_json_deviation(out, &c->worst, false);
        gmp_fprintf(out, ", \"gain\": \"%Qd\"}", c->gain);
    } else {
        fputs("null", out);
    }
    for (size_t k = 0; k < ALL_AMOUNTS; k++)
        if (k == RTMX_REWARD || c->holder->said.amount[k]) {
            fprintf(out, ", \"%s\": ", AMOUNT_KEYS[k]);
            write_json_numbers(out, c->holder->said.amount[k], q->game->players, 0);
        }
    fputs(", ", out);
    write_json_game(t, out, after ? after : q->game, tabled);
    fputs("}\n", out);
    if (after && !tabled)
        task_note(t, "\"payoffs\" is null, since the table of more than %d players is too large",
                  MOST_JSON_PLAYERS);
}

static void write_report(task *t, FILE *out, const contract *c, const rtmx_game *after,
                         format_choice format) {
    page p = page_begin(t, out, format);
    if (format == FORMAT_TEXT) {
        write_text(&p, c, after);
    } else if (format == FORMAT_JSON) {
        write_json(t, out, c, after);
    } else if (!after || (format == FORMAT_LATEX ? say_payoffs(&p, after)
                                                 : write_game(t, out, after, format))) {
        page_end(&p);
        p = page_begin(t, NULL, FORMAT_TEXT);
        char *text = verdict(&p, c);
        task_note(t, "resolved? %s", text);
        mem_free(text);
    }
}

rtmx_code rtmx_apply(FILE *out, bool *resolved, rtmx_game **after, const rtmx_game *game,
                     mpq_srcptr shares, const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (after)
        *after = NULL;
    format_choice format = FORMAT_TEXT;
    if (!write_format(&t, &format, FORMAT_TEXT, (BIT(FORMAT_NPY + 1) - 1) & ~BIT(FORMAT_DOT),
                      "apply"))
        return task_end(&t, error);
    contract c;
    if (contract_find(&t, &c, game, shares)) {
        rtmx_game *view = c.holder->shares ? game_transferred(game, c.holder->shares) : NULL;
        if (view && !c.solved)
            c.holder->said.amount[RTMX_REWARD] = game_rewards(view, c.holder->question.target);
        write_begin(&t);
        if (out)
            write_report(&t, out, &c, view, format);
        if (write_finish(&t, out) && after && view)
            game_expand(&t, after, view, "the game after transfers");
        rtmx_game_free(view);
    }
    if (resolved)
        *resolved = c.resolved;
    contract_clear(&c);
    return task_end(&t, error);
}
