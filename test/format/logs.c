/* Logs with a row for each player, pooling, and advice that is true. */
#include "support.h"

static const char GAME[] = "7 6; 1 8; 10 0; 3 2";
static const char POOLED[] = "13/2 13/2; 1/2 9; 9 1/2; 5/2 5/2";

#define LAB                                                                                        \
    "period,subject,choice,profit\n1,2,C,6\n1,1,C,7\n2,1,C,1\n2,2,D,8\n3,1,D,10\n3,2,C,0\n"        \
    "4,1,D,3\n4,2,D,2\n"
#define GROUPS                                                                                     \
    "Period\tSubject\tGroup\tChoice\tProfit\tTotalProfit\n1\t1\t1\tC\t7\t7\n1\t2\t1\tC\t6\t6\n"    \
    "1\t3\t2\tC\t1\t1\n1\t4\t2\tD\t8\t8\n2\t1\t1\tD\t10\t17\n2\t3\t1\tC\t0\t1\n"                   \
    "2\t2\t2\tD\t3\t9\n2\t4\t2\tD\t2\t10\n"
#define OTREE                                                                                      \
    "participant.code,participant.payoff,player.id_in_group,player.role,player.payoff,"            \
    "player.cooperate,group.id_in_subsession,subsession.round_number,session.code\n"               \
    "a,8,1,,7.0,1,1,1,s\nb,14,2,,6.0,1,1,1,s\na,8,1,,1.0,1,1,2,s\nb,14,2,,8.0,0,1,2,s\n"           \
    "c,13,1,,10.0,0,1,1,t\nd,2,2,,0.0,1,1,1,t\nc,13,1,,3.0,0,1,2,t\nd,2,2,,2.0,0,1,2,t\n"          \
    "c,13,1,,0.0,,1,3,t\nd,2,2,,0.0,,1,3,t\n"
#define ZTREE_PERIOD(a, b)                                                                         \
    "s\t1\tglobals\tPeriod\tNumPeriods\ns\t1\tglobals\t1\t4\n"                                     \
    "s\t1\tsubjects\tPeriod\tSubject\tProfit\tCoop\ns\t1\tsubjects\t" a "\ns\t1\tsubjects\t" b     \
    "\n"
#define ZTREE                                                                                      \
    ZTREE_PERIOD("1\t1\t7\t1", "1\t2\t6\t1")                                                       \
    ZTREE_PERIOD("2\t1\t1\t1", "2\t2\t8\t0")                                                       \
    ZTREE_PERIOD("3\t1\t10\t0", "3\t2\t0\t1") ZTREE_PERIOD("4\t1\t3\t0", "4\t2\t2\t0")
#define TWO_CASES "a1,a2,r1,r2\nC,C,7,6\nC,D,1,8\nD,C,10,0\nD,D,3,2\nc,C,10,6\nc,D,1,8\nC,C,7,6\n"

/* The text, the options, the payoffs, and something that the reading must say. */
static const char *const LOGS[][4] = {
    {LAB, "--episode period --player subject", GAME, "4 episodes"},
    {LAB, "--episode 1 --player 2 --actions 3 --payoffs 4", GAME, "player: subject"},
    {LAB, "--episode period --symmetric", POOLED, "ignored: subject"},
    {GROUPS, "--episode Period,Group --player Subject --symmetric", POOLED, "ignored: TotalProfit"},
    {ZTREE, "--episode Period --player Subject", GAME, "action: Coop"},
    {OTREE, "", GAME, "1 episode without any action"},
    {OTREE, "--symmetric", POOLED, "an oTree log of 4 episodes"},
    {TWO_CASES, "--case ignore", "8 6; 1 8; 10 0; 3 2", "2 players with 2 actions each"},
    {TWO_CASES, "--case keep", "7 6; 1 8; 10 0; 3 2; 10 6; 1 8", "3 and 2 actions"},
    /* Three episodes weigh 1 each in the cell of mutual defection, whatever their order. */
    {"a1,a2,r1,r2\nD,D,0,2\nC,D,1,8\nD,D,1,1\nC,C,7,6\nD,D,9,-1\n", "--symmetric",
     "13/2 13/2; 1 8; 8 1; 2 2", "2 pooled players"},
    {"me,you,score\nr,r,0\nr,p,-1\nr,s,1\np,r,1\np,p,0\np,s,-1\ns,r,-1\ns,p,1\nS,s,0\n",
     "--symmetric", "0 0; -1 1; 1 -1; 1 -1; 0 0; -1 1; -1 1; 1 -1; 0 0", "3 actions"}};

START_TEST(reads_the_log) {
    const rtmx_game *game = game_from(LOGS[_i][0], LOGS[_i][1]);
    ck_assert_str_eq(payoffs_of(game), LOGS[_i][2]);
    assert_contains(game->account.words, LOGS[_i][3]);
}
END_TEST

