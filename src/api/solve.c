/* Solves one game. */
#include "solve/solve.h"
#include "analysis/facts.h"
#include "format/arbiter.h"
#include "report/report.h"

/* Whether s* exists. That is quick to find, and shows that there is a matrix. */
static bool has_exchange(task *t, const rtmx_game *game) {
    rtmx_options *options = options_copy(t->options);
    task trial = silent_task(t, options);
    rtmx_result *r = NULL;
    const bool exists =
        solve_pose(&trial, &r, game) &&
        facts_find_exchange(&trial, &r->said.level[RTMX_S_STAR], &r->forcing, &r->question) &&
        r->said.level[RTMX_S_STAR].exists;
    if (trial.error.code == RTMX_CANCELLED)
        t->error = trial.error;
    rtmx_result_free(r);
    rtmx_options_free(options);
    return exists;
}

/* Refuses before the search what the writer would refuse after it. An answer with no matrix fits
 * any format. */
static bool answer_may_fit(task *t, const rtmx_game *game) {
    const uint64_t shares = format_dense_shares(t->options->format, game);
    return options_serve_one_format(t->options) && shares > LIMIT_WRITTEN_SHARES &&
                   has_exchange(t, game)
               ? admit_shares(t, shares)
               : task_ok(t);
}

rtmx_code rtmx_solve(rtmx_result **result, const rtmx_game *game, const rtmx_options *options,
                     rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (task_output(&t, result) && task_given(&t, game) && answer_may_fit(&t, game))
        solve_whole(&t, result, game);
    return task_end(&t, error);
}
