/* Draws a game or its transfers. */
#include "api/contract.h"
#include "report/svg/svg.h"
#include "solve/solve.h"

rtmx_code rtmx_plot(FILE *out, bool *resolved, const rtmx_game *game, const rtmx_options *options,
                    rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (!task_given(&t, out, game))
        return task_end(&t, error);
    format_choice format = FORMAT_SVG;
    if (!write_format(&t, &format, "plot") || !plot_admits(&t, game))
        return task_end(&t, error);
    contract c;
    t.shows_only_decimals = !t.options->given[OPTION_EXCHANGE] && !t.options->matrix;
    if (contract_find(&t, &c, game, NULL) &&
        (!c.solved || c.holder->question.robust || solve_range(&t, c.holder))) {
        write_begin(&t);
        write_plot(&t, out, &c);
    }
    if (resolved)
        *resolved = c.resolved;
    contract_clear(&c);
    write_finish(&t, out);
    return task_end(&t, error);
}
