/* What the readers of Markov games share: names, the discount, and the judging of each play's
 * chances. A reader names all the states first, and then gives each one's plays in order. */
#ifndef RTMX_FORMAT_MARKOV_DRAFT_H
#define RTMX_FORMAT_MARKOV_DRAFT_H

#include "expr/parameters.h"
#include "format/cell/label_index.h"
#include "format/input/source.h"
#include "game/markov/markov.h"

/* What a player does who has only a blank to choose. */
#define NO_ACTION "-"

/* A line, or failing that a byte of the source, whose line is counted only if it is needed. */
typedef struct {
    size_t line;
    const char *at;
} spot;

typedef struct {
    label_index index;
    char **names;
    uint32_t count;
} name_list;

/* How many plays something is true of, and the first. */
typedef struct {
    size_t count;
    spot first;
} tally;

typedef struct {
    uint32_t to;
    mpq_t chance;
} outcome_draft;

typedef struct {
    source *s;
    markov *m;
    name_list states;
    name_list *actions; /* by player */
    char **players;     /* or NULL */
    spot *spots;        /* of the plays, if the discount is 1 */
    optional snap;

    /* The play in hand. */
    outcome_draft *outcomes;
    size_t outcome_count, outcome_room;
    mpq_t *rewards;

    tally rescaled, ending, nearly_whole, undiscounted;
    parameters held;
} markov_draft;

/* The number of a name, which gets the next if it is new. */
uint32_t name_list_add(name_list *list, const char *name);

/* The draft is to be ended even after a failure. */
bool draft_begin(markov_draft *d, source *s, size_t players, spot where);

/* Makes the game, unless the task has failed. */
bool draft_end(markov_draft *d, rtmx_game **game);

#define draft_refuse(d, where, ...) source_refuse((d)->s, draft_line((d), (where)), __VA_ARGS__)
size_t draft_line(const markov_draft *d, spot where);

/* Chances and the discount are read between these two, since a derivation cannot vary them. */
void draft_hold(markov_draft *d);
void draft_release(markov_draft *d);

/* Applies the option "snap" to a number that was read. */
void draft_snap(const markov_draft *d, mpq_t value);

/* From the option, or else from the values that the file gives its players, which must agree. */
bool draft_discount(markov_draft *d, mpq_t *given, size_t count, spot where);

/* A state that has been named, or UINT32_MAX after a refusal. */
uint32_t draft_find_state(markov_draft *d, const char *name, spot where);

/* Starts the next state. It moves an action named C to the front of each menu. */
bool draft_state(markov_draft *d, uint32_t *const *menus, const uint32_t *counts, spot where);

/* A play is its outcomes, each with its chance to be set; then draft_settle, which drops those of
 * chance 0 and may rescale the rest; then its `rewards`; and then draft_play. */
mpq_ptr draft_outcome(markov_draft *d, uint32_t to);
bool draft_settle(markov_draft *d, spot where);
bool draft_play(markov_draft *d, spot where);

/* ---- strays.c ---- */

/* Refuses a state that nothing leads to, if it looks like a slip. `starts` is by state. */
bool draft_check_strays(markov_draft *d, const spot *starts);

#endif
