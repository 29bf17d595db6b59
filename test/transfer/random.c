/* Seeded tables, against the paper's full program and under changes that must not matter. */
#include "reference.h"

START_TEST(three_arithmetics_agree_with_the_full_program) {
    seed((uint64_t)_i);
    const bool wild = _i % 2;
    const rtmx_game *game = random_table(random_in(2, wild ? 3 : 4), wild);
    const char *question =
        format("%s %s %s %s", random_in(0, 3) ? "" : random_target(game),
               random_in(0, 4) ? "" : "--concept nash", random_in(0, 3) ? "" : "--margin 1/3",
               random_in(0, 3) ? "" : "--excess");
    const rtmx_result *result = solved(game, question);
    const optional *level = result->said.level;
    const char *g_star = reference_g_star(&result->question);
    ck_assert_str_eq(level_of(result, RTMX_G_STAR), g_star);
    ck_assert_str_eq(level_of(result, RTMX_S_STAR), reference_s_star(&result->question));
    ck_assert_int_eq(result->said.dilemma, reference_dilemma(&result->question));
    ck_assert(!level[RTMX_S_STAR].exists ||
              mpq_cmp(level[RTMX_G_STAR].value, level[RTMX_S_STAR].value) >= 0);
    ck_assert_msg(verdict_on(game, written(result, "--format json")) == RTMX_OK, "%s", notes());
    ck_assert_str_eq(level_of(solved(game, format("%s --arith exact", question)), RTMX_G_STAR),
                     g_star);
    const rtmx_result *rough = solved(game, format("%s --arith mpfr", question));
    ck_assert_int_eq(rtmx_result_status(rough), RTMX_APPROXIMATE);
    ck_assert_int_eq(rough->said.level[RTMX_G_STAR].exists, level[RTMX_G_STAR].exists);
    ck_assert_double_eq_tol(mpq_get_d(rough->said.level[RTMX_G_STAR].value),
                            mpq_get_d(level[RTMX_G_STAR].value), 1e-15);
}
END_TEST

typedef struct {
    const rtmx_game *game;
    uint32_t was[16]; /* the old number of each player */
    mpq_t scale, shift;
} disguise;

static bool disguised(void *context, mpq_t *payoffs, const uint32_t *profile) {
    const disguise *d = context;
    const size_t n = d->game->players;
    uint32_t old[16] = {0};
    for (size_t i = 0; i < n; i++)
        old[d->was[i]] = profile[i];
    mpq_t *values = game_rewards(d->game, old);
    for (size_t i = 0; i < n; i++) {
        mpq_mul(payoffs[i], values[d->was[i]], d->scale);
        mpq_add(payoffs[i], payoffs[i], d->shift);
    }
    mem_free_rationals(values, n);
    return true;
}

START_TEST(shifts_scalings_and_renumbering_change_nothing) {
    static const char *const sizes[] = {
        "1", "7/3", "1e-30", "1e18", "1e400", "1e-400", "0.1234567890123456789"};
    seed((uint64_t)_i);
    const int n = random_in(2, 7);
    disguise d = {.game = random_table(n, false)};
    uint32_t actions[16];
    for (int i = 0; i < n; i++) {
        const int j = random_in(0, i);
        d.was[i] = d.was[j];
        d.was[j] = (uint32_t)i;
        actions[i] = 2;
    }
    mpq_inits(d.scale, d.shift, NULL);
    rational(d.scale, sizes[random_in(0, 6)]);
    rational(d.shift, format("-%s", sizes[random_in(0, 6)]));
    rtmx_game *other = NULL;
    ck_assert_int_eq(rtmx_game_from_callback(&other, (size_t)n, actions, disguised, &d, NULL),
                     RTMX_OK);
    const char *target = format("--target C*%d", n);
    const rtmx_result *before = solved(d.game, target);
    const rtmx_result *after = solved(kept_game(other), target);
    ck_assert_str_eq(level_of(before, RTMX_G_STAR), level_of(after, RTMX_G_STAR));
    ck_assert_str_eq(level_of(before, RTMX_S_STAR), level_of(after, RTMX_S_STAR));
    ck_assert_int_eq(before->said.dilemma, after->said.dilemma);
    ck_assert_int_eq(before->said.optimum, after->said.optimum);
    ck_assert_int_eq(before->said.dilemma, reference_dilemma(&before->question));
    mpq_clears(d.scale, d.shift, NULL);
}
END_TEST

START_TEST(the_default_target_is_the_first_of_greatest_total) {
    seed((uint64_t)_i);
    const rtmx_game *game = random_table(random_in(2, 4), true);
    uint32_t profile[16] = {0};
    uint32_t best[16] = {0};
    double greatest = -1e9;
    int ties = 0;
    do {
        mpq_t *payoffs = game_rewards(game, profile);
        for (size_t j = 1; j < game->players; j++)
            mpq_add(payoffs[0], payoffs[0], payoffs[j]);
        const double total = mpq_get_d(payoffs[0]);
        ties = total > greatest ? 1 : ties + (total == greatest);
        if (total > greatest)
            memcpy(best, profile, sizeof best);
        greatest = GREATER(greatest, total);
        mem_free_rationals(payoffs, game->players);
    } while (game_next_profile(profile, game, false));
    const rtmx_result *result = solved(game, "");
    for (size_t i = 0; i < game->players; i++)
        ck_assert_uint_eq(rtmx_result_target(result, i), best[i]);
    ck_assert_int_eq(result->said.optimum, ties > 1 ? STANDING_TIED : STANDING_UNIQUE);
}
END_TEST

TESTS(random) {
    ADD_SEEDED(three_arithmetics_agree_with_the_full_program, 60);
    ADD_SEEDED(shifts_scalings_and_renumbering_change_nothing, 30);
    ADD_SEEDED(the_default_target_is_the_first_of_greatest_total, 20);
}
