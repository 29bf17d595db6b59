/* The search for a derivation's intervals, and their checker. */
#include "check/derivation.h"
#include "derive/cover.h"
#include "format/family_read.h"
#include "markov/small.h"
#include "model/derivation.h"
#include "poly/spell.h"
#include "support.h"

typedef struct {
    task t;
    family *games;
    derivation *d;
} trial;

/* `text` is a file's, or NULL for a generator. False if it is refused. */
static bool attempt(trial *on, const char *text, const char *words) {
    *on = (trial){0};
    const char *path = text ? put_file("game", text, strlen(text)) : NULL;
    task_begin(&on->t, options_of(words, &path));
    return read_family(&on->t, &on->games, path) &&
           derivation_new(&on->t, &on->d, on->games, NULL, NULL) && derivation_find(&on->t, on->d);
}

static void derive(trial *on, const char *text, const char *words) {
    ck_assert_msg(attempt(on, text, words), "%s: %s\n%.2000s", words, on->t.error.message,
                  text ? text : "");
}

static void finish(trial *on) {
    derivation_free(on->d);
    family_free(on->games);
    task_end(&on->t, NULL);
}

static const char *formula(const ratfun *f) {
    return keep(ratfun_spell(f, &(spelling){.name = "x"}));
}

static const char *break_text(const level_piece *piece) {
    const char *const words[] = {
        [BREAK_NO_LEVEL] = "none", [BREAK_POLE] = "pole", [BREAK_UNSTATED] = "unstated"};
    const real_point *x = &piece->to;
    return format(" [%s: %s] ", x->kind == REAL_RATIONAL ? spelled(x->low) : keep(real_decimal(x)),
                  piece->end.kind == BREAK_LEVEL ? formula(&piece->end.value)
                                                 : words[piece->end.kind]);
}

static const char *course_text(const level_course *course) {
    const char *text = "";
    for (size_t k = 0; k < course->piece_count; k++) {
        const level_piece *piece = &course->pieces[k];
        text = format("%s%s%s", text, piece->exists ? formula(&piece->level) : "none",
                      k + 1 < course->piece_count ? break_text(piece) : "");
    }
    return text;
}

/* Cooperating costs a player one amount and gives the other another, so the level is benefit /
 * (benefit + cost) where both are positive. */
static const char *donation(const char *benefit, const char *cost) {
    const char *gain = format("0*x+(%s)", benefit);
    const char *loss = format("0*x-(%s)", cost);
    return format("a_1,a_2,u_1,u_2\nC,C,%s+%s,%s+%s\nC,D,%s,%s\nD,C,%s,%s\nD,D,0,0\n", gain, loss,
                  gain, loss, loss, gain, gain, loss);
}

/* The benefit, the cost, the range, and both levels. */
static const char *const DONATIONS[][4] = {
    {"x", "1", "-inf..inf", "none [0: 0] x/(x + 1)"},
    {"1", "x", "-inf..inf", "1 [0: 1] 1/(x + 1)"},
    {"1", "x^2-2", "0..2", "1 [1.4142135623730951: 1] 1/(x**2 - 1)"},
    /* A jump, a point apart from its neighbours, and one that is not. */
    {"x", "x", "-1..1", "1 [0: 1] 1/2"},
    {"x^2", "x^2", "-1..1", "1/2 [0: 1] 1/2"},
    {"0-x^2", "x^2", "-1..1", "none [0: 1] none"},
    {"x^2", "1", "-1..1", "x**2/(x**2 + 1)"},
    {"(x^2-2)^2", "(x^2-2)^2", "0..2", "1/2 [1.4142135623730951: unstated] 1/2"},
    /* Poles, across which the denominator changes sign or does not. */
    {"1/x", "1", "-1..1", "none [0: pole] 1/(x + 1)"},
    {"3/x^2", "1/x^2", "-1..1", "3/4 [0: pole] 3/4"},
    {"3/(x^2-2)", "1/(x^2-2)", "0..2", "1 [1.4142135623730951: pole] 3/4"}};

START_TEST(breaks_jumps_and_poles) {
    const char *const *c = DONATIONS[_i];
    trial on;
    derive(&on, donation(c[0], c[1]), format("--target CC --vary x=%s", c[2]));
    ck_assert_str_eq(course_text(&on.d->levels[DERIVED_S_STAR]), c[3]);
    ck_assert_str_eq(course_text(&on.d->levels[DERIVED_G_STAR]), c[3]);
    ck_assert(check_derivation(&on.t, on.d));
    finish(&on);
}
END_TEST

