/* A game as doubles, with the players along the last axis. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "format/write/write.h"

enum { PREFIX_BYTES = 10, ALIGNMENT = 64 };

static void write_header(FILE *out, const rtmx_game *game) {
    text_buffer header = {0};
    text_add_string(&header, "{'descr': '<f8', 'fortran_order': False, 'shape': (");
    for (size_t i = 0; i < game->players; i++)
        text_printf(&header, "%u, ", rtmx_game_actions(game, i));
    text_printf(&header, "%u), }", game->players);
    while ((PREFIX_BYTES + header.length + 1) % ALIGNMENT)
        text_add_string(&header, " ");
    text_add_string(&header, "\n");
    fwrite("\x93NUMPY\x01\x00", 1, 8, out);
    fputc((int)(header.length & 255), out);
    fputc((int)(header.length >> 8), out);
    fputs(header.data, out);
    mem_free(header.data);
}

bool write_npy(task *t, FILE *out, const rtmx_game *game) {
    write_header(out, game);
    bool rounded = false;
    mpq_t back;
    mpq_init(back);
    for (profile_walk walk = {.t = t, .out = out, .game = game}; profile_walk_next(&walk);)
        for (size_t j = 0; j < game->players; j++) {
            const double x = number_nearest(walk.payoffs[j]);
            if (isinf(x)) {
                task_refuse(t, "a payoff is too large for a double; use --format nfg, csv or json");
            } else if (!rounded && !(number_is_integer(walk.payoffs[j]) && fabs(x) < 0x1p53)) {
                number_shortest(back, x, BINARY64);
                rounded = !mpq_equal(back, walk.payoffs[j]);
            }
            uint64_t word = 0;
            memcpy(&word, &x, sizeof word);
            uint8_t bytes[8];
            for (size_t k = 0; k < 8; k++)
                bytes[k] = (uint8_t)(word >> 8 * k);
            fwrite(bytes, 1, sizeof bytes, out);
        }
    mpq_clear(back);
    if (rounded && task_ok(t))
        task_note(t, "warning: some payoffs are rounded to the nearest double; nfg, csv and json "
                     "keep them exact");
    if (rtmx_game_actions(game, 0) == game->players)
        task_note(t, "to read this array back, add --player-axis last");
    return task_ok(t);
}
