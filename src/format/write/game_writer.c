/* What is written that depends on the kind of game. By default the target and the key of each
 * deviation are profiles, and the game is a table. */
#include "format/write/write.h"
#include "model/profile.h"

static void spool_span(spool *s, uint32_t first, uint32_t action, uint32_t count) {
    spool_text(s, "[");
    spool_count(s, first + 1);
    spool_text(s, ", ");
    spool_count(s, action + 1);
    if (count > 1) {
        spool_text(s, ", ");
        spool_count(s, count);
    }
    spool_text(s, "]");
}

static void write_profile_key(spool *s, const deviation *d, bool short_form) {
    spool_text(s, ", \"action\": ");
    spool_count(s, deviation_action(d) + 1);
    spool_text(s, ", \"others\": [");
    for (size_t k = 0; k < deviation_spans(d); k++) {
        const span others = deviation_span(d, k);
        const uint32_t step = short_form ? others.count : 1;
        for (uint32_t j = 0; j < others.count; j += step) {
            spool_comma(s, k || j);
            spool_span(s, others.first + j, others.action, step);
        }
    }
    spool_text(s, "]");
}

static void write_profile_target(FILE *out, const rtmx_game *game, const uint32_t *target) {
    fputs(", \"target\": ", out);
    write_json_profile(out, game, target);
}

game_writer writer_of(const rtmx_game *game) {
    static const game_writer usual = {.key = write_profile_key,
                                      .target = write_profile_target,
                                      .game = write_payoff_table,
                                      .game_keys = write_table_keys,
                                      .usual = FORMAT_NFG};
    return game->kind->writer ? *game->kind->writer : usual;
}

void spool_json_deviation(spool *s, const rtmx_game *game, const deviation *d, bool short_form) {
    spool_text(s, "\"player\": ");
    spool_count(s, d->player + 1);
    writer_of(game).key(s, d, short_form);
}

void write_json_deviation(FILE *out, const rtmx_game *game, const deviation *d, bool short_form) {
    spool s;
    spool_begin(&s, out);
    spool_json_deviation(&s, game, d, short_form);
    spool_flush(&s);
}

bool write_admits(task *t, const rtmx_game *game, format_choice format) {
    return !writer_of(game).admits || writer_of(game).admits(t, format);
}

bool write_game(task *t, FILE *out, const rtmx_game *game, format_choice format) {
    return write_admits(t, game, format) && writer_of(game).game(t, out, game, format);
}
