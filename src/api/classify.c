/* Surveys a game. */
#include "report/classify.h"
#include "base/limits.h"

enum { TEXT_PROFILES = 10, JSON_PROFILES = 100, LONG_PROFILES = 2 };

/* How many profiles a list may show. */
static size_t list_limit(const rtmx_game *game, format_choice format) {
    if (game->players > LIMIT_LISTED_PLAYERS)
        return LONG_PROFILES;
    return format == FORMAT_JSON ? JSON_PROFILES : TEXT_PROFILES;
}

rtmx_code rtmx_classify(FILE *out, rtmx_dilemma *dilemma, const rtmx_game *game,
                        const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (!task_given(&t, game))
        return task_end(&t, error);
    format_choice format = FORMAT_TEXT;
    if (!game_serves(&t, game, USE_CLASSIFY) || !write_format(&t, &format, "classify"))
        return task_end(&t, error);
    survey s;
    if (survey_take(&t, &s, game, list_limit(game, format)) && out && write_begin(&t))
        write_survey(&t, out, &s, format);
    if (dilemma)
        *dilemma = s.dilemma;
    survey_clear(&s);
    write_finish(&t, out);
    return task_end(&t, error);
}
