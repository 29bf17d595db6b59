/* The range of a log covers the truth, and is much narrower than that of the box. */
#include <math.h>

#include "analysis/range.h"
#include "number/student.h"
#include "support.h"

enum { MOST = 7 };

/* Public goods, in thousandths, with a different temptation for each player unless it is pooled. */
typedef struct {
    int players;
    bool pooled;
    int temptation[MOST];
    double correlation;
    int episodes[1 << MOST]; /* by profile, in which bit i says that player i defects */
} study;

static study study_of(int players, bool pooled, double correlation, int episodes) {
    study s = {players, pooled, {0}, correlation, {0}};
    for (int i = 0; i < players; i++)
        s.temptation[i] = pooled ? 2000 : random_in(1500, 2500);
    for (int p = 0; p < 1 << players; p++)
        s.episodes[p] = !pooled || (p & (p + 1)) == 0 ? episodes : 0;
    return s;
}

static double normal(void) {
    const double radius = sqrt(-2 * log(random_in(1, 1000000) / 1e6));
    return radius * cos(random_in(1, 1000000) * 6.283185307179586e-6);
}

static void add_episode(text_buffer *text, const study *s, int profile, double deviation) {
    const double shared = sqrt(s->correlation) * normal();
    for (int i = 0; i < s->players; i++)
        text_add_string(text, profile >> i & 1 ? "D," : "C,");
    for (int i = 0; i < s->players; i++) {
        const int others = __builtin_popcount((unsigned)(profile & ~(1 << i)));
        const double noise = deviation * (shared + sqrt(1 - s->correlation) * normal());
        text_printf(text, "%lde-3%c",
                    s->temptation[i] * (profile >> i & 1) - 6000 * others / (s->players - 1) +
                        lround(noise),
                    i + 1 < s->players ? ',' : '\n');
    }
}

/* With no noise, it has the true game. */
static rtmx_result *solve_log(const study *s, double deviation, const char *question) {
    text_buffer text = {0};
    for (int i = 0; i < 2 * s->players; i++)
        text_printf(&text, "%s_%d%c", i < s->players ? "action" : "reward", i % s->players + 1,
                    i + 1 < 2 * s->players ? ',' : '\n');
    for (int p = 0; p < 1 << s->players; p++)
        for (int e = 0; e < s->episodes[p]; e++)
            add_episode(&text, s, p, deviation);
    rtmx_game *game = NULL;
    ck_assert_int_eq(rtmx_game_parse(&game, "log.csv", text.data, text.length,
                                     options_of(s->pooled ? "--symmetric" : "", NULL), NULL),
                     RTMX_OK);
    mem_free(text.data);
    return solved(kept_game(game), format("--target C*%d %s", s->players, question));
}

static double rough(const optional *level) {
    return level->exists ? number_rough(level->value) : -1;
}

static double width_of(const rtmx_result *result) {
    const optional *ends = result->range.level[RTMX_G_STAR];
    ck_assert(ends[RTMX_WORST].exists);
    return rough(&ends[RTMX_BEST]) - rough(&ends[RTMX_WORST]);
}

START_TEST(it_covers_the_truth) {
    enum { LOGS = 60 };
    seed((uint64_t)_i);
    const bool pooled = _i % 2;
    const study s = study_of(pooled ? 7 : 3, pooled, _i / 2 % 2 ? 0.8 : 0, 10);
    const rtmx_result *truth = solve_log(&s, 0, "");
    int covered[RANGED_LEVELS] = {0};
    for (int k = 0; k < LOGS; k++) {
        const rtmx_result *result = solve_log(&s, 500, "");
        for (size_t level = 0; level < RANGED_LEVELS; level++) {
            const optional *ends = result->range.level[level];
            const double value = rough(&truth->said.level[level]);
            covered[level] += rough(&ends[RTMX_WORST]) <= value && value <= rough(&ends[RTMX_BEST]);
        }
    }
    ck_assert_int_ge(covered[RTMX_S_STAR], LOGS * 95 / 100);
    ck_assert_int_ge(covered[RTMX_G_STAR], LOGS * 95 / 100);
}
END_TEST

