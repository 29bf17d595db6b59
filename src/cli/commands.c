/* Each command is a few calls to the library. */

#include "cli.h"

static rtmx_game *read_game(invocation *call) {
    rtmx_game *game = NULL;
    rtmx_game_read(&game, call->count ? call->paths[0] : NULL, call->options, &call->error);
    return game;
}

/* The rows have already said what went wrong, and the output is whole. */
static bool count_failures(invocation *call, size_t failed) {
    call->some_failed = failed > 0;
    return failed == 0;
}

static bool solve(invocation *call) {
    if (call->count > 1 || (call->count && call->batch)) {
        size_t infeasible = 0;
        size_t failed = 0;
        rtmx_solve_files(call->out, &infeasible, &failed, call->paths, call->count, call->options,
                         &call->error);
        return count_failures(call, failed) && infeasible == 0;
    }
    if (!call->has_tolerance)
        rtmx_options_set(call->options, "within", "auto", NULL); /* the result is only written */
    rtmx_game *game = read_game(call);
    rtmx_result *result = NULL;
    mpq_t level;
    mpq_init(level);
    const bool resolved =
        game && rtmx_solve(&result, game, call->options, &call->error) == RTMX_OK &&
        rtmx_result_write(call->out, result, call->options, &call->error) == RTMX_OK &&
        (rtmx_result_level(level, result, RTMX_G_STAR) ||
         rtmx_result_status(result) == RTMX_BOUNDED);
    mpq_clear(level);
    rtmx_result_free(result);
    rtmx_game_free(game);
    return resolved;
}

static bool verify(invocation *call) {
    return rtmx_verify_files(call->out, call->count == 2 ? call->paths[0] : NULL,
                             call->paths[call->count - 1], call->options, &call->error) == RTMX_OK;
}

static bool inspect(invocation *call) {
    return rtmx_inspect(call->out, call->paths[0], call->options, &call->error) == RTMX_OK;
}

static bool classify(invocation *call) {
    rtmx_game *game = read_game(call);
    if (game)
        rtmx_classify(call->out, NULL, game, call->options, &call->error);
    rtmx_game_free(game);
    return true;
}

static bool apply(invocation *call) {
    rtmx_game *game = read_game(call);
    bool resolved = false;
    if (game)
        rtmx_apply(call->out, &resolved, NULL, game, NULL, call->options, &call->error);
    rtmx_game_free(game);
    return resolved;
}

static bool convert(invocation *call) {
    rtmx_game *game = read_game(call);
    if (game)
        rtmx_convert(call->out, game, call->options, &call->error);
    rtmx_game_free(game);
    return true;
}

static bool formulas(invocation *call) {
    size_t mismatches = 0;
    rtmx_formulas(call->out, &mismatches, call->options, &call->error);
    return mismatches == 0;
}

static bool sweep(invocation *call) {
    size_t failed = 0;
    rtmx_sweep(call->out, NULL, &failed, call->count ? call->paths[0] : NULL, call->options,
               &call->error);
    return count_failures(call, failed);
}

/* An interval with no matrix is part of the answer, as a point of a sweep is. */
static bool derive(invocation *call) {
    rtmx_derivation *derived = NULL;
    if (rtmx_derive(&derived, call->count ? call->paths[0] : NULL, call->options, &call->error) ==
        RTMX_OK)
        rtmx_derivation_write(call->out, derived, call->options, &call->error);
    rtmx_derivation_free(derived);
    return true;
}

static bool plot(invocation *call) {
    rtmx_game *game = read_game(call);
    bool resolved = false;
    if (game)
        rtmx_plot(call->out, &resolved, game, call->options, &call->error);
    rtmx_game_free(game);
    return resolved;
}

const command COMMANDS[] = {
    {"solve", "GAME...", "find s*, g* and who must pay whom, with a proof",
     "rtmx solve --game functional -n 5", 0, SIZE_MAX, solve},
    {"verify", "GAME RESULT.json", "check a saved result, without the solver",
     "rtmx solve --game tycoon -n 5 --format json | rtmx verify --game tycoon -n 5 -", 1, 2,
     verify},
    {"inspect", "FILE", "show how a file is read, and the other ways",
     "rtmx convert --game tycoon -n 3 --format csv | rtmx inspect -", 1, 1, inspect},
    {"classify", "GAME", "say whether a game is a dilemma, and why",
     "rtmx classify --game cyclical -n 2 --base chicken --welfare maximin", 0, 1, classify},
    {"apply", "GAME", "show the game after transfers (by default, T*)",
     "rtmx apply --game cyclical -n 2 --exchange 3/4", 0, 1, apply},
    {"convert", "GAME", "write a game, or its linear program",
     "rtmx convert --game functional -n 3 --format csv", 0, 1, convert},
    {"formulas", "", "check the paper's closed forms with the solver",
     "rtmx formulas -n 2..12 -c 3..5:1/2 -d 1", 0, 0, formulas},
    {"sweep", "GAME", "solve over ranges, such as -n 2..40 -c 2..5:1/2",
     "rtmx sweep --game cyclical,tycoon -n 2..6 --base pd,chicken", 0, 1, sweep},
    {"derive", "GAME", "prove formulas for s* and g* in one parameter",
     "rtmx derive --game tycoon -n 5 --vary c/d=1..inf", 0, 1, derive},
    {"plot", "GAME", "draw the transfers or the Schelling diagram",
     "rtmx plot --game functional -n 5 -o transfers.svg", 0, 1, plot},
    {0}};
