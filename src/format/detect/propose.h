/* The proposers: one for each layout of rows and columns. See game_format. */
#ifndef RTMX_FORMAT_DETECT_PROPOSE_H
#define RTMX_FORMAT_DETECT_PROPOSE_H

#include "format/detect/header.h"
#include "format/detect/reader.h"

#define EDGE_LIST_EXTENSIONS "edges|edgelist"

fit propose_markov_table(reading *r, const sheet *s);
fit propose_counts(reading *r, const sheet *s);
fit propose_log(reading *r, const sheet *s);
fit propose_schelling(reading *r, const sheet *s);
fit propose_profiles(reading *r, const sheet *s);
fit propose_grid(reading *r, const sheet *s);
fit propose_one_matrix(reading *r, const sheet *s);
fit propose_two_matrices(reading *r, const sheet *s);
fit propose_edge_list(reading *r, const sheet *s);
fit propose_adjlist(reading *r, const sheet *s);
fit propose_adjacency(reading *r, const sheet *s);

static inline const rtmx_options *sheet_options(const sheet *s) {
    return s->source->t->options;
}

/* An error at the sheet's header. */
#define sheet_refuse(s, ...) source_refuse((s)->source, sheet_top_line(s), __VA_ARGS__)

static inline bool column_list_has(const column_list *list, size_t column) {
    for (size_t k = 0; k < list->count; k++)
        if (list->items[k] == column)
            return true;
    return false;
}

/* ---- propose_log.c ---- */

/* A heading such as "subject" or "player id", over a column that says whose row this is. */
bool column_names_a_seat(const sheet *s, size_t column);

/* oTree's export of all apps, whose rounds would pass for players. It is false if the user names
 * the columns. */
bool is_wide_otree(const sheet *s);

/* Whether a column could tell one play of a log from another. A time is each player's own. */
bool column_could_name_play(const sheet *s, size_t column);

/* ---- propose_matrices.c ---- */

/* The body of a sheet as a matrix. Returns whether it holds numbers. */
bool block_find(matrix_block *b, sheet *s);

/* Whether it is square, and its rows and columns bear the same labels in the same order. */
bool block_is_labelled_alike(const matrix_block *b);

/* The number that an entry of an adjacency matrix stands for: "0" for a blank, "1" for TRUE. */
const char *adjacency_entry(const char *cell, bool diagonal);

/* How well an .npy file fits an adjacency matrix. */
fit npy_adjacency_fit(const source *s);

/* ---- propose_counts.c ---- */

/* The action in a heading such as n_ACTION or N1, which starts with this letter; or NULL. */
const char *counts_suffix(const char *heading, char letter);

/* ---- propose_grid.c ---- */

/* Pairs of payoffs, with a name for each row and column. */
bool is_named_grid(const sheet *s);

/* ---- owners.c: whose column is it? ---- */

/* "X" for each player and then "X payoff", as rtmx writes it, whatever X may be. */
bool owners_are_as_written(const sheet *s);

/* Pairs "X payoff" with "X" or "X action", in any order and among any other columns. */
bool owners_match(reading *r, const column_list *among);

/* Puts the payoffs in the order of the actions whose headings they share a word with, or with one
 * payoff puts its action first. False if the headings contradict each other. */
bool owners_align(reading *r);

/* ---- summaries.c: columns that say how each mean's samples spread, and how many they were ---- */

/* Whether it is a statistic of another column, as reward_size is beside reward_mean and reward_sd.
 */
bool column_is_summary(const sheet *s, size_t column);

/* Finds a spread and a count for each of these means, or says in the reading why it cannot. */
void summaries_find(reading *r, const column_list *means);

/* Finds a column that counts the episodes behind each row, and asks what it means if need be. */
bool tally_find(reading *r);

/* What follows a prefix such as "a_" in a heading, in any case; or NULL. */
const char *markov_suffix(const char *heading, const char *prefix);

#endif
