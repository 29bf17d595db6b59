#include "model/game.h"

#include <assert.h>
#include <string.h>

#include "base/index.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "model/noise.h"

/* The amounts of a result, and the vectors of rewards that they are worked out from. */
enum { PLAYER_BYTES = 6 * RATIONAL_BYTES };

rtmx_game *game_new(const game_kind *kind, void *data, size_t players) {
    assert(kind->release && kind->payoffs && players >= 2 && players <= LIMIT_PLAYERS);
    rtmx_game *game = mem_new(1, sizeof *game);
    game->kind = kind;
    game->data = data;
    game->players = (uint32_t)players;
    game->shared_count = 2;
    return game;
}

game_account account_copy(const game_account *account) {
    return (game_account){mem_string(account->words),
                          mem_copy_strings((const char *const *)account->assumed, account->count),
                          account->count};
}

void account_clear(game_account *account) {
    mem_free(account->words);
    mem_free_strings(account->assumed, account->count);
}

void rtmx_game_free(rtmx_game *game) {
    if (!game)
        return;
    noise_free(game->noise);
    if (!game->box)
        game->kind->release(game->data);
    for (size_t i = 0; game->actions && i < game->players; i++)
        mem_free_strings(game->action_names[i], game->actions[i]);
    mem_free(game->action_names);
    mem_free(game->actions);
    mem_free_strings(game->player_names, game->players);
    mem_free_strings(game->state_names, game->states);
    mem_free(game->title);
    account_clear(&game->account);
    if (game->pins)
        arguments_clear(game->pins);
    mem_free(game->pins);
    mem_free_strings(game->shared_actions, game->shared_count);
    rtmx_options_free(game->origin);
    mem_free(game);
}

void game_name_distinctly(char **names, size_t count) {
    key_index seen = {0};
    for (size_t a = 0; names && a < count; a++) {
        while (!*names[a] || index_add(&seen, names[a], strlen(names[a])) < a) {
            char *name =
                *names[a] ? text_format("%s (%zu)", names[a], a + 1) : text_format("%zu", a + 1);
            mem_free(names[a]);
            names[a] = name;
        }
    }
    index_clear(&seen);
}

void game_copy_names(rtmx_game *to, const rtmx_game *from) {
    const size_t n = from->players;
    to->title = mem_string(from->title);
    if (!to->actions) {
        to->shared_count = from->shared_count;
        to->shared_actions =
            mem_copy_strings((const char *const *)from->shared_actions, from->shared_count);
        to->numbered_choices = from->numbered_choices;
    }
    to->player_names = mem_copy_strings((const char *const *)from->player_names, n);
    to->state_names = mem_copy_strings((const char *const *)from->state_names, from->states);
    if (from->actions && !to->actions) {
        to->actions = mem_copy(from->actions, n, sizeof *to->actions);
        to->action_names = mem_new(n, sizeof *to->action_names);
    }
    for (size_t i = 0; to->actions && i < n; i++) {
        if (!rtmx_game_action_name(from, i, 0))
            continue;
        to->action_names[i] = mem_new(to->actions[i], sizeof **to->action_names);
        for (uint32_t a = 0; a < to->actions[i]; a++)
            to->action_names[i][a] = mem_string(rtmx_game_action_name(from, i, a));
    }
}

size_t rtmx_game_players(const rtmx_game *game) {
    return game ? game->players : 0;
}

uint32_t rtmx_game_actions(const rtmx_game *game, size_t player) {
    if (!game)
        return 0;
    return game->actions ? game->actions[player] : game->shared_count;
}

size_t rtmx_game_states(const rtmx_game *game) {
    return game ? game->states : 0;
}

const char *rtmx_game_state_name(const rtmx_game *game, size_t state) {
    return game && game->states ? game->state_names[state] : NULL;
}

const char *rtmx_game_player_name(const rtmx_game *game, size_t player) {
    return game && game->player_names ? game->player_names[player] : NULL;
}

const char *rtmx_game_action_name(const rtmx_game *game, size_t player, uint32_t action) {
    if (!game)
        return NULL;
    if (!game->actions && game->shared_actions)
        return game->shared_actions[action];
    if (!game->actions)
        return action == COOPERATE ? "C" : "D";
    return game->action_names[player] ? game->action_names[player][action] : NULL;
}

size_t game_working_bytes(const rtmx_game *game) {
    return mem_bytes(game->players, PLAYER_BYTES) + game->working_bytes;
}

void game_payoffs(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile) {
    game->kind->payoffs(payoffs, game, profile);
}

void rtmx_game_payoffs(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile) {
    if (!payoffs || !game || !profile)
        return;
    host_state host;
    host_suspend(&host);
    game_payoffs(payoffs, game, profile);
    host_resume(&host);
}

mpq_t *game_rewards(const rtmx_game *game, const uint32_t *profile) {
    mpq_t *rewards = mem_rationals(game->players);
    game_payoffs(rewards, game, profile);
    return rewards;
}

