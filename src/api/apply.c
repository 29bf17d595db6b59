/* Applies transfers to a game. */
#include "analysis/facts.h"
#include "api/contract.h"
#include "game/table/expand.h"
#include "report/report.h"

static void apply_contract(task *t, FILE *out, rtmx_game **after, const contract *c,
                           format_choice format) {
    rtmx_result *holder = c->holder;
    rtmx_game *view = NULL;
    if (holder->shares)
        view = game_transferred(holder->question.game, holder->shares);
    if (view && !c->solved)
        facts_of_outcome(t, &holder->said, &holder->question, holder->shares);
    if (write_begin(t) && out)
        write_applied(t, out, c, view, format);
    const bool wanted = write_finish(t, out) && after && view;
    if (wanted && view->kind->transferred) {
        *after = view;
        return;
    }
    if (wanted)
        game_expand(t, after, view, "the game after transfers");
    rtmx_game_free(view);
}

rtmx_code rtmx_apply(FILE *out, bool *resolved, rtmx_game **after, const rtmx_game *game,
                     mpq_srcptr shares, const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (after)
        *after = NULL;
    if (!task_given(&t, game))
        return task_end(&t, error);
    format_choice format = FORMAT_TEXT;
    if (!write_format(&t, &format, "apply") ||
        (format != FORMAT_TEXT && !write_admits(&t, game, format)))
        return task_end(&t, error);
    contract c;
    if (contract_find(&t, &c, game, shares) && contract_judge(&t, &c))
        apply_contract(&t, out, after, &c, format);
    if (resolved)
        *resolved = c.resolved;
    contract_clear(&c);
    return task_end(&t, error);
}