/* The text, the options, how the message starts, and what else it says. */
static const char *const BAD[][4] = {
    {TWO_CASES, "", "in:2: 'C' and 'c'", "--case"},
    {GROUPS, "--episode Period --symmetric", "in:1: 'Group'", "add it to --episode"},
    {GROUPS, "--episode Period,Group --player Subject", "in:2:", "4 different players"},
    {GROUPS, "--episode Group --player Subject --symmetric", "in:6: player '1'", "twice"},
    {GROUPS, "--episode Period,Group", "in:1:", "--player"},
    {ZTREE "s\t2\tsubjects\tPeriod\tSubject\n", "--episode Period --symmetric",
     "in:21:", "treatment"},
    {"t,who,choice,others_payoff\n1,a,C,1\n1,b,C,1\n", "--episode t --player who",
     "in:1:", "--payoffs"},
    {"t,who,strategy,coop,payoff\n1,a,x,1,1\n1,b,y,1,1\n", "--episode t --player who",
     "in:1:", "--actions"},
    {LAB "5,1,C,7\n", "--episode period --player subject", "in:10:", "1 row, and the first has 2"},
    {LAB ",,,37\n", "--episode period --player subject", "in:10:", "total"},
    {LAB, "--episode period,subject --symmetric", "in:2:", "two players"},
    {LAB, "--actions choice --payoffs profit", "in:1:", "--episode period --player subject"},
    {LAB, "--episode period --player subject --actions 2,3", "in:2:", "name one"},
    {"t,who,x,y\n1,a,C,1\n1,b,C,1\n", "--episode t --player who", "in:1:", "--actions"},
    {"round,who,x,y\n1,0,0,7\n1,1,0,6\n2,0,0,1\n2,1,1,8\n3,0,1,9\n3,1,0,0\n", "--symmetric",
     "in:1: who", "--actions"},
    {"round,player,opponent,action,payoff\n1,0,1,0,7\n1,1,0,0,6\n2,0,1,0,1\n2,1,0,1,8\n"
     "3,0,1,1,3\n3,1,0,1,2\n",
     "--symmetric", "in:1:", "--episode round"},
    {"a1,a2,r1,r2\nC,C,1,1\nC,D,0,2\n", "--symmetric", "in:3: 1 of the 4 pooled",
     "for D when 2 play D"},
    {"a1,a2,r1,r2\nC,C,1,1\nD,D,0,0\n", "", "in:3: 2 of the 4 profiles", "would not fill"}};

START_TEST(names_the_fault) {
    const char *message = refusal_of(BAD[_i][0], strlen(BAD[_i][0]), BAD[_i][1]);
    ck_assert_msg(strncmp(message, BAD[_i][2], strlen(BAD[_i][2])) == 0, "%s", message);
    assert_contains(message, BAD[_i][3]);
}
END_TEST

/* The text, and the payoffs of each reading that is to be offered, in order. */
static const char *const OFFERS[][3] = {
    {LAB, GAME, POOLED},
    {GROUPS, POOLED},
    {"episode,agent,action,reward\n0,0,0,7\n0,1,0,6\n1,0,0,1\n1,1,1,8\n2,0,1,10\n2,1,0,0\n"
     "3,0,1,3\n3,1,1,2\n",
     GAME, POOLED},
    {"strategy,opponent,mean,std\nC,C,6.5,1\nC,D,0.5,2\nD,C,9,3\nD,D,2.5,4\n", POOLED},
    {"strategy,opponent,score\nC,C,6.5\nC,D,0.5\nD,C,9\nD,D,2.5\n", POOLED},
    {",0,1\n0,6.5,0.5\n1,9,2.5\n", POOLED},
    {"k,cooperate,defect\n0,0,2.5\n1,0.5,9\n2,6.5,0\n", POOLED,
     "13/2 13/2 13/2; 1/2 1/2 0; 1/2 0 1/2; 0 9 9; 0 1/2 1/2; 9 0 9; 9 9 0; 5/2 5/2 5/2"}};

START_TEST(each_reading_that_is_offered_is_right) {
    const char *message = refusal_of(OFFERS[_i][0], strlen(OFFERS[_i][0]), "");
    const char *at = strstr(message, "; add --");
    ck_assert_msg(at != NULL, "%s", message);
    for (size_t k = 1; k < 3 && OFFERS[_i][k]; k++) {
        ck_assert_msg((at = strstr(at, "--")) != NULL, "%s", message);
        const char *end = strstr(at, ", or ") ? strstr(at, ", or ") : at + strlen(at);
        const rtmx_game *game = game_from(OFFERS[_i][0], format("%.*s", (int)(end - at), at));
        ck_assert_str_eq(payoffs_of(game), OFFERS[_i][k]);
        at = end;
    }
    ck_assert_str_eq(at, "");
}
END_TEST

enum { MOST_PLAYERS = 5, EPISODES = 400 };

typedef struct {
    int actions[MOST_PLAYERS], payoffs[MOST_PLAYERS];
} episode;

