/* Episodes in a sheet: in each, every player has an action, and every player or only the first has
 * a payoff. A table is a log in which no profile is repeated. */
#ifndef RTMX_FORMAT_TABLE_PLAYS_H
#define RTMX_FORMAT_TABLE_PLAYS_H

#include "format/cell/label_index.h"
#include "format/detect/reading.h"
#include "model/game.h"

typedef struct {
    sheet *s;
    const reading *r; /* NULL for a table as rtmx writes it */
    size_t episodes, players, paid;
    /* With a row for each episode, `rows` is NULL and there are columns for each player. With a row
     * for each player, it is rows[episode * players + player], and there is one column of each. */
    const size_t *rows;
    const size_t *action, *payoff;
    /* With a row for each player, whose each row is, if that is known. */
    const uint32_t *seat_of;
    char *const *seat_names;
    size_t seats;
} plays;

static inline const sheet_row *plays_row(const plays *p, size_t episode, size_t player) {
    return &p->s->rows[p->rows ? p->rows[episode * p->players + player] : p->s->body + episode];
}

static inline size_t plays_payoff_column(const plays *p, size_t player) {
    return p->payoff[p->rows ? 0 : player];
}

static inline const char *plays_payoff(const plays *p, size_t episode, size_t player) {
    return sheet_cell(p->s, plays_row(p, episode, player), plays_payoff_column(p, player));
}

/* ---- plays.c ---- */

/* The game: the mean of each profile, or with "symmetric" of each pooled cell, or the rule. `names`
 * are the players', and may be NULL; they are taken over. */
bool plays_game(const plays *p, char **names, rtmx_game **game);

/* ---- labels.c ---- */

typedef struct {
    size_t lists;     /* one for each player, or one for all */
    char ***names;    /* each action as it first appears */
    uint32_t *counts; /* of the actions in each list */
    uint32_t *chosen; /* [episode][player] */
} labels;

/* Numbers the actions. Clear the labels in any case. */
bool labels_read(labels *l, const plays *p, bool shared, label_match match);

/* Whether that looser match would join any two. */
bool labels_would_join(const labels *l, label_match match);

/* Whether actions that differ only in case are to be joined. If the game is `complete` without
 * that, it takes the user's word, and fails without one. */
bool labels_ignore_case(const labels *l, const plays *p, bool complete);
void labels_clear(labels *l);

/* Refuses a log in which some player has only one action. */
bool labels_give_choices(const labels *l, const plays *p, bool repeats);

/* A sentence about two actions that look like one misspelt, or an empty string. For mem_free. */
char *labels_suspicion(const labels *l, const plays *p);

/* ---- disputes.c: what the rows say against averaging them ---- */

/* Records an assumption if a payoff looks like a running total, or depends on a column that is left
 * out. */
void plays_dispute(const plays *p, const labels *actions);

#endif
