/* A Markov game as a table or as JSON, with nothing lost. */
#include "format/write/write.h"

#include <string.h>

#include "base/limits.h"
#include "format/markov/formats.h"
#include "game/markov/markov.h"

enum { TICK_EVERY = 256, MOST_PLACES = 1100 /* enough for any double */ };

static bool goes_on(task *t, FILE *out, const markov *m, uint32_t state) {
    return state < m->states &&
           (state % TICK_EVERY || (!ferror(out) && task_tick(t, (double)state / m->states)));
}

/* ---- The table ---- */

typedef struct {
    FILE *out;
    const rtmx_game *game;
    bool listed;
    mpq_srcptr fraction; /* the first number that had no decimal */
} table_writer;

/* A decimal if that is exact, since sGameSolver reads nothing else. */
static char *spell(table_writer *w, mpq_srcptr value) {
    const size_t places = number_decimal_places(value);
    const bool exact = places > 0 && places <= MOST_PLACES &&
                       mpz_sizeinbase(mpq_numref(value), 10) + places <= LIMIT_DIGITS;
    if (!exact && !number_is_integer(value) && !w->fraction)
        w->fraction = value;
    return exact ? number_fixed(value, (uint32_t)places) : number_fraction(value);
}

static void write_number(table_writer *w, mpq_srcptr value) {
    char *text = spell(w, value);
    fprintf(w->out, ",%s", text);
    mem_free(text);
}

static void write_heading(FILE *out, const char *prefix, const char *name) {
    char *heading = text_format("%s%s", prefix, name);
    fputc(',', out);
    write_csv_text(out, heading);
    mem_free(heading);
}

/* Whether every name can stand in a list of transitions. */
static bool can_list_states(const rtmx_game *game) {
    for (uint32_t state = 0; state < game->states; state++)
        if (strpbrk(game->state_names[state], ":,;{}\"'()[]"))
            return false;
    return true;
}

static void write_header(table_writer *w) {
    const markov *m = w->game->data;
    name_buffer buffer;
    fputs("state", w->out);
    for (uint32_t i = 0; i < m->players; i++)
        write_heading(w->out, "a_", game_player(&buffer, w->game, i));
    for (uint32_t i = 0; i < m->players; i++)
        write_heading(w->out, "u_", game_player(&buffer, w->game, i));
    for (uint32_t state = 0; state < m->states && !w->listed; state++)
        write_heading(w->out, "phi_", w->game->state_names[state]);
    fputs(w->listed ? ",to_state\ndelta" : "\ndelta", w->out);
    for (uint32_t i = 0; i < m->players; i++)
        fputc(',', w->out);
    for (uint32_t i = 0; i < m->players; i++)
        write_number(w, m->discount);
    for (uint32_t k = 0; k < (w->listed ? 1 : m->states); k++)
        fputc(',', w->out);
    fputc('\n', w->out);
}

static void write_listed(table_writer *w, uint32_t play) {
    const markov *m = w->game->data;
    text_buffer cell = {0};
    for (uint32_t k = m->step_start[play]; k < m->step_start[play + 1]; k++) {
        char *chance = spell(w, markov_chance(m, k));
        text_printf(&cell, "%s%s: %s", cell.length ? ", " : "",
                    w->game->state_names[m->steps[k].to], chance);
        mem_free(chance);
    }
    fputc(',', w->out);
    write_csv_text(w->out, cell.data ? cell.data : "");
    mem_free(cell.data);
}

static void write_columns(table_writer *w, uint32_t play) {
    const markov *m = w->game->data;
    for (uint32_t to = 0, k = m->step_start[play]; to < m->states; to++)
        if (k < m->step_start[play + 1] && m->steps[k].to == to)
            write_number(w, markov_chance(m, k++));
        else
            fputs(",0", w->out);
}

static void write_row(table_writer *w, uint32_t state, uint32_t play) {
    const markov *m = w->game->data;
    name_buffer buffer;
    write_csv_text(w->out, w->game->state_names[state]);
    for (uint32_t i = 0; i < m->players; i++) {
        const uint32_t action = markov_menu(m, state, i).actions[markov_choice(m, state, play, i)];
        fputc(',', w->out);
        write_csv_text(w->out, game_action(&buffer, w->game, i, action));
    }
    for (uint32_t i = 0; i < m->players; i++)
        write_number(w, markov_reward(m, play, i));
    if (w->listed)
        write_listed(w, play);
    else
        write_columns(w, play);
    fputc('\n', w->out);
}

