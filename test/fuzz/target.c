#include "fuzz/target.h"

#include <string.h>

#include "base/memory.h"
#include "check/derivation.h"
#include "expr/parameters.h"
#include "format/arbiter.h"
#include "format/family_read.h"
#include "format/markov/formats.h"
#include "format/read.h"
#include "report/inspect.h"
#include "report/svg/svg.h"
#include "report/text/derived.h"
#include "solve/solve.h"

enum { SOLVED_PAYOFFS = 64, SOLVED_STATES = 4, SOLVED_BYTES = 400 };

/* Each setting is a name and a value, up to four times over. */
typedef const char *setting[8];

static const setting READING[] = {{NULL},
                                  {"symmetric", "yes"},
                                  {"snap", "1e-6"},
                                  {"player-axis", "first"},
                                  {"player-axis", "last"},
                                  {"actions", "1,2", "payoffs", "3-4"},
                                  {"count", "total"},
                                  {"count", "others", "payoffs", "2,3"},
                                  {"base", "chicken", "directed", "yes"},
                                  {"repeats", "sum"},
                                  {"decimal", "comma"},
                                  {"header", "yes"},
                                  {"header", "no"},
                                  {"separator", "space"},
                                  {"undirected", "yes"},
                                  {"undirected", "yes", "repeats", "sum"},
                                  {"edges", "2,3"},
                                  {"edges", "source,target,cost"},
                                  {"base", "pd", "case", "keep"},
                                  {"episode", "1", "player", "2"},
                                  {"episode", "1,2", "symmetric", "yes"},
                                  {"episode", "1", "player", "2", "actions", "3", "payoffs", "4"},
                                  {"actions", "1,2", "payoffs", "3", "symmetric", "yes"},
                                  {"comments", "yes"},
                                  {"comments", "no"},
                                  {"set", "b=5", "set", "c=2"},
                                  {"discount", "1"},
                                  {"discount", "0.9", "snap", "1e-3"},
                                  {"tally", "repeats"},
                                  {"tally", "sums"},
                                  {"tally", "repeats", "symmetric", "yes", "costs", "yes"},
                                  {"costs", "yes"},
                                  {"guess", "no"},
                                  {"payoff", "2-x+0.6*total", "choices", "0..2"},
                                  {"input", "counts"}};

static const setting GENERATED[] = {{"game", "functional", "n", "3"},
                                    {"game", "cyclical", "n", "3"},
                                    {"game", "tycoon", "n", "3"},
                                    {"game", "public-goods", "n", "3"},
                                    {"game", "repeated-pd", "discount", "1/5"}};

static const setting VARIED[] = {
    {"game", "tycoon", "n", "3", "vary", "c/d=1..inf"},
    {"game", "functional", "n", "3", "vary", "margin=-inf..inf"},
    {"cooperator", "k*x^2", "defector", "k+2/x", "n", "3", "vary", "x=-2..3"},
    {"game", "repeated-pd", "vary", "discount=0..1"}};

static rtmx_options *options_for(const setting chosen) {
    rtmx_options *options = rtmx_options_new();
    rtmx_options_set(options, "threads", "1", NULL);
    for (size_t k = 0; k < sizeof(setting) / sizeof *chosen && chosen[k]; k += 2)
        rtmx_options_set(options, chosen[k], chosen[k + 1], NULL);
    return options;
}

static bool can_be_written(const rtmx_result *result) {
    static const char *const formats[] = {"text", "json", "latex", "dot"};
    FILE *out = fopen("/dev/null", "w");
    rtmx_options *options = options_for(READING[0]);
    bool fine = out != NULL;
    for (size_t k = 0; fine && k < LENGTH(formats); k++)
        fine = rtmx_options_set(options, "format", formats[k], NULL) == RTMX_OK &&
               rtmx_result_write(out, result, options, NULL) == RTMX_OK;
    rtmx_options_free(options);
    return out && fclose(out) == 0 && fine;
}

/* A small game must also solve, and every writer must take its names. */
static bool can_be_used(const rtmx_game *game) {
    FILE *out = fopen("/dev/null", "w");
    rtmx_options *options = options_for(READING[0]);
    rtmx_result *result = NULL;
    const bool fine = out && rtmx_solve(&result, game, options, NULL) == RTMX_OK &&
                      rtmx_verify(result, options, NULL) == RTMX_OK &&
                      (game->states ? rtmx_apply(out, NULL, NULL, game, NULL, options, NULL)
                                    : rtmx_classify(out, NULL, game, options, NULL)) == RTMX_OK &&
                      can_be_written(result);
    rtmx_result_free(result);
    rtmx_options_free(options);
    return out && fclose(out) == 0 && fine;
}

