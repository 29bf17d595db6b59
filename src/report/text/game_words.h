/* What a report needs to ask of a game. A kind answers in its words.c. Nothing here is trusted, and
 * no answer can change a result, only how it reads. */
#ifndef RTMX_REPORT_TEXT_GAME_WORDS_H
#define RTMX_REPORT_TEXT_GAME_WORDS_H

#include "model/result.h"
#include "report/text/listing.h"

typedef struct page page;

/* How much of each list is worth showing in text. */
typedef struct {
    uint32_t transfers, rewards; /* a longer list gives way to its first few rows */
    uint32_t temptations;
    uint32_t table_players; /* of a game whose table of payoffs is shown */
} text_limits;

/* For games that are usually too large to take in, so that a sample serves better. */
extern const text_limits BRIEF_LIMITS;

/* The only way in which text reads a deviation's key. Both are needed. Strings are for mem_free. */
typedef struct {
    /* "Ann switches to D while Bob plays D". */
    char *(*spell)(const goal *aim, const deviation *d);
    /* A text for each deviation of a proof. Those that read the same are said once, so it should
     * leave out whatever the players' likeness makes irrelevant. */
    void (*summarise)(char **texts, const goal *aim, const orbits *alike, const proof *level);
} deviation_words;

/* For keys that are profiles. */
extern const deviation_words PROFILE_WORDS;

/* The curves of a Schelling diagram: the mean reward for each of two actions, over all players and
 * all ways for so many co-players to cooperate. */
typedef struct {
    size_t points;
    const double *cooperators;    /* at each point; whole numbers */
    double *before[2], *after[2]; /* transfers, by action and then by point */
} reward_curves;

/* Any member may be left out, and so may the whole. */
typedef struct game_words {
    const deviation_words *deviations; /* PROFILE_WORDS by default */
    const text_limits *limits;         /* generous by default */

    /* The players' order is an accident of the input. They are then listed by the numbers in their
     * names, and named where a profile would be hard to read. */
    bool arbitrary_order;
    /* Every payoff is already in memory, so no table is too large to write as JSON. */
    bool stores_payoffs;

    /* Where a player affects only some others: lists those, or else those who affect it. Reports
     * then speak of neighbours, and of the bottleneck. */
    void (*neighbours)(runs *list, const rtmx_game *game, uint32_t player, bool affected);
    /* A symmetry of the game that its rules do not look for. By default there is none. */
    orbits_kind (*hidden_symmetry)(const rtmx_game *game);
    /* What follows from kappa, given as text, as a clause for mem_free. */
    char *(*kappa_meaning)(const rtmx_game *game, const char *kappa);
    /* Fills in the curves. By default they come from every profile, which limits the players. */
    void (*mean_rewards)(const reward_curves *curves, const rtmx_game *game, const matrix *shares);

    /* ---- For a kind whose target is not a profile, or whose outcome is not a reward. ---- */

    const char *equilibrium; /* "a Nash equilibrium" by default */
    bool has_no_table;       /* of payoffs, that text could show */
    /* What follows the number of players, for mem_free. */
    char *(*size)(const rtmx_game *game);
    /* A few words for the target, for mem_free. By default it is a profile. */
    char *(*target)(const rtmx_game *game, const uint32_t *target);
    /* Paragraphs on the game's parameters, and on what those few words leave out. */
    void (*say_parameters)(page *p, const rtmx_game *game);
    void (*say_target)(const page *p, const rtmx_game *game, const uint32_t *target);
    /* In place of the paragraphs on the kind of dilemma and on the target's standing. */
    void (*say_standing)(const page *p, const rtmx_result *result);
    /* In place of the rewards at the target. It is also said where no matrix exists. */
    void (*say_outcome)(page *p, const listing *l, const rtmx_result *result);
    /* Where the players are tempted without transfers. */
    void (*say_incentives)(page *p, const goal *aim);
} game_words;

/* The words of a game's kind, in which `deviations`, `limits`, `equilibrium` and `target` are never
 * NULL. */
game_words words_of(const rtmx_game *game);

#endif
