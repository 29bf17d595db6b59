/* A survey of a game, as JSON. */
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "report/classify.h"

static const char *const KEYS[ALL_CONDITIONS] = {"i", "ii_strict", "ii_partial", "iii"};

static void write_json_list(FILE *out, const survey *s, const char *key, const profile_list *list) {
    fprintf(out, ", \"%s\": %s", key, list->known ? "[" : "null");
    for (size_t k = 0; k < list->shown; k++) {
        fputs(k ? ", " : "", out);
        write_json_profile(out, s->q.game, list->profiles + k * s->q.game->players);
    }
    fprintf(out, "%s, \"%s_count\": ", list->known ? "]" : "", key);
    gmp_fprintf(out, profiles_have_count(list) ? "%Zd" : "null", list->count);
}

static void write_json_conditions(FILE *out, const survey *s) {
    for (condition c = WELFARE_RISES; c < ALL_CONDITIONS; c++) {
        fprintf(out, "%s\"%s\": {\"holds\": ", c ? ", " : "{", KEYS[c]);
        if (s->tests.holds[c])
            fputs("true, \"player\": null, \"profile\": ", out);
        else
            fprintf(out, "false, \"player\": %u, \"profile\": ", s->tests.witness[c].player + 1);
        uint32_t *profile = survey_witness(s, c);
        if (profile)
            write_json_profile(out, s->q.game, profile);
        fputs(profile ? "}" : "null}", out);
        mem_free(profile);
    }
    fputc('}', out);
}

void write_survey_json(FILE *out, const survey *s) {
    const rtmx_game *game = s->q.game;
    fprintf(out, "{\"schema\": %d, \"players\": ", RESULT_SCHEMA);
    write_json_players(out, game);
    fputs(", \"target\": ", out);
    write_json_profile(out, game, s->q.target);
    fprintf(out, ", \"welfare\": \"%s\", \"dilemma\": ", words_welfare(s));
    write_json_string(out, DILEMMA_WORDS[s->dilemma]);
    fputs(s->dilemma ? ", \"conditions\": " : ", \"conditions\": null", out);
    if (s->dilemma)
        write_json_conditions(out, s);
    write_json_list(out, s, "optima", &s->optima);
    write_json_list(out, s, "equilibria", &s->equilibria);
    const bool *dominant = s->dominant;
    name_buffer buffer;
    for (size_t i = 0; i < game->players; i++) {
        fputs(i ? "], [" : ", \"dominant\": [[", out);
        for (uint32_t a = 0, listed = 0; a < rtmx_game_actions(game, i); a++)
            if (*dominant++) {
                fputs(listed++ ? ", " : "", out);
                write_json_string(out, game_action(&buffer, game, i, a));
            }
    }
    fputs("]]", out);
    write_json_reading(out, game);
    fputs("}\n", out);
}