static bool is_small(const rtmx_game *game) {
    return game_table_size(game) <= SOLVED_PAYOFFS && game->states <= SOLVED_STATES;
}

static rtmx_options *reading_options(uint8_t choice) {
    return options_for(READING[choice < 128 ? 0 : (choice - 128U) % LENGTH(READING)]);
}

/* A target that is no word of --input, such as "latex", differs from "any" only in its seeds. */
static bool fuzz_reader(const char *target, const uint8_t *bytes, size_t size, uint8_t choice) {
    rtmx_options *options = reading_options(choice);
    rtmx_options_set(options, "input", target, NULL);
    rtmx_game *game = NULL;
    const rtmx_code code = rtmx_game_parse(&game, "in", bytes, size, options, NULL);
    const bool fine =
        game ? !is_small(game) || size > SOLVED_BYTES || can_be_used(game) : code == RTMX_BAD_INPUT;
    rtmx_game_free(game);
    rtmx_options_free(options);
    return fine;
}

static bool is_read_with(const argument_list *all, const uint8_t *bytes, size_t size) {
    rtmx_options *options = options_for((setting){"guess", "no"});
    arguments_apply(options, all);
    rtmx_game *game = NULL;
    const bool read = rtmx_game_parse(&game, "in", bytes, size, options, NULL) == RTMX_OK;
    rtmx_game_free(game);
    rtmx_options_free(options);
    return read;
}

/* The options of each reading that is listed must give a game with nothing assumed. */
static bool fuzz_inspection(const uint8_t *bytes, size_t size, uint8_t choice) {
    FILE *out = fopen("/dev/null", "w");
    if (!out)
        return false;
    rtmx_options *options = reading_options(choice);
    task t;
    task_begin(&t, options);
    source s = source_of_bytes(&t, "in", bytes, size);
    offer_list found = {0};
    if (read_offers(&s, &found)) {
        write_inspection(&t, out, "in", &found, FORMAT_TEXT);
        write_inspection(&t, out, "in", &found, FORMAT_JSON);
    }
    source_close(&s);
    bool fine = task_end(&t, NULL) == (found.count ? RTMX_OK : RTMX_BAD_INPUT);
    for (size_t k = 0; k < found.count; k++)
        fine = fine && is_read_with(&found.items[k].all, bytes, size);
    offers_clear(&found);
    rtmx_options_free(options);
    return fclose(out) == 0 && fine;
}

static bool fuzz_policy(const uint8_t *bytes, size_t size) {
    rtmx_options *options = options_for((setting){"game", "repeated-pd"});
    task t;
    task_begin(&t, options);
    source s = source_of_bytes(&t, "in", bytes, size);
    rtmx_game *game = NULL;
    uint32_t *policy = read_game(&t, &game, NULL) ? markov_read_policy(&s, game) : NULL;
    bool fine = t.error.code == (policy ? RTMX_OK : RTMX_BAD_INPUT);
    for (size_t k = 0; policy && k < game_target_size(game); k++)
        fine = fine && policy[k] < 2;
    mem_free(policy);
    rtmx_game_free(game);
    source_close(&s);
    rtmx_options_free(options);
    return fine;
}

static bool fuzz_expression(const uint8_t *bytes, size_t size) {
    rtmx_options *options = options_for((setting){"set", "b=5", "set", "c=-2/3"});
    task t;
    task_begin(&t, options);
    parameters own;
    mpq_t value;
    mpq_init(value);
    const bool read =
        parameters_begin(&t, &own) && parameters_payoff(&t, value, (const char *)bytes, size);
    const bool fine = t.error.code == (read ? RTMX_OK : RTMX_BAD_INPUT);
    parameters_end(&t, &own);
    mpq_clear(value);
    task_end(&t, NULL);
    rtmx_options_free(options);
    return fine;
}

static void set_number(rtmx_options *options, const char *name, const mpq_t value) {
    char *text = number_fraction(value);
    rtmx_options_set(options, name, text, NULL);
    mem_free(text);
}

