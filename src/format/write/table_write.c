/* A game's whole table, in the formats that lose nothing. */
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "format/cell/widths.h"
#include "format/write/write.h"
#include "model/noise.h"

enum { MOST_WRITTEN_PLAYERS = 25 }; /* the table of one more would be past LIMIT_PAYOFFS */

bool profile_walk_next(profile_walk *walk) {
    const rtmx_game *game = walk->game;
    bool more = true;
    if (walk->profile) {
        more = game_next_profile(walk->profile, game, walk->first_fastest);
        walk->index++;
    } else {
        walk->profile = mem_new(game->players, sizeof *walk->profile);
        walk->payoffs = mem_rationals(game->players);
    }
    if (more && walk->index % 256 == 0)
        more =
            !(walk->out && ferror(walk->out)) &&
            task_tick(walk->t, (double)walk->index * game->players / (double)game_table_size(game));
    if (more) {
        game_payoffs(walk->payoffs, game, walk->profile);
    } else {
        mem_free(walk->profile);
        mem_free_rationals(walk->payoffs, game->players);
    }
    return more;
}

void profile_walk_write(const profile_walk *walk, char separator) {
    for (size_t j = 0; j < walk->game->players; j++) {
        mpq_out_str(walk->out, 10, walk->payoffs[j]);
        fputc(j + 1 < walk->game->players ? separator : '\n', walk->out);
    }
}

/* Each payoff between quotes, with its half-width unless that is 0. */
static void write_with_widths(const profile_walk *walk, const rtmx_game *radius, const char *quote,
                              const char *separator) {
    mpq_t *widths = game_rewards(radius, walk->profile);
    for (size_t j = 0; j < radius->players; j++) {
        gmp_fprintf(walk->out, "%s%s%Qd", j ? separator : "", quote, walk->payoffs[j]);
        if (mpq_sgn(widths[j]))
            gmp_fprintf(walk->out, " %s %Qd", PLUS_OR_MINUS, widths[j]);
        fputs(quote, walk->out);
    }
    mem_free_rationals(widths, radius->players);
}

static void write_csv(task *t, FILE *out, const rtmx_game *game, const rtmx_game *radius) {
    name_buffer buffer;
    for (size_t k = 0; k < 2 * (size_t)game->players; k++) {
        const bool payoff = k >= game->players;
        const char *name = game_player(&buffer, game, payoff ? k - game->players : k);
        char *heading = text_format("%s%s", name, payoff ? " payoff" : "");
        write_csv_text(out, heading);
        fputc(k + 1 < 2 * (size_t)game->players ? ',' : '\n', out);
        mem_free(heading);
    }
    for (profile_walk walk = {.t = t, .out = out, .game = game}; profile_walk_next(&walk);) {
        for (size_t i = 0; i < game->players; i++) {
            write_csv_text(out, game_action(&buffer, game, i, walk.profile[i]));
            fputc(',', out);
        }
        if (radius) {
            write_with_widths(&walk, radius, "", ",");
            fputc('\n', out);
        } else {
            profile_walk_write(&walk, ',');
        }
    }
}

static void write_nested_payoffs(task *t, FILE *out, const rtmx_game *game,
                                 const rtmx_game *radius) {
    const size_t n = game->players;
    for (profile_walk walk = {.t = t, .out = out, .game = game}; profile_walk_next(&walk);) {
        fputs(walk.index ? ", " : "", out);
        for (size_t i = n; i > 0 && walk.profile[i - 1] == 0; i--)
            fputc('[', out);
        if (radius) {
            fputc('[', out);
            write_with_widths(&walk, radius, "\"", ", ");
            fputc(']', out);
        } else {
            write_json_numbers(out, walk.payoffs, n, 0);
        }
        for (size_t i = n; i > 0 && walk.profile[i - 1] + 1 == rtmx_game_actions(game, i - 1); i--)
            fputc(']', out);
    }
}

/* All up to the value of "payoffs". */
static void write_json_names(FILE *out, const rtmx_game *game) {
    name_buffer buffer;
    write_json_title(out, game);
    fputs("\"players\": ", out);
    write_json_players(out, game);
    for (size_t i = 0; i < game->players; i++)
        for (uint32_t a = 0; a < rtmx_game_actions(game, i); a++) {
            fputs(a ? ", " : i ? "], [" : ", \"actions\": [[", out);
            write_json_string(out, game_action(&buffer, game, i, a));
        }
    fputs("]], \"payoffs\": ", out);
}

bool write_table_keys(task *t, FILE *out, const rtmx_game *game, bool with_payoffs) {
    write_json_names(out, game);
    if (with_payoffs)
        write_nested_payoffs(t, out, game, NULL);
    else
        fputs("null", out);
    return task_ok(t);
}

/* The half-widths that are to be written, which are only those that a file gave as such; or NULL.
 * Whatever else makes up the box is noted. */
static const rtmx_game *widths_to_write(task *t, const rtmx_game *game, format_choice format) {
    const noise *n = game->noise;
    if (!n)
        return NULL;
    const bool fits = !n->confidence.exists && (format == FORMAT_CSV || format == FORMAT_JSON);
    if (n->radius && !fits)
        task_note(t, "only the means are written, and their half-widths are left out; %s",
                  n->confidence.exists ? "solve the original file for a range"
                                       : "--format csv or json keeps them");
    if (n->tolerance.exists)
        task_note(t, "the tolerance is left out; give --tolerance again with the new file");
    return fits ? n->radius : NULL;
}

bool write_payoff_table(task *t, FILE *out, const rtmx_game *game, format_choice format) {
    if (!game_may_expand(t, game, MOST_WRITTEN_PLAYERS, "this format"))
        return false;
    const rtmx_game *radius = widths_to_write(t, game, format);
    if (format == FORMAT_NFG) {
        write_nfg(t, out, game);
    } else if (format == FORMAT_CSV) {
        write_csv(t, out, game, radius);
    } else if (format == FORMAT_NPY) {
        write_npy(t, out, game);
    } else {
        fputc('{', out);
        write_json_names(out, game);
        write_nested_payoffs(t, out, game, radius);
        fputs("}\n", out);
    }
    return task_ok(t);
}
