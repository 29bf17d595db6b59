/* The beginning and the end of reading a table. */
#include "base/memory.h"
#include "format/cell/snap.h"
#include "format/cell/widths.h"
#include "format/table/pool.h"
#include "format/table/tables.h"

enum { LISTED_PLAYERS = 6 };

void table_account(source *s, const rtmx_game *game) {
    const size_t players = game->players;
    const uint32_t *actions = game->actions;
    uint32_t least = actions[0];
    uint32_t most = actions[0];
    text_buffer each = {0};
    for (size_t i = 0; i < players; i++) {
        least = LESSER(least, actions[i]);
        most = GREATER(most, actions[i]);
        text_printf(&each, "%s%u", i == 0 ? "" : i + 1 < players ? ", " : " and ", actions[i]);
    }
    if (least == most)
        source_account(s, "%zu players with %u action%s each", players, most, text_plural(most));
    else if (players <= LISTED_PLAYERS)
        source_account(s, "%zu players with %s actions", players, each.data);
    else
        source_account(s, "%zu players with %u to %u actions", players, least, most);
    mem_free(each.data);
}

bool table_begin(source *s, rtmx_game **game, size_t players, const uint32_t *actions,
                 size_t line) {
    if (!table_new(s->t, game, players, actions))
        return task_locate(s->t, s->name, line);
    table_account(s, *game);
    return true;
}

bool table_end(source *s, rtmx_game **game) {
    const bool pooling = s->t->options->symmetric && !s->symmetric;
    if (pooling && (*game)->kind == &TABLE_KIND && !pool_table(s, game))
        return false;
    if (!widths_attach(s, *game))
        return false;
    return (*game)->kind != &TABLE_KIND ||
           (snap_payoffs(s, table_cells(*game)) && table_finish(s->t, *game));
}