START_TEST(a_piece_of_width_1e_30_is_found) {
    trial on;
    derive(&on, donation("1", "(x-1/3)*(1/3+1e-30-x)"), "--target CC --vary x=-inf..inf");
    const level_course *course = &on.d->levels[DERIVED_G_STAR];
    ck_assert_uint_eq(course->piece_count, 3);
    mpq_t width;
    mpq_init(width);
    mpq_sub(width, course->pieces[1].to.low, course->pieces[1].from.low);
    ck_assert_str_eq(spelled(width), "1/1000000000000000000000000000000");
    mpq_clear(width);
    finish(&on);
}
END_TEST

/* ---- False claims ---- */

static void assert_rejected(trial *on, const char *reason) {
    ck_assert(!check_derivation(&on->t, on->d));
    ck_assert_int_eq(on->t.error.code, RTMX_REJECTED);
    assert_contains(on->t.error.message, reason);
    finish(on);
}

static void remove_interval(level_course *course, size_t k) {
    interval_clear(&course->intervals[k]);
    memmove(&course->intervals[k], &course->intervals[k + 1],
            (--course->interval_count - k) * sizeof *course->intervals);
}

START_TEST(a_formula_that_is_right_at_100_points_is_rejected) {
    trial on;
    derive(&on, donation("x", "1"), "--target CC --vary x=0..inf");
    poly error = {0}, factor = {0};
    poly_set_si(&error, 1);
    for (long k = 1; k <= 100; k++) {
        poly_set_list(&factor, (const long[]){-k, 1}, 2);
        poly_mul(&error, &error, &factor);
    }
    poly *top = &on.d->levels[_i].intervals[0].top;
    poly_add(top, top, &error);
    poly_clear(&error);
    poly_clear(&factor);
    assert_rejected(&on, "bound is not the level");
}
END_TEST

START_TEST(a_formula_that_is_wrong_on_a_width_of_1e_30_is_rejected) {
    trial on;
    derive(&on, donation("1", "(x-1/3)*(1/3+1e-30-x)"), "--target CC --vary x=-inf..inf");
    level_course *course = &on.d->levels[_i];
    while (course->interval_count > 1)
        remove_interval(course, 1);
    real_set_infinity(&course->intervals[0].to, 1);
    assert_rejected(&on, "tempted");
}
END_TEST

/* The first interval, the point after it, or the last interval. */
START_TEST(a_gap_is_rejected) {
    trial on;
    derive(&on, donation("x^2", "x^2"), "--target CC --vary x=-1..1");
    ck_assert_uint_eq(on.d->levels[DERIVED_G_STAR].interval_count, 3);
    remove_interval(&on.d->levels[DERIVED_G_STAR], (size_t)_i);
    assert_rejected(&on, "gap");
}
END_TEST

/* The benefit, the cost, and why the first interval does not hold over the whole range. */
static const char *const OVERREACH[][3] = {
    {"3/x^2", "1/x^2", "pole"}, {"0-x^2", "x^2", "conflict"}, {"x^2", "x^2", "no weight"}};

START_TEST(one_bad_point_in_a_interval_is_rejected) {
    trial on;
    derive(&on, donation(OVERREACH[_i][0], OVERREACH[_i][1]), "--target CC --vary x=-1..1");
    level_course *course = &on.d->levels[DERIVED_G_STAR];
    while (course->interval_count > 1)
        remove_interval(course, 1);
    real_set(&course->intervals[0].to, &on.d->to);
    assert_rejected(&on, OVERREACH[_i][2]);
}
END_TEST

enum { ALL_SPOILINGS = 8 };

/* Returns part of the reason for which it is to be rejected. */
static const char *spoil(proved_interval *s, int32_t how) {
    switch (how) {
    case 0:
        poly_add(&s->shares[0].top, &s->shares[0].top, &s->bottom);
        return "sum to 1";
    case 1:
        poly_swap(&s->shares[0].top, &s->shares[1].top);
        return "keeps less";
    case 2:
        poly_neg(&s->temptations[0].weight, &s->temptations[0].weight);
        return "negative weight";
    case 3:
        poly_add(&s->ceilings[0], &s->ceilings[0], &s->ceilings[1]);
        poly_clear(&s->ceilings[1]);
        return "ceiling";
    case 4:
        s->temptations[0].d.player = 2;
        return "not one of this problem";
    case 5:
        s->shares[0].slot = 2;
        return "outside";
    case 6:
        s->shares[0].slot = 1;
        return "out of order";
    default:
        s->exists = false;
        return "no level";
    }
}