static bool write_table(task *t, FILE *out, const rtmx_game *game) {
    const markov *m = game->data;
    for (uint32_t state = 0; state < m->states; state++)
        if (text_same(game->state_names[state], "delta"))
            return task_refuse(t, "a table cannot have a state named '%s'; use --format json",
                               game->state_names[state]);
    table_writer w = {out, game, can_list_states(game), NULL};
    write_header(&w);
    for (uint32_t state = 0; goes_on(t, out, m, state); state++)
        for (uint32_t play = m->play_start[state]; play < m->play_start[state + 1]; play++)
            write_row(&w, state, play);
    if (w.fraction) {
        char *text = number_fraction(w.fraction);
        char *shown = text_cut(text, 40);
        task_note(t,
                  "numbers such as %s have no exact decimal and are written as fractions, which "
                  "sGameSolver cannot read",
                  shown);
        mem_free(shown);
        mem_free(text);
    }
    return task_ok(t);
}

/* ---- JSON ---- */

typedef void play_writer(FILE *out, const rtmx_game *game, uint32_t play);

static void write_rewards(FILE *out, const rtmx_game *game, uint32_t play) {
    for (uint32_t i = 0; i < game->players; i++)
        gmp_fprintf(out, "%s\"%Qd\"", i ? ", " : "[", markov_reward(game->data, play, i));
    fputc(']', out);
}

static void write_chances(FILE *out, const rtmx_game *game, uint32_t play) {
    const markov *m = game->data;
    fputc('{', out);
    for (uint32_t k = m->step_start[play]; k < m->step_start[play + 1]; k++) {
        fputs(k > m->step_start[play] ? ", " : "", out);
        write_json_string(out, game->state_names[m->steps[k].to]);
        gmp_fprintf(out, ": \"%Qd\"", markov_chance(m, k));
    }
    fputc('}', out);
}

/* The plays from this one on in which the players before this one have chosen. Returns the next. */
static uint32_t write_nested(FILE *out, const rtmx_game *game, uint32_t state, uint32_t player,
                             uint32_t play, play_writer *write) {
    if (player == game->players) {
        write(out, game, play);
        return play + 1;
    }
    for (uint32_t k = 0; k < game_menu(game, state, player).count; k++) {
        fputs(k ? ", " : "[", out);
        play = write_nested(out, game, state, player + 1, play, write);
    }
    fputc(']', out);
    return play;
}

static void write_plays(task *t, FILE *out, const rtmx_game *game, play_writer *write) {
    const markov *m = game->data;
    for (uint32_t state = 0; goes_on(t, out, m, state); state++) {
        fputs(state ? ", " : "[", out);
        write_nested(out, game, state, 0, m->play_start[state], write);
    }
    fputc(']', out);
}

static void write_menus(FILE *out, const rtmx_game *game, uint32_t state) {
    name_buffer buffer;
    for (uint32_t i = 0; i < game->players; i++) {
        const menu offered = game_menu(game, state, i);
        for (uint32_t k = 0; k < offered.count; k++) {
            fputs(k ? ", " : i ? "], [" : "[[", out);
            write_json_string(out, game_action(&buffer, game, i, offered.actions[k]));
        }
    }
    fputs("]]", out);
}

static bool has_same_menus(const markov *m) {
    for (uint32_t state = 1; state < m->states; state++)
        for (uint32_t i = 0; i < m->players; i++) {
            const menu first = markov_menu(m, 0, i);
            const menu own = markov_menu(m, state, i);
            if (own.count != first.count ||
                memcmp(own.actions, first.actions, own.count * sizeof *own.actions) != 0)
                return false;
        }
    return true;
}

bool markov_write_keys(task *t, FILE *out, const rtmx_game *game, bool with_rewards) {
    const markov *m = game->data;
    const bool same = has_same_menus(m);
    write_json_title(out, game);
    fputs("\"players\": ", out);
    write_json_players(out, game);
    gmp_fprintf(out, ", \"discount\": \"%Qd\", \"actions\": %s", m->discount, same ? "" : "[");
    for (uint32_t state = 0; state < (same ? 1 : m->states); state++) {
        fputs(state ? ", " : "", out);
        write_menus(out, game, state);
    }
    fputs(same ? ", \"rewards\": " : "], \"rewards\": ", out);
    if (with_rewards)
        write_plays(t, out, game, write_rewards);
    else
        fputs("null", out);
    fputs(", \"transitions\": ", out);
    write_plays(t, out, game, write_chances);
    return task_ok(t);
}

bool markov_write(task *t, FILE *out, const rtmx_game *game, format_choice format) {
    if (format == FORMAT_CSV)
        return write_table(t, out, game);
    fputc('{', out);
    markov_write_keys(t, out, game, true);
    fputs("}\n", out);
    return task_ok(t);
}