START_TEST(it_is_narrower_than_the_box) {
    seed((uint64_t)_i);
    const int players = 3 + _i;
    const study s = study_of(players, players == 7, 0, 100);
    double range = 0, box = 0;
    for (int k = 0; k < 3; k++) {
        const rtmx_result *result = solve_log(&s, 500, "");
        range += width_of(result);
        box += rough(&result->ends[RTMX_BEST]->said.level[RTMX_G_STAR]) -
               rough(&result->ends[RTMX_WORST]->said.level[RTMX_G_STAR]);
    }
    ck_assert_double_le(range / box, s.pooled ? 0.6 : 0.7);
}
END_TEST

typedef struct {
    study *s;
    int episodes;
} planning;

static void plan_episodes(void *context, const uint32_t *profile, double factor) {
    const planning *p = context;
    int index = 0;
    for (int i = 0; i < p->s->players; i++)
        index = p->s->pooled ? (profile[i] ? 2 * index + 1 : index) : index | (int)profile[i] << i;
    p->s->episodes[index] = GREATER(p->s->episodes[index], (int)ceil(p->episodes * factor));
}

START_TEST(the_episodes_that_it_asks_for_halve_it) {
    seed((uint64_t)_i);
    study s = study_of(_i % 2 ? 5 : 3, _i % 2, 0.3, 200);
    const rtmx_result *pilot = solve_log(&s, 500, "");
    range_plan(pilot, plan_episodes, &(planning){&s, 200});
    const double ratio = width_of(solve_log(&s, 500, "")) / width_of(pilot);
    ck_assert_double_gt(ratio, 0.4);
    ck_assert_double_lt(ratio, 0.7);
}
END_TEST

START_TEST(it_verifies_and_holds_the_estimate_for_every_question) {
    static const char *const questions[] = {"",         "--concept nash", "--margin 1/4",
                                            "--excess", "--pick keep",    "--margin 3"};
    seed((uint64_t)_i);
    const study s = study_of(random_in(2, 4), _i / 6 % 2, 0.5, random_in(2, 9));
    const rtmx_result *result = solve_log(&s, random_in(1, 2000), questions[_i % 6]);
    for (size_t level = 0; level < RANGED_LEVELS; level++) {
        const optional *ends = result->range.level[level];
        ck_assert_double_le(rough(&ends[RTMX_WORST]), rough(&result->said.level[level]));
        ck_assert_double_le(rough(&result->said.level[level]), rough(&ends[RTMX_BEST]));
    }
    ck_assert_msg(verdict_on(result->question.game, written(result, "--format json")) == RTMX_OK,
                  "%s", notes());
    assert_contains(written(result, ""), "Answer");
}
END_TEST

static const char *const ROOTS[][2] = {{"0", "0"},
                                       {"4", "2"},
                                       {"2", "1.41422"},
                                       {"1e-40", "1e-20"},
                                       {"1.000000000000000000001", "1.00001"},
                                       {"999999.9", "1000"},
                                       {"1/3", "0.577351"},
                                       {"2e41", "4.47214e20"}};

START_TEST(a_root_is_rounded_up_to_six_digits) {
    mpq_t root, expected;
    mpq_inits(root, expected, NULL);
    rational(root, ROOTS[_i][0]);
    rational(expected, ROOTS[_i][1]);
    student_root(root, root);
    ck_assert_str_eq(spelled(root), spelled(expected));
    mpq_clears(root, expected, NULL);
}
END_TEST

TESTS(narrow) {
    ADD_SEEDED(it_covers_the_truth, 4);
    tcase_add_loop_test(cases, it_is_narrower_than_the_box, 0, 5);
    ADD_SEEDED(the_episodes_that_it_asks_for_halve_it, 4);
    ADD_SEEDED(it_verifies_and_holds_the_estimate_for_every_question, 36);
    ADD_EACH(a_root_is_rounded_up_to_six_digits, ROOTS);
}