START_TEST(a_spoiled_certificate_is_rejected) {
    trial on;
    derive(&on, donation("x", "1"), "--target CC --vary x=1..inf");
    assert_rejected(&on, spoil(&on.d->levels[DERIVED_G_STAR].intervals[0], _i));
}
END_TEST

static const char *const PAST_LIMITS[][2] = {
    {"--game functional -n 30 --vary c=1..2", "limit of 4194304 coefficients"},
    {"--game tycoon -n 1001 --vary c=1..2", "limit of 1000"},
    {"--game tycoon -n 3 --vary c=1..2 --excess", "--excess has no meaning"}};

START_TEST(what_is_out_of_reach_is_refused) {
    trial on;
    ck_assert(!attempt(&on, NULL, PAST_LIMITS[_i][0]));
    ck_assert_int_eq(on.t.error.code, RTMX_BAD_INPUT);
    assert_contains(on.t.error.message, PAST_LIMITS[_i][1]);
    finish(&on);
}
END_TEST

/* ---- Agreement with solve ---- */

static const char *level_at(const level_course *course, const mpq_t x) {
    const level_piece *piece = course->pieces;
    while (real_compare_q(&piece->to, x) < 0)
        piece++;
    const bool at_end = real_compare_q(&piece->to, x) == 0;
    if (at_end ? piece->end.kind != BREAK_LEVEL : !piece->exists)
        return "none";
    mpq_t value;
    mpq_init(value);
    ck_assert(ratfun_value(value, at_end ? &piece->end.value : &piece->level, x));
    const char *text = spelled(value);
    mpq_clear(value);
    return text;
}

static void assert_agrees_at(trial *on, const char *question, const mpq_t x) {
    if (family_has_pole(on->games, x) || real_compare_q(&on->d->from, x) >= 0 ||
        real_compare_q(&on->d->to, x) <= 0)
        return;
    rtmx_game *game = NULL;
    ck_assert(family_at(&on->t, &game, on->games, x));
    const rtmx_result *result = solved(
        kept_game(game),
        on->games->varies_margin ? format("%s --margin %s", question, spelled(x)) : question);
    ck_assert_str_eq(level_at(&on->d->levels[DERIVED_S_STAR], x), level_of(result, RTMX_S_STAR));
    ck_assert_str_eq(level_at(&on->d->levels[DERIVED_G_STAR], x), level_of(result, RTMX_G_STAR));
}

/* At random points, at each rational break, and inside each piece. */
static void assert_agrees(trial *on, const char *question) {
    mpq_t x;
    mpq_init(x);
    for (size_t k = 0; k < 6; k++) {
        rational(x, format("%d/%d", random_in(-30, 30), random_in(1, 7)));
        assert_agrees_at(on, question, x);
    }
    for (size_t level = 0; level < ALL_DERIVED; level++)
        for (size_t k = 0; k < on->d->levels[level].piece_count; k++) {
            const level_piece *piece = &on->d->levels[level].pieces[k];
            real_between(x, &piece->from, &piece->to);
            assert_agrees_at(on, question, x);
            if (piece->to.kind == REAL_RATIONAL)
                assert_agrees_at(on, question, piece->to.low);
        }
    mpq_clear(x);
}

/* Payoffs are small, so that there are many ties. */
static const char *payoff(int32_t usual, int32_t noise, int32_t varying_in_12) {
    static const char *const terms[] = {"+x", "-x", "+x", "+2*x", "-x/3", "+x^2/4", "+1/(x-1)"};
    const int32_t value = usual + random_in(0, noise);
    const bool varies = random_in(1, 12) <= varying_in_12;
    return format("%d%s", value, varies ? terms[random_in(0, (int)LENGTH(terms) - 1)] : "");
}

static const char *seeded_table(int32_t n, int32_t varying) {
    const int32_t noise = random_in(0, 4);
    const char *text = n == 2   ? "a_1,a_2,u_1,u_2"
                       : n == 3 ? "a_1,a_2,a_3,u_1,u_2,u_3"
                                : "a_1,a_2,a_3,a_4,u_1,u_2,u_3,u_4";
    for (uint32_t profile = 0; profile < 1U << n; profile++) {
        text = format("%s\n", text);
        for (int32_t i = 0; i < n; i++)
            text = format("%s%c,", text, "CD"[profile >> i & 1]);
        for (int32_t i = 0; i < n; i++) {
            const int32_t usual =
                4 * (n - __builtin_popcount(profile)) + (profile >> i & 1 ? 6 : 0);
            text = format("%s%s%s%s", text, i ? "," : "", payoff(usual, noise, varying),
                          varying && profile == 1 && i == 0 ? "+x" : "");
        }
    }
    return text;
}

