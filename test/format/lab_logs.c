/* Logs as simulations and laboratories write them, with more columns than the game needs. */
#include "support.h"

static const char GAME[] = "7 6; 1 8; 10 0; 3 2";

/* The text and the options. */
static const char *const ONE_ACTION[][2] = {
    {"round,a1,a2,r1,r2\n1,D,C,10,0\n2,D,D,3,2\n", ""},
    {"a1,a2,r1,r2\nC,D,1,8\nD,D,3,2\nD,D,3,2\n", ""},
    {"a1,a2,r1,r2\nD,D,3,2\nD,D,4,1\n", "--symmetric"},
    {"a1,a2,r1,r2\nD,C,10,0\nD,D,3,2\nD,D,3,2\n", "--actions a1,a2 --payoffs r1,r2"},
    {"round,player,action,payoff\n1,a,D,10\n1,b,C,0\n2,a,D,3\n2,b,D,2\n",
     "--episode round --player player"}};

START_TEST(a_player_who_was_seen_to_take_one_action_is_refused) {
    const char *text = ONE_ACTION[_i][0];
    assert_contains(refusal_of(text, strlen(text), ONE_ACTION[_i][1]), "'D'");
}
END_TEST

/* A heading, and its cell in each of the four profiles. */
typedef const char *column[5];

static const column CLEAR[] = {{"Agent1_Action", "0", "0", "1", "1"},
                               {"Agent2_Action", "0", "1", "0", "1"},
                               {"Agent1_Payoff", "7", "1", "10", "3"},
                               {"Agent2_Payoff", "6", "8", "0", "2"}};

static const column OTHERS[] = {{"Round", "1", "2", "3", "4"},
                                {"Seed", "42", "42", "42", "42"},
                                {"Agent1_Model", "small", "small", "small", "small"},
                                {"Agent2_Model", "large", "large", "large", "large"},
                                {"Agent1_Regret", "3", "2", "0", "0"},
                                {"Agent2_Regret", "2", "0", "2", "0"},
                                {"Agent1_ExpPayoff", "4.5", "4.25", "5.5", "5"},
                                {"Agent2_ExpPayoff", "3.5", "4.75", "4", "3.25"},
                                {"Agent1_Reasoning", "I trust", "I hope", "I gain", "I fear"},
                                {"Epsilon", "0.9", "0.8", "0.7", "0.6"},
                                {"Done", "False", "False", "False", "True"},
                                {"Comment", "", "slow", "", ""}};

START_TEST(clear_headings_win_among_any_other_columns) {
    seed((uint64_t)_i);
    const char *const *columns[LENGTH(CLEAR) + LENGTH(OTHERS)];
    size_t count = 0;
    for (; count < LENGTH(CLEAR); count++)
        columns[count] = CLEAR[count];
    for (size_t k = 0; k < LENGTH(OTHERS); k++) {
        if (random_in(0, 2) == 0)
            continue;
        size_t place = count++;
        for (const size_t wanted = (size_t)random_in(0, (int)place); place > wanted; place--)
            columns[place] = columns[place - 1];
        columns[place] = OTHERS[k];
    }
    text_buffer text = {0};
    for (size_t row = 0; row < 5; row++)
        for (size_t k = 0; k < count; k++)
            text_printf(&text, "%s%c", columns[k][row], k + 1 < count ? ',' : '\n');
    const rtmx_game *game = game_from(keep(text.data), "--guess no");
    ck_assert_msg(strcmp(payoffs_of(game), GAME) == 0, "%s", text.data);
}
END_TEST

/* Each cooperator pays 5, and gives 3 to every member of the group. */
static int public_good(unsigned defectors, int players, int player) {
    return 3 * (players - __builtin_popcount(defectors)) + (defectors >> player & 1 ? 5 : 0);
}

