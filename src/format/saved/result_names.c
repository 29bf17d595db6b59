/* The players and actions that a saved result names, as those of its game. */
#include <string.h>

#include "format/saved/result_json.h"

bool result_has_one_each(source *s, const json *list, uint32_t players, const char *what) {
    return list &&
           ((list->type == JSON_ARRAY && list->length == players && list->extent == players + 1) ||
            result_reject_at(s, list,
                             "\"%s\" does not list the game's %u players; is this the right game?",
                             what, players));
}

bool result_is_name(const json *value, const char *name) {
    if (!json_is_scalar(value))
        return false;
    if (!memchr(value->text, '\\', value->length))
        return strlen(name) == value->length && memcmp(value->text, name, value->length) == 0;
    char *text = json_text(value);
    const bool same = strcmp(text, name) == 0;
    mem_free(text);
    return same;
}

/* Each player must have its own name, or its number, as it would in a copy of the
 * game without names. A game without names takes any. But no player may go by what the game calls
 * another, since the transfers would then seem to be that one's. */
static bool check_names(source *s, const json *players, const rtmx_game *game) {
    name_buffer buffer;
    size_t named = 0;
    while (named < game->players &&
           result_is_name(players + 1 + named, game_player(&buffer, game, named)))
        named++;
    key_index known = {0};
    for (size_t i = 0; named < game->players && i < game->players; i++) {
        const char *name = game_player(&buffer, game, i);
        index_add(&known, name, strlen(name));
    }
    for (size_t i = 0; named < game->players && i < game->players && task_ok(s->t); i++) {
        const json *given = players + 1 + i;
        char *name = json_is_scalar(given) ? json_text(given) : mem_string("");
        const bool own = result_is_name(given, game_player(&buffer, game, i));
        const bool numbered = result_is_name(given, game_player(&buffer, &(rtmx_game){0}, i));
        if (!own && (index_has(&known, name, strlen(name)) || (game->player_names && !numbered)))
            result_reject_at(s, given,
                             "player %zu has another name in the game; is this the right game, "
                             "with its players in the same order?",
                             i + 1);
        mem_free(name);
    }
    index_clear(&known);
    return task_ok(s->t);
}

bool result_read_action(source *s, uint32_t *action, const json *name, const rtmx_game *game,
                        uint32_t player, menu offered) {
    name_buffer buffer;
    for (uint32_t k = 0; k < offered.count; k++) {
        *action = offered.actions ? offered.actions[k] : k;
        if (result_is_name(name, game_action(&buffer, game, player, *action)))
            return true;
    }
    return result_reject_at(s, name, "player %u has no action of the name that the result gives",
                            player + 1);
}

bool result_read_profile(source *s, uint32_t *profile, const json *names, const rtmx_game *game,
                         const char *key) {
    bool ok = result_has_one_each(s, names, game->players, key);
    for (uint32_t i = 0; ok && i < game->players; i++)
        ok = result_read_action(s, &profile[i], names + 1 + i, game, i,
                                (menu){NULL, rtmx_game_actions(game, i)});
    return ok;
}

uint32_t *result_read_status_quo(source *s, const json *names, const rtmx_game *game) {
    if (json_is_absent(names))
        return NULL;
    uint32_t *profile = mem_new(game->players, sizeof *profile);
    if (!game_is_binary(game) && !game->kind->worst_equilibrium)
        result_reject_at(s, names, "this kind of game has no status quo");
    else if (result_read_profile(s, profile, names, game, "status_quo"))
        return profile;
    mem_free(profile);
    return NULL;
}

uint32_t *result_read_target(source *s, const json *root, const rtmx_game *game) {
    const json *players = result_need(s, root, "players", JSON_ARRAY);
    if (!result_has_one_each(s, players, game->players, "players") ||
        !check_names(s, players, game))
        return NULL;
    uint32_t *target = mem_new(game_target_size(game), sizeof *target);
    if (reader_of(game).target(s, target, root, game))
        return target;
    mem_free(target);
    return NULL;
}