compact_vector game_compact_rewards(const rtmx_game *game, const uint32_t *profile) {
    compact_vector rewards = {0};
    if (game->kind->compact_payoffs && game->kind->compact_payoffs(&rewards, game, profile))
        return rewards;
    return (compact_vector){game_rewards(game, profile), game->players, NULL};
}

static const char *name_or_number(name_buffer *buffer, const char *name, size_t index) {
    if (name)
        return name;
    snprintf(buffer->text, sizeof buffer->text, "%u", (unsigned)index + 1);
    return buffer->text;
}

const char *game_player(name_buffer *buffer, const rtmx_game *game, size_t player) {
    return name_or_number(buffer, rtmx_game_player_name(game, player), player);
}

const char *game_action(name_buffer *buffer, const rtmx_game *game, size_t player,
                        uint32_t action) {
    return name_or_number(buffer, rtmx_game_action_name(game, player, action), action);
}

int32_t game_role(const char *name) {
    const int32_t word = name ? text_choice(name, "c|d|cooperate|defect") : -1;
    return word < 0 ? -1 : word % 2;
}

bool game_is_binary(const rtmx_game *game) {
    for (size_t i = 0; game->actions && i < game->players; i++)
        if (game->actions[i] != 2)
            return false;
    return game->states == 0 && (game->actions || game->shared_count == 2);
}

bool game_may_expand(task *t, const rtmx_game *game, size_t most_players, const char *why) {
    if (!game->actions && game->shared_count > 2)
        return game_table_size(game) <= most_players << most_players ||
               task_refuse(t,
                           "%s needs the whole payoff table, and that of %u players with %u "
                           "actions is past the limit of %zu payoffs for that; use a smaller game",
                           why, game->players, game->shared_count, most_players << most_players);
    return game->actions || game->players <= most_players ||
           task_refuse(t,
                       "%s needs the whole payoff table, and %u players are past the limit of %zu "
                       "for that; use a smaller game",
                       why, game->players, most_players);
}

bool game_has_common_actions(const rtmx_game *game) {
    name_buffer first, other;
    const uint32_t actions = rtmx_game_actions(game, 0);
    for (size_t i = 1; game->actions && i < game->players; i++) {
        if (rtmx_game_actions(game, i) != actions)
            return false;
        for (uint32_t a = 0; a < actions; a++)
            if (strcmp(game_action(&first, game, 0, a), game_action(&other, game, i, a)) != 0)
                return false;
    }
    return true;
}

bool game_serves(task *t, const rtmx_game *game, game_use use) {
    const char *refusal = game->kind->refusals[use];
    return !refusal || task_refuse(t, "%s", refusal);
}

uint64_t game_table_size(const rtmx_game *game) {
    uint64_t size = game->players;
    for (size_t i = 0; i < game->players; i++)
        if (__builtin_mul_overflow(size, rtmx_game_actions(game, i), &size))
            return UINT64_MAX;
    return size;
}

bool game_next_profile(uint32_t *profile, const rtmx_game *game, bool first_fastest) {
    for (size_t k = 0; k < game->players; k++) {
        const size_t i = first_fastest ? k : game->players - 1 - k;
        if (++profile[i] < rtmx_game_actions(game, i))
            return true;
        profile[i] = 0;
    }
    return false;
}

typedef struct {
    const rtmx_game *game;
    const matrix *shares;
} transferred;

static void transferred_payoffs(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile) {
    const transferred *view = game->data;
    compact_vector before = game_compact_rewards(view->game, profile);
    matrix_apply(NULL, payoffs, view->shares, &before);
    compact_clear(&before);
}

rtmx_game *game_transferred(const rtmx_game *game, const matrix *shares) {
    static const game_kind kind = {.release = mem_free, .payoffs = transferred_payoffs};
    if (game->kind->transferred)
        return game->kind->transferred(game, shares);
    const transferred view = {game, shares};
    rtmx_game *after = game_new(&kind, mem_copy(&view, 1, sizeof view), game->players);
    game_copy_names(after, game);
    return after;
}

void profile_list_init(profile_list *list, size_t limit) {
    *list = (profile_list){.limit = limit};
    mpz_init(list->count);
}

void profile_list_clear(profile_list *list) {
    mem_free(list->profiles);
    mpz_clear(list->count);
}

static bool comes_before(const uint32_t *a, const uint32_t *b, size_t players) {
    size_t i = 0;
    while (i + 1 < players && a[i] == b[i])
        i++;
    return a[i] < b[i];
}

void profile_list_add(profile_list *list, const uint32_t *profile, size_t players) {
    const size_t bytes = players * sizeof *profile;
    list->known = list->counted = true;
    mpz_add_ui(list->count, list->count, 1);
    size_t at = list->shown;
    while (at > 0 && comes_before(profile, list->profiles + (at - 1) * players, players))
        at--;
    if (list->shown == list->limit)
        list->more = true;
    else
        list->profiles = mem_reserve(list->profiles, ++list->shown, bytes);
    if (at == list->limit)
        return;
    uint32_t *place = list->profiles + at * players;
    memmove(place + players, place, (list->shown - 1 - at) * bytes);
    memcpy(place, profile, bytes);
}