/* Two groups play at once, and between them they play every profile. */
START_TEST(otree_exports_groups_of_any_size) {
    const int players = _i;
    text_buffer text = {0};
    text_add_string(&text, "participant.id_in_session,participant.code,participant._is_bot,"
                           "player.id_in_group,player.cooperate,player.payoff,"
                           "group.id_in_subsession,subsession.round_number,session.code\n");
    for (unsigned defectors = 0; defectors < 1U << players; defectors++) {
        const int group = (int)defectors % 2;
        for (int i = 0, who = group * players + 1; i < players; i++, who++)
            text_printf(&text, "%d,code%d,0,%d,%d,%d,%d,%u,lab\n", who, who, i + 1,
                        !(defectors >> i & 1), public_good(defectors, players, i), group + 1,
                        defectors / 2 + 1);
    }
    const char *wanted =
        payoffs_of(game_of(format("--cooperator 3*k --defector 3*k+5 -n %d", players)));
    ck_assert_str_eq(payoffs_of(game_from(keep(text.data), "--guess no")), wanted);
    ck_assert_str_eq(payoffs_of(game_from(text.data, "--symmetric")), wanted);
}
END_TEST

#define PERIOD(headings, first, second)                                                            \
    "lab\t1\tglobals\tPeriod\tNumPeriods\nlab\t1\tglobals\t1\t4\n"                                 \
    "lab\t1\tsubjects\tPeriod\tSubject\t" headings "\nlab\t1\tsubjects\t" first                    \
    "\nlab\t1\tsubjects\t" second "\n"
#define PLAIN "Profit\tChoice"
#define TIMED "Profit\tChoice\tTimeOKChoiceOK"
#define FIRST_TWO                                                                                  \
    PERIOD(PLAIN, "1\t1\t7\tC", "1\t2\t6\tC") PERIOD(PLAIN, "2\t1\t1\tC", "2\t2\t8\tD")

static const char *const ZTREE[] = {
    /* z-Tree times each button, in a column that is named after it. */
    (PERIOD(TIMED, "1\t1\t7\tC\t21", "1\t2\t6\tC\t17")
         PERIOD(TIMED, "2\t1\t1\tC\t25", "2\t2\t8\tD\t-3")
             PERIOD(TIMED, "3\t1\t10\tD\t28", "3\t2\t0\tC\t17")
                 PERIOD(TIMED, "4\t1\t3\tD\t99999", "4\t2\t2\tD\t9")),
    /* A variable joins the header in the period that first uses it, at the end or not. */
    (FIRST_TWO PERIOD(TIMED, "3\t1\t10\tD\t28", "3\t2\t0\tC\t17")
         PERIOD(TIMED, "4\t1\t3\tD\t12", "4\t2\t2\tD\t9")),
    (FIRST_TWO PERIOD("Belief\t" PLAIN, "3\t1\t50\t10\tD", "3\t2\t75\t0\tC")
         PERIOD("Belief\t" PLAIN, "4\t1\t20\t3\tD", "4\t2\t10\t2\tD"))};

START_TEST(ztree_may_add_timers_and_variables) {
    const rtmx_game *game = game_from(ZTREE[_i], "--episode Period --player Subject --guess no");
    ck_assert_str_eq(payoffs_of(game), GAME);
}
END_TEST

START_TEST(a_ztree_row_may_not_outgrow_its_header) {
    const char *text = FIRST_TWO PERIOD(PLAIN, "3\t1\t10\tD\t28", "3\t2\t0\tC");
    assert_contains(refusal_of(text, strlen(text), "--episode Period --player Subject"), "in:14:");
}
END_TEST

TESTS(lab_logs) {
    ADD_EACH(a_player_who_was_seen_to_take_one_action_is_refused, ONE_ACTION);
    ADD_SEEDED(clear_headings_win_among_any_other_columns, 30);
    tcase_add_loop_test(cases, otree_exports_groups_of_any_size, 2, 6);
    ADD_EACH(ztree_may_add_timers_and_variables, ZTREE);
    ADD(a_ztree_row_may_not_outgrow_its_header);
}