static bool same_counts(const int *a, const uint32_t *b, int n) {
    int excess[3] = {0};
    for (int i = 0; i < n; i++) {
        excess[a[i]]++;
        excess[b[i]]--;
    }
    return !excess[0] && !excess[1];
}

/* The definition: the mean over episodes with these counts, of the mean over those who took it. */
static const char *pooled_payoff(const episode *log, int n, const uint32_t *profile, int player) {
    mpq_t sum, sample;
    mpq_inits(sum, sample, NULL);
    unsigned long samples = 0;
    for (const episode *e = log; e < log + EPISODES; e++) {
        long total = 0;
        unsigned long takers = 0;
        for (int i = 0; i < n && same_counts(e->actions, profile, n); i++) {
            takers += e->actions[i] == (int)profile[player];
            total += e->actions[i] == (int)profile[player] ? e->payoffs[i] : 0;
        }
        mpq_set_si(sample, total, GREATER(takers, 1));
        mpq_canonicalize(sample);
        mpq_add(sum, sum, sample);
        samples += takers > 0;
    }
    number_scale(sum, sum, 1, samples);
    const char *text = spelled(sum);
    mpq_clears(sum, sample, NULL);
    return text;
}

START_TEST(pooling_follows_its_definition_in_both_shapes) {
    seed((uint64_t)_i);
    const int n = random_in(2, _i % 2 ? 3 : MOST_PLAYERS);
    const int actions = 2 + _i % 2;
    episode log[EPISODES];
    text_buffer wide = {0};
    text_buffer tall = {0};
    text_add_string(&tall, "run,action,reward\n");
    for (int e = 0; e < EPISODES; e++) {
        for (int i = 0; i < n; i++) {
            log[e].actions[i] = e < actions ? e : random_in(0, actions - 1);
            log[e].payoffs[i] = random_in(-9, 99);
            text_printf(&wide, "%c,", 'p' + log[e].actions[i]);
            text_printf(&tall, "%d,%c,%d\n", e, 'p' + log[e].actions[i], log[e].payoffs[i]);
        }
        for (int i = 0; i < n; i++)
            text_printf(&wide, "%d%c", log[e].payoffs[i], i + 1 < n ? ',' : '\n');
    }
    const rtmx_game *game = game_from(keep(wide.data), "--symmetric");
    ck_assert_str_eq(payoffs_of(game),
                     payoffs_of(game_from(keep(tall.data), "--symmetric --episode run")));
    ck_assert_str_eq(rtmx_game_action_name(game, 1, 1), "q");
    uint32_t profile[MOST_PLAYERS] = {0};
    do {
        mpq_t *payoffs = game_rewards(game, profile);
        for (int i = 0; i < n; i++)
            ck_assert_str_eq(spelled(payoffs[i]), pooled_payoff(log, n, profile, i));
        mem_free_rationals(payoffs, (size_t)n);
    } while (game_next_profile(profile, game, true));
}
END_TEST

/* Public goods, with far more players than a table can have, and one profile for each count. */
START_TEST(two_actions_pool_at_any_size) {
    enum { N = 200 };
    text_buffer text = {0};
    for (int i = 0; i < 2 * N; i++)
        text_printf(&text, "%s_%d%c", i < N ? "action" : "reward", i % N,
                    i + 1 < 2 * N ? ',' : '\n');
    for (int k = 0; k <= N; k++) {
        for (int i = 0; i < N; i++)
            text_add_string(&text, i < k ? "give," : "keep,");
        for (int i = 0; i < N; i++)
            text_printf(&text, "%d/%d%c", 2 * k + (i < k ? 0 : N), N, i + 1 < N ? ',' : '\n');
    }
    assert_contains(refusal_of(keep(text.data), text.length, ""), "--symmetric pools them");
    const rtmx_game *game = game_from(text.data, "--symmetric");
    const rtmx_result *result = solved(game, "");
    ck_assert_str_eq(level_of(result, RTMX_G_STAR),
                     level_of(solved(game_of("--game public-goods -n 200"), ""), RTMX_G_STAR));
    const char *json = written(result, "--format json");
    assert_contains(json, "\"target\": [\"give\", ");
    ck_assert_int_eq(verdict_on(game, json), RTMX_OK);
}
END_TEST

START_TEST(a_result_remembers_how_its_log_was_read) {
    put_file("lab.csv", LAB, strlen(LAB));
    const outcome run = shell("rtmx solve lab.csv --episode period --player subject -o r.json && "
                              "rtmx verify lab.csv r.json --quiet");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.out, "a log of 4 episodes");
}
END_TEST

TESTS(logs) {
    ADD_EACH(reads_the_log, LOGS);
    ADD_EACH(names_the_fault, BAD);
    ADD_EACH(each_reading_that_is_offered_is_right, OFFERS);
    ADD_SEEDED(pooling_follows_its_definition_in_both_shapes, 8);
    ADD(two_actions_pool_at_any_size);
    ADD(a_result_remembers_how_its_log_was_read);
}
