/* Each kind of game, with a search that is blind or that lies, and with rules that are wrong. */
#include "support.h"

#include "model/noise.h"
#include "model/profile.h"
#include "model/search.h"

/* Of each kind, one that the plain check takes and one that is too large for it. Then some
 * with a box. */
static const char *const GAMES[] = {"data/arbitrary.nfg",
                                    "table --game functional-published -n 10",
                                    "data/village.edges --base chicken",
                                    "--game tycoon -n 14 --base stag-hunt",
                                    "--game circular -n 6 --base chicken",
                                    "data/harvest.csv",
                                    "--game public-goods -n 12",
                                    "--game functional -n 5",
                                    "--game functional-published -n 10",
                                    "--payoff 4-x+total/2 --choices 0..3 -n 3",
                                    "--payoff x^2*total/999-x+total/2 --choices 0,1,3 -n 8",
                                    "data/episodes.csv",
                                    "data/arbitrary.nfg --tolerance 0.05",
                                    "data/episodes.csv --symmetric --tolerance 1/3"};

static rtmx_game *game_numbered(size_t k) {
    const bool as_table = strncmp(GAMES[k], "table ", strlen("table ")) == 0;
    return as_table ? expanded(game_of(GAMES[k] + strlen("table "))) : game_of(GAMES[k]);
}

static deviation random_deviation(const goal *aim, uint32_t player) {
    uint32_t profile[64];
    for (size_t j = 0; j < aim->game->players; j++)
        profile[j] = (uint32_t)random_in(0, 1);
    profile[player] = !aim->target[player];
    return deviation_of_profile(player, profile, aim->target, aim->game->players);
}

/* ---- Searches ---- */

typedef enum { BLIND, AT_RANDOM, ONE_PLAYER, NO_SUCH_ACTION, NO_SUCH_PLAYER, BROKEN_KEY, LIES } lie;

static lie present_lie;
static size_t rounds_left;

static void tell_lie(deviations *found, const goal *aim) {
    const uint32_t n = aim->game->players;
    for (uint32_t i = 0; i < n && present_lie != BLIND; i++) {
        deviation d = random_deviation(aim, present_lie == ONE_PLAYER ? 0 : i);
        d.key[0] += present_lie == NO_SUCH_ACTION ? 7 : 0;
        d.player += present_lie == NO_SUCH_PLAYER ? n : 0;
        d.length -= present_lie == BROKEN_KEY;
        deviations_add(found, d);
    }
}

static bool propose_lie(task *t, deviations *found, void **state, const goal *aim,
                        const double *shares, double margin) {
    (void)t, (void)state, (void)shares, (void)margin;
    if (rounds_left && rounds_left--)
        tell_lie(found, aim);
    return true;
}

static void drop_a_weight(rtmx_result *result) {
    proof *p = &result->proofs[PROOF_LEVEL];
    mpq_set_ui(p->items[0].weight, 0, 1);
    result->folded = false;
}

static void set_kind(rtmx_game *game, const game_kind *kind) {
    game->kind = kind;
    for (size_t k = 0; game_has_box(game) && k < ALL_ENDS; k++)
        game->noise->end[k]->kind = kind;
}

/* The answer must be the right one or an internal error. Returns whether it was the right one. */
static bool survives(rtmx_game *game, const game_kind *faulty, const char *words) {
    const rtmx_result *right = solved(game, words);
    const game_kind *own = game->kind;
    rtmx_result *result = NULL;
    rtmx_error error;
    set_kind(game, faulty);
    const rtmx_code code = rtmx_solve(&result, game, options_of(words, NULL), &error);
    set_kind(game, own);
    if (code == RTMX_OK) {
        ck_assert_str_eq(level_of(result, RTMX_G_STAR), level_of(right, RTMX_G_STAR));
        ck_assert_str_eq(level_of(result, RTMX_S_STAR), level_of(right, RTMX_S_STAR));
        ck_assert_str_eq(level_of(result, RTMX_BEST_MARGIN), level_of(right, RTMX_BEST_MARGIN));
        ck_assert_int_eq(rtmx_verify(result, NULL, NULL), RTMX_OK);
    } else {
        ck_assert_msg(code == RTMX_INTERNAL && !result, "%s", error.message);
        assert_contains(error.message, "a fault in rtmx");
    }
    rtmx_result_free(result);
    return code == RTMX_OK;
}

