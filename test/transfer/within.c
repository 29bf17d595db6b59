/* Bounds on g* in place of a long exact answer. */
#include "support.h"

/* A ring with chords, whose weights have 17 digits and differ in size by up to 10^spread. */
static const char *float_graph(int players, int spread) {
    text_buffer text = {0};
    text_add_string(&text, "source target weight\n");
    for (int v = 0; v < 2 * players; v++) {
        const int step = v < players ? 1 : random_in(2, players / 2 - 1);
        text_printf(&text, "%d %d 0.%d%08de%d\n", v % players, (v + step) % players,
                    random_in(100000000, 999999999), random_in(0, 99999999),
                    random_in(-spread, spread));
    }
    return keep(text.data);
}

static void expect_bounds(const rtmx_result *exact, const rtmx_result *bounded, const char *gap) {
    mpq_t level, low, high, allowed;
    mpq_inits(level, low, high, allowed, NULL);
    rational(allowed, gap);
    ck_assert(rtmx_result_level(level, exact, RTMX_G_STAR));
    ck_assert(rtmx_result_level(low, bounded, RTMX_G_STAR_LOW));
    ck_assert(rtmx_result_level(high, bounded, RTMX_G_STAR_HIGH));
    ck_assert(mpq_cmp(low, level) <= 0 && mpq_cmp(level, high) <= 0);
    mpq_sub(high, high, low);
    ck_assert(mpq_cmp(high, allowed) <= 0);
    mpq_clears(level, low, high, allowed, NULL);
}

START_TEST(the_bounds_hold_the_exact_level) {
    static const char *const gaps[] = {"1e-12", "1/3", "7e-5", "1e-40", "5"};
    static const char *const questions[] = {"",
                                            "--margin 1/1000",
                                            "--margin -1/50",
                                            "--margin 2",
                                            "--concept nash",
                                            "--arith exact",
                                            "--target C*6,D,C*13"};
    static const char *const bases[] = {"--base pd", "--base chicken", "--base pd --directed"};
    seed((uint64_t)_i);
    for (size_t k = 0; k < LENGTH(questions); k++) {
        const rtmx_game *game = game_from(float_graph(20, _i % 3), bases[random_in(0, 2)]);
        const char *gap = gaps[random_in(0, LENGTH(gaps) - 1)];
        const rtmx_result *exact = solved(game, questions[k]);
        const rtmx_result *bounded = solved(game, format("%s --within %s", questions[k], gap));
        ck_assert_int_eq(!exact->shares, !bounded->shares);
        if (exact->shares)
            expect_bounds(exact, bounded, gap);
        ck_assert_int_eq(verdict_on(game, written(bounded, "--format json")), RTMX_OK);
    }
}
END_TEST

START_TEST(a_large_graph_of_floats_gets_short_fractions) {
    seed(1);
    const rtmx_game *game = game_from(float_graph(6000, 0), "--base pd");
    const rtmx_result *result = solved(game, "--within 1e-12 --verbose");
    assert_contains(notes(), "pivots: 0 in doubles");
    ck_assert_int_eq(rtmx_result_status(result), RTMX_BOUNDED);
    ck_assert_str_eq(level_of(result, RTMX_G_STAR), "none");
    for (size_t k = 0; k < result->shares->count; k++)
        ck_assert_uint_le(mpz_sizeinbase(mpq_denref(result->shares->entries[k].value), 10), 17);
    const proof *p = &result->proofs[PROOF_LEVEL];
    for (size_t k = 0; k < p->count; k++)
        ck_assert_uint_le(mpz_sizeinbase(mpq_denref(p->items[k].weight), 10), 24);
}
END_TEST

START_TEST(a_huge_exact_answer_gives_way_to_bounds) {
    seed(1);
    const char *edges = float_graph(12000, 0);
    put_file("floats.edges", edges, strlen(edges));
    assert_contains(shell("rtmx solve floats.edges --base pd").out, "These bounds are proved.");
    assert_contains(shell("rtmx plot floats.edges --base pd --kind schelling").out,
                    "g* is from 0.");
    const outcome run = shell("rtmx solve floats.edges --base pd -o r.json; head -c 40 r.json; "
                              "rtmx verify floats.edges r.json");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "\"status\": \"bounded\"");
    assert_contains(run.err, "million digits, and take a while; --within 1e-12");
    assert_contains(shell("rtmx solve floats.edges --base pd --pick keep").err,
                    "past the limit of 1000000000 digits");
}
END_TEST

static double total_excess(const rtmx_result *result) {
    double total = 0;
    for (size_t i = 0; i < result->question.game->players; i++)
        total += number_rough(result->said.amount[RTMX_EXCESS][i]);
    return total;
}

/* Steps of one and two places round a ring, with weights from 1 to 9 or with many digits. */
static rtmx_game *weighted_ring(int players, bool floats) {
    text_buffer edges = {0};
    for (int k = 0; k < 2 * players; k++)
        text_printf(&edges, "n%d n%d %d.%09d\n", k / 2, (k / 2 + 1 + k % 2) % players,
                    random_in(1, 9), floats * random_in(0, 999999999));
    return game_from(keep(edges.data), "--input edges --base pd");
}

START_TEST(a_bounded_excess_is_as_great_as_the_exact_one) {
    seed((uint64_t)_i);
    text_buffer edges = {0};
    for (int part = 0; part < 3; part++)
        for (int k = 1; k < 24; k++)
            text_printf(&edges, "p%dn%d p%dn%d %d.%09d\n", part, random_in(0, k - 1), part, k,
                        random_in(1, 9), random_in(0, 999999999));
    for (int k = 0; k < 24; k++)
        text_printf(&edges, "p0n%d hub 1.%09d\n", k, random_in(0, 999999999));
    const rtmx_game *game = game_from(keep(edges.data), "--input edges --base pd");
    const rtmx_result *bounded = solved(game, "--excess --within 1e-9");
    ck_assert_int_eq(rtmx_result_status(bounded), RTMX_BOUNDED);
    ck_assert_double_eq_tol(total_excess(bounded), total_excess(solved(game, "--excess")), 1e-5);
    ck_assert_int_eq(verdict_on(game, written(bounded, "--format json")), RTMX_OK);
}
END_TEST

