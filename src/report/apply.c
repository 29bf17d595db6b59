/* The game after transfers, and whether they resolve it. */
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "report/report.h"

enum {
    MOST_JSON_PLAYERS = 16,      /* of a game that has no table of its own */
    MOST_JSON_PAYOFFS = 1 << 24, /* likewise, where it has more than two actions */
    MOST_LAYERED_PLAYERS = 3
};

static const struct {
    const char *word, *meaning;
} SAFETIES[] = {[SAFETY_SAFE] = {"safe", "these transfers resolve every game in the box"},
                [SAFETY_UNDECIDED] = {"undecided",
                                      "these transfers fail for some games in the box, but the "
                                      "data do not rule them out; --robust looks for safe ones"},
                [SAFETY_REFUTED] = {"refuted", "one deviation pays in every game in the box"}};

static char *verdict(page *p, const listing *l, const contract *c) {
    const problem *q = &c->holder->question;
    char *target = words_listed_profile(l, q->target);
    const char *concept = words_concept(&q->own);
    char *by = text_format("%s%s", mpq_sgn(q->margin) ? " by the margin" : "",
                           q->robust   ? " in the worst case"
                           : c->in_box ? " for the estimate"
                                       : "");
    char *text = NULL;
    if (c->resolved) {
        text = text_format("yes: %s is %s%s", target, concept, by);
    } else if (!c->holder->shares) {
        text = text_format("no: no transfer matrix makes %s %s%s; rtmx solve says why", target,
                           concept, by);
    } else {
        char *how = words_deviation(&q->own, &c->worst);
        char *gain = page_both(p, c->gain);
        text = text_format("no: %s is not %s%s. The greatest gain is %s, when %s", target, concept,
                           by, gain, how);
        mem_free(how);
        mem_free(gain);
    }
    mem_free(target);
    mem_free(by);
    return text;
}

/* Whether any two players can be exchanged, in the game and in the matrix. */
static bool stays_symmetric(const matrix *shares, const orbits *alike) {
    matrix *folded = alike_shares(shares, alike);
    const orbits *o = folded ? &folded->symmetry : &shares->symmetry;
    const bool stays = alike->kind == ORBITS_GROUPS && o->kind == ORBITS_GROUPS && !o->label;
    matrix_free(folded);
    return stays;
}

static void say_after(page *p, const listing *l, const rtmx_game *after, bool symmetric) {
    const uint32_t n = after->players;
    name_buffer buffer;
    fputs("\nThe game after transfers\n", p->out);
    if (n > words_of(l->game).limits->table_players) {
        say_too_large(p, after);
        return;
    }
    if (l->player) {
        text_buffer names = {0};
        for (uint32_t i = 0; i < n; i++)
            text_printf(&names, "%s%s", i ? ", " : "", game_player(&buffer, after, i));
        page_say(p, NULL, "The players are in the order %s.", names.data);
        mem_free(names.data);
    }
    if (symmetric && n > MOST_LAYERED_PLAYERS && game_is_binary(after))
        say_schelling(p, after);
    else
        say_payoffs(p, after);
}

static void write_text(page *p, const listing *l, const contract *c, const rtmx_game *after) {
    const rtmx_result *result = c->holder;
    char *text = verdict(p, l, c);
    say_game(p, l->game);
    say_parameters(p, l->game);
    page_say(p, "Resolved", "%s", text);
    mem_free(text);
    if (c->in_box)
        page_say(p, "Noise", "%s: %s", SAFETIES[c->in_box].word, SAFETIES[c->in_box].meaning);
    if (after) {
        const orbits alike = alike_players(&result->question.own);
        say_transfers(p, l, result->shares, &alike, c->solved ? "rtmx solve " JSON_OUTPUT : NULL);
        if (!words_of(after).has_no_table)
            say_after(p, l, after, stays_symmetric(result->shares, &alike));
        say_rewards(p, l, result, &alike);
        if (words_of(after).has_no_table)
            fputs("\n--format csv or json writes the game after transfers.\n", p->out);
    }
    page_end(p, c->solved ? "JSON from apply or solve" : JSON_OUTPUT);
}

static void write_json(task *t, FILE *out, const contract *c, const rtmx_game *after) {
    const problem *q = &c->holder->question;
    const game_writer writer = writer_of(q->game);
    const bool tabled =
        after && (words_of(q->game).stores_payoffs ||
                  (game_is_binary(q->game) ? q->game->players <= MOST_JSON_PLAYERS
                                           : game_table_size(q->game) <= MOST_JSON_PAYOFFS));
    fprintf(out, "{\"schema\": %d, \"resolved\": %s", RESULT_SCHEMA,
            c->resolved ? "true" : "false");
    writer.target(out, q->game, q->target);
    if (c->in_box)
        fprintf(out, ", \"safety\": \"%s\"", SAFETIES[c->in_box].word);
    fputs(", \"deviation\": ", out);
    if (after && !c->resolved) {
        fputc('{', out);
        write_json_deviation(out, q->game, &c->worst, false);
        gmp_fprintf(out, ", \"gain\": \"%Qd\"}", c->gain);
    } else {
        fputs("null", out);
    }
    for (size_t k = 0; k < ALL_AMOUNTS; k++)
        if ((k == RTMX_REWARD && !writer.outcome) || c->holder->said.amount[k]) {
            fprintf(out, ", \"%s\": ", AMOUNT_KEYS[k]);
            write_json_numbers(out, c->holder->said.amount[k], q->game->players, 0);
        }
    if (writer.outcome)
        writer.outcome(out, c->holder, 0);
    write_json_reading(out, q->game);
    fputs(", ", out);
    writer.game_keys(t, out, after ? after : q->game, tabled);
    fputs("}\n", out);
    if (after && !tabled)
        task_note(t, "\"payoffs\" is null, since the table of more than %d %s is too large",
                  game_is_binary(q->game) ? MOST_JSON_PLAYERS : MOST_JSON_PAYOFFS,
                  game_is_binary(q->game) ? "players" : "payoffs");
}

/* The output is the new game alone, so the verdict is a note. */
static void write_table(page *p, const listing *l, const contract *c, const rtmx_game *after) {
    const bool latex = p->format == FORMAT_LATEX;
    if (after && latex)
        say_reading(p, &l->game->account);
    if (after && !(latex ? say_payoffs(p, after) : write_game(p->t, p->out, after, p->format)))
        return;
    page_end(p, JSON_OUTPUT);
    page note = page_begin(p->t, NULL, FORMAT_TEXT);
    char *text = verdict(&note, l, c);
    task_note(p->t, "resolved? %s", text);
    if (c->in_box)
        task_note(p->t, "%s: %s", SAFETIES[c->in_box].word, SAFETIES[c->in_box].meaning);
    mem_free(text);
}

void write_applied(task *t, FILE *out, const contract *c, const rtmx_game *after,
                   format_choice format) {
    if (format == FORMAT_JSON) {
        write_json(t, out, c, after);
        return;
    }
    page p = page_begin(t, out, format);
    listing l = listing_of(c->holder->question.game);
    if (format == FORMAT_TEXT)
        write_text(&p, &l, c, after);
    else
        write_table(&p, &l, c, after);
    listing_clear(&l);
}
