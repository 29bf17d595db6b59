/* The players, states and actions that a saved result names, as those of its game. */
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

const json *result_need_by_state(source *s, const json *root, const char *key,
                                 const rtmx_game *game) {
    const json *list = result_need(s, root, key, JSON_ARRAY);
    if (!list || list->length == game->states)
        return list;
    result_reject_at(s, list, "\"%s\" does not list the game's %u states; is this the right game?",
                     key, game->states);
    return NULL;
}

static bool check_states(source *s, const json *root, const rtmx_game *game) {
    const json *list = result_need_by_state(s, root, "states", game);
    for (uint32_t state = 0; list && state < game->states; state++)
        if (!result_is_name(list + 1 + state, game->state_names[state]))
            return result_reject_at(
                s, list + 1 + state,
                "state %u has another name in the game; is this the right game, "
                "with its states in the same order?",
                state + 1);
    return list != NULL;
}

/* In a game without states, every action is on offer. */
static bool read_profile(source *s, uint32_t *profile, const json *names, const rtmx_game *game,
                         uint32_t state) {
    if (!result_has_one_each(s, names, game->players, "target"))
        return false;
    name_buffer buffer;
    for (uint32_t i = 0; i < game->players; i++) {
        const menu offered =
            game->states ? game_menu(game, state, i) : (menu){NULL, rtmx_game_actions(game, i)};
        bool found = false;
        for (uint32_t k = 0; k < offered.count && !found; k++) {
            profile[i] = offered.actions ? offered.actions[k] : k;
            found = result_is_name(names + 1 + i, game_action(&buffer, game, i, profile[i]));
        }
        if (!found)
            return result_reject_at(s, names + 1 + i,
                                    "player %u has no action of the name that the target gives",
                                    i + 1);
    }
    return true;
}

/* "target" may be null, and otherwise says the same as each state of "policy". */
static bool read_policy_names(source *s, uint32_t *policy, const json *root,
                              const rtmx_game *game) {
    const json *list =
        check_states(s, root, game) ? result_need_by_state(s, root, "policy", game) : NULL;
    const json *target = json_get(s, root, "target");
    if (!list ||
        (!json_is_absent(target) && !result_has_one_each(s, target, game->players, "target")))
        return false;
    const json *profile = list + 1;
    for (uint32_t state = 0; state < game->states; state++, profile = json_next(profile))
        if (!read_profile(s, policy + (size_t)state * game->players, profile, game, state))
            return false;
    name_buffer buffer;
    bool agrees = json_is_absent(target) || policy_is_uniform(game, policy);
    for (uint32_t i = 0; i < game->players && !json_is_absent(target); i++)
        agrees = agrees && result_is_name(target + 1 + i, game_action(&buffer, game, i, policy[i]));
    return agrees || result_reject_at(s, target, "the target is not the policy of every state");
}

uint32_t *result_read_target(source *s, const json *root, const rtmx_game *game) {
    const json *players = result_need(s, root, "players", JSON_ARRAY);
    const json *policy = json_get(s, root, "policy");
    if (!result_has_one_each(s, players, game->players, "players") ||
        !check_names(s, players, game))
        return NULL;
    uint32_t *target = mem_new(game_target_size(game), sizeof *target);
    if (game->states ? json_is_absent(policy)
                     : !json_is_absent(policy) && json_get(s, root, "states"))
        result_reject_at(s, root, "%s has states, and %s has none; is this the right game?",
                         game->states ? "the game" : "the result",
                         game->states ? "the result" : "the game");
    else if (game->states)
        read_policy_names(s, target, root, game);
    else
        read_profile(s, target, result_need(s, root, "target", JSON_ARRAY), game, 0);
    if (task_ok(s->t))
        return target;
    mem_free(target);
    return NULL;
}