START_TEST(a_weighted_ring_needs_no_simplex) {
    seed((uint64_t)_i);
    solved(weighted_ring(3000, _i % 2), "--within 1e-9 --verbose");
    assert_contains(notes(), "its plan is confirmed");
}
END_TEST

START_TEST(a_tolerance_that_does_nothing_gets_a_note) {
    assert_contains(shell("rtmx solve data/chicken.nfg --within 1e-9").err, "had no effect");
    ck_assert_str_eq(shell("rtmx solve data/chicken.nfg").err, "");
}
END_TEST

START_TEST(a_short_answer_stays_exact) {
    static const char *const games[][2] = {{"data/village.edges --base pd", "111/196"},
                                           {"data/arbitrary.nfg", "56/115"}};
    const rtmx_result *result = solved(game_of(games[_i][0]), "--within 1/10");
    ck_assert_int_eq(rtmx_result_status(result), RTMX_OPTIMAL);
    ck_assert_str_eq(level_of(result, RTMX_G_STAR), games[_i][1]);
    assert_contains(
        written(result, "--format json"),
        format("\"g_star_low\": \"%s\", \"g_star_high\": \"%s\"", games[_i][1], games[_i][1]));
}
END_TEST

#define SOLVE "rtmx solve data/village-floats.edges --base pd --within 1/100"

static const char *const FORGERIES[][2] = {
    {"s|\"g_star_high\": \"[^\"]*\"|\"g_star_high\": \"LOW\"|", "does not prove the upper bound"},
    {"s|\"g_star_low\": \"[^\"]*\"|\"g_star_low\": \"HIGH\"|", "lower bound is not the least"},
    {"s|\"g_star_high\": \"[^\"]*\"|\"g_star_high\": \"1\"|", "further apart than the tolerance"},
    {"s|\"g_star_high\": \"[^\"]*\"|\"g_star_high\": null|", "need both ends"},
    {"s|, \"within\": \"1/100\"||", "need both ends, and the tolerance"},
    {"s|\"bounded\"|\"optimal\"|", "bound is not the least share"},
    {"s|\"g_star\": null, \"g_star_decimal\": null|\"g_star\": \"LOW\"|", "g* is wrong"},
    {"s|\"vertex\"|\"entropy\"|", "status does not agree"}};

START_TEST(false_bounds_are_rejected) {
    const rtmx_result *honest =
        solved(game_of("data/village-floats.edges --base pd"), "--within 1/100");
    const outcome run = shell(SOLVE " --format json | sed -e '%s' -e 's|LOW|%s|; s|HIGH|%s|' | "
                                    "rtmx verify data/village-floats.edges -",
                              FORGERIES[_i][0], level_of(honest, RTMX_G_STAR_LOW),
                              level_of(honest, RTMX_G_STAR_HIGH));
    ck_assert_int_eq(run.status, 1);
    assert_contains(run.err, FORGERIES[_i][1]);
}
END_TEST

START_TEST(every_report_gives_the_bounds) {
    const outcome text = shell(SOLVE);
    ck_assert_int_eq(text.status, 0);
    assert_contains(text.out, "g*          from 0.");
    assert_contains(shell(SOLVE " --format latex").out, "g^* \\mbox{ is from 0.");
    const char *rest = "data/village-floats.edges --base pd --within 1/100";
    assert_contains(shell("rtmx plot %s", rest).out, "g* is from 0.");
    assert_contains(shell("rtmx apply %s", rest).out, "Resolved    yes");
    assert_contains(shell("rtmx sweep %s -c 3,4 --format csv", rest).out,
                    "g_star_low,g_star_low_decimal,g_star_high,g_star_high_decimal,error");
    assert_contains(shell("rtmx sweep %s -c 3,4 --format json", rest).out, "\"g_star_high\": \"");
    const char *verify = SOLVE " --format json | rtmx verify data/village-floats.edges -";
    ck_assert_int_eq(shell("%s --within 1/10", verify).status, 0);
    assert_contains(shell("%s --within 1e-9", verify).err, "--within differs");
}
END_TEST

START_TEST(a_tolerance_must_mean_something) {
    assert_contains(shell("rtmx solve data/chicken.nfg --within 0").err, "give a number above 0");
    assert_contains(shell(SOLVE " --arith mpfr").err, "with --arith mpfr");
    assert_contains(shell("rtmx apply data/chicken.nfg --exchange 1/2 --within 1").err,
                    "when the matrix is given");
}
END_TEST

TESTS(within) {
    ADD_SEEDED(the_bounds_hold_the_exact_level, 12);
    ADD(a_large_graph_of_floats_gets_short_fractions);
    ADD(a_huge_exact_answer_gives_way_to_bounds);
    ADD_SEEDED(a_bounded_excess_is_as_great_as_the_exact_one, 4);
    ADD_SEEDED(a_weighted_ring_needs_no_simplex, 2);
    ADD(a_tolerance_that_does_nothing_gets_a_note);
    tcase_add_loop_test(cases, a_short_answer_stays_exact, 0, 2);
    ADD_EACH(false_bounds_are_rejected, FORGERIES);
    ADD(every_report_gives_the_bounds);
    ADD(a_tolerance_must_mean_something);
}
