/* Solves one game. */
#include "solve/solve.h"

rtmx_code rtmx_solve(rtmx_result **result, const rtmx_game *game, const rtmx_options *options,
                     rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (task_output(&t, result) && task_given(&t, game) && solve_game(&t, result, game) &&
        !(solve_range(&t, *result) && solve_best_margin(&t, *result))) {
        rtmx_result_free(*result);
        *result = NULL;
    }
    return task_end(&t, error);
}
