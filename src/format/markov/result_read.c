/* What a saved result says of a Markov game. */
#include "base/limits.h"
#include "format/markov/formats.h"
#include "format/saved/result_json.h"
#include "game/markov/one_shot.h"

const char *const VALUE_KEYS[] = {"values_before", "values"};

static bool read_policy_key(source *s, deviation *d, const json *object, const rtmx_game *game) {
    const json *others = result_need(s, object, "others", JSON_ARRAY);
    departure one = {.player = d->player};
    if (!others ||
        !result_read_index(s, &one.state, result_need(s, object, "state", JSON_NUMBER),
                           game->states) ||
        !result_read_index(s, &one.choice, result_need(s, object, "action", JSON_NUMBER),
                           LIMIT_ACTIONS))
        return false;
    *d = one_shot_alone(one);
    JSON_EACH(item, others) {
        if (item->type != JSON_ARRAY || item->length != 3 || item->extent != 4)
            return result_reject_at(s, item, "a co-player is not given as [state, player, action]");
        if (!result_read_index(s, &one.state, item + 1, game->states) ||
            !result_read_index(s, &one.player, item + 2, game->players) ||
            !result_read_index(s, &one.choice, item + 3, LIMIT_ACTIONS))
            return false;
        one_shot_add(d, one);
    }
    return true;
}

static const json *need_by_state(source *s, const json *root, const char *key,
                                 const rtmx_game *game) {
    const json *list = result_need(s, root, key, JSON_ARRAY);
    if (!list || list->length == game->states)
        return list;
    result_reject_at(s, list, "\"%s\" does not list the game's %u states; is this the right game?",
                     key, game->states);
    return NULL;
}

static bool check_states(source *s, const json *root, const rtmx_game *game) {
    const json *list = need_by_state(s, root, "states", game);
    for (uint32_t state = 0; list && state < game->states; state++)
        if (!result_is_name(list + 1 + state, game->state_names[state]))
            return result_reject_at(
                s, list + 1 + state,
                "state %u has another name in the game; is this the right game, "
                "with its states in the same order?",
                state + 1);
    return list != NULL;
}

static bool read_profile(source *s, uint32_t *profile, const json *names, const rtmx_game *game,
                         uint32_t state) {
    bool ok = result_has_one_each(s, names, game->players, "target");
    for (uint32_t i = 0; ok && i < game->players; i++)
        ok = result_read_action(s, &profile[i], names + 1 + i, game, i, game_menu(game, state, i));
    return ok;
}

/* "target" may be null, and otherwise says the same as each state of "policy". */
static bool read_policy_names(source *s, uint32_t *policy, const json *root,
                              const rtmx_game *game) {
    if (json_is_absent(json_get(s, root, "policy")))
        return result_reject_at(
            s, root, "the game has states, and the result has none; is this the right game?");
    const json *list = check_states(s, root, game) ? need_by_state(s, root, "policy", game) : NULL;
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

static mpq_t *read_values(source *s, const json *root, const char *key, const rtmx_game *game) {
    const json *list = need_by_state(s, root, key, game);
    if (!list)
        return NULL;
    mpq_t *values = mem_rationals(game_target_size(game));
    mpq_t *next = values;
    JSON_EACH(each, list) {
        if (!result_has_one_each(s, each, game->players, key))
            break;
        for (uint32_t i = 0; i < game->players; i++)
            result_read_number(s, *next++, each + 1 + i);
    }
    return values;
}

static void check_discount(source *s, const json *value, const rtmx_game *game) {
    mpq_t said;
    mpq_init(said);
    if (result_read_number(s, said, value) &&
        !mpq_equal(said, game->kind->dynamics->discount(game)))
        result_reject_at(s, value, "the game has another discount; give the same --discount");
    mpq_clear(said);
}

/* The rest of the result is then checked against its own short values. */
static void adopt_values(source *s, rtmx_result *result, const json *within) {
    problem *q = &result->question;
    mpq_t *values = result->said.values[BEFORE_TRANSFERS];
    mpq_t said;
    mpq_init(said);
    if (result_read_number(s, said, within) &&
        !(values && q->own.nash && problem_adopt(s->t, q, values) &&
          mpq_cmp(goal_error(&q->own), said) <= 0))
        result_reject_at(s, within, "the values are not shown to be this near the truth");
    mpq_clear(said);
}

static void read_dynamics(source *s, rtmx_result *result, const json *root) {
    const rtmx_game *game = result->question.game;
    const json *tied = json_get(s, root, "tied_states");
    uint64_t count = 0;
    check_discount(s, result_need(s, root, "discount", JSON_STRING), game);
    if (!json_is_absent(tied) &&
        (tied->type != JSON_NUMBER || !text_count(&count, tied->text, tied->length)))
        result_reject_at(s, tied, "\"tied_states\" is not a count");
    result->said.tied_states = (size_t)LESSER(count, SIZE_MAX);
    for (size_t when = 0; when < ALL_VALUES; when++)
        if (!json_is_absent(json_get(s, root, VALUE_KEYS[when])))
            result->said.values[when] = read_values(s, root, VALUE_KEYS[when], game);
    if (task_ok(s->t) && !json_is_absent(json_get(s, root, "values_within")))
        adopt_values(s, result, json_get(s, root, "values_within"));
}

const game_reader MARKOV_READER = {.key = read_policy_key,
                                   .target = read_policy_names,
                                   .claims = read_dynamics,
                                   .target_file = markov_read_policy};
