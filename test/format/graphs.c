#include "format/graphs.h"

#include "game/network/network.h"

static void add_edge(text_buffer *text, const rtmx_game *game, uint32_t from, uint32_t to) {
    mpq_srcptr weight = weights_find(network_weights(game), EARNED, to, from);
    mpq_srcptr back = weights_find(network_weights(game), EARNED, from, to);
    const bool both = weight && back && mpq_equal(weight, back);
    name_buffer names[2];
    if (!weight || (both && from > to))
        return;
    text_printf(text, " %s%c%s", game_player(&names[0], game, from), both ? '-' : '>',
                game_player(&names[1], game, to));
    if (mpq_cmp_ui(weight, 1, 1) != 0)
        text_printf(text, "=%s", spelled(weight));
}

const char *graph_of(const rtmx_game *game) {
    ck_assert_msg(network_base(game), "no network: %s", game->account.words);
    text_buffer text = {0};
    name_buffer name;
    for (uint32_t i = 0; i < game->players; i++)
        text_printf(&text, "%s%s", game_player(&name, game, i), i + 1 < game->players ? ", " : ":");
    for (uint32_t k = 0; k < game->players * game->players; k++)
        add_edge(&text, game, k / game->players, k % game->players);
    return keep(text.data);
}

void expect_graph(const char *const row[4]) {
    const rtmx_game *game = game_from(row[0], row[1]);
    ck_assert_str_eq(graph_of(game), row[2]);
    if (row[3])
        assert_contains(format("%s\n%s", game->account.words, notes()), row[3]);
}

void expect_refusal(const char *const row[4]) {
    const char *message = refusal_of(row[0], strlen(row[0]), row[1]);
    ck_assert_msg(strncmp(message, row[2], strlen(row[2])) == 0, "%s", message);
    assert_contains(message, row[3]);
}

void expect_advice(const char *const row[6]) {
    const char *message = refusal_of(row[0], strlen(row[0]), row[1]);
    for (size_t k = 2; k < 6 && row[k]; k += 2) {
        assert_contains(message, row[k]);
        ck_assert_str_eq(graph_of(game_from(row[0], format("%s %s", row[1], row[k]))), row[k + 1]);
    }
}
