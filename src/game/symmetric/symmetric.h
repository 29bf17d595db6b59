/* A symmetric game: all have the same actions, and a reward depends only on one's own action and on
 * how many take each. With two actions it is a Schelling diagram. It needs no table of profiles. */
#ifndef RTMX_GAME_SYMMETRIC_SYMMETRIC_H
#define RTMX_GAME_SYMMETRIC_SYMMETRIC_H

#include "game/symmetric/counts.h"
#include "model/game.h"
#include "number/cells.h"

extern const game_kind SYMMETRIC_KIND;
ATTACHED extern const struct game_search SYMMETRIC_SEARCH;
ATTACHED extern const struct game_words SYMMETRIC_WORDS;

/* Refuses a game whose rewards, listed by counts, would be past the limit. Errors are not located.
 */
bool symmetric_fits(task *t, size_t players, size_t actions);

/* Takes over the rewards, which lie as counts_cell says. The actions have no names yet. */
rtmx_game *symmetric_new(cells *rewards, size_t players, size_t actions);

/* The same for two actions. Cell 2k + a is the reward for action a when k co-players cooperate. */
static inline rtmx_game *symmetric_of_diagram(cells *rewards) {
    return symmetric_new(rewards, rewards->count / 2, 2);
}

/* Of several optima, one in which all act alike is then the first. */
void symmetric_prefer_alike(rtmx_game *game);

/* The counts are everyone's, and include the player who takes the action. */
void symmetric_reward(mpq_t reward, const rtmx_game *game, uint32_t action, const uint32_t *counts);

/* ---- build.c: a game from a rule ---- */

/* What a rule may know of a profile. Whatever it does not use may be wrong here. */
typedef struct {
    int64_t total;        /* of the units of everyone's actions */
    uint32_t least, most; /* the actions of fewest and of most units that anyone takes */
} profile_summary;

typedef struct {
    uint32_t players, actions;
    const int64_t *units; /* of each action; any sum of one for each player fits */
    bool uses_least, uses_most;
    /* The reward is a function of the action alone, plus one that is linear in the action's units
     * at each summary. The rule is then also asked about actions that the profile does not have. */
    bool is_linear;
    bool (*reward)(void *context, mpq_t reward, uint32_t action, profile_summary all);
    void *context;
    uint32_t *failed; /* after `reward` fails, the counts at which it did; for mem_free */
} symmetric_rule;

bool symmetric_of_rule(task *t, rtmx_game **game, symmetric_rule *rule);

#endif