static bool survives_search(rtmx_game *game, const game_search *search, const char *words) {
    game_kind faulty = *game->kind;
    faulty.search = search;
    rounds_left = 3;
    return survives(game, &faulty, words);
}

START_TEST(a_poor_search_only_costs_time) {
    rtmx_game *game = game_numbered((size_t)_i);
    seed((uint64_t)_i);
    ck_assert(survives_search(game, NULL, ""));
    for (present_lie = BLIND; present_lie <= ONE_PLAYER; present_lie++) {
        ck_assert(survives_search(game, &(game_search){.propose = propose_lie}, ""));
        ck_assert(survives_search(game, &(game_search){.propose = propose_lie}, "--margin 99"));
    }
}
END_TEST

START_TEST(a_search_that_invents_deviations_is_a_fault) {
    rtmx_game *game = game_numbered((size_t)_i);
    for (present_lie = NO_SUCH_ACTION; present_lie < LIES; present_lie++)
        ck_assert(!survives_search(game, &(game_search){.propose = propose_lie}, ""));
}
END_TEST

START_TEST(false_temptations_give_no_false_answer) {
    rtmx_game *game = game_numbered((size_t)_i);
    seed((uint64_t)_i);
    for (present_lie = BLIND; present_lie < LIES; present_lie++)
        for (size_t k = 0; k < 2; k++)
            survives_search(game, &(game_search){.temptations = tell_lie}, k ? "--excess" : "");
    for (present_lie = BLIND; present_lie < LIES; present_lie++)
        survives_search(game, &(game_search){.temptations = tell_lie}, "--margin 99");
    survives_search(game, &(game_search){.unfold = drop_a_weight}, "");
}
END_TEST

