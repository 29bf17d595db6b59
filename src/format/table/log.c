/* A log with a row for each player in each episode, as oTree and z-Tree write it. */
#include <math.h>

#include "base/index.h"
#include "base/memory.h"
#include "format/detect/propose.h"
#include "format/table/plays.h"
#include "format/table/tables.h"

typedef struct {
    sheet *s;
    const reading *r;
    column_list episode;
    size_t seat, action, payoff; /* the first may be NO_COLUMN */
} log_columns;

typedef struct {
    const log_columns *c;
    key_index episodes, seats;
    uint32_t *episode_of, *seat_of; /* for each row */
    size_t *size;                   /* of each episode, or 0 if nobody has acted in it */
    size_t *listed;                 /* its rows, in any case */
    char **seat_names;
    size_t *rows; /* [episode][player] */
    size_t played, players;
} grouping;

static uint32_t number_cells(key_index *index, text_buffer *key, const sheet *s,
                             const sheet_row *row, const size_t *columns, size_t count) {
    key->length = 0;
    for (size_t k = 0; k < count; k++) {
        const char *cell = sheet_cell(s, row, columns[k]);
        const size_t length = strlen(cell);
        const bool whole = length > 2 && strcmp(cell + length - 2, ".0") == 0;
        text_add(key, cell, length - (whole ? 2 : 0));
        text_add(key, "", 1);
    }
    return index_add(index, key->data, key->length);
}

static bool number_rows(grouping *g) {
    const log_columns *c = g->c;
    const sheet *s = c->s;
    text_buffer key = {0};
    for (size_t r = s->body; r < s->count && task_ok(s->source->t); r++) {
        const sheet_row *row = &s->rows[r];
        g->episode_of[r] =
            number_cells(&g->episodes, &key, s, row, c->episode.items, c->episode.count);
        if (key.length == c->episode.count)
            source_refuse(s->source, row->line,
                          "this row does not name its episode; fill it in, or remove the row if it "
                          "is a total or a remark");
        if (c->seat == NO_COLUMN)
            continue;
        char *seat = text_fold(sheet_cell(s, row, c->seat));
        size_t known = g->seats.count;
        g->seat_of[r] = index_add(&g->seats, seat, strlen(seat));
        if (g->seat_of[r] == known)
            *MEM_PUSH(g->seat_names, known) = mem_string(sheet_name(sheet_cell(s, row, c->seat)));
        mem_free(seat);
    }
    mem_free(key.data);
    return task_ok(s->source->t);
}

/* oTree also exports the rounds that were never played. */
static void measure_episodes(grouping *g) {
    const sheet *s = g->c->s;
    bool *acted = mem_new(g->episodes.count, sizeof *acted);
    g->size = mem_new(g->episodes.count, sizeof *g->size);
    g->listed = mem_new(g->episodes.count, sizeof *g->listed);
    for (size_t r = s->body; r < s->count; r++) {
        acted[g->episode_of[r]] |= *sheet_cell(s, &s->rows[r], g->c->action) != '\0';
        g->listed[g->episode_of[r]]++;
    }
    for (size_t e = 0; e < g->episodes.count; e++) {
        g->size[e] = acted[e] ? g->listed[e] : 0;
        g->played += acted[e];
        g->players = g->players ? g->players : g->size[e];
    }
    mem_free(acted);
}

static bool have_one_size(const grouping *g) {
    const sheet *s = g->c->s;
    for (size_t r = s->body; r < s->count; r++) {
        const size_t size = g->size[g->episode_of[r]];
        if (!size && g->played && g->listed[g->episode_of[r]] != g->players &&
            fabs(sheet_rough_number(sheet_cell(s, &s->rows[r], g->c->payoff))) > 0)
            return source_refuse(s->source, s->rows[r].line,
                                 "this row has a payoff, but no action and no whole group; remove "
                                 "it if it is a total, or else complete its episode");
        if (size && size != g->players)
            return source_refuse(
                s->source, s->rows[r].line,
                "this episode has %zu row%s, and the first has %zu; give each a row "
                "for every player, and name with --episode all the columns that "
                "tell one play from another",
                size, text_plural(size), g->players);
    }
    return g->players >= 2 ||
           source_refuse(s->source, s->rows[s->body].line,
                         "no episode has the actions of two players; name with --episode only the "
                         "columns that the players of one play share");
}

/* Seats that are all whole numbers come in numeric order, and others as they first appear. */
static size_t *order_seats(const grouping *g) {
    const size_t n = g->seats.count;
    size_t *place = mem_new(n, sizeof *place);
    size_t number[LIMIT_TABLE_PLAYERS];
    bool numbered = n <= LIMIT_TABLE_PLAYERS;
    for (size_t k = 0; k < n && numbered; k++)
        numbered = (number[k] = sheet_whole_number(g->seat_names[k])) != SIZE_MAX;
    for (size_t k = 0; k < n; k++) {
        place[k] = numbered ? 0 : k;
        for (size_t j = 0; numbered && j < n; j++)
            place[k] += number[j] < number[k] || (number[j] == number[k] && j < k);
    }
    return place;
}

