/* A game: its players and their names, and the kind that knows its rules. */
#ifndef RTMX_MODEL_GAME_H
#define RTMX_MODEL_GAME_H

#include "base/arguments.h"
#include "model/kind.h"

enum { COOPERATE, DEFECT };

typedef struct {
    bool exists;
    mpq_t value;
} optional;

static inline bool optional_equal(const optional *a, const optional *b) {
    return a->exists == b->exists && (!a->exists || mpq_equal(a->value, b->value));
}

static inline void optional_set(optional *to, const optional *from) {
    to->exists = from->exists;
    mpq_set(to->value, from->value);
}

typedef struct noise noise;

/* How a game's file was read. It is {0} if there was none. */
typedef struct {
    char *words;
    char **assumed; /* a sentence for each thing that was taken on trust */
    size_t count;
} game_account;

game_account account_copy(const game_account *account);
void account_clear(game_account *account);

struct rtmx_game {
    const game_kind *kind;
    void *data;
    uint32_t players;
    uint32_t states;       /* 0 in a game that is played once */
    char **state_names;    /* one for each */
    size_t working_bytes;  /* what solving takes, beyond what any game of so many players does */
    uint32_t *actions;     /* NULL where everyone has the same */
    uint32_t shared_count; /* of those */
    char **shared_actions; /* their names, or NULL for C and D */
    bool numbered_choices; /* those names are the numbers that a rule takes */
    char ***action_names;  /* NULL with `actions`; an unnamed player's list is NULL */
    char **player_names;   /* or NULL */
    char *title;           /* or NULL */
    game_account account;
    argument_list *pins;  /* with `origin`, they read it with nothing assumed; or NULL */
    rtmx_options *origin; /* the options that it was read with, or NULL */
    noise *noise;         /* NULL if the payoffs are taken as exact */
    const noise *box;     /* NULL unless this is an end of that box, which borrows its data */
    int32_t end_sign;     /* -1 at the worst end, 1 at the best, and otherwise 0 */
};

rtmx_game *game_new(const game_kind *kind, void *data, size_t players);

/* How many actions a target has: a profile, or one for each state. */
static inline size_t game_target_size(const rtmx_game *game) {
    return (size_t)game->players * (game->states ? game->states : 1);
}

/* An empty name becomes its number from 1, and a repeated one gets that added. NULL has none. */
void game_name_distinctly(char **names, size_t count);

/* Gives a game the title, actions and names of another. */
void game_copy_names(rtmx_game *to, const rtmx_game *from);

/* A name, or the number from 1 that stands for it, which is put in the buffer. */
typedef struct {
    char text[12];
} name_buffer;

const char *game_player(name_buffer *buffer, const rtmx_game *game, size_t player);
const char *game_action(name_buffer *buffer, const rtmx_game *game, size_t player, uint32_t action);

/* COOPERATE or DEFECT if the name is one of theirs, or else -1. */
int32_t game_role(const char *name);

/* Whether it is played once, and everyone has two actions. */
bool game_is_binary(const rtmx_game *game);

/* Whether all players have the same actions, in the same order. */
bool game_has_common_actions(const rtmx_game *game);

/* Refuses a use that has no meaning for the game's kind. */
bool game_serves(task *t, const rtmx_game *game, game_use use);

/* The number of payoffs in the game's table, or UINT64_MAX if that overflows. */
uint64_t game_table_size(const rtmx_game *game);

/* Steps to the next profile, with the first or the last player changing fastest. Returns false,
 * and all zeros, after the last one. */
bool game_next_profile(uint32_t *profile, const rtmx_game *game, bool first_fastest);

/* An estimate from above of the working storage to solve the game, or to verify or write a result.
 */
size_t game_working_bytes(const rtmx_game *game);

/* As rtmx_game_payoffs, within a task. */
void game_payoffs(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile);

/* The payoffs at a profile, for mem_free_rationals. */
mpq_t *game_rewards(const rtmx_game *game, const uint32_t *profile);

/* The same for compact_clear, which may be far fewer numbers. It lasts no longer than the game. */
compact_vector game_compact_rewards(const rtmx_game *game, const uint32_t *profile);

/* The game after transfers. Unless its kind has a rule for that, it can only give payoffs, and
 * borrows both arguments. */
rtmx_game *game_transferred(const rtmx_game *game, const matrix *shares);

/* Refuses a structured game with too many players to write out. `why` needs the table. */
bool game_may_expand(task *t, const rtmx_game *game, size_t most_players, const char *why);

void profile_list_init(profile_list *list, size_t limit);
void profile_list_clear(profile_list *list);

/* Counts a profile, and shows it if it is among the first. Profiles may come in any order. */
void profile_list_add(profile_list *list, const uint32_t *profile, size_t players);

/* ---- oracle.c: exact questions about deviations, which the rules answer ---- */

goal goal_of(const rtmx_game *game, const uint32_t *target, bool nash);

/* Takes a matrix, or NULL, and returns it under the goal's symmetry if it has that. */
matrix *goal_fold(const goal *aim, matrix *shares);

bool game_has_deviation(const goal *aim, const deviation *d);

/* These take only deviations that the game has. */
void game_vector(runs *vector, const goal *aim, const deviation *d);
void game_cost(mpq_t cost, const goal *aim, const matrix *shares, const deviation *d);

/* Appends, in order of players, one deviation for each examined player that has any within the
 * bound: its cheapest, or one that is cheapest to within rounding. None is ever missed. */
bool game_violations(task *t, deviations *found, const goal *aim, const query *q);

/* The same, but it may leave out any after the first `enough`. Those that it keeps are then spread
 * over the players. */
bool game_some_violations(task *t, deviations *found, const goal *aim, const query *q,
                          size_t enough);

/* Lowers `cost` to that of the cheapest deviation, which it gives, if any costs less. */
bool game_cheapest(task *t, deviation *cheapest, mpq_t cost, const goal *aim, const matrix *shares);

/* Whether no player gains by leaving a profile alone, once the transfers are made. They are those
 * of a goal of the same game. */
bool game_is_equilibrium(task *t, const uint32_t *profile, const goal *of, const matrix *shares);

/* ---- target.c ---- */

/* The profile that an option names, in every state if there are states. */
bool game_parse_profile(task *t, uint32_t *profile, const rtmx_game *game, option_id id);

/* For two actions each: the action named D, or failing that the one that is not the target. */
uint32_t *game_mutual_defection(const rtmx_game *game, const uint32_t *target);

#endif