/* A result that was accepted must have the levels that the solver finds for its question. */
static bool has_true_levels(const rtmx_result *result) {
    const problem *q = &result->question;
    rtmx_options *options = options_for(READING[0]);
    rtmx_options_set(options, "concept", q->aim.nash ? "nash" : "dominant", NULL);
    rtmx_options_set(options, "excess", q->excess ? "yes" : "no", NULL);
    set_number(options, "margin", q->margin);
    rtmx_result *known = NULL;
    task t;
    task_begin(&t, options);
    const bool solved = result_new(&t, &known, q->game, q->target) && solve_posed(&t, known);
    bool same = solved ? known->status == result->status : t.error.code == RTMX_BAD_INPUT;
    for (size_t k = RTMX_S_STAR; solved && k <= RTMX_G_STAR; k++)
        same = same && optional_equal(&known->said.level[k], &result->said.level[k]);
    rtmx_result_free(known);
    rtmx_options_free(options);
    return same;
}

static bool fuzz_against_game(bool verify, const uint8_t *bytes, size_t size, uint8_t choice) {
    rtmx_options *options = options_for(GENERATED[choice % LENGTH(GENERATED)]);
    task t;
    task_begin(&t, options);
    source s = source_of_bytes(&t, "in", bytes, size);
    rtmx_game *game = NULL;
    rtmx_result *result = NULL;
    json *root = NULL;
    bool fine = true;
    if (read_game(&t, &game, NULL) && !verify) {
        const goal aim = goal_of(game, (const uint32_t[]){0, 0, 0, 0}, false);
        matrix_free(read_matrix(&s, &aim));
    } else if (source_decode(&s) && (root = json_parse(&s, s.data)) &&
               result_read_json(&s, &result, game, root)) {
        fine = can_be_written(result) && (rtmx_verify(result, options, &t.error) != RTMX_OK ||
                                          (can_be_written(result) && has_true_levels(result)));
    }
    mem_free(root);
    rtmx_result_free(result);
    rtmx_game_free(game);
    source_close(&s);
    rtmx_options_free(options);
    return fine && t.error.code <= RTMX_BAD_INPUT;
}

static bool can_be_reported(task *t, const derivation *d) {
    FILE *out = fopen("/dev/null", "w");
    if (!out)
        return false;
    page text = page_begin(t, out, FORMAT_TEXT);
    page latex = page_begin(t, out, FORMAT_LATEX);
    say_derivation(&text, d);
    plot_derivation(&text, d);
    write_derivation_latex(&latex, d);
    derivation_write_json(out, d);
    return fclose(out) == 0;
}

static bool fuzz_derivation(const uint8_t *bytes, size_t size, uint8_t choice) {
    rtmx_options *options = options_for(VARIED[choice % LENGTH(VARIED)]);
    task t;
    task_begin(&t, options);
    source s = source_of_bytes(&t, "in", bytes, size);
    family *games = NULL;
    derivation *d = NULL;
    json *root = NULL;
    bool fine = read_family(&t, &games, NULL);
    if (fine && source_decode(&s) && (root = json_parse(&s, s.data)) &&
        derivation_read_json(&s, &d, games, root) && check_derivation(&t, d) &&
        derivation_match_json(&s, d, root))
        fine = can_be_reported(&t, d);
    mem_free(root);
    derivation_free(d);
    family_free(games);
    source_close(&s);
    rtmx_options_free(options);
    return fine && t.error.code <= RTMX_BAD_INPUT;
}

bool fuzz_one(const char *target, const uint8_t *bytes, size_t size) {
    if (size == 0)
        return true;
    if (strcmp(target, "derivation") == 0)
        return fuzz_derivation(bytes, size - 1, bytes[size - 1]);
    const bool verify = strcmp(target, "verify") == 0;
    if (verify || strcmp(target, "matrix") == 0)
        return fuzz_against_game(verify, bytes, size - 1, bytes[size - 1]);
    if (strcmp(target, "inspect") == 0)
        return fuzz_inspection(bytes, size - 1, bytes[size - 1]);
    if (strcmp(target, "policy") == 0)
        return fuzz_policy(bytes, size - 1);
    if (strcmp(target, "expression") == 0)
        return fuzz_expression(bytes, size - 1);
    return fuzz_reader(target, bytes, size - 1, bytes[size - 1]);
}