/* Sets rows[episode][k] to the episode's rows, in the file's order. */
static void gather_rows(grouping *g) {
    const sheet *s = g->c->s;
    size_t *next = mem_new(g->episodes.count, sizeof *next);
    for (size_t e = 0, first = 0; e < g->episodes.count; first += g->size[e++])
        next[e] = first;
    g->rows = mem_new(g->played * g->players, sizeof *g->rows);
    for (size_t r = s->body; r < s->count; r++)
        if (g->size[g->episode_of[r]])
            g->rows[next[g->episode_of[r]]++] = r;
    mem_free(next);
}

static bool sit_once_each(const grouping *g) {
    const sheet *s = g->c->s;
    size_t *last_episode = mem_new(g->seats.count, sizeof *last_episode); /* plus 1 */
    for (size_t k = 0; k < g->played * g->players && task_ok(s->source->t); k++) {
        const uint32_t seat = g->seat_of[g->rows[k]];
        if (last_episode[seat] == k / g->players + 1)
            source_refuse(s->source, s->rows[g->rows[k]].line,
                          "player '%.40s' is in this episode twice; name with --episode all the "
                          "columns that tell one play from another, such as the group",
                          g->seat_names[seat]);
        last_episode[seat] = k / g->players + 1;
    }
    mem_free(last_episode);
    return task_ok(s->source->t);
}

/* Puts each episode's rows in the order of the seats, and returns their names in that order. */
static char **take_seats(grouping *g) {
    const sheet *s = g->c->s;
    const size_t n = g->players;
    if (g->seats.count != n) {
        source_refuse(
            s->source, s->rows[s->body].line,
            "there are %zu different players, and %zu in each episode; name with --player "
            "the seat within the group, or if the players are interchangeable add "
            "--symmetric",
            g->seats.count, n);
        return NULL;
    }
    size_t *place = order_seats(g);
    size_t *seated = mem_new(g->played * n, sizeof *seated);
    char **names = mem_new(n, sizeof *names);
    for (size_t k = 0; k < g->played * n; k++)
        seated[k / n * n + place[g->seat_of[g->rows[k]]]] = g->rows[k];
    for (size_t k = 0; k < n; k++)
        names[place[k]] = mem_string(g->seat_names[k]);
    mem_free(place);
    mem_free(g->rows);
    g->rows = seated;
    return names;
}

static bool differs_within_episodes(const grouping *g, size_t column) {
    const sheet *s = g->c->s;
    for (size_t k = 1; k < g->played * g->players; k++)
        if (k % g->players && strcmp(sheet_cell(s, &s->rows[g->rows[k]], column),
                                     sheet_cell(s, &s->rows[g->rows[k - 1]], column)) != 0)
            return true;
    return false;
}

/* Two groups in one period would otherwise pass for one group of twice the size. */
static bool are_single_plays(const grouping *g) {
    const sheet *s = g->c->s;
    for (size_t k = 0; k < s->used && g->players > 2; k++) {
        const size_t column = s->columns[k];
        if (column != g->c->seat && column != g->c->action && column != g->c->payoff &&
            column_could_name_play(s, column) && differs_within_episodes(g, column))
            return source_refuse(
                s->source, s->header->line,
                "'%.40s' differs within an episode, which would join several plays "
                "into one of %zu players; add it to --episode, or rename it if they "
                "do all play together",
                sheet_heading(s, column), g->players);
    }
    return true;
}

static bool build(grouping *g, rtmx_game **game) {
    const log_columns *c = g->c;
    source *s = c->s->source;
    if (!number_rows(g))
        return false;
    measure_episodes(g);
    if (!have_one_size(g))
        return false;
    gather_rows(g);
    if ((c->seat != NO_COLUMN && !sit_once_each(g)) || !are_single_plays(g))
        return false;
    char **names = options_pool_players(s->t->options) ? NULL : take_seats(g);
    const plays all = {.s = c->s,
                       .r = c->r,
                       .episodes = g->played,
                       .players = g->players,
                       .paid = g->players,
                       .rows = g->rows,
                       .action = &c->action,
                       .payoff = &c->payoff,
                       .seat_of = g->seat_of,
                       .seat_names = g->seat_names,
                       .seats = g->seats.count};
    source_account(s, "%s log of %zu episode%s, with a row for each player",
                   sheet_column_headed(c->s, "group.id_in_subsession") != NO_COLUMN ? "an oTree"
                                                                                    : "a",
                   g->played, text_plural(g->played));
    if (g->played < g->episodes.count)
        source_account(s, "%zu episode%s without any action left out",
                       g->episodes.count - g->played, text_plural(g->episodes.count - g->played));
    return task_ok(s->t) && plays_game(&all, names, game);
}

bool read_log(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    const log_columns c = {r->s,
                           r,
                           r->columns[ROLE_EPISODE],
                           reading_column(r, ROLE_SEAT),
                           reading_column(r, ROLE_ACTION),
                           reading_column(r, ROLE_PAYOFF)};
    grouping g = {.c = &c,
                  .episode_of = mem_new(c.s->count, sizeof *g.episode_of),
                  .seat_of = mem_new(c.s->count, sizeof *g.seat_of)};
    const bool ok = sheet_fits_header(c.s) && build(&g, game);
    mem_free_strings(g.seat_names, g.seats.count);
    index_clear(&g.episodes);
    index_clear(&g.seats);
    void *const arrays[] = {g.episode_of, g.seat_of, g.size, g.listed, g.rows};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
    return ok;
}
