/* Profiles, from the names of their actions. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "model/dynamics.h"
#include "number/number.h"

static int64_t find_by_name(const rtmx_game *game, size_t player, const char *word) {
    const uint32_t count = rtmx_game_actions(game, player);
    for (size_t any_case = 0; any_case < 2; any_case++)
        for (uint32_t a = 0; a < count; a++) {
            const char *name = rtmx_game_action_name(game, player, a);
            if (name && (any_case ? text_same(name, word) : strcmp(name, word) == 0))
                return a;
        }
    return -1;
}

static bool is_unnamed(const rtmx_game *game, size_t player, uint32_t action) {
    const char *name = rtmx_game_action_name(game, player, action);
    uint64_t number = 0;
    return !name || text_count(&number, name, strlen(name));
}

/* The action that a player's names mark as C or as D, or -1. */
static int64_t find_by_role(const rtmx_game *game, size_t player, int32_t role) {
    const uint32_t count = rtmx_game_actions(game, player);
    for (uint32_t a = 0; a < count; a++)
        if (game_role(rtmx_game_action_name(game, player, a)) == role)
            return a;
    for (uint32_t a = 0; count == 2 && a < count; a++)
        if (game_role(rtmx_game_action_name(game, player, a)) >= 0)
            return 1 - a;
    return -1;
}

/* A choice of a rule may be spelt in any way, such as 0.5 for 1/2, but never by its position. */
static int64_t find_by_value(const rtmx_game *game, const char *word) {
    mpq_t value;
    mpq_init(value);
    char *name = number_parse(value, word, strlen(word), LIMIT_DIGITS) == NUMBER_OK
                     ? number_fraction(value)
                     : NULL;
    const int64_t action = name ? find_by_name(game, 0, name) : -1;
    mem_free(name);
    mpq_clear(value);
    return action;
}

static int64_t find_action(const rtmx_game *game, size_t player, const char *word) {
    const uint32_t count = rtmx_game_actions(game, player);
    const int64_t named = find_by_name(game, player, word);
    if (named >= 0 || game->numbered_choices)
        return named >= 0 ? named : find_by_value(game, word);
    const int32_t role = game_role(word);
    if (role >= 0 && count == 2 && is_unnamed(game, player, 0) && is_unnamed(game, player, 1))
        return role;
    if (role >= 0)
        return find_by_role(game, player, role);
    uint64_t number = 0;
    return text_count(&number, word, strlen(word)) && number >= 1 && number <= count
               ? (int64_t)number - 1
               : -1;
}

static bool refuse_action(task *t, option_id id, const rtmx_game *game, size_t player,
                          const char *word) {
    const uint32_t count = rtmx_game_actions(game, player);
    text_buffer names = {0};
    name_buffer buffer;
    for (uint32_t a = 0; a < LESSER(count, 8); a++)
        text_printf(&names, "%s%.30s", a ? ", " : "", game_action(&buffer, game, player, a));
    task_refuse(t, "%s: player %zu has no action '%.40s'; use one of %s%s%s", option_flag(id),
                player + 1, word, names.data, count > 8 ? ", ..." : "",
                game->numbered_choices ? "" : ", or its number");
    mem_free(names.data);
    return false;
}

/* Words between commas, or else one character for each player. One choice of a rule is everyone's.
 */
static char **split_profile(size_t *count, const rtmx_game *game, const char *text) {
    if (strpbrk(text, ",*"))
        return text_split(count, text, ",");
    char **words = NULL;
    *count = 0;
    if (game->numbered_choices) {
        *MEM_PUSH(words, *count) = text_format("%s*%u", text, game->players);
        return words;
    }
    for (size_t size = 0; *text; text += size) {
        uint32_t code = 0;
        size = text_decode(&code, text, 4);
        size = GREATER(size, 1);
        *MEM_PUSH(words, *count) = mem_text(text, size);
    }
    return words;
}

bool game_parse_profile(task *t, uint32_t *profile, const rtmx_game *game, option_id id) {
    size_t count = 0;
    char **words = split_profile(&count, game, t->options->given[id]);
    uint64_t player = 0;
    for (size_t w = 0; w < count && task_ok(t); w++) {
        char *star = strrchr(words[w], '*');
        uint64_t repeats = 1;
        if (star && (player >= game->players || find_by_name(game, player, words[w]) < 0) &&
            text_count(&repeats, star + 1, strlen(star + 1)))
            *star = '\0';
        else
            repeats = 1;
        const uint64_t end = player + LESSER(repeats, UINT32_MAX);
        for (; player < LESSER(end, game->players) && task_ok(t); player++) {
            const int64_t action = find_action(game, player, words[w]);
            if (action < 0)
                refuse_action(t, id, game, player, words[w]);
            profile[player] = (uint32_t)action;
        }
        player = end;
    }
    mem_free_strings(words, count);
    if (player != game->players)
        task_refuse(t,
                    "%s gives %llu actions for %u players; give one each, as in DCC, "
                    "Defect,Cooperate,Cooperate or D,C*2",
                    option_flag(id), (unsigned long long)player, game->players);
    return task_ok(t) && policy_spread(t, profile, game);
}

uint32_t *game_mutual_defection(const rtmx_game *game, const uint32_t *target) {
    uint32_t *profile = mem_new(game->players, sizeof *profile);
    for (size_t i = 0; i < game->players; i++) {
        const int64_t named =
            game->actions || game->shared_actions ? find_by_role(game, i, DEFECT) : DEFECT;
        profile[i] = named >= 0 ? (uint32_t)named : 1 - target[i];
    }
    return profile;
}
