/* Which games can be drawn, and what a picture says of the outcome. */
#include "base/limits.h"
#include "base/memory.h"
#include "report/svg/svg.h"

bool plot_admits(task *t, const rtmx_game *game) {
    if (t->options->drawing != DRAW_DIAGRAM)
        return game->players <= LIMIT_LISTED_PLAYERS ||
               task_refuse(
                   t,
                   "a heat map of %u players is past the limit of %d; use --kind schelling, "
                   "or rtmx solve --format dot",
                   game->players, LIMIT_LISTED_PLAYERS);
    if (!game_serves(t, game, USE_DIAGRAM))
        return false;
    if (!game_is_binary(game))
        return task_refuse(
            t, "a Schelling diagram needs two actions for every player; use --kind matrix");
    return words_of(game).mean_rewards ||
           game_may_expand(t, game, LIMIT_EXPANDED_PLAYERS, "a Schelling diagram of this game");
}

static char *outcome_of(page *p, const contract *c) {
    const rtmx_result *result = c->holder;
    if (!c->solved)
        return mem_string(c->resolved ? "these transfers resolve the game"
                                      : "these transfers do not resolve the game");
    p->approximate = result->status == RTMX_APPROXIMATE;
    if (!p->approximate && !atomic_load(result->trusted))
        return mem_string("this result has not been verified");
    if (!c->resolved)
        return text_format("no transfer matrix exists%s",
                           result->question.robust    ? " for the worst case"
                           : result->ends[RTMX_WORST] ? " for the estimate"
                                                      : "");
    if (!result->ends[RTMX_WORST] || result->question.robust)
        return words_level(p, result);
    char *estimate = words_estimate(p, result, RTMX_G_STAR);
    char *text = text_format("g* is %s", estimate);
    mem_free(estimate);
    return text;
}

static char *subtitle_of(task *t, const contract *c) {
    const rtmx_game *game = c->holder->question.game;
    page p = page_begin(t, NULL, FORMAT_TEXT);
    char *title = text_cut(game->title ? game->title : "", 44);
    char *outcome = outcome_of(&p, c);
    char *text = text_format("%s%s%s", title, *title ? ": " : "", outcome);
    mem_free(title);
    mem_free(outcome);
    return text;
}

void write_plot(task *t, FILE *out, const contract *c) {
    char *subtitle = subtitle_of(t, c);
    const drawing_choice kind = t->options->drawing;
    const bool graph = kind == DRAW_AUTO && network_is_legible(c->holder);
    const bool drawn = (kind == DRAW_DIAGRAM ? plot_diagram
                        : graph              ? plot_network
                                             : plot_matrix)(t, out, c, subtitle);
    if (drawn && !c->resolved)
        task_note(t, "%s", subtitle);
    mem_free(subtitle);
}
