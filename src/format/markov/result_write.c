/* What results say of a Markov game, in JSON. */
#include "format/markov/formats.h"
#include "format/write/write.h"
#include "game/markov/one_shot.h"

static void write_policy_key(spool *s, const deviation *d, bool short_form) {
    (void)short_form;
    spool_text(s, ", \"state\": ");
    spool_count(s, one_shot_own(d).state + 1);
    spool_text(s, ", \"action\": ");
    spool_count(s, one_shot_own(d).choice + 1);
    spool_text(s, ", \"others\": [");
    for (size_t k = 0; k < 3 * one_shot_departures(d); k++) {
        const departure other = one_shot_departure(d, k / 3);
        spool_text(s, k % 3 ? ", " : k ? ", [" : "[");
        spool_count(s, (const uint32_t[]){other.state, other.player, other.choice}[k % 3] + 1);
        spool_text(s, k % 3 == 2 ? "]" : "");
    }
    spool_text(s, "]");
}

static void write_states(FILE *out, const rtmx_game *game) {
    for (uint32_t state = 0; state < game->states; state++) {
        fputs(state ? ", " : ", \"states\": [", out);
        write_json_string(out, game->state_names[state]);
    }
    fputc(']', out);
}

/* "target" is null unless all states have one profile. */
static void write_policy(FILE *out, const rtmx_game *game, const uint32_t *target) {
    fputs(", \"target\": ", out);
    if (policy_is_uniform(game, target))
        write_json_profile(out, game, target);
    else
        fputs("null", out);
    for (size_t state = 0; state < game->states; state++) {
        fputs(state ? ", " : ", \"policy\": [", out);
        write_json_profile(out, game, target + state * game->players);
    }
    fputc(']', out);
}

static void write_values(FILE *out, const rtmx_result *result, uint32_t places) {
    const rtmx_game *game = result->question.game;
    if (goal_error(&result->question.own))
        gmp_fprintf(out, ", \"values_within\": \"%Qd\"", goal_error(&result->question.own));
    for (size_t when = 0; when < ALL_VALUES; when++) {
        mpq_t *values = result->said.values[when];
        fprintf(out, ", \"%s\": %s", VALUE_KEYS[when], values ? "[" : "null");
        for (size_t state = 0; values && state < game->states && !ferror(out); state++) {
            write_json_numbers(out, values + state * game->players, game->players,
                               when == AFTER_TRANSFERS ? places : 0);
            fputs(state + 1 < game->states ? ", " : "]", out);
        }
    }
}

static void write_dynamics(FILE *out, const rtmx_result *result, uint32_t places) {
    const rtmx_game *game = result->question.game;
    gmp_fprintf(out,
                ", \"discount\": \"%Qd\", \"tied_states\": ", game->kind->dynamics->discount(game));
    if (result->said.optimum == STANDING_BELOW)
        fputs("null", out);
    else
        fprintf(out, "%zu", result->said.tied_states);
    write_values(out, result, places);
}

static bool admits(task *t, format_choice format) {
    return format == FORMAT_CSV || format == FORMAT_JSON ||
           task_refuse(t, "%s has no place for states; use --format csv or json",
                       option_word(OPTION_FORMAT, format));
}

const game_writer MARKOV_WRITER = {.key = write_policy_key,
                                   .target = write_policy,
                                   .game = markov_write,
                                   .game_keys = markov_write_keys,
                                   .usual = FORMAT_CSV,
                                   .admits = admits,
                                   .names = write_states,
                                   .claims = write_dynamics,
                                   .outcome = write_values};
