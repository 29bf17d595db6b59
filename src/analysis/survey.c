#include "analysis/survey.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "game/table/expand.h"
#include "model/profile.h"

static void find_dominant(task *t, survey *s) {
    const rtmx_game *game = s->q.game;
    size_t actions = 0;
    for (size_t i = 0; i < game->players; i++)
        actions += rtmx_game_actions(game, i);
    s->dominant = mem_new(actions, sizeof *s->dominant);
    const orbits *o = &s->q.aim.symmetry;
    if (game->kind->dominant) {
        /* Players who can be exchanged have the same actions. */
        const size_t each = rtmx_game_actions(game, 0);
        for (size_t i = 0, first = 0; i < game->players && task_ok(t);
             first += rtmx_game_actions(game, i++)) {
            const uint32_t leader = orbits_leader(o, orbits_row(o, (uint32_t)i));
            if (leader < i)
                memcpy(s->dominant + first, s->dominant + leader * each,
                       each * sizeof *s->dominant);
            else if (task_tick(t, -1))
                game->kind->dominant(s->dominant + first, game, leader);
        }
        return;
    }
    for (uint32_t other = 0; other < 2; other++) {
        deviations found = {0};
        uniform_violations(t, &found, &s->q.aim, other ? -1 : 1, 0, false, SIZE_MAX);
        bool *beaten = mem_new(orbits_rows(o), sizeof *beaten);
        for (size_t k = 0; k < found.count; k++)
            beaten[orbits_row(o, found.items[k].player)] = true;
        for (uint32_t i = 0; i < game->players; i++)
            s->dominant[2 * i + (s->q.target[i] ^ other)] = !beaten[orbits_row(o, i)];
        mem_free(beaten);
        deviations_clear(&found);
    }
}

/* The game with every payoff written out, which is made when it is first needed. NULL if it would
 * be too large. */
static const rtmx_game *written_out(task *t, const rtmx_game *game, rtmx_game **made) {
    if (!*made && game->players <= LIMIT_EXPANDED_PLAYERS && task_ok(t))
        game_expand(t, made, game, "classify");
    return *made;
}

static void use_maximin(task *t, survey *s, const rtmx_game *game) {
    const goal aim = goal_of(game, s->q.target, false);
    deviations harmless = {0};
    game->kind->maximin(t, &s->optima, &harmless, &aim);
    s->tests.holds[WELFARE_RISES] = harmless.count == 0;
    deviation_clear(&s->tests.witness[WELFARE_RISES]);
    if (harmless.count)
        s->tests.witness[WELFARE_RISES] = deviation_copy(&harmless.items[0]);
    deviations_clear(&harmless);
}

/* Where the kind of game cannot list them, the conditions may settle them, or else its table. */
static void find_lists(task *t, survey *s) {
    const rtmx_game *game = s->q.game;
    rtmx_game *made = NULL;
    if (s->maximin) {
        const rtmx_game *ranked = game->kind->maximin ? game : written_out(t, game, &made);
        if (ranked)
            use_maximin(t, s, ranked);
    } else if (game->kind->optima) {
        game->kind->optima(t, &s->optima, game);
    } else if (s->tests.holds[WELFARE_RISES]) {
        profile_list_add(&s->optima, s->q.target, game->players);
    } else if (written_out(t, game, &made)) {
        made->kind->optima(t, &s->optima, made);
    }
    if (game->kind->equilibria) {
        game->kind->equilibria(t, &s->equilibria, game);
    } else if (s->tests.holds[ALWAYS_TEMPTED]) {
        uint32_t *profile = conditions_opposite(&s->q);
        profile_list_add(&s->equilibria, profile, game->players);
        mem_free(profile);
    } else if (written_out(t, game, &made)) {
        made->kind->equilibria(t, &s->equilibria, made);
    }
    rtmx_game_free(made);
}

bool survey_take(task *t, survey *s, const rtmx_game *game, size_t limit) {
    *s = (survey){.maximin = t->options->welfare == WELFARE_MAXIMIN};
    profile_list_init(&s->optima, limit);
    profile_list_init(&s->equilibria, limit);
    if (!problem_read(t, &s->q, game, NULL) ||
        (s->maximin && !game_may_expand(t, game, LIMIT_EXPANDED_PLAYERS, "--welfare maximin")))
        return false;
    s->q.aim.nash = s->q.own.nash = false;
    task_enter(t, PHASE_SURVEY);
    const bool binary = game_is_binary(game);
    if (binary && !conditions_test(t, &s->tests, &s->q))
        return false;
    find_lists(t, s);
    find_dominant(t, s);
    s->dilemma = binary ? conditions_dilemma(&s->tests) : RTMX_DILEMMA_UNDEFINED;
    return task_ok(t);
}

void survey_clear(survey *s) {
    problem_clear(&s->q);
    conditions_clear(&s->tests);
    profile_list_clear(&s->optima);
    profile_list_clear(&s->equilibria);
    mem_free(s->dominant);
}

uint32_t *survey_witness(const survey *s, condition which) {
    if (s->tests.holds[which] || which == SOMETIMES_TEMPTED)
        return NULL;
    uint32_t *profile = conditions_opposite(&s->q);
    if (which != ALL_GAIN)
        deviation_to_profile(profile, &s->tests.witness[which], s->q.target, s->q.game->players);
    return profile;
}

void survey_welfare(mpq_t welfare, const survey *s, const uint32_t *profile) {
    if (!s->maximin) {
        facts_total_reward(welfare, s->q.game, profile);
        return;
    }
    const size_t n = s->q.game->players;
    mpq_t *rewards = game_rewards(s->q.game, profile);
    mpq_set(welfare, rewards[0]);
    for (size_t i = 1; i < n; i++)
        if (mpq_cmp(rewards[i], welfare) < 0)
            mpq_set(welfare, rewards[i]);
    mem_free_rationals(rewards, n);
}
