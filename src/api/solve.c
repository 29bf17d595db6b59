/* Solves one game. */
#include "solve/solve.h"

rtmx_code rtmx_solve(rtmx_result **result, const rtmx_game *game, const rtmx_options *options,
                     rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (task_output(&t, result) && task_given(&t, game))
        solve_whole(&t, result, game);
    return task_end(&t, error);
}
