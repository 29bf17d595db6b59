/* Writes a result, or a game, in the format that the options name. */
#include "report/report.h"
#include "report/svg/svg.h"
#include "solve/solve.h"

/* Draws a result as rtmx_plot would, without solving the game again. The options ask for this
 * by naming both the format svg and a kind of picture. */
static bool draw_result(task *t, FILE *out, const rtmx_result *result) {
    if (!plot_admits(t, result->question.game))
        return false;
    rtmx_result borrowed = *result;
    write_plot(
        t, out,
        &(contract){.holder = &borrowed, .solved = true, .resolved = result->shares != NULL});
    return task_ok(t);
}

rtmx_code rtmx_result_write(FILE *out, const rtmx_result *result, const rtmx_options *options,
                            rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (!task_given(&t, out, result) || !result_is_whole(&t, result) ||
        !task_afford(&t, game_working_bytes(result->question.game) / 2))
        return task_end(&t, error);
    write_begin(&t);
    format_choice format = FORMAT_TEXT;
    const bool drawn = t.options->format == FORMAT_SVG && t.options->given[OPTION_KIND];
    if (drawn ? draw_result(&t, out, result)
              : write_format(&t, &format, "solve") && write_result(&t, out, result, format))
        write_finish(&t, out);
    return task_end(&t, error);
}

rtmx_code rtmx_convert(FILE *out, const rtmx_game *game, const rtmx_options *options,
                       rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (!task_given(&t, out, game))
        return task_end(&t, error);
    write_begin(&t);
    const uint64_t of_problem = BIT(OPTION_TARGET) | BIT(OPTION_POLICY) | BIT(OPTION_CONCEPT) |
                                BIT(OPTION_MARGIN) | BIT(OPTION_EXCESS) | BIT(OPTION_ROBUST);
    format_choice format = FORMAT_NFG;
    if (write_format(&t, &format, "convert") && format == FORMAT_LP) {
        rtmx_result *posed = NULL;
        if (solve_pose(&t, &posed, game))
            write_lp(&t, out, &posed->question);
        rtmx_result_free(posed);
    } else if (task_ok(&t) && task_forbid(&t, of_problem, "unless the format is lp")) {
        write_game(&t, out, game, t.options->given[OPTION_FORMAT] ? format : writer_of(game).usual);
    }
    write_finish(&t, out);
    return task_end(&t, error);
}
