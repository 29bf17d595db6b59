/* Players, profiles and deviations, in words. */
#include <string.h>

#include "base/memory.h"
#include "report/page.h"

enum {
    LONGEST_NAME = 24,
    MOST_NAMED = 40,
    MOST_CO_PLAYERS = 6,
    MOST_SPELLED = 20,
    MOST_STRETCHES = 6
};

static void add_name(text_buffer *out, const char *name) {
    char *label = text_label(name, LONGEST_NAME);
    text_add_string(out, label);
    mem_free(label);
}

static bool is_number(const char *name) {
    return !name[strspn(name, "0123456789")];
}

static void add_player(text_buffer *out, const rtmx_game *game, size_t player) {
    name_buffer buffer;
    const char *name = game_player(&buffer, game, player);
    text_add_string(out, is_number(name) ? "player " : "");
    add_name(out, name);
}

static void add_action(text_buffer *out, const rtmx_game *game, size_t player, uint32_t action) {
    name_buffer buffer;
    add_name(out, game_action(&buffer, game, player, action));
}

void say_game(const page *p, const rtmx_game *game) {
    char *title = text_cut(game->title ? game->title : "", 200);
    page_say(p, "Game", "%s%s%u players%s", title, *title ? " (" : "", game->players,
             *title ? ")" : "");
    mem_free(title);
}

char *words_player(const rtmx_game *game, size_t player) {
    text_buffer out = {0};
    add_player(&out, game, player);
    return out.data;
}

char *words_profile(const rtmx_game *game, const uint32_t *profile) {
    const size_t n = game->players;
    text_buffer out = {0};
    bool letters = n <= MOST_SPELLED;
    name_buffer buffer, other;
    for (size_t i = 0; i < n && letters; i++) {
        const char *name = game_action(&buffer, game, i, profile[i]);
        letters = strlen(name) == 1 && !text_is_digit(*name);
    }
    for (size_t i = 0, stretches = 0, end = 0; i < n; i = end, stretches++) {
        for (end = i + 1; !letters && n > MOST_CO_PLAYERS && end < n &&
                          strcmp(game_action(&buffer, game, i, profile[i]),
                                 game_action(&other, game, end, profile[end])) == 0;)
            end++;
        text_add_string(&out, i && !letters ? "," : "");
        if (n > MOST_SPELLED && stretches == MOST_STRETCHES) {
            text_add_string(&out, "...");
            break;
        }
        add_action(&out, game, i, profile[i]);
        if (end - i > 1)
            text_printf(&out, "*%zu", end - i);
    }
    return text_take(&out);
}

static void add_co_players(text_buffer *out, const rtmx_game *game, const deviation *d,
                           size_t count) {
    if (count > MOST_CO_PLAYERS) {
        text_printf(out, "%zu others leave the target (", count);
        add_player(out, game, d->others[0].first);
        text_add_string(out, " is the first)");
        return;
    }
    for (size_t k = 0; k < d->spans; k++)
        for (uint32_t j = d->others[k].first; j < d->others[k].first + d->others[k].count; j++) {
            text_add_string(out, j == d->others[0].first ? "" : ", ");
            add_player(out, game, j);
            text_add_string(out, " plays ");
            add_action(out, game, j, d->others[k].action);
        }
}

char *words_deviation(const goal *aim, const deviation *d) {
    const rtmx_game *game = aim->game;
    const size_t count = deviation_count_others(d);
    text_buffer out = {0};
    add_player(&out, game, d->player);
    text_add_string(&out, " switches to ");
    add_action(&out, game, d->player, d->action);
    if (count == 0) {
        text_add_string(&out, game->players == 2 ? " while the other keeps to the target"
                                                 : " while the others keep to the target");
    } else if (count > 1 && count + 1 == game->players && game_is_binary(game)) {
        text_add_string(&out, " while all the others leave the target");
    } else {
        text_add_string(&out, " while ");
        add_co_players(&out, game, d, count);
    }
    return out.data;
}

char *words_players(const rtmx_game *game, const bool *marked) {
    size_t count = 0;
    for (size_t i = 0; i < game->players; i++)
        count += marked[i];
    if (count == 0 || (count == game->players && count > 2))
        return mem_string(count ? "everyone" : "nobody");
    text_buffer out = {0};
    name_buffer buffer;
    for (size_t i = 0, named = 0; named < LESSER(count, MOST_NAMED); i++) {
        if (!marked[i])
            continue;
        const char *name = game_player(&buffer, game, i);
        text_add_string(&out, named + 1 == count && named ? " and "
                              : named                     ? ", "
                              : !is_number(name)          ? ""
                              : count > 1                 ? "players "
                                                          : "player ");
        add_name(&out, name);
        named++;
    }
    if (count > MOST_NAMED)
        text_printf(&out, " and %zu more", count - MOST_NAMED);
    return out.data;
}

const char *words_concept(const goal *aim) {
    return aim->nash ? "a Nash equilibrium" : "dominant";
}
