/* Targets that have a profile for each state. */
#include <string.h>

#include "base/text.h"
#include "model/dynamics.h"

enum { LISTED_ACTIONS = 8 };

bool goal_follow(task *t, goal *aim, uint32_t *target, bool optimal) {
    const game_dynamics *dynamics = aim->game->kind->dynamics;
    if (dynamics)
        aim->ahead = dynamics->follow(t, target, aim->game, optimal);
    return task_ok(t);
}

void goal_forget(goal *aim) {
    if (aim->ahead)
        aim->game->kind->dynamics->forget(aim->ahead);
    aim->ahead = NULL;
}

mpq_srcptr goal_error(const goal *aim) {
    return aim->ahead ? aim->game->kind->dynamics->error(aim->ahead) : NULL;
}

char *menu_spell(const rtmx_game *game, uint32_t state, uint32_t player) {
    const menu offered = game_menu(game, state, player);
    text_buffer names = {0};
    name_buffer buffer;
    for (uint32_t k = 0; k < LESSER(offered.count, LISTED_ACTIONS); k++)
        text_printf(&names, "%s%.30s", k ? ", " : "",
                    game_action(&buffer, game, player, offered.actions[k]));
    text_add_string(&names, offered.count > LISTED_ACTIONS ? ", ..." : "");
    return text_take(&names);
}

static bool refuse_absent(task *t, const rtmx_game *game, uint32_t state, uint32_t player,
                          uint32_t action) {
    name_buffer buffer;
    char *offered = menu_spell(game, state, player);
    task_refuse(t,
                "--target: in state '%.40s' player %u cannot play '%.40s', but only %s; give an "
                "action for each state with --policy",
                game->state_names[state], player + 1, game_action(&buffer, game, player, action),
                offered);
    mem_free(offered);
    return false;
}

bool policy_spread(task *t, uint32_t *policy, const rtmx_game *game) {
    const size_t n = game->players;
    for (uint32_t state = game->states; state-- > 0;)
        for (uint32_t i = 0; i < n; i++) {
            const menu offered = game_menu(game, state, i);
            if (offered.count > 1 && menu_place(offered, policy[i]) == offered.count)
                return refuse_absent(t, game, state, i, policy[i]);
            policy[state * n + i] = offered.count > 1 ? policy[i] : offered.actions[0];
        }
    return true;
}

bool policy_is_uniform(const rtmx_game *game, const uint32_t *policy) {
    const size_t rest = game_target_size(game) - game->players;
    return memcmp(policy, policy + game->players, rest * sizeof *policy) == 0;
}