static const char *seeded_diagram(int32_t n, int32_t varying) {
    const char *text = "cooperators,cooperate,defect";
    for (int32_t k = 0; k <= n; k++) {
        const char *cooperator = k ? payoff(4 * k - 4, 3, varying) : "";
        text = format("%s\n%d,%s,%s%s", text, k, cooperator,
                      k < n ? payoff(4 * k + 2, 3, varying) : "", varying && k == 0 ? "+x" : "");
    }
    return text;
}

static const char *seeded_network(int32_t n) {
    const char *text = "";
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; j < n; j++)
            if (i != j && (j == i + 1 || random_in(0, 2) == 0))
                text = format("%sp%d p%d %d\n", text, i, j, random_in(1, 3));
    return text;
}

static const char *seeded_base(int32_t varying) {
    const char *text = format("--base %s%s", payoff(4, 2, varying), varying ? "+x" : "");
    static const int32_t usual[] = {0, 6, 1};
    for (size_t k = 0; k < LENGTH(usual); k++)
        text = format("%s,%s", text, payoff(usual[k], 2, varying));
    return text;
}

static const char *seeded_question(int32_t n, bool with_margin) {
    const bool mixed = random_in(0, 3) == 0;
    const char *text = random_in(0, 3) ? "--target " : "--concept nash --target ";
    for (int32_t i = 0; i < n; i++)
        text = format("%s%c", text, "CD"[mixed && random_in(0, 2) == 0]);
    return with_margin ? format("%s --margin %d/2", text, random_in(-2, 2)) : text;
}

enum { TABLE, DIAGRAM, NETWORK, GENERATED, ALL_SHAPES };

START_TEST(seeded_games_agree_with_solve) {
    static const char *const graphs[] = {"cyclical", "symmetrical", "circular", "tycoon"};
    seed((uint64_t)_i);
    const int32_t shape = _i % ALL_SHAPES;
    const int32_t n = shape == TABLE ? random_in(2, 4) : random_in(3, 7);
    const int32_t varying = random_in(0, 3);
    const char *question = seeded_question(n, varying && random_in(0, 1));
    const char *text = shape == TABLE     ? seeded_table(n, varying)
                       : shape == DIAGRAM ? seeded_diagram(n, varying)
                       : shape == NETWORK ? seeded_network(n)
                                          : NULL;
    const char *words = format("%s --vary %s=-inf..inf", question, varying ? "x" : "margin");
    if (shape >= NETWORK)
        words = format("%s %s", words, seeded_base(varying));
    if (shape == NETWORK)
        words = format("%s --input edges --directed", words);
    if (shape == GENERATED)
        words = format("%s --game %s -n %d", words, graphs[random_in(0, 3)], n);
    trial on;
    derive(&on, text, words);
    assert_agrees(&on, question);
    finish(&on);
}
END_TEST

START_TEST(a_degree_past_the_limit_is_refused) {
    seed(0);
    const char *text = "a_1,a_2,a_3,a_4,u_1,u_2,u_3,u_4";
    for (uint32_t profile = 0; profile < 16; profile++) {
        text = format("%s\n%c,%c,%c,%c", text, "CD"[profile & 1], "CD"[profile >> 1 & 1],
                      "CD"[profile >> 2 & 1], "CD"[profile >> 3]);
        for (int32_t i = 0; i < 4; i++) {
            const int32_t usual =
                160 - 40 * __builtin_popcount(profile) + (profile >> i & 1 ? 60 : 0);
            text = format("%s,%d", text, usual + random_in(0, 9));
            text = format("%s+x^%d", text, random_in(28, 32));
        }
    }
    trial on;
    ck_assert(!attempt(&on, text, "--target CCCC --vary x=0..1"));
    assert_contains(on.t.error.message, "limit of degree 200");
    finish(&on);
}
END_TEST

/* A ring of states with long chances. Its values have the degree of its length. */
static const char *ring_of_states(int states) {
    const char *text = "state,a_x,a_y,u_x,u_y,to_state";
    for (int s = 0; s < states; s++) {
        const int chance = random_in(100000000, 899999999);
        for (int a = 0; a < (s == 0 ? 2 : 1); a++)
            text = format("%s\ns%d,%s,,%d,%d,s%d: 0.%d; s%d: 0.%d", text, s,
                          s   ? ""
                          : a ? "D"
                              : "C",
                          random_in(0, 9), a ? -99 : random_in(0, 9), s, chance, (s + 1) % states,
                          1000000000 - chance);
    }
    return text;
}

