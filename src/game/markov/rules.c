/* The kind. Its test of feasibility is scan.c, and its values are those that pass values.c.
 *
 * The target has the greatest welfare if no profile is worth more in total than its own. A near
 * tie is passed over if its policy leaves the target in a state that the deviation cannot reach,
 * since another policy gives the same vector. */
#include "base/limits.h"
#include "game/markov/one_shot.h"

static void release(void *data) {
    markov_free(data);
}

/* Those of the first state, or 0 if it does not offer the profile. */
static void payoffs(mpq_t *values, const rtmx_game *game, const uint32_t *profile) {
    const markov *m = game->data;
    uint32_t play = 0;
    bool offered = true;
    for (uint32_t i = 0; i < m->players && offered; i++) {
        const menu actions = markov_menu(m, 0, i);
        offered = menu_place(actions, profile[i]) < actions.count;
        play = play * actions.count + menu_place(actions, profile[i]);
    }
    for (uint32_t i = 0; i < m->players; i++)
        if (offered)
            mpq_set(values[i], markov_reward(m, play, i));
        else
            mpq_set_ui(values[i], 0, 1);
}

static bool admits(task *t, const goal *aim) {
    const markov *m = aim->game->data;
    for (uint32_t i = 0; i < m->players && !aim->nash; i++)
        if (co_policy_count(m, i) > LIMIT_POLICIES)
            return task_refuse(t,
                               "dominance must hold against every policy of a player's co-players, "
                               "and those of player %u are past the limit of %d; --concept nash "
                               "asks for a Markov perfect equilibrium, at any size",
                               i + 1, LIMIT_POLICIES);
    return aim->nash || m->states <= LIMIT_DOMINANT_STATES ||
           task_refuse(
               t,
               "%u states are past the limit of %d for dominance; --concept nash asks for a "
               "Markov perfect equilibrium, at any size",
               m->states, LIMIT_DOMINANT_STATES);
}

static bool make_ends(task *t, rtmx_game *game) {
    (void)game;
    return task_refuse(t, "in a Markov game one reward enters the values of both keeping to the "
                          "target and leaving it, so there is no worst game in a box; leave out "
                          "--tolerance, or ask for a --margin");
}

static menu offers(const rtmx_game *game, uint32_t state, uint32_t player) {
    return markov_menu(game->data, state, player);
}

static mpq_srcptr discount_of(const rtmx_game *game) {
    return ((const markov *)game->data)->discount;
}

static bool is_optimal(size_t *tied, const goal *aim) {
    *tied = aim->ahead->tied;
    return aim->ahead->optimal;
}

static mpq_srcptr error_of(const policy_values *ahead) {
    return ahead->is_short ? ahead->error : NULL;
}

static const game_dynamics DYNAMICS = {.menu = offers,
                                       .discount = discount_of,
                                       .follow = policy_values_new,
                                       .forget = policy_values_free,
                                       .follow_nearly = short_values_find,
                                       .adopt = short_values_adopt,
                                       .error = error_of,
                                       .is_optimal = is_optimal,
                                       .values = values_list,
                                       .series = series_of,
                                       .end_series = series_end};

const game_kind MARKOV_KIND = {
    .form = &POLICY_FORM,
    .release = release,
    .payoffs = payoffs,
    .violations = scan_violations,
    .vector = one_shot_vector,
    .candidates = one_shot_candidates,
    .admits = admits,
    .make_ends = make_ends,
    .transferred = markov_transferred,
    .refusals = {[USE_CLASSIFY] =
                     "the conditions of a dilemma are for a game that is played once, and this one "
                     "has states; rtmx solve shows where it tempts its players",
                 [USE_DIAGRAM] = "a Schelling diagram is of a game that is played once, and this "
                                 "one has states; use --kind matrix"},
    .dynamics = &DYNAMICS,
    .reader = &MARKOV_READER,
    .writer = &MARKOV_WRITER,
    .words = &MARKOV_WORDS};
