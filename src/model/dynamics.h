/* What a kind provides if its games have states.
 *
 * The target is then a policy, which is a profile for each state in turn. An action has one number
 * among all of its player's actions, but a state may offer only some of those. Vectors rest on the
 * values of the target, which are found and tested once, and are kept in the goal. */
#ifndef RTMX_MODEL_DYNAMICS_H
#define RTMX_MODEL_DYNAMICS_H

#include "model/game.h"

/* The actions that a state offers a player, in the order that breaks ties. */
typedef struct {
    const uint32_t *actions;
    uint32_t count;
} menu;

/* The action's place on the menu, or the count if it is not there. */
static inline uint32_t menu_place(menu offered, uint32_t action) {
    uint32_t place = 0;
    while (place < offered.count && offered.actions[place] != action)
        place++;
    return place;
}

enum { LIMIT_DISCOUNT_DEGREE = 40 };

/* A deviation's vector as a function of the discount x: the sum of vectors[k] x^k, over the sum of
 * divisor[k] x^k, which is positive between 0 and 1. */
typedef struct {
    size_t terms;
    runs vectors[LIMIT_DISCOUNT_DEGREE + 1];
    mpq_t *divisor; /* lent by the memo */
    void *memo;     /* what the next deviation may share with this one; it starts as NULL */
} discount_series;

/* Every member is needed. */
typedef struct game_dynamics {
    menu (*menu)(const rtmx_game *game, uint32_t state, uint32_t player);
    mpq_srcptr (*discount)(const rtmx_game *game);

    /* The values of a policy whose actions are all on their menus. With `optimal`, it first sets
     * the policy to that of greatest welfare. NULL after a failure. */
    policy_values *(*follow)(task *t, uint32_t *policy, const rtmx_game *game, bool optimal);
    void (*forget)(policy_values *ahead);

    /* The same with short values, which are near enough the truth for levels within about the
     * tolerance, and serve only the Nash concept. NULL, with no failure, if exact values would have
     * no more than so many digits, or if only they can tell whether the policy is optimal. */
    policy_values *(*follow_nearly)(task *t, uint32_t *policy, const rtmx_game *game, bool optimal,
                                    const mpq_t tolerance, size_t digits);
    /* Likewise, from any values[state][player] at all. */
    policy_values *(*adopt)(task *t, const uint32_t *policy, const rtmx_game *game, mpq_t *values);
    /* How far short values can be from the truth, or NULL for exact ones. */
    mpq_srcptr (*error)(const policy_values *ahead);

    /* Whether the target has the greatest welfare from every state, and if so, in how many states
     * another profile does as well. */
    bool (*is_optimal)(size_t *tied, const goal *aim);

    /* The target's values[state][player], after transfers unless those are NULL. For
     * mem_free_rationals, or NULL after a failure. */
    mpq_t *(*values)(task *t, const goal *aim, const matrix *shares);

    /* It refuses a policy whose values are past the limit on the degree. */
    bool (*series)(task *t, discount_series *series, const goal *aim, const deviation *d);
    void (*end_series)(void *memo);
} game_dynamics;

/* ---- policy.c ---- */

static inline menu game_menu(const rtmx_game *game, uint32_t state, uint32_t player) {
    return game->kind->dynamics->menu(game, state, player);
}

/* Gives a goal the values of its target, if the game has states. The caller owns it, and frees it
 * with goal_forget. With `optimal`, the target is first set as by `follow`. */
bool goal_follow(task *t, goal *aim, uint32_t *target, bool optimal);
void goal_forget(goal *aim);

/* As `error`, for any goal. */
mpq_srcptr goal_error(const goal *aim);

/* Repeats the first profile in every state. A player who has one action there takes that. */
bool policy_spread(task *t, uint32_t *policy, const rtmx_game *game);

/* Whether a target has one profile for every state, as it has where there are no states. */
bool policy_is_uniform(const rtmx_game *game, const uint32_t *policy);

/* "up, down, left", for mem_free. */
char *menu_spell(const rtmx_game *game, uint32_t state, uint32_t player);

#endif