/* The neighbours take the action that tempts least. */
static void mildest_temptations(deviations *found, const goal *aim) {
    const uint32_t all_defect[64] = {[0] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    for (uint32_t i = 0; i < aim->game->players; i++)
        deviations_add(found, deviation_of_profile(i, all_defect, aim->target, aim->game->players));
}

START_TEST(the_wrong_temptation_is_caught_at_any_size) {
    const game_search search = {.temptations = mildest_temptations};
    ck_assert(!survives_search(game_of("data/village.edges --base chicken"), &search, ""));
    ck_assert(!survives_search(game_of("--game tycoon -n 14 --base chicken"), &search, ""));
}
END_TEST

/* ---- Code that is called by name ---- */

/* Where a fault is planted, and how: a file, one of its functions, and a first line for that. Then
 * the command's arguments, and its exit status. With 0, its answer must be unchanged. */
static const struct {
    const char *file, *function, *fault, *words;
    int status;
} PLANTED[] = {
    {"guess_values.c", "guess_values", "return;", "solve data/two-states.csv", 4},
    {"guess_values.c", "guess_values", "if (!t) return;", "solve data/ecological-2.csv", 0},
    {"guess_factors.c", "factors_solve", "x[0] = 1;", "solve data/two-states.csv", 4},
    {"guess_factors.c", "factors_new", "return NULL;", "solve data/two-states.csv", 4},
    {"guess_classes.c", "guess_classes", "return;", "solve two-rounds.csv --discount 1", 0},
    {"guess_classes.c", "guess_classes", "class_of[0] = 99; return;", "solve data/two-states.csv",
     0},
    {"guess_rough.c", "guess_rough", "right[0] = 1e300; return;",
     "solve --game coins --discount 0.9612345678 --concept nash --within 1e-9", 0},
    {"guess_optimum.c", "guess_optimum", "plays[0] = 99; return;", "solve data/two-states.csv", 0},
    {"guess_divisor.c", "guess_divisor", "return 0;",
     "derive --game repeated-pd --policy data/grim-trigger.csv --vary discount=0..1", 4},
    {"lift.c", "confirm", "return false;", "solve data/arbitrary.nfg", 4},
    {"face.c", "is_free", "return false;", "solve data/arbitrary.nfg --pick entropy", 4}};

/* Its states have no cycle, but lumped into one class they do. */
static const char TWO_ROUNDS[] = "state,a_1,a_2,u_1,u_2,to_state\n"
                                 "first,C,C,3,3,last\nfirst,C,D,0,4,last\n"
                                 "first,D,C,4,0,last\nfirst,D,D,1,1,last\nlast,,,1,2,\n";

/* Links the command from its objects, with the changed file in place of its own. */
static const char PLANT[] =
    "set -e; file=$(find $ROOT/src -name %s); sed '/^[a-z].*[ *]%s(.*{$/s/$/ %s/' $file >faulty.c\n"
    "if cmp -s $file faulty.c; then echo no such function >&2; exit 1; fi\n"
    "objects=$(find $ROOT/src -name '*.c' ! -path $file ! -path \"$ROOT/src/python/*\" |\n"
    "    sed \"s|^$ROOT|$RTMX_BUILD|; s|c$|o|\")\n"
    "${RTMX_CC:-cc} -w -I$ROOT/include -iquote $ROOT/src $CPPFLAGS -o faulty faulty.c $objects "
    "-lmpfr -lgmp -lm -pthread";

START_TEST(a_planted_fault_changes_nothing_or_is_reported) {
    const outcome built = shell(PLANT, PLANTED[_i].file, PLANTED[_i].function, PLANTED[_i].fault);
    ck_assert_msg(built.status == 0, "%.900s", built.err);
    put_file("two-rounds.csv", TWO_ROUNDS, strlen(TWO_ROUNDS));
    const outcome right = shell("rtmx %s --format json", PLANTED[_i].words);
    const outcome run = shell("./faulty %s --format json", PLANTED[_i].words);
    ck_assert_msg(right.status == 0, "%s", right.err);
    ck_assert_msg(run.status == PLANTED[_i].status, "%d: %.900s", run.status, run.err);
    if (run.status == 0)
        ck_assert_str_eq(run.out, right.out);
    else
        assert_contains(run.err, "a fault in rtmx");
}
END_TEST

/* ---- Rules ---- */

static const game_kind *true_kind;

static bool see_nothing(task *t, deviations *found, const goal *aim, const query *q) {
    (void)t, (void)found, (void)aim, (void)q;
    return true;
}

static void halve_the_others(runs *vector, const goal *aim, const deviation *d) {
    runs whole = {0};
    mpq_t change;
    mpq_init(change);
    true_kind->form->plain_vector(&whole, aim, d);
    for (uint32_t j = 0; j < aim->game->players; j++) {
        runs_get(change, &whole, j);
        mpq_div_2exp(change, change, j != d->player);
        runs_add(vector, j, 1, change);
    }
    mpq_clear(change);
    runs_clear(&whole);
}

START_TEST(the_audit_catches_wrong_rules) {
    rtmx_game *game = game_numbered((size_t)_i);
    true_kind = game->kind;
    game_kind blind = *true_kind;
    blind.violations = see_nothing;
    blind.search = NULL;
    ck_assert(!survives(game, &blind, ""));
    if (game_table_size(game) > 8 << 8)
        return;
    game_kind distorted = *true_kind;
    distorted.vector = halve_the_others;
    ck_assert(!survives(game, &distorted, ""));
}
END_TEST

/* ---- The contracts of kind.h ---- */

static matrix *random_shares(uint32_t n) {
    matrix *shares = matrix_new(orbits_of(ORBITS_NONE, n));
    mpq_t share;
    mpq_init(share);
    for (uint32_t k = 0; k < n * n; k++) {
        mpq_set_ui(share, (unsigned long)GREATER(random_in(-4, 9), 0), 1);
        matrix_add(shares, k / n, k % n, share);
    }
    mpq_clear(share);
    return matrix_finish(shares);
}

typedef struct {
    const matrix *shares;
    mpq_t *least; /* for each player */
    size_t *visits;
} brute_force;

static void keep_least(void *context, uint32_t player, mpq_t *vector) {
    const brute_force *b = context;
    mpq_t cost, share;
    mpq_inits(cost, share, NULL);
    for (uint32_t j = 0; j < b->shares->symmetry.players; j++) {
        matrix_get(share, b->shares, j, player);
        number_addmul(cost, share, vector[j], share);
    }
    if (b->visits[player]++ == 0 || mpq_cmp(cost, b->least[player]) < 0)
        mpq_set(b->least[player], cost);
    mpq_clears(cost, share, NULL);
}

static const deviation *deviation_by(const deviations *list, uint32_t player) {
    for (size_t k = 0; k < list->count; k++)
        if (list->items[k].player == player)
            return &list->items[k];
    return NULL;
}

/* At a player's least cost the rules find a deviation of that cost, and below it none. */
START_TEST(the_rules_agree_with_the_payoffs) {
    seed((uint64_t)_i);
    const rtmx_game *game = game_numbered((size_t)_i % LENGTH(GAMES));
    if (game_has_box(game))
        game = game->noise->end[(size_t)_i / LENGTH(GAMES) % ALL_ENDS];
    const uint32_t n = game->players;
    if (n > 12)
        return;
    const size_t turn = (size_t)_i % LENGTH(GAMES) + (size_t)_i / LENGTH(GAMES);
    const uint32_t actions = rtmx_game_actions(game, 0);
    uint32_t target[12];
    for (size_t i = 0; i < n; i++)
        target[i] = (uint32_t)(turn % 2 && random_in(0, 1));
    const goal aim = goal_of(game, target, turn % 3 == 2);
    matrix *shares = random_shares(n);
    brute_force b = {shares, mem_rationals(n + 1), mem_new(n, sizeof *b.visits)};
    game->kind->form->list_vectors(&aim, keep_least, &b);
    task t;
    task_begin(&t, NULL);
    for (uint32_t i = 0; i < n; i++) {
        ck_assert_uint_eq(b.visits[i],
                          (actions - 1) * (aim.nash ? 1 : game_table_size(game) / n / actions));
        deviations found = {0};
        ck_assert(game_violations(&t, &found, &aim, &(query){shares, b.least[i], false}));
        ck_assert_ptr_null(deviation_by(&found, i));
        deviations_clear(&found);
        ck_assert(game_violations(&t, &found, &aim, &(query){shares, b.least[i], true}));
        ck_assert(deviation_by(&found, i) && game_has_deviation(&aim, deviation_by(&found, i)));
        game_cost(b.least[n], &aim, shares, deviation_by(&found, i));
        ck_assert_str_eq(spelled(b.least[n]), spelled(b.least[i]));
        deviations_clear(&found);
    }
    mem_free_rationals(b.least, n + 1);
    mem_free(b.visits);
    matrix_free(shares);
}
END_TEST

TESTS(faults) {
    ADD_EACH(a_poor_search_only_costs_time, GAMES);
    ADD_EACH(a_search_that_invents_deviations_is_a_fault, GAMES);
    ADD_EACH(false_temptations_give_no_false_answer, GAMES);
    ADD(the_wrong_temptation_is_caught_at_any_size);
    ADD_EACH(a_planted_fault_changes_nothing_or_is_reported, PLANTED);
    ADD_EACH(the_audit_catches_wrong_rules, GAMES);
    ADD_SEEDED(the_rules_agree_with_the_payoffs, 4 * (int)LENGTH(GAMES));
}