START_TEST(a_degree_in_the_discount_past_the_limit_is_refused) {
    seed(0);
    trial on;
    ck_assert(!attempt(&on, ring_of_states(LIMIT_DISCOUNT_DEGREE + 1 + 20 * _i),
                       "--concept nash --vary discount=0..1"));
    assert_contains(on.t.error.message, "limit of degree 40");
    finish(&on);
}
END_TEST

/* The degree is that of the cycle, however many states lead into it. */
START_TEST(many_states_with_a_low_degree_are_derived) {
    seed(0);
    const char *text = ring_of_states(5);
    for (int s = 0; s < LIMIT_DISCOUNT_DEGREE; s++)
        text = format("%s\nt%d,,,%d,1,s%d", text, s, s, s % 5);
    trial on;
    derive(&on, text, "--concept nash --vary discount=0..1");
    finish(&on);
}
END_TEST

START_TEST(a_table_in_which_every_payoff_varies_agrees_with_solve) {
    seed(_i);
    const char *text = "a_1,a_2,a_3,a_4,u_1,u_2,u_3,u_4";
    for (uint32_t profile = 0; profile < 16; profile++) {
        text = format("%s\n%c,%c,%c,%c", text, "CD"[profile & 1], "CD"[profile >> 1 & 1],
                      "CD"[profile >> 2 & 1], "CD"[profile >> 3]);
        for (int32_t i = 0; i < 4; i++) {
            text = format("%s,%u.%02d", text, profile >> i & 1, random_in(0, 50));
            text = format("%s+%d.%02d*x", text, 4 - __builtin_popcount(profile), random_in(0, 30));
        }
    }
    trial on;
    derive(&on, text, "--target CCCC --vary x=0..inf");
    assert_agrees(&on, "--target CCCC");
    finish(&on);
}
END_TEST

/* The forest's answers for this network are not basic. */
START_TEST(answers_that_are_not_basic_give_few_intervals) {
    trial on;
    derive(&on, "p0 p1 1\np0 p2 2\np1 p0 2\np1 p2 2\np2 p3 1\np3 p0 1\np3 p2 3\n",
           "--input edges --directed --base 6,1+2*x,6,1 --vary x=-inf..inf");
    ck_assert_uint_lt(on.d->levels[DERIVED_G_STAR].interval_count, 20);
    finish(&on);
}
END_TEST

START_TEST(a_functional_game_agrees_with_solve) {
    seed(0);
    trial on;
    derive(&on, NULL, "--game functional -n 4 --vary margin=-inf..inf");
    assert_agrees(&on, "--target CCCC");
    finish(&on);
}
END_TEST

START_TEST(formulas_in_the_discount_agree_with_solve) {
    static const char *const extras[] = {"", "--concept nash", "--margin 1/3",
                                         "--concept nash --margin -1"};
    seed(_i);
    const small_game g = small_random(2 + (_i % 5 == 4), random_in(1, 3), "1/2");
    const char *question =
        format("--target %s %s", g.players == 2 ? "1,1" : "1,1,1", extras[_i % 4]);
    trial on;
    derive(&on, small_json(&g), format("%s --vary discount=0..1", question));
    ck_assert_msg(check_derivation(&on.t, on.d), "%s", on.t.error.message);
    assert_agrees(&on, question);
    finish(&on);
}
END_TEST

TESTS(intervals) {
    ADD_SEEDED(formulas_in_the_discount_agree_with_solve, 16);
    ADD_EACH(breaks_jumps_and_poles, DONATIONS);
    ADD(a_piece_of_width_1e_30_is_found);
    tcase_add_loop_test(cases, a_formula_that_is_right_at_100_points_is_rejected, 0, ALL_DERIVED);
    tcase_add_loop_test(cases, a_formula_that_is_wrong_on_a_width_of_1e_30_is_rejected, 0,
                        ALL_DERIVED);
    tcase_add_loop_test(cases, a_gap_is_rejected, 0, 3);
    ADD_EACH(one_bad_point_in_a_interval_is_rejected, OVERREACH);
    tcase_add_loop_test(cases, a_spoiled_certificate_is_rejected, 0, ALL_SPOILINGS);
    ADD_EACH(what_is_out_of_reach_is_refused, PAST_LIMITS);
    ADD_SEEDED(seeded_games_agree_with_solve, 80);
    ADD(a_degree_past_the_limit_is_refused);
    tcase_add_loop_test(cases, a_degree_in_the_discount_past_the_limit_is_refused, 0, 2);
    ADD(many_states_with_a_low_degree_are_derived);
    ADD_SEEDED(a_table_in_which_every_payoff_varies_agrees_with_solve, 2);
    ADD(answers_that_are_not_basic_give_few_intervals);
    ADD(a_functional_game_agrees_with_solve);
}
